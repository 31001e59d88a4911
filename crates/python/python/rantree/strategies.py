"""Trees for property-based tests with Hypothesis: `pip install "rantree[hypothesis]"`."""

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from ._rantree import Tree, from_object, random_tree

__all__ = ["trees"]

# Each of a tree's first nodes gets a number, which Hypothesis shrinks towards 0. The three smallest
# put something else in the node's place: nothing, its left subtree or its right subtree. All others
# keep the node. Hypothesis limits the numbers in one example, so later nodes are always kept.
_CUTS = st.integers(0, 255)
_MAX_CUT_NODES = 200


def _pruned(tree: Tree, cuts: list[int], min_nodes: int) -> Tree:
    """Make each cut that leaves enough nodes."""
    links: list[list[int]] = tree.children.tolist()
    sizes = {-1: 0}
    for node, (left, right) in reversed(list(enumerate(links))):
        sizes[node] = 1 + sizes[left] + sizes[right]
    spare = len(tree) - min_nodes

    def kept(node: int) -> int:
        nonlocal spare
        while 0 <= node < len(cuts) and cuts[node] < 3:
            replacement = [-1, *links[node]][cuts[node]]
            lost = sizes[node] - sizes[replacement]
            if lost > spare:
                break
            node, spare = replacement, spare - lost
        return node

    root = kept(0 if links else -1)
    return from_object(root, lambda i: kept(links[i][0]), lambda i: kept(links[i][1]), empty=-1)


@st.composite
def _trees(draw: st.DrawFn, min_nodes: int, max_nodes: int) -> Tree:
    tree = random_tree(draw(st.integers(min_nodes, max_nodes)), draw(st.integers(0, 2**32 - 1)))
    count = min(len(tree), _MAX_CUT_NODES) if len(tree) > min_nodes else 0
    return _pruned(tree, [draw(_CUTS) for _ in range(count)], min_nodes)


def trees(min_nodes: int = 0, max_nodes: int = 50) -> st.SearchStrategy[Tree]:
    """Return a strategy for trees of `min_nodes` to `max_nodes` nodes.

    It draws a uniform tree, and now and then prunes it, so use `rantree.trees` where the
    distribution matters. A failing tree shrinks by losing subtrees and nodes.

    >>> from hypothesis import find
    >>> len(find(rantree.strategies.trees(), lambda tree: tree.height >= 4))
    4
    """
    if not 0 <= min_nodes <= max_nodes:
        raise InvalidArgument(f"expected 0 <= min_nodes <= max_nodes, not {min_nodes}, {max_nodes}")
    return _trees(min_nodes, max_nodes)
