"""A plain χ² test of uniform labelled topologies, which shares no code with rantree.

    python chi_square.py rooted|unrooted < trees.nwk

The trees must have the same few tips, with names of letters and digits.
"""

import math
import re
import sys
from collections import Counter
from collections.abc import Iterable

from scipy.stats import chi2

Clade = frozenset[str]


def clades(newick: str) -> list[Clade]:
    """The set of tips below each inner node. The root's comes last."""
    found: list[Clade] = []
    unfinished: list[set[str]] = [set()]
    # A tip's name follows an opening bracket or a comma. Other names and lengths are skipped.
    for token in re.findall(r"[()]|(?<=[(,])\w+", newick):
        if token == "(":
            unfinished.append(set())
        elif token == ")":
            found.append(frozenset(unfinished.pop()))
            unfinished[-1] |= found[-1]
        else:
            unfinished[-1].add(token)
    return found


def splits(rooted: list[Clade]) -> set[Clade]:
    """The inner edges of the unrooted tree, each as its side without the first name."""
    tips = rooted[-1]
    sides = (tips - clade if min(tips) in clade else clade for clade in rooted)
    return {side for side in sides if 1 < len(side) < len(tips) - 1}


def test(newicks: Iterable[str], is_rooted: bool) -> str:
    trees = [clades(newick) for newick in newicks]
    counts = Counter(frozenset(tree if is_rooted else splits(tree)) for tree in trees)
    tips = len(trees[0][-1])
    topologies = math.prod(range(1, 2 * tips - (2 if is_rooted else 4), 2))
    expected = len(trees) / topologies
    observed = [*counts.values()] + [0] * (topologies - len(counts))
    statistic = sum((count - expected) ** 2 / expected for count in observed)
    p = chi2.sf(statistic, topologies - 1)
    return (
        f"{len(trees):,} trees of {tips} tips had {len(counts)} of the {topologies} topologies,"
        f" with χ² = {statistic:,.0f} on {topologies - 1} degrees of freedom"
        f" ({f'p = {p:.1g}' if p > 1e-300 else 'p < 1e-300'})."
    )


if __name__ == "__main__":
    print(test(sys.stdin, {"rooted": True, "unrooted": False}[sys.argv[1]]))
