"""The steps of the comparison. Each fills its own columns of the CSV file and keeps the others."""

import contextlib
import csv
import functools
import importlib.metadata
import json
import os
import shlex
import statistics
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

from . import chi_square, generators, timing
from .table import PEERS, UNIFORM_ROOTED, UNIFORM_UNROOTED, Peer

COLUMNS = (
    *("peer", "version", "law", "n", "trees", "verdict", "ns_per_node"),
    *("basis", "format", "bytes_per_node", "in_process_ns_per_node", "confirmation"),
)

# Nodes in a tree, and the trees tested at that size.
SAMPLES = {10: 20_000, 1000: 200}

# The same for the separate χ² test.
CONFIRMATION_SAMPLE = 5, 100_000

ENVIRONMENT = Path(sys.prefix)

# A generator, a size, and some cells of their row.
Cells = Iterator[tuple[Peer, int, dict[str, object]]]


def command(peer: Peer, n: object, trees: object, seed: object = 1) -> list[str]:
    values = {"n": n, "trees": trees, "seed": seed, "generators": generators.__file__}
    program, *arguments = (word.format(**values) for word in peer.command.split())
    return [str(ENVIRONMENT / "bin" / program), *arguments]


def output(command: list[str]) -> str:
    return subprocess.check_output(command, text=True)


def version(package: str) -> str:
    if package == "cc":
        return f"cc {output(['cc', '-dumpfullversion', '-dumpversion']).strip()} -O2"
    if package == "phylo":
        manifest = f"--manifest-path={ENVIRONMENT / 'phylo' / 'Cargo.toml'}"
        crates = json.loads(output(["cargo", "metadata", "--format-version=1", manifest]))
        return next(f"phylo {it['version']}" for it in crates["packages"] if it["name"] == "phylo")
    return f"{package} {importlib.metadata.version(package)}"


def passes(peer: Peer, n: int, trees: int) -> bool:
    verify = [str(ENVIRONMENT / "bin" / "rantree"), "verify", f"-n{n}", f"--trees={trees}"]
    line = f"--command=peer={shlex.join(command(peer, '{n}', '{trees}', '{seed}'))}"
    arguments = [line, "--timeout=600", *peer.model.flags.split()]
    run = subprocess.run([*verify, *arguments], check=False, capture_output=True, text=True)
    print(f"\n{peer.name}\n{run.stdout}{run.stderr}", end="", file=sys.stderr)
    if run.returncode not in (0, 1):
        sys.exit(f"error: cannot test {peer.name}")
    return run.returncode == 0


def confirmation(peer: Peer) -> str:
    if peer.model not in (UNIFORM_ROOTED, UNIFORM_UNROOTED):
        return "Not confirmed: the separate test is for uniform labelled trees only."
    newicks = output(command(peer, *CONFIRMATION_SAMPLE)).splitlines()
    return chi_square.test(newicks, peer.model == UNIFORM_ROOTED)


def verdicts() -> Cells:
    def test(peer: Peer) -> tuple[dict[int, bool], str]:
        passed = {n: passes(peer, n, trees) for n, trees in SAMPLES.items()}
        return passed, "" if all(passed.values()) else confirmation(peer)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for peer, (passed, confirmed) in zip(PEERS, pool.map(test, PEERS), strict=True):
            for n, trees in SAMPLES.items():
                verdict, note = ("pass", "") if passed[n] else ("fail", confirmed)
                yield peer, n, {"trees": trees, "verdict": verdict, "confirmation": note}


def text_lengths() -> Cells:
    for peer in PEERS:
        for n in SAMPLES:
            trees = 10_000 // n
            length = len(output(command(peer, n, trees)))
            yield peer, n, {"bytes_per_node": f"{length / (trees * n):.4f}"}


