"""Which generators are compared, and what each is tested against."""

from typing import Literal, NamedTuple


class Model(NamedTuple):
    name: str
    """Its name in the report."""
    flags: str
    """What makes `rantree verify` test it."""


UNIFORM = Model("uniform", "")
UNIFORM_ROOTED = Model("uniform, rooted, labelled", "--unordered --labelled")
UNIFORM_UNROOTED = Model("uniform, unrooted, labelled", "--unrooted --labelled")
YULE_SHAPES = Model("Yule, shapes only", "--model yule --unordered")
YULE_LABELLED = Model("Yule, labelled", "--model yule --unordered --labelled")


class Peer(NamedTuple):
    name: str
    package: str
    model: Model
    command: str
    """A program in the environment's bin folder, with the placeholders of `--command`."""
    function: str | None = None
    """What is timed in-process, from generators.py."""
    format: str = "newick"
    basis: Literal["documented", "observed"] = "documented"
    """Whether its authors promise the model, or we only found that it fits."""


def in_python(name: str, package: str, model: Model, function: str) -> Peer:
    command = f"python {{generators}} {function} {{n}} {{trees}} {{seed}}"
    return Peer(name, package, model, command, function)


def ours(name: str, model: Model, format: str, flags: str = "") -> Peer:
    command = f"rantree generate -n {{n}} --trees {{trees}} --seed {{seed}} --to {format} {flags}"
    return Peer(name, "rantree", model, f"{command} --threads 1", format=format)


def both_readings(peer: Peer) -> list[Peer]:
    """For a generator whose docs do not say whether its uniform trees are rooted."""
    return [peer, peer._replace(name=f"{peer.name}, as unrooted", model=UNIFORM_UNROOTED)]


SAGE = "passagemath-combinat"
PEERS = [
    in_python("SageMath DyckWords", SAGE, UNIFORM, "sage_dyck_words")._replace(
        format="parens", basis="observed"
    ),
    in_python("SageMath BinaryTrees", SAGE, UNIFORM, "sage_binary_trees")._replace(format="sage"),
    in_python("tskit generate_random_binary", "tskit", UNIFORM_ROOTED, "tskit_random_binary"),
    in_python("msprime sim_ancestry", "msprime", YULE_LABELLED, "msprime_coalescent"),
    in_python("DendroPy pure_kingman_tree", "dendropy", YULE_LABELLED, "dendropy_kingman"),
    in_python(
        "Biopython Tree.randomized", "biopython", YULE_SHAPES, "biopython_randomized"
    )._replace(basis="observed"),
    in_python("ETE populate, yule", "ete4", YULE_SHAPES, "ete4_yule"),
    *both_readings(in_python("ETE populate, uniform", "ete4", UNIFORM_ROOTED, "ete4_uniform")),
    in_python("phylo2vec sample_vector", "phylo2vec", UNIFORM_ROOTED, "phylo2vec_vector")._replace(
        basis="observed"
    ),
    Peer("phylo yule", "phylo", YULE_SHAPES, "phylo-trees yule {n} {trees}"),
    *both_readings(Peer("phylo unif", "phylo", UNIFORM_ROOTED, "phylo-trees unif {n} {trees}")),
    Peer("Knuth's Algorithm R in C", "cc", UNIFORM, "knuth_r {n} {trees} {seed}", format="parens"),
    ours("remy", UNIFORM, "parens", "-a remy"),
    ours("bitwise", UNIFORM, "parens")._replace(function="rantree_children"),
    ours("bitwise, as sage", UNIFORM, "sage"),
    ours("bitwise, as newick", UNIFORM_ROOTED, "newick", "--labels shuffled"),
]
