import os
import subprocess
import sys
import textwrap

import pytest


@pytest.fixture(scope="session")
def program():
    """Runs the `rantree` program, from $RANTREE or the PATH, and returns what it printed."""
    path = os.environ.get("RANTREE") or "rantree"

    def run(arguments, text=""):
        words = arguments.split() if isinstance(arguments, str) else arguments
        ran = subprocess.run(
            [path, *words], input=text, capture_output=True, encoding="utf-8", check=False
        )
        assert ran.returncode in (0, 1), ran.stderr
        return ran.stdout

    return run


@pytest.fixture(scope="session")
def interpreter():
    """Runs code in a new interpreter, which must not fail, and returns the lines it printed."""

    def run(*pieces):
        code = "\n".join(["import rantree", *map(textwrap.dedent, pieces)])
        ran = subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, timeout=120, check=False
        )
        assert ran.returncode == 0, ran.stdout + ran.stderr
        return ran.stdout.splitlines()

    return run
