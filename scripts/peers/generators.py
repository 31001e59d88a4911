"""The Python peers, each called as its own documentation advises.

    python generators.py FUNCTION N TREES SEED

prints one function's trees. A tree of N nodes has N + 1 tips.
"""

import functools
import itertools
import random
import sys
from collections.abc import Callable
from typing import Any, NamedTuple


class Sampler(NamedTuple):
    make: Callable[[], Any]
    """Returns a new tree, as the library's own object."""
    text: Callable[[Any], str]
    """Writes such a tree."""


def start_sage(seed: int) -> None:
    import passagemath_combinat  # noqa: F401  Sets up the library.
    from sage.misc.randstate import set_random_seed

    set_random_seed(seed)


def sage_dyck_words(n: int, seed: int) -> Sampler:
    start_sage(seed)
    from sage.combinat.dyck_word import DyckWords

    return Sampler(DyckWords(n).random_element, str)


def sage_binary_trees(n: int, seed: int) -> Sampler:
    start_sage(seed)
    from sage.combinat.binary_tree import BinaryTrees

    return Sampler(BinaryTrees(n).random_element, repr)


def tskit_newick(tree: Any) -> str:
    # Leaving out the branch lengths would take tskit's slow path, so they are only shortened.
    return str(tree.as_newick(precision=0))


def tskit_random_binary(n: int, seed: int) -> Sampler:
    from tskit import Tree

    seeds = random.Random(seed)

    def make() -> Any:
        seed = seeds.randrange(1, 2**32)
        return Tree.generate_random_binary(n + 1, random_seed=seed, record_provenance=False)

    return Sampler(make, tskit_newick)


def msprime_coalescent(n: int, seed: int) -> Sampler:
    from msprime import sim_ancestry

    seed = seed % (2**32 - 1) + 1
    replicates = sim_ancestry(
        n + 1, ploidy=1, num_replicates=sys.maxsize, random_seed=seed, record_provenance=False
    )
    return Sampler(lambda: next(replicates).first(), tskit_newick)


def dendropy_kingman(n: int, seed: int) -> Sampler:
    import dendropy
    from dendropy.simulate import treesim

    taxa, source = dendropy.TaxonNamespace(f"t{i}" for i in range(n + 1)), random.Random(seed)
    return Sampler(
        lambda: treesim.pure_kingman_tree(taxa, rng=source),
        lambda tree: tree.as_string("newick", suppress_edge_lengths=True).strip(),
    )


def biopython_randomized(n: int, seed: int) -> Sampler:
    from Bio.Phylo.BaseTree import Tree

    random.seed(seed)
    return Sampler(lambda: Tree.randomized(n + 1), lambda tree: tree.format("newick").strip())


def ete4_populate(model: str, n: int, seed: int) -> Sampler:
    from ete4 import Tree

    random.seed(seed)

    def make() -> Any:
        tree = Tree()
        tree.populate(n + 1, model=model)
        return tree

    return Sampler(make, lambda tree: tree.write())


ete4_yule = functools.partial(ete4_populate, "yule")
ete4_uniform = functools.partial(ete4_populate, "uniform")


def phylo2vec_vector(n: int, seed: int) -> Sampler:
    from phylo2vec import sample_vector, to_newick

    # It takes no seed.
    return Sampler(lambda: sample_vector(n + 1), to_newick)


def rantree_children(n: int, seed: int) -> Sampler:
    from rantree import random_tree

    random.seed(seed)
    return Sampler(lambda: random_tree(n).children, repr)


def sampler(function: str, n: int, seed: int) -> Sampler:
    start: Callable[[int, int], Sampler] = globals()[function]
    return start(n, seed)


if __name__ == "__main__":
    n, trees, seed = map(int, sys.argv[2:])
    make, text = sampler(sys.argv[1], n, seed)
    sys.stdout.writelines(text(make()) + "\n" for _ in itertools.repeat(None, trees))
