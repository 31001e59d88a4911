"""Uniformly random binary trees: make them, convert them, and test a generator of your own.

>>> import rantree
>>> tree = rantree.random_tree(4, seed=1)
>>> tree.height, tree.to("newick")
(3, '((t1,t2),((t3,t4),t5));')
>>> rantree.audit(rantree.trees(6, count=10_000, seed=1)).passed
True

The size n of a tree is its number of nodes. A phylogeny with n + 1 tips has size n.
"""

# Loaded here rather than for the first array, when a lack of memory would end the interpreter.
import numpy as _numpy  # noqa: F401

from ._rantree import (
    Tree,
    __version__,
    children,
    count,
    from_object,
    random_tree,
    rank,
    trees,
    unrank,
)
from ._reading import parse, read
from ._uniformity import Result, assert_uniform, audit, verify

__all__ = [
    "Result",
    "Tree",
    "__version__",
    "assert_uniform",
    "audit",
    "children",
    "count",
    "from_object",
    "parse",
    "random_tree",
    "rank",
    "read",
    "trees",
    "unrank",
    "verify",
]