def pipe_times(bytes_per_node: dict[tuple[str, int], float]) -> Cells:
    for n in SAMPLES:
        with contextlib.ExitStack() as stack:
            # A generator that is tested in two ways is timed once.
            timers = {
                line: stack.enter_context(timing.pipe_timer(command(peer, n, 10**12), 0.2))
                for line, peer in {peer.command: peer for peer in PEERS}.items()
            }
            samples = dict(zip(timers, timing.alternate([*timers.values()], 5), strict=True))
        for peer in PEERS:
            seconds = statistics.median(samples[peer.command]) * bytes_per_node[peer.name, n]
            yield peer, n, {"ns_per_node": f"{1e9 * seconds:.4f}"}


@functools.cache
def call_timer(function: str, n: int) -> timing.Timer:
    return timing.call_timer(generators.sampler(function, n, 1).make, 0.1)


def time_call(function: str, n: int) -> float:
    return call_timer(function, n)()


def call_times() -> Cells:
    # In one interpreter, a library would pay for the others' logging and garbage collection.
    def timer(process: Executor, function: str, n: int) -> timing.Timer:
        return lambda: process.submit(time_call, function, n).result()

    for n in SAMPLES:
        with contextlib.ExitStack() as stack:
            timers = {
                function: timer(stack.enter_context(ProcessPoolExecutor(1)), function, n)
                for function in dict.fromkeys(peer.function for peer in PEERS)
                if function
            }
            samples = dict(zip(timers, timing.alternate([*timers.values()], 7), strict=True))
        for peer in PEERS:
            if peer.function:
                seconds = statistics.median(samples[peer.function]) / n
                yield peer, n, {"in_process_ns_per_node": f"{1e9 * seconds:.4f}"}


def against_phylo2vec() -> None:
    """Print the table of docs/python.md."""
    from phylo2vec import sample_vector, to_ancestry, to_newick

    from rantree import random_tree

    def compare(n: int) -> None:
        for product, calls in {
            "links": (lambda: random_tree(n).children, lambda: to_ancestry(sample_vector(n + 1))),
            "Newick": (
                lambda: random_tree(n).to("newick"),
                lambda: to_newick(sample_vector(n + 1)),
            ),
        }.items():
            ours, theirs = timing.alternate([timing.call_timer(it, 0.05) for it in calls], 21)
            ratios = [b / a for a, b in zip(ours, theirs, strict=True)]
            low, median, high = statistics.quantiles(ratios, n=4)
            times = " | ".join(f"{1e6 * statistics.median(it):,.1f}" for it in (ours, theirs))
            print(f"| {n:,} | {product} | {times} | {median:.1f} ({low:.1f} to {high:.1f}) |")

    print(
        "| n | product | rantree, µs | phylo2vec, µs | ratio (quartiles) |\n|--:|---|--:|--:|--:|"
    )
    for n in 10, 1000, 100_000:
        compare(n)


def run(step: str, path: Path) -> None:
    if step == "phylo2vec":
        return against_phylo2vec()
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    earlier = {(row["peer"], int(row["n"])): row for row in csv.DictReader(lines)}
    if step == "pipes":
        lengths = {key: float(row["bytes_per_node"]) for key, row in earlier.items()}
        results = pipe_times(lengths)
    else:
        results = {"verdicts": verdicts, "lengths": text_lengths, "calls": call_times}[step]()
    rows: dict[tuple[str, int], dict[str, object]] = {}
    for peer in PEERS:
        facts = {"version": version(peer.package), "law": peer.model.name, "basis": peer.basis}
        for n in SAMPLES:
            key = {"peer": peer.name, "n": n, "format": peer.format}
            rows[peer.name, n] = {**earlier.get((peer.name, n), {}), **facts, **key}
    for peer, n, cells in results:
        rows[peer.name, n].update(cells)

    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    with open(temporary, "x", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        table.writeheader()
        table.writerows(rows.values())
    temporary.replace(path)


if __name__ == "__main__":
    for step in sys.argv[2:]:
        run(step, Path(sys.argv[1]))
