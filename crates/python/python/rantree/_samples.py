"""Whatever a user passes as trees, as `Tree`s for the tests."""

import io
import itertools
import json
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from . import _rantree
from ._objects import Child, from_object, is_container, printed
from ._reading import CHUNK_SIZE, Null, Reader, encoded, file_reader, options
from ._tree import Tree

# A slow generator's text goes to the reader after this long, even if it fills no chunk.
_CHUNK_SECONDS = 0.05


def _text(container: object) -> str:
    if isinstance(container, np.ndarray) and container.shape[1:] == (2,):
        # Like Tree.children.
        left, right = container.T.tolist()
        return json.dumps({"left": left, "right": right})
    return printed(container)


def _is_branch(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) > 0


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


def is_tally(source: object, counts: object) -> bool:
    return counts is not None or isinstance(source, Mapping)


def path_of(source: object) -> str | None:
    """Return the path, if `source` names a file."""
    if isinstance(source, os.PathLike) or isinstance(source, str) and os.path.isfile(source):
        return os.fsdecode(source)
    return None


class Reading(TypedDict, total=False):
    """The keywords that say how to read a sample."""

    format: str | None
    null: Null
    strict: bool
    drop_leaves: bool
    counts: str | int | None
    left: Child
    right: Child
    empty: object


@dataclass
class Converter:
    """Turns objects, texts and files into trees."""

    format: str | None = None
    null: Null = ()
    strict: bool = False
    drop_leaves: bool = False
    counts: str | int | None = None
    left: Child = "left"
    right: Child = "right"
    empty: object = None
    unrooted: bool = False
    tip_names: bool = False

    def __post_init__(self) -> None:
        reading = self.format, self.null, self.unrooted, self.strict, self.drop_leaves
        self._options = options(*reading, self.counts, self.tip_names)
        self._is_described = self.left != "left" or self.right != "right" or self.empty is not None
        self.parser: _rantree.Parser | None = None
        """That of the latest texts, for the verdict to say how it read them."""

    def _tree_or_text(self, item: Any, is_printing: bool) -> Tree | str:
        if isinstance(item, Tree | str):
            return item
        if isinstance(item, bytes):
            return item.decode(errors="replace")
        if not self._is_described:
            if item is None or isinstance(item, tuple) and not item and self.format is None:
                return "" if is_printing else Tree("")
            if type(item) in (tuple, list) and (text := _rantree.plain_text(item)):
                return text
            if is_container(item):
                # Where the names of the sides settle it, the other fields may hold anything.
                has_sides = "left" in item if isinstance(item, dict) else hasattr(item, "left")
                if has_sides and not is_printing:
                    with suppress(TypeError):
                        return from_object(item)
                return _text(item)
        return from_object(item, self.left, self.right, empty=self.empty)

    def _trees_or_texts(self, items: Iterable[object]) -> Iterator[Any]:
        # The texts are read together, so after one container is printed all others are.
        is_printing = False
        for item in items:
            converted = self._tree_or_text(item, is_printing)
            is_printing = is_printing or isinstance(converted, str) and is_container(item)
            yield converted

    def as_one_node(self, item: object) -> object:
        """For an item that should have one node: a pair of tips is that, whatever else it fits."""
        is_pair = type(item) is tuple and len(item) == 2 and not any(map(_is_branch, item))
        is_plain = not (self._is_described or self.format or self.drop_leaves or self.tip_names)
        return Tree("()") if is_pair and is_plain else item

    def trees(self, items: Iterable[object]) -> Iterator[Tree]:
        """Convert the items. Successive texts are read together, which helps to detect a format."""
        self.parser = None
        converted = self._trees_or_texts(items)
        for is_text, run in itertools.groupby(converted, lambda item: isinstance(item, str)):
            trees: Iterator[Tree] = run
            if is_text:
                trees = reader = Reader(_lines(trees), self._options)
                self.parser = reader.parser
            elif self.drop_leaves:
                trees = map(_rantree.drop_leaves, trees)
            yield from trees

    def counted(self, source: Any) -> Iterator[tuple[Tree, int]]:
        """Return each tree of a sample, in any form that `audit` takes, with its count."""
        if path := path_of(source):
            source = Path(path)
        elif isinstance(source, str | bytes):
            source = io.BytesIO(encoded(source))
        if isinstance(source, Path) or hasattr(source, "read"):
            source = file_reader(source, self._options)
        elif self.counts is not None:
            raise TypeError("counts= names a column of a file; pass a mapping from trees to counts")
        elif isinstance(source, Reader) and self.drop_leaves:
            source = (tree for tree in source)

        if isinstance(source, Reader):
            self.parser = parser = source.parser
            return ((tree, parser.count) for tree in source)
        if isinstance(source, Mapping):
            return zip(self.trees(source), source.values(), strict=True)
        is_one = not isinstance(source, Iterable) and not hasattr(source, "__getitem__")
        items = [source] if is_one else source
        return zip(self.trees(items), itertools.repeat(1))
