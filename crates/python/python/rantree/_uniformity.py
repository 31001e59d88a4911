"""Testing whether trees, or a generator's trees, are uniform."""

import csv
import io
import itertools
import os
from collections.abc import Callable, Generator, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _rantree
from ._deadline import time_limit
from ._rantree import Battery, NotReached, Reader, Tree
from ._reading import Null, encoded, file_reader, options
from ._samples import Child, Converter

_TEXT_COLUMNS = ("source", "test", "verdict", "model")


def _cell(column: str, text: str) -> str | int | float | None:
    if column in _TEXT_COLUMNS or not text:
        return text or None
    return int(text) if text.isdigit() else float(text)


@dataclass(frozen=True, repr=False)
class Result:
    """What `audit` or `verify` found. It is true if it passed, and prints as the program's text."""

    passed: bool
    """Whether no test failed. That shows only that no bias was found."""
    summary: str
    """The verdict, and the clearest signs of a failure."""
    details: str
    """The same with a line for every test."""
    csv: str
    """What the program prints with `--csv`."""

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A dict for each test, with the CSV's columns. An empty cell is None."""
        rows = csv.DictReader(io.StringIO(self.csv))
        return [{column: _cell(column, text) for column, text in row.items()} for row in rows]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.summary


def _names(tests: str | Iterable[str] | None) -> list[str]:
    return tests.split(",") if isinstance(tests, str) else list(tests or ())


def audit(
    trees: object,
    model: str = "uniform",
    *,
    unordered: bool = False,
    unrooted: bool = False,
    labelled: bool = False,
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.001,
    name: str | None = None,
    format: str | None = None,
    null: Null = (),
    counts: str | int | None = None,
    left: Child = "left",
    right: Child = "right",
    empty: object = None,
) -> Result:
    """Test whether `trees` are a sample of independent uniform trees, or follow another model.

    `trees` is an iterable of trees, which may differ in size; a mapping from trees to their counts;
    a text with any number of trees; or a path or an open file. Each tree is a `Tree`, text, a
    node of your own, nested pairs, an array like `Tree.children`, or a list that reads as a tree
    when printed. Too small a sample is a ValueError.

    model: "uniform", or "search-tree", which is also called "yule".
    unordered: ignore left and right, as for the output of phylogenetics programs.
    unrooted: ignore the root too.
    labelled: with one of those two, also test where the tips' names are.
    tests: the names of the only tests to run.
    alpha: the chance that trees which follow the model fail any test.
    name: what to call the trees in the result.
    format, null: how to read text, as in `parse`.
    counts: the column of a table that says how often each tree occurs.
    left, right, empty: how to read your own nodes, as in `from_object`.

    >>> rantree.audit(rantree.trees(6, count=5000, seed=1, algorithm="search-tree")).passed
    False
    """
    is_tally = counts is not None or isinstance(trees, Mapping)
    battery = Battery(model, unordered, unrooted, labelled, _names(tests), alpha, is_tally)
    how = options(format, null, unrooted, counts, labelled)
    converter = Converter(how, format is not None, left, right, empty)
    source: Any = trees
    if isinstance(source, str) and os.path.isfile(source):
        source = Path(source)
    if isinstance(source, str | bytes):
        source = io.BytesIO(encoded(source))
    if isinstance(source, os.PathLike):
        name = name or os.fspath(source)
    if isinstance(source, os.PathLike) or hasattr(source, "read"):
        source = file_reader(source, how)

    if isinstance(source, Reader):
        converter.readers.append(source)
        sample = ((tree, source.count) for tree in source)
    elif counts is not None:
        raise TypeError("counts= names a column of a file; pass a mapping from trees to counts")
    else:
        items = [source] if isinstance(source, Tree) else source
        weights = source.values() if isinstance(source, Mapping) else itertools.repeat(1)
        sample = (pair for pair in zip(converter.trees(items), weights, strict=is_tally))
    return Result(*_rantree.audit(sample, converter.readers, battery, name or "trees"))


# What a generator raises when a size is too large for it.
_LIMITS = (MemoryError, OverflowError, RecursionError, TimeoutError)


@dataclass
class _Caller:
    """Calls the user's generator, and tells a size that is out of its reach from a bug in it."""

    generator: Callable[[int], object]
    largest_reached: int = -1
    refusal: tuple[int, Exception] | None = None
    """The smallest size whose first call raised something else than one of `_LIMITS`."""

    def __call__(self, n: int) -> object:
        try:
            tree = self.generator(n)
        except Exception as error:
            if not isinstance(error, _LIMITS):
                if n <= self.largest_reached:
                    raise
                if not self.refusal or n < self.refusal[0]:
                    self.refusal = n, error
            raise NotReached(f"{type(error).__name__}: {error}") from error
        if self.refusal and self.refusal[0] <= n:
            raise self.refusal[1]
        self.largest_reached = max(self.largest_reached, n)
        return tree


def verify(
    generator: Callable[[int], object],
    model: str = "uniform",
    *,
    sizes: int | Iterable[int] | None = None,
    count: int | None = None,
    seconds: float | None = None,
    unordered: bool = False,
    unrooted: bool = False,
    labelled: bool = False,
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.001,
    name: str | None = None,
    format: str | None = None,
    null: Null = (),
    left: Child = "left",
    right: Child = "right",
    empty: object = None,
) -> Result:
    """Test a generator at many sizes, and find the smallest size at which it fails.

    `generator(n)` returns a random tree with n nodes, which is n + 1 tips, in any form that `audit`
    takes. Seed its source of randomness yourself for a repeatable result.

    sizes: the only sizes to test. By default they are those of `rantree verify`.
    count: the number of trees at each size.
    seconds: keep testing ever larger samples for this long, or until a test fails.

    The other arguments are those of `audit`.

    An exception in the generator is raised again, unless it means that a size which `verify` chose
    is out of reach. Such a size is reported as "not tested". That is so if the generator runs out
    of time, memory or recursion depth, or overflows; or if its first call at that size raises and
    no larger size works.

    >>> rantree.verify(lambda n: rantree.random_tree(n, seed=1), sizes=[5], count=1000).passed
    False
    """
    if not callable(generator):
        raise TypeError("verify takes a function of n; for trees that you have, use audit")
    battery = Battery(model, unordered, unrooted, labelled, _names(tests), alpha, False)
    how = options(format, null, unrooted, tip_names=labelled)
    converter, call = Converter(how, format is not None, left, right, empty), _Caller(generator)

    def draw(n: int, count: int, seconds_left: float | None) -> Generator[Tree, None, None]:
        with time_limit(seconds_left):
            yield from converter.trees(call(n) for _ in range(count))

    name = name or str(getattr(generator, "__name__", "generator"))
    chosen = sizes if sizes is None or isinstance(sizes, Iterable) else [sizes]
    try:
        return Result(
            *_rantree.verify(draw, converter.readers, battery, name, chosen, count, seconds)
        )
    except NotReached as error:
        cause = error.__cause__ or error
    raise cause


def assert_uniform(trees: object, model: str = "uniform", **arguments: Any) -> None:
    """Raise AssertionError, with the explanation, unless `audit(trees)` passes.

    Given a function, it calls `verify` instead. Correct trees fail with the chance `alpha`, so fix
    the seed in a test suite.

    >>> rantree.assert_uniform(rantree.trees(6, count=5000, seed=1))
    """
    __tracebackhide__ = True  # For pytest.
    check: Callable[..., Result] = verify if callable(trees) else audit
    if not (result := check(trees, model, **arguments)):
        raise AssertionError(result.summary)
