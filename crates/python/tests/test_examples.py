"""The examples in the docstrings, in docs/python.md, in the README and in examples/ are run."""

import doctest
import re
from pathlib import Path

import dask_heights
import pytest
from distributed import Client

import rantree
import rantree.strategies

ROOT = Path(__file__).parents[3]


def documents():
    for owner in rantree, rantree.Tree, rantree.strategies:
        names = getattr(owner, "__all__", None) or dir(owner)
        for item in owner, *(getattr(owner, name) for name in names):
            if ">>> " in (item.__doc__ or ""):
                yield pytest.param(item.__doc__, id=item.__name__)
    for name in "docs/python.md", "README.md":
        blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL)
        if blocks:
            yield pytest.param("\n".join(blocks), id=name)


@pytest.mark.parametrize("text", [*documents()])
def test_the_examples_give_the_output_shown(text):
    examples = doctest.DocTestParser().get_doctest(text, {"rantree": rantree}, "text", None, None)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted and not failed


def test_a_cluster_gives_the_result_of_one_process():
    with dask_heights.local_cluster(workers=2) as cluster, Client(cluster) as client:
        found = dask_heights.heights_on(client, n=100, count=10_000, seed=1, per_task=777)
    assert found.total() == 10_000
    assert found == dask_heights.heights(100, count=10_000, seed=1)
