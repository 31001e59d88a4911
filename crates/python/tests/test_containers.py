"""An object means what its printed text means, at any depth."""

import random
import warnings
from collections import namedtuple
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest

import rantree
from rantree import _objects, _rantree, audit

Fork = namedtuple("Fork", "value first second")


@dataclass
class Add:
    lhs: object
    rhs: object


def without_nulls(left, right):
    sides = {"left": left, "right": right}
    return {"value": 1} | {side: child for side, child in sides.items() if child}


# For each way to write a tree: its node, and its empty subtree.
DIALECTS = {
    "pairs": (lambda a, b: (a, b), None),
    "pairs of names": (lambda a, b: (a, b), "it's [...]"),
    "pairs with empty tuples": (lambda a, b: (a, b), ()),
    "lists": (lambda a, b: [a, b], "x"),
    "tagged tips": (lambda a, b: (a, b), ("leaf", 1)),
    "a label and a list": (lambda a, b: ("+", [a, b]), "x"),
    "the same in a list": (lambda a, b: ["+", [a, b]], "x"),
    "triples": (lambda a, b: (0, a, b), None),
    "dicts": (lambda a, b: {"op": "+", "args": [a, b]}, {"id": "x"}),
    "dicts without nulls": (without_nulls, None),
    "named tuples": (lambda a, b: Fork(1.5, a, b), None),
    "dataclasses": (Add, "x"),
}

SAMPLE = list(rantree.trees(6, count=1000, seed=1))


def ranks(trees, **arguments):
    """Says exactly which small trees were read."""
    return rantree.histogram(trees, "rank", **arguments)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_sample_gives_the_trees_meant(dialect):
    assert audit(tree.fold(*DIALECTS[dialect]) for tree in SAMPLE).rows == audit(SAMPLE).rows


@pytest.mark.parametrize("dialect", DIALECTS)
def test_too_deep_to_print(dialect):
    path = rantree.Tree("()" * 10_000 + "(" * 10_000 + ")" * 10_000)
    found = rantree.histogram([path.fold(*DIALECTS[dialect])], "root-split")
    assert [(row["n"], row["value"]) for row in found if row["observed"]] == [(20_000, 0)]


def outcome(items):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        try:
            return ranks(items), [str(note.message) for note in notes]
        except ValueError as error:
            return str(error)


def test_random_containers_are_read_as_their_text_is():
    rng, read = random.Random(1), 0
    atoms = [None, 0, -1, 2.5, True, "x", "a'b\"", "(", b"y", (), [], ("leaf", 1), {"id": 1}, (3,)]

    def wrapper():
        kind, label = rng.choice([tuple, list]), rng.choice([[], [], ["+"], [7], [{"k": 1}]])
        place = rng.randint(0, 2)
        return rng.choice(
            [
                lambda *sides: kind([*sides[:place], *label, *sides[place:]]),
                lambda *sides: kind([*label, list(sides)]),
                lambda *sides: {"label": label, "children": kind(sides)},
                lambda a, b: Fork(label, a, b),
                Add,
            ]
        )

    for _ in range(120):
        node, tips = wrapper(), rng.sample(atoms, rng.choice([1, 1, 2]))
        shapes = [rantree.random_tree(rng.randint(1, 5), rng.getrandbits(32)) for _ in range(25)]
        items = [
            shape.fold(node, tips=rng.choices(tips, k=6)) for shape in shapes[: rng.choice([1, 25])]
        ]
        found = outcome(items)
        assert found == outcome(map(repr, items)), items[0]
        read += not isinstance(found, str)
    assert read > 40


def test_the_fast_path_prints_what_python_does_or_leaves_it():
    rng = random.Random(2)
    atoms = [None, -1, 10**30, 2.5, float("nan"), True, "x", "é\n'\"\ud800", (), []]
    for _ in range(200):
        items = rng.choices(atoms, k=8)
        while len(items) > 1:
            count = rng.randint(1, 3)
            items[:count] = [rng.choice([tuple, list])(items[:count])]
            rng.shuffle(items)
        assert _rantree.plain_text(items[0]) == _objects.printed(items[0]) == repr(items[0])
    endless = [None]
    endless.append(endless)
    for item in endless, [0] * 2**21, ("x" * 2**20, 1), (1, Fork(1, 2, 3)), [np.float64(1), 2]:
        assert _rantree.plain_text(item) is None


def test_any_object_is_a_tip_of_pairs():
    class Odd:
        def __repr__(self):
            return "(a, b),\n("

    for tip in object(), Odd(), Fraction(1, 2), np.int64(3), np.str_("a"):
        assert ranks(tree.fold(lambda a, b: (a, b), tip) for tree in SAMPLE) == ranks(SAMPLE)


def test_verify_takes_a_single_pair_of_numbers_for_one_node():
    def generate(n):
        return rantree.random_tree(n).fold(lambda a, b: (a, b), tips=range(n + 1))

    random.seed(1)
    assert rantree.verify(generate, sizes=[1, 2, 3], count=200).passed


def test_empty_trees_among_containers():
    trees = [rantree.random_tree(n % 5, seed=n) for n in range(100)]
    for dialect in "pairs", "pairs with empty tuples", "triples":
        assert ranks(tree.fold(*DIALECTS[dialect]) for tree in trees) == ranks(trees)


def test_named_sides_allow_a_link_to_the_parent():
    def node(left, right):
        parent = {"left": left, "right": right}
        for child in filter(None, [left, right]):
            child["parent"] = parent
        return parent

    assert ranks(tree.fold(node) for tree in SAMPLE) == ranks(SAMPLE)


def test_a_verdict_on_containers_shows_how_the_first_was_read():
    items = [tree.fold(*DIALECTS["a label and a list"]) for tree in SAMPLE]
    assert "('+', [" in str(audit(items))


def test_leaves_written_as_nodes_are_not_blamed():
    texts = [tree.to("children", add_leaves=True) for tree in SAMPLE]
    with pytest.raises(ValueError, match="drop_leaves=True"):
        audit(texts)
    full = [rantree.parse(text, "children") for text in texts]
    for items in texts, full, [tree.children for tree in full]:
        assert audit(items, drop_leaves=True).rows == audit(SAMPLE).rows
    assert "drop_leaves=True" in str(audit(full))


def test_an_outer_pair_of_brackets_is_not_blamed():
    texts = [tree.to("plane") for tree in SAMPLE]
    with pytest.raises(ValueError, match='format="plane"'):
        audit(texts)
    assert audit(texts, format="plane").rows == audit(SAMPLE).rows
