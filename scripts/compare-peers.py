#!/usr/bin/env python3
"""Tests and times other projects' tree generators beside ours. docs/peers.md has the method.

It needs Unix, cargo and a C compiler. The peers go into a throwaway environment, and the results
into results/peers.csv, which `rantree report` shows.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
ROOT = SCRIPTS.parent

PACKAGES = [
    *("passagemath-combinat", "passagemath-graphs", "passagemath-modules", "passagemath-repl"),
    *("tskit", "msprime", "dendropy", "biopython", "ete4>=4.4", "phylo2vec", "scipy"),
]

STEPS = {
    "install": "install the peers, and build our program and package",
    "verdicts": "test each generator",
    "lengths": "measure the length of each one's text",
    "pipes": "time that text through a pipe, after lengths; needs an idle machine",
    "calls": "time the Python ones in-process; needs an idle machine",
    "phylo2vec": "print the comparison in docs/python.md; needs an idle machine",
}


def run(*command: object) -> None:
    # Without that variable, maturin would download Rust if it found none.
    variables = {**os.environ, "MATURIN_NO_INSTALL_RUST": "1"}
    words = [str(word) for word in command]
    if status := subprocess.run(words, check=False, cwd=SCRIPTS, env=variables).returncode:
        sys.exit(f"error: {' '.join(words[:3])} failed with status {status}")


def install(environment: Path, program: str | None) -> None:
    """Put every program that the steps run into the environment's bin folder."""
    folder = environment / "bin"
    venv.create(environment, with_pip=True, symlinks=True)
    run(folder / "pip", "install", "--quiet", "--prefer-binary", *PACKAGES, ROOT / "crates/python")
    run("cc", "-O2", "-o", folder / "knuth_r", "peers/knuth_r.c")
    shutil.copytree(SCRIPTS / "peers/phylo", environment / "phylo", dirs_exist_ok=True)
    cargo_install = "cargo", "install", "--quiet", "--force", "--root", environment, "--path"
    run(*cargo_install, environment / "phylo")
    if program:
        shutil.copy(shutil.which(program) or program, folder / "rantree")
    else:
        run(*cargo_install, ROOT / "harness", "--locked")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="steps:\n" + "\n".join(f"  {step:10} {about}" for step, about in STEPS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("output", nargs="?", type=Path, default=ROOT / "results" / "peers.csv")
    parser.add_argument("--environment", type=Path, help="keep the packages in this folder")
    parser.add_argument("--rantree", help="the program to install; by default, this checkout's")
    parser.add_argument(
        "--step",
        action="append",
        choices=STEPS,
        metavar="STEP",
        help="run only this step, and keep the other results; may be repeated",
    )
    options = parser.parse_args()
    steps = [step for step in STEPS if step in (options.step or STEPS)]
    with tempfile.TemporaryDirectory() as scratch:
        environment = (options.environment or Path(scratch)).resolve()
        if "install" in steps:
            steps.remove("install")
            install(environment, options.rantree)
        elif not (environment / "bin" / "rantree").exists():
            parser.error("pass the --environment of an earlier run, or add --step install")
        run(environment / "bin" / "python", "-m", "peers.steps", options.output.resolve(), *steps)


if __name__ == "__main__":
    main()
