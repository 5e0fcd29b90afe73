"""The closed forms that right sides may hold, such as sin(t) and 2^n."""

from __future__ import annotations

from .syntax import Node

KNOWN_CONSTANTS = ("pi", "Pi")
KNOWN_FUNCTIONS = frozenset(
    [
        "exp",
        "log",
        "ln",
        "sqrt",
        "sin",
        "cos",
        "tan",
        "cot",
        "sec",
        "csc",
        "sinh",
        "cosh",
        "tanh",
        "coth",
        "asin",
        "acos",
        "atan",
        "arcsin",
        "arccos",
        "arctan",
        "asinh",
        "acosh",
        "atanh",
        "erf",
        "erfc",
        "gamma",
        "factorial",
        "harmonic",
        "abs",
        "Heaviside",
    ]
)


def written(node: Node, tight: bool = True) -> str:
    """Return a tree as text in one spelling, bracketed if it must bind `tight` like a factor."""
    kind, parts = node.kind, node.parts
    if kind in ("number", "name"):
        return node.word
    if kind == "call":
        return f"{node.word}({', '.join(written(part, False) for part in parts)})"
    if kind == "prime":
        return written(parts[0]) + "'"
    if kind == "power":
        atoms = [
            written(p) if p.kind in ("number", "name", "call") else f"({written(p, False)})"
            for p in parts
        ]
        return "^".join(atoms)
    if kind == "reciprocal":
        return f"1/{written(parts[0])}"
    if kind == "negative":
        text = "-" + written(parts[0], parts[0].kind != "product")
    elif kind == "product":
        text = "*".join(map(written, parts)).replace("*1/", "/")
    else:
        text = " + ".join(written(part, part.kind == "sum") for part in parts).replace("+ -", "- ")
    return f"({text})" if tight else text
