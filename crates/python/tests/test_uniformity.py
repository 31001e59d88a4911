"""`audit` and `verify`. Seeds are fixed, and each correct sample would fail with chance 0.001."""

import functools
import math
import random
import time
import warnings
from collections import Counter
from dataclasses import dataclass

import pytest

import rantree
from rantree import audit, verify


@dataclass(slots=True)
class Node:
    left: object
    right: object


@pytest.fixture(autouse=True)
def seed():
    random.seed(1)


@functools.cache
def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def recursive(n, count=catalan):
    """Chooses the left subtree's size in proportion to the trees that have it."""
    if n == 0:
        return None
    choice = random.randrange(count(n))
    for k in range(n):
        if (choice := choice - count(k) * count(n - 1 - k)) < 0:
            break
    return Node(recursive(k, count), recursive(n - 1 - k, count))


def search_tree(n):
    if n == 0:
        return None
    left = random.randrange(n)
    return search_tree(left), search_tree(n - 1 - left)


def up_to(limit, error):
    def generate(n):
        if n > limit:
            raise error
        return rantree.random_tree(n)

    return generate


SAMPLE = list(rantree.trees(6, count=3000, seed=1))


def test_the_result_is_the_programs(program):
    text = "".join(f"{tree}\n" for tree in rantree.trees(6, 3000, 1, algorithm="search-tree"))
    result = audit(text, name="mine")
    assert result.csv == program("audit --name mine --csv", text)
    assert str(result).splitlines()[-1] == program("audit --name mine", text).splitlines()[-1]
    assert not result.passed and not result and 'model="search-tree"' in str(result)
    assert {"source": "mine", "n": 6, "trees": 3000}.items() <= result.rows[0].items()
    assert isinstance(result.rows[0]["p_value"], float)
    assert audit(text, model="yule", unordered=True).passed


@pytest.mark.parametrize(
    ("form", "arguments"),
    [
        (str, {}),
        (lambda tree: tree.to("newick").encode(), {}),
        (lambda tree: tree.fold(Node), {}),
        (lambda tree: tree.fold(lambda a, b: (a, b), empty="x"), {}),
        (lambda tree: tree.fold(lambda a, b: {"left": a, "right": b}), {}),
        (lambda tree: tree.fold(lambda a, b: {"a": a, "b": b}), {"left": "a", "right": "b"}),
        (lambda tree: tree.children, {}),
        (lambda tree: eval(tree.to("level-order"), {"null": None}), {}),
        (lambda tree: list(map(int, tree.to("zaks"))), {"format": "zaks"}),
        (lambda tree: random.choice([tree, str(tree)]), {}),
    ],
)
def test_every_form_of_the_trees_gives_the_same_rows(form, arguments):
    assert audit(map(form, SAMPLE), **arguments).rows == audit(SAMPLE).rows


def test_lists_too_deep_to_print():
    path = rantree.Tree("()" * 100_000)
    assert audit([path.fold(lambda a, b: [a, b])]).rows == audit(path).rows


def test_files_and_tallies(tmp_path):
    path, tally = tmp_path / "trees.csv", Counter(SAMPLE)
    path.write_text("".join(f"{tree}\n" for tree in SAMPLE))
    with open(path) as file:
        for trees in path, str(path), file, rantree.read(path):
            assert audit(trees, name="trees").rows == audit(SAMPLE).rows
    path.write_text("tree,count\n" + "".join(f"{tree},{count}\n" for tree, count in tally.items()))
    with pytest.raises(ValueError, match='pass counts="count"'):
        audit(path)
    assert audit(path, counts="count", name="trees").rows == audit(tally).rows
    assert audit(tally).passed and audit(tally).rows[0]["trees"] == len(SAMPLE)


def test_the_tips_names_are_tested_when_asked():
    in_order = [tree.to("newick") for tree in SAMPLE]
    shuffled = [rantree.parse(tree.to("newick", labels="shuffled")) for tree in SAMPLE]
    assert audit(in_order, unordered=True).passed
    assert not audit(in_order, unordered=True, labelled=True).passed
    assert audit(shuffled, unordered=True, labelled=True).passed


def test_assert_uniform():
    rantree.assert_uniform(SAMPLE)
    with pytest.raises(AssertionError, match="NOT UNIFORM"):
        rantree.assert_uniform(search_tree, sizes=5, count=2000)


def test_verify_finds_search_trees():
    result = verify(search_tree)
    assert not result.passed and "search trees" in str(result)


def test_verify_finds_a_64_bit_overflow():
    overflowing = functools.partial(recursive, count=lambda n: catalan(n) % 2**64 or 1)
    result = verify(overflowing, sizes=[8, 36, 37], count=2000)
    assert {row["n"] for row in result.rows if row["verdict"] == "fail"} == {37}


def test_verify_passes_a_correct_recursive_generator():
    assert verify(recursive, sizes=[4, 8, 37, 100], count=2000).passed


@pytest.mark.parametrize("error", [RecursionError(), MemoryError(), IndexError("table")])
def test_a_size_out_of_reach_is_not_tested_unless_the_user_chose_it(error):
    result = verify(up_to(20, error))
    assert result.passed and max(row["n"] or 0 for row in result.rows) <= 20
    assert "not tested" in str(result) and type(error).__name__ in str(result)
    with pytest.raises(type(error)):
        verify(up_to(20, error), sizes=[30])


@pytest.mark.parametrize(
    "is_faulty", [lambda n: True, lambda n: n == 7, lambda n: random.random() < 0.001]
)
def test_a_bug_in_the_generator_reaches_the_user(is_faulty):
    with pytest.raises(ZeroDivisionError):
        verify(lambda n: 1 / 0 if is_faulty(n) else rantree.random_tree(n))


def test_a_call_that_never_ends_is_stopped():
    def generate(n):
        while n > 8:
            time.sleep(0.01)
        return rantree.random_tree(n)

    assert "not tested" in str(verify(generate, seconds=2))


def test_a_long_run_is_announced():
    def generate(n):
        time.sleep(0.01)
        return rantree.random_tree(n)

    with (
        warnings.catch_warnings(),
        pytest.raises(UserWarning, match=r"pass count=\d+ or seconds=60"),
    ):
        warnings.simplefilter("error")
        verify(generate, sizes=5)


def test_refusals():
    cycle = [1, None, None]
    cycle[1] = cycle
    for error, words, call in [
        (ValueError, "search-tree", lambda: audit(SAMPLE, model="x")),
        (ValueError, "knott-ranks", lambda: audit(SAMPLE, tests="x")),
        (ValueError, "between", lambda: audit(SAMPLE, alpha=2)),
        (ValueError, "trees", lambda: audit([])),
        (ValueError, "contains itself", lambda: audit([cycle])),
        (ValueError, "name", lambda: audit(SAMPLE, unordered=True, labelled=True)),
        (ValueError, "negative", lambda: audit({"()": -1})),
        (TypeError, "no tree node", lambda: audit([1, 2])),
        (TypeError, "use audit", lambda: verify(SAMPLE)),
        (ValueError, "5 nodes", lambda: verify(lambda n: rantree.random_tree(n + 1), sizes=4)),
        (ValueError, "seconds", lambda: verify(recursive, seconds=-1)),
        (MemoryError, "at most", lambda: verify(recursive, sizes=[10**12])),
    ]:
        with pytest.raises(error, match=words):
            call()
