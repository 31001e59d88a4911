"""Trees from text and from files."""

import os
from collections.abc import Iterable, Iterator
from typing import IO, TypeAlias

from . import _rantree
from ._rantree import Options, Reader, Tree

File: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
Null: TypeAlias = str | int | Iterable[str | int]

CHUNK_SIZE = 1 << 16


def options(
    format: str | None,
    null: Null,
    unrooted: bool,
    counts: str | int | None = None,
    tip_names: bool = True,
) -> Options:
    """Check the arguments that say how to read text."""
    nulls = [null] if isinstance(null, str | int) else null
    column = None if counts is None else str(counts)
    return Options(format, [str(word) for word in nulls], unrooted, column, tip_names)


def encoded(text: str | bytes) -> bytes:
    return text.encode(errors="replace") if isinstance(text, str) else text


def _chunks(file: IO[str] | IO[bytes]) -> Iterator[bytes]:
    # read1 returns what a pipe holds, without waiting for a whole chunk.
    read_some = getattr(file, "read1", file.read)
    while chunk := read_some(CHUNK_SIZE):
        yield encoded(chunk)


def _chunks_of_path(path: str | os.PathLike[str]) -> Iterator[bytes]:
    with open(os.fspath(path), "rb") as file:
        yield b""
        yield from _chunks(file)


def file_reader(file: File, how: Options) -> Reader:
    if not isinstance(file, str | os.PathLike):
        if not hasattr(file, "read"):
            raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
        return Reader(_chunks(file), how)
    chunks = _chunks_of_path(file)
    next(chunks)  # Opens the file, so that a missing one is reported at once.
    return Reader(chunks, how)


def parse(
    text: str | bytes, format: str | None = None, *, null: Null = (), unrooted: bool = False
) -> Tree:
    """Return the one tree in `text`.

    The format is detected, except for "heap" and for bit and number codes such as "zaks", which
    must be named. If the reader has to guess, it warns. `null` adds words for an empty subtree in
    lists, such as -1. `unrooted` lets a Newick root have three children.

    >>> rantree.parse("((a,b),c);")
    Tree('(())')
    >>> rantree.parse("[4, -1, 8]", null=-1)
    Tree('()()')
    """
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected str or bytes, not {type(text).__name__}")
    # str() of the empty tree is empty, and files have a dash for it.
    return _rantree.parse(encoded(text) or b"-", options(format, null, unrooted))


def read(
    file: File, format: str | None = None, *, null: Null = (), unrooted: bool = False
) -> Iterator[Tree]:
    """Return an iterator over the trees in a file, which is a path or an open file.

    It reads what the program reads, gzip and NEXUS too, a little at a time. The other arguments
    are those of `parse`. As with a generator, only one thread at a time may advance the iterator.

    >>> import io
    >>> list(rantree.read(io.StringIO("((a,b),c); (a,(b,c));")))
    [Tree('(())'), Tree('()()')]
    """
    return file_reader(file, options(format, null, unrooted))
