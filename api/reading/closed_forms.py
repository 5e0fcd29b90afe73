"""The closed forms that right sides may hold, such as sin(t) and 2^n."""

from __future__ import annotations

from .trees import Node

KNOWN_CONSTANTS = ("pi", "Pi", "π", "E")
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
_INVERTED = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
TO_MATHEMATICA = {
    **{name: name.title() for name in (*_CIRCULAR, "exp", "log", "sqrt", "erf", "erfc")},
    **{name: name.title() for name in ("gamma", "factorial", "binomial", "abs")},
    **{f"a{name}": f"Arc{name.title()}" for name in _INVERTED},
    "harmonic": "HarmonicNumber",
    "Heaviside": "HeavisideTheta",
}
"""The known functions, by the names that SymPy has for them too."""
FROM_MATHEMATICA = {theirs: ours for ours, theirs in TO_MATHEMATICA.items()}
SYNONYMS = {"ln": "log", "Abs": "abs", "GAMMA": "gamma"} | {f"arc{f}": f"a{f}" for f in _INVERTED}
KNOWN_FUNCTIONS = frozenset(TO_MATHEMATICA | SYNONYMS)
NO_PARAMETERS = frozenset(
    {"D", "I", "i", "ⅈ", "Sqrt", "GoldenRatio", "Null", "None", "True", "False", "true", "false"}
    | {"Infinity", "ComplexInfinity", "Indeterminate", "infinity", "undefined", "null"}
    | {"oo", "zoo", "nan", "NaN", "inf"}
)
"""Names that are never taken for parameters unless they are declared."""


def written(node: Node, tight: bool = True) -> str:
    """Return a tree as text in one spelling, bracketed if it must bind `tight` like a factor."""
    kind, parts = node.kind, node.parts
    if kind in ("number", "name"):
        return node.word
    if kind == "call":
        return f"{node.word}({', '.join(written(part, False) for part in parts)})"
    if kind == "list":
        return f"[{', '.join(written(part, False) for part in parts)}]"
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
