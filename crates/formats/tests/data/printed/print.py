"""Writes python.txt: `python3 print.py > python.txt`."""

import ast
from collections import namedtuple
from collections.abc import Callable, Iterator
from dataclasses import asdict, make_dataclass
from pprint import pformat
from typing import Any

Node = make_dataclass("Node", ["key", "left", "right"])
Branch = make_dataclass("Branch", ["left", "right"])
Leaf = make_dataclass("Leaf", ["value"])
Rose = make_dataclass("Rose", ["label", "children"])
Pair = namedtuple("Pair", "a b")


def show(way: str, leaf: Any, node: Callable[[int, Any, Any], Any], text: Callable[[Any], str] = repr) -> None:
    def build(word: Iterator[tuple[int, str]]) -> Any:
        key, symbol = next(word, (0, ")"))
        return node(key, build(word), build(word)) if symbol == "(" else leaf

    print("#", way)
    for word in ["(()())()", "((()))", "()"]:
        print(text(build(enumerate(word))), end="\n\n")


show("pairs", None, lambda k, l, r: (l, r))
show("value first", None, lambda k, l, r: (k, l, r))
show("value between", (), lambda k, l, r: (l, str(k), r))
show("value last", None, lambda k, l, r: (l, r, (k, "x")))
show("lists", [], lambda k, l, r: [k, l, r])
show("tags", ("leaf", 1), lambda k, l, r: ("node", l, r))
show("dataclass", None, Node)
show("dataclass, wrapped", None, Node, lambda tree: pformat(tree, width=40))
show("dataclass as dict", None, Node, lambda tree: repr(asdict(tree)))
show("two dataclasses", Leaf(3), lambda k, l, r: Branch(l, r))
show("list of children", Rose("x", []), lambda k, l, r: Rose("f", [l, r]))
show("namedtuple", None, lambda k, l, r: Pair(l, r))
show("ast", ast.Name("x", ast.Load()), lambda k, l, r: ast.BinOp(l, ast.Add(), r), ast.dump)
