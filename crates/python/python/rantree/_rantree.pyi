from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar, final, overload

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = [
    "Battery",
    "NotReached",
    "Options",
    "Reader",
    "TimeIsUp",
    "Tree",
    "Trees",
    "__version__",
    "audit",
    "children",
    "count",
    "from_object",
    "parse",
    "random_tree",
    "rank",
    "trees",
    "unrank",
    "verify",
]

__version__: str

_T = TypeVar("_T")
_Order: TypeAlias = Literal["knott", "local"]

@final
class Tree:
    def __new__(cls, parens: str, tip_names: Iterable[object] | None = None) -> Self: ...
    @property
    def n(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def leaves(self) -> int: ...
    @property
    def unary(self) -> int: ...
    @property
    def binary(self) -> int: ...
    @property
    def path_length(self) -> int: ...
    @property
    def strahler(self) -> int: ...
    @property
    def colless(self) -> int: ...
    @property
    def sackin(self) -> int: ...
    @property
    def children(self) -> NDArray[np.int32]: ...
    @property
    def tip_names(self) -> tuple[str, ...] | None: ...
    def to(self, format: str, labels: Iterable[object] | None = None) -> str: ...
    @overload
    def fold(
        self, node: Callable[[_T | None, _T | None], _T], empty: None = None, *, tips: None = None
    ) -> _T | None: ...
    @overload
    def fold(self, node: Callable[[_T, _T], _T], empty: _T, *, tips: None = None) -> _T: ...
    @overload
    def fold(self, node: Callable[[_T, _T], _T], *, tips: Iterable[_T]) -> _T: ...
    def _repr_svg_(self) -> str | None: ...
    def __len__(self) -> int: ...
    def __hash__(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __lt__(self, other: Tree, /) -> bool: ...
    def __le__(self, other: Tree, /) -> bool: ...
    def __gt__(self, other: Tree, /) -> bool: ...
    def __ge__(self, other: Tree, /) -> bool: ...

@final
class Trees:
    @property
    def seed(self) -> int: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> Tree: ...

def random_tree(
    n: SupportsIndex,
    seed: SupportsIndex | None = None,
    *,
    algorithm: str = "bitwise",
    skip: SupportsIndex = 0,
) -> Tree: ...
def trees(
    n: SupportsIndex,
    count: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    *,
    algorithm: str = "bitwise",
    skip: SupportsIndex = 0,
) -> Trees: ...
def children(
    n: SupportsIndex,
    count: SupportsIndex,
    seed: SupportsIndex | None = None,
    *,
    algorithm: str = "bitwise",
    skip: SupportsIndex = 0,
) -> NDArray[np.int32]: ...
def from_object(
    root: object,
    left: str | Callable[[Any], object] = "left",
    right: str | Callable[[Any], object] = "right",
    *,
    empty: object = None,
) -> Tree: ...
def count(n: SupportsIndex) -> int: ...
def rank(tree: Tree, order: _Order = "knott") -> int: ...
def unrank(n: SupportsIndex, rank: SupportsIndex, order: _Order = "knott") -> Tree: ...

# The rest is for the package's own modules.

@final
class Options:
    def __new__(
        cls,
        format: str | None,
        nulls: Sequence[str],
        unrooted: bool,
        counts: str | None,
        tip_names: bool,
    ) -> Self: ...

@final
class Reader:
    def __new__(cls, input: Iterator[bytes], options: Options) -> Self: ...
    @property
    def count(self) -> int: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> Tree: ...

def parse(text: bytes, options: Options) -> Tree: ...

class NotReached(Exception): ...
class TimeIsUp(BaseException): ...

@final
class Battery:
    def __new__(
        cls,
        model: str,
        unordered: bool,
        unrooted: bool,
        labelled: bool,
        tests: Sequence[str],
        alpha: float,
        is_tally: bool,
    ) -> Self: ...

_Report: TypeAlias = tuple[bool, str, str, str]

def audit(
    trees: Iterator[tuple[Tree, int]], readers: list[Reader], battery: Battery, name: str
) -> _Report: ...
def verify(
    draw: Callable[[int, int, float | None], Generator[Tree]],
    readers: list[Reader],
    battery: Battery,
    name: str,
    sizes: Iterable[int] | None,
    count: int | None,
    seconds: float | None,
) -> _Report: ...
