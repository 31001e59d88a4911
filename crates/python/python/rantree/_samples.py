"""Whatever a user passes as trees, as `Tree`s for the tests."""

import itertools
import json
import operator
import re
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ._rantree import Options, Reader, Tree, from_object
from ._reading import CHUNK_SIZE, encoded

Child: TypeAlias = str | Callable[[Any], Any]

# A slow generator's text goes to the reader after this long, even if it fills no chunk.
_CHUNK_SECONDS = 0.05

# What repr() writes for a container inside itself.
_CYCLE = re.compile(r"[\[({]\.\.\.[\])}]")


def _is_tip(item: object) -> bool:
    """Whether this is an empty subtree among nested pairs."""
    if not isinstance(item, tuple | list) or not item:
        return True
    if len(item) != 2:
        raise ValueError(f"a tree of nested pairs has a node of {len(item)} items")
    return False


def _from_pairs(item: object) -> Tree:
    return from_object(item, operator.itemgetter(0), operator.itemgetter(1), empty=_is_tip)


def _from_container(item: object) -> Tree | str:
    """A list, tuple or dict is read as it prints."""
    try:
        text = repr(item)
    except RecursionError:
        if isinstance(item, dict):
            raise TypeError("name the keys of this dict's children with left= and right=") from None
        return _from_pairs(item)
    if _CYCLE.search(text):
        raise ValueError("this object is no tree, since it contains itself")
    return text


def _array_as_text(array: np.ndarray[Any, Any]) -> str:
    if array.ndim != 2 or array.shape[1] != 2:
        return repr(array.tolist())
    left, right = ([None if child == -1 else child for child in side] for side in array.T.tolist())
    return json.dumps({"left": left, "right": right})


def _lines(texts: Iterable[Any]) -> Iterator[bytes]:
    """Join the texts into chunks, with a line for each."""
    lines, size, start = [], 0, time.monotonic()
    for text in texts:
        lines.append(text if text.endswith("\n") else f"{text or '-'}\n")
        size += len(text) + 1
        if size >= CHUNK_SIZE or time.monotonic() - start > _CHUNK_SECONDS:
            yield encoded("".join(lines))
            lines, size, start = [], 0, time.monotonic()
    yield encoded("".join(lines))


@dataclass
class Converter:
    """Turns objects and texts into trees."""

    options: Options
    has_format: bool
    left: Child
    right: Child
    empty: object
    readers: list[Reader] = field(default_factory=list)
    """The reader of the latest texts, for the verdict to say how it read them."""

    def _tree_or_text(self, item: Any) -> Tree | str:
        if isinstance(item, Tree | str):
            return item
        if isinstance(item, bytes):
            return item.decode(errors="replace")
        is_described = self.left != "left" or self.right != "right" or self.empty is not None
        if not (is_described or hasattr(item, "left") or isinstance(item, dict) and "left" in item):
            if isinstance(item, np.ndarray):
                return _array_as_text(item)
            if isinstance(item, tuple) and len(item) in (0, 2) and not self.has_format:
                return _from_pairs(item)
            if isinstance(item, tuple | list | dict):
                return _from_container(item)
        return from_object(item, self.left, self.right, empty=self.empty)

    def trees(self, items: Iterable[object]) -> Iterator[Tree]:
        """Convert the items. Successive texts are read together, which helps to detect a format."""
        converted: Iterator[Any] = map(self._tree_or_text, items)
        for is_text, run in itertools.groupby(converted, lambda item: isinstance(item, str)):
            if is_text:
                run = Reader(_lines(run), self.options)
                self.readers[:] = [run]
            yield from run
