"""The calls of SymPy, Maple and Mathematica, as the trees of problem files."""

from __future__ import annotations

from .closed_forms import FROM_MATHEMATICA
from .trees import Node


def translated(call: Node, square: bool) -> Node:
    """Return a call in our spelling. `square` says that it was typed with square brackets."""
    name, parts = call.word, call.parts
    if name in ("diff", "Diff", "Derivative") or (name == "D" and len(parts) > 1):
        if len(parts) == 2 and parts[1].kind == "list":
            parts = (parts[0], *parts[1].parts)
        return call._replace(word="diff", parts=parts)
    if name in ("Eq", "Equal") and len(parts) == 2:
        return call._replace(kind="equation", word="")
    if name == "Rational" and len(parts) == 2:
        below = parts[1]._replace(kind="reciprocal", word="", parts=parts[1:])
        return call._replace(kind="product", word="", parts=(parts[0], below))
    if name == "Subscript" and all(part.kind in ("name", "number") for part in parts):
        return Node("name", call.start, call.end, "_".join(part.word for part in parts))
    return call._replace(word=FROM_MATHEMATICA.get(name, name)) if square else call


def derivative(order: Node, function: Node, at: Node, start: int, end: int) -> Node:
    """Return the tree of Derivative[2][y][x], which is also Maple's (D@@2)(y)(x)."""
    applied = Node("call", function.start, end, function.word, (at,))
    return Node("call", start, end, "diff", (applied, at, order))
