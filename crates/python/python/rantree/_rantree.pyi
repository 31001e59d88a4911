from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, SupportsIndex, TypeAlias, TypeVar, final, overload

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from ._arguments import Seed

__all__ = [
    "Audit",
    "Battery",
    "Histogram",
    "Options",
    "PValues",
    "Parser",
    "Tree",
    "Trees",
    "Verification",
    "__version__",
    "change_drawn_seeds",
    "check_memory",
    "children",
    "count",
    "cut",
    "drop_leaves",
    "expressions",
    "family_sizes",
    "from_parens",
    "ordered_trees",
    "parse",
    "plain_text",
    "random_tree",
    "rank",
    "to_text",
    "unrank",
]

__version__: str

_T = TypeVar("_T")
_Order: TypeAlias = Literal["knott", "local"]
_Family: TypeAlias = Mapping[str, object]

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
    def to(
        self,
        format: str,
        labels: Iterable[object] | None = None,
        *,
        keys: range | tuple[int, int] | None = None,
        add_leaves: bool = False,
        seed: Seed = None,
    ) -> str: ...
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
    def __new__(
        cls,
        n: SupportsIndex,
        count: SupportsIndex | None,
        seed: SupportsIndex,
        is_drawn: bool,
        algorithm: str | None,
        skip: SupportsIndex,
        family: _Family,
    ) -> Self: ...
    @property
    def seed(self) -> int: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> Tree: ...

def rank(tree: Tree, order: _Order = "knott") -> int: ...
def unrank(n: SupportsIndex, rank: SupportsIndex, order: _Order = "knott") -> Tree: ...

# The rest is for the package's own modules.

def check_memory(bytes: int, what: str) -> None: ...
def change_drawn_seeds(random_bits: int) -> None: ...
def random_tree(
    n: SupportsIndex,
    seed: SupportsIndex,
    algorithm: str | None,
    skip: SupportsIndex,
    family: _Family,
) -> Tree: ...
def children(
    n: SupportsIndex,
    count: SupportsIndex,
    seed: SupportsIndex,
    algorithm: str | None,
    skip: SupportsIndex,
    family: _Family,
) -> NDArray[np.int32]: ...
def ordered_trees(
    n: SupportsIndex,
    count: SupportsIndex,
    seed: SupportsIndex,
    skip: SupportsIndex,
    degrees: list[SupportsIndex] | None,
) -> list[list[int]]: ...
def expressions(
    n: SupportsIndex,
    count: SupportsIndex,
    seed: SupportsIndex,
    skip: SupportsIndex,
    symbols: list[list[str]],
    is_prefix: bool,
    is_over_shapes: bool,
) -> list[str]: ...
def count(n: SupportsIndex, family: _Family) -> int: ...
def family_sizes(least: int, most: int, family: _Family) -> tuple[int, int]: ...
def cut(tree: Tree, node: int, kind: int, family: _Family) -> Tree | None: ...
def plain_text(root: object) -> str | None: ...
def from_parens(parens: str, tip_names: list[str] | None) -> Tree: ...
def to_text(
    tree: Tree,
    format: str,
    labels: str | list[str] | None = None,
    keys: tuple[int, int] | None = None,
    add_leaves: bool = False,
    seed: SupportsIndex = 0,
    is_seeded: bool = True,
) -> str: ...
def drop_leaves(tree: Tree) -> Tree: ...
def parse(text: bytes, options: Options) -> tuple[Tree, list[str]]: ...

@final
class Options:
    def __new__(
        cls,
        format: str | None,
        nulls: Sequence[str],
        unrooted: bool,
        counts: str | None,
        tip_names: bool,
        strict: bool,
        drop_leaves: bool,
    ) -> Self: ...

@final
class Parser:
    def __new__(cls, options: Options) -> Self: ...
    @property
    def count(self) -> int: ...
    def next_tree(self) -> Tree | None: ...
    def needs_input(self) -> bool: ...
    def advance(self, bytes: bytes) -> list[str]: ...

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
        family: _Family,
    ) -> Self: ...

_Report: TypeAlias = tuple[bool, str, str, str]

@final
class Audit:
    def __new__(cls, battery: Battery, compares: bool) -> Self: ...
    def observe(self, tree: Tree, count: int) -> None: ...
    def end_sample(self, parser: Parser | None) -> None: ...
    def finish(self, name: str, other_name: str) -> _Report: ...

@final
class Verification:
    def __new__(
        cls,
        battery: Battery,
        name: str,
        sizes: list[SupportsIndex] | None,
        count: int | None,
        seconds: float | None,
    ) -> Self: ...
    def next_request(self) -> tuple[list[str], tuple[int, int, float | None] | None]: ...
    def push(self, tree: Tree) -> bool: ...
    def end_sample(self, parser: Parser | None) -> None: ...
    def time_out(self, parser: Parser | None) -> None: ...
    def fail(self, exception: BaseException, message: str) -> None: ...
    def finish(self) -> _Report: ...

@final
class Histogram:
    def __new__(cls, measure: str, model: str) -> Self: ...
    def add(self, tree: Tree, count: int) -> None: ...
    def add_size(self, n: SupportsIndex) -> None: ...
    def finish(self) -> str: ...

@final
class PValues:
    def __new__(cls, model: str, seed: SupportsIndex) -> Self: ...
    def add(self, tree: Tree) -> None: ...
    def finish(self) -> str: ...
