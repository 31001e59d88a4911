/* Algorithm R of Knuth, TAOCP 4A, section 7.2.1.6, as one would write it in plain C.
 *
 *     knuth_r N TREES SEED
 *
 * prints uniform binary trees of N nodes as parentheses, one on each line.
 */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t state;

/* The high half of Steele, Lea and Flood's SplitMix64. */
static uint32_t random_bits(void) {
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (z ^ z >> 31) >> 32;
}

/* Lemire's unbiased draw below a bound. */
static uint32_t below(uint32_t bound) {
    uint64_t product;
    do {
        product = (uint64_t)random_bits() * bound;
    } while ((uint32_t)product < bound && (uint32_t)product < -bound % bound);
    return product >> 32;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: knuth_r N TREES SEED\n", stderr);
        return 2;
    }
    uint32_t n = strtoul(argv[1], NULL, 10);
    uint64_t trees = strtoull(argv[2], NULL, 10);
    state = strtoull(argv[3], NULL, 10);
    size_t length = 2 * (size_t)n + 1;
    uint32_t *links = calloc(length, sizeof *links), *stack = calloc(n + 1, sizeof *stack);
    char *line = malloc(length);
    if (!links || !stack || !line) {
        fputs("out of memory\n", stderr);
        return 2;
    }
    while (trees--) {
        /* Odd numbers are nodes, with their children in links[node] and links[node + 1]. */
        links[0] = 0;
        for (uint32_t node = 1; node < length; node += 2) {
            uint32_t choice = below(2 * node), slot = choice / 2, side = choice % 2;
            links[node + 1 - side] = node + 1;
            links[node + side] = links[slot];
            links[slot] = node;
        }
        uint32_t next = links[0], top = 0;
        for (size_t at = 0; at < length - 1; at++) {
            if (next % 2) {
                line[at] = '(';
                stack[top++] = links[next + 1];
                next = links[next];
            } else {
                line[at] = ')';
                next = stack[--top];
            }
        }
        line[length - 1] = '\n';
        fwrite(line, 1, length, stdout);
    }
}
