#!/usr/bin/env bash
# Times SageMath's DyckWords(n).random_element() beside rantree's generate phase, and writes
# results/sage.csv in the columns of `rantree bench`. SageMath's pip packages go into a throwaway
# environment, which is removed at the end.
#
# Usage: scripts/compare-sage.sh [OUTPUT.csv]
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
output=${1:-$root/results/sage.csv}
sizes=10,1000,100000,1000000
work=$(mktemp -d)
draft=$(mktemp "$output.XXXXXX")
trap 'rm -rf "$work" "$draft"' EXIT

python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet --prefer-binary \
    passagemath-combinat passagemath-graphs passagemath-modules passagemath-repl
cargo run --quiet --release --manifest-path "$root/Cargo.toml" -- \
    bench -a bitwise,knuth-r -n "$sizes" --csv > "$work/ours.csv"

"$work/venv/bin/python" - "$work/ours.csv" "$sizes" > "$draft" <<'PYTHON'
import csv
import statistics
import sys
import timeit
from importlib.metadata import version

import passagemath_combinat  # Sets up the library.
from sage.combinat.dyck_word import DyckWords

SAMPLES = 7

with open(sys.argv[1]) as file:
    ours = [row for row in csv.DictReader(file) if row["phase"] == "generate"]
out = csv.DictWriter(sys.stdout, [*ours[0], "version"], lineterminator="\n")
out.writeheader()
out.writerows(ours)

for n in map(int, sys.argv[2].split(",")):
    words = DyckWords(n)
    assert len(words.random_element()) == 2 * n
    timer = timeit.Timer(words.random_element)
    trees, _ = timer.autorange()
    times = [seconds * 1e9 / (trees * n) for seconds in timer.repeat(SAMPLES, trees)]
    out.writerow({
        "algorithm": "sagemath", "phase": "generate", "n": n, "trees": trees,
        "ns_per_node": f"{statistics.median(times):.6f}",
        "min": f"{min(times):.6f}", "max": f"{max(times):.6f}",
        "version": "passagemath " + version("passagemath-combinat"),
    })
PYTHON

chmod a+r "$draft"
mv "$draft" "$output"
cat "$output"
