#!/usr/bin/env python3
"""Judges and times other projects' tree generators through rantree's --command.

The packages go into a throwaway environment. Each generator is tested against the law that it is
meant to follow, and no other. The outcome goes to results/peers.csv, which `rantree report` shows.
"""

import argparse
import csv
import io
import os
import random
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple

ROOT = Path(__file__).resolve().parent.parent

# Nodes in a tree, and the trees tested at that size.
SAMPLES = {7: 20_000, 500: 400}

# Each law's name in the report, with the flags that test it.
UNIFORM = ("uniform", [])
UNIFORM_SHAPES = ("uniform, left and right forgotten", ["--unordered"])
YULE = ("Yule's, left and right forgotten", ["--unordered", "--model", "yule"])

# Timed beside the peers.
OURS = ["remy", "bitwise"]


def sage(seed):
    import passagemath_combinat  # noqa: F401  Sets up the library.
    from sage.misc.randstate import set_random_seed

    set_random_seed(seed)


def sage_dyck_words(n, trees, seed):
    sage(seed)
    from sage.combinat.dyck_word import DyckWords

    words = DyckWords(n)
    return (str(words.random_element()) for _ in range(trees))


def sage_binary_trees(n, trees, seed):
    sage(seed)
    from sage.combinat.binary_tree import BinaryTrees

    family = BinaryTrees(n)
    return (repr(family.random_element()) for _ in range(trees))


def tskit_random_binary(n, trees, seed):
    import tskit

    seeds = random.Random(seed)
    for _ in range(trees):
        tree = tskit.Tree.generate_random_binary(n + 1, random_seed=seeds.getrandbits(64))
        yield tree.as_newick(include_branch_lengths=False)


def msprime_coalescent(n, trees, seed):
    import msprime

    for sequence in msprime.sim_ancestry(n + 1, ploidy=1, num_replicates=trees, random_seed=seed):
        yield sequence.first().as_newick(include_branch_lengths=False)


def dendropy_kingman(n, trees, seed):
    import dendropy
    from dendropy.simulate import treesim

    taxa, source = dendropy.TaxonNamespace(f"t{i}" for i in range(n + 1)), random.Random(seed)
    for _ in range(trees):
        tree = treesim.pure_kingman_tree(taxa, rng=source)
        yield tree.as_string("newick", suppress_edge_lengths=True).strip()


def biopython_randomized(n, trees, seed):
    from Bio.Phylo.BaseTree import Tree

    random.seed(seed)
    return (Tree.randomized(n + 1).format("newick").strip() for _ in range(trees))


class Peer(NamedTuple):
    # The first names the version.
    packages: list
    law: tuple
    texts: Callable


SAGE = ["passagemath-combinat", "passagemath-graphs", "passagemath-modules", "passagemath-repl"]
PEERS = {
    "SageMath DyckWords": Peer(SAGE, UNIFORM, sage_dyck_words),
    "SageMath BinaryTrees": Peer(SAGE, UNIFORM, sage_binary_trees),
    "tskit generate_random_binary": Peer(["tskit"], UNIFORM_SHAPES, tskit_random_binary),
    "msprime sim_ancestry": Peer(["msprime"], YULE, msprime_coalescent),
    "DendroPy pure_kingman_tree": Peer(["dendropy"], YULE, dendropy_kingman),
    "Biopython Tree.randomized": Peer(["biopython"], YULE, biopython_randomized),
}


def output(*command, fine=(0,)):
    ran = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, text=True)
    if ran.returncode not in fine:
        sys.exit(f"error: {command[0]} failed with status {ran.returncode}")
    return ran.stdout


def compare(environment, program):
    """The rows of peers.csv."""
    python = environment / "bin" / "python"
    if not python.exists():
        output(sys.executable, "-m", "venv", environment)
    packages = sorted({package for peer in PEERS.values() for package in peer.packages})
    output(python, "-m", "pip", "install", "--quiet", "--prefer-binary", *packages)

    def rantree(*arguments):
        # Status 1 is a negative verdict, which is a result like any other.
        return list(csv.DictReader(io.StringIO(output(*program, *arguments, "--csv", fine=(0, 1)))))

    def command(name):
        words = [str(python), str(Path(__file__).resolve()), "--emit", name]
        return ["--command", f"{name}={shlex.join(words)} {{n}} {{trees}} {{seed}}"]

    def version(package):
        code = f"from importlib.metadata import version; print(version({package!r}))"
        return f"{package} {output(python, '-c', code).strip()}"

    entrants = [(name, version(p.packages[0]), p.law, command(name)) for name, p in PEERS.items()]
    ours = output(*program, "--version").strip()
    entrants += [(name, ours, UNIFORM, ["-a", name]) for name in OURS]
    sizes = ",".join(map(str, SAMPLES))
    timed = rantree("bench", "-n", sizes, *(word for entrant in entrants for word in entrant[3]))
    times = {(row["algorithm"], int(row["n"])): row for row in timed if row["phase"] == "text"}
    for name, origin, (law, flags), choice in entrants:
        for n, trees in SAMPLES.items():
            tests = rantree("verify", *choice, *flags, "-n", n, "--trees", trees)
            passed = all(test["verdict"] == "pass" for test in tests)
            yield {
                "peer": name,
                "version": origin,
                "law": law,
                "n": n,
                "trees": trees,
                "verdict": "pass" if passed else "fail",
                "ns_per_node": times[name, n]["ns_per_node"],
            }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", type=Path, default=ROOT / "results" / "peers.csv")
    parser.add_argument("--environment", type=Path, help="keep the packages in this folder")
    parser.add_argument("--rantree", help="the program to use; by default, this checkout's")
    parser.add_argument("--emit", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.emit:
        name, *numbers = options.emit
        sys.stdout.writelines(text + "\n" for text in PEERS[name].texts(*map(int, numbers)))
        return

    checkout = ["cargo", "run", "--quiet", "--release", "--manifest-path", ROOT / "Cargo.toml", "--"]
    with tempfile.TemporaryDirectory() as scratch:
        environment = (options.environment or Path(scratch)).resolve()
        rows = list(compare(environment, [options.rantree] if options.rantree else checkout))
    draft = options.output.with_name(f".{options.output.name}.{os.getpid()}")
    with open(draft, "x", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, rows[0], lineterminator="\n")
        table.writeheader()
        table.writerows(rows)
    draft.replace(options.output)
    print(options.output.read_text(encoding="utf-8"), end="")


if __name__ == "__main__":
    main()
