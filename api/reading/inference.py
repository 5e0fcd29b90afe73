"""The keys that a bare matrix or bare equations leave out, where only one reading exists."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ..core.errors import InputError
from ..core.notation import Name
from .closed_forms import KNOWN_CONSTANTS, KNOWN_FUNCTIONS, NO_PARAMETERS
from .keys import Keys
from .letters import GREEK, NAME, spelled
from .syntax import parse
from .trees import Node, Source, walk

_NAMES = re.compile(rf"[0-9.]++(?:[eE][-+]?[0-9]++)?|({NAME})(\s*+[(\[])?")
_COUNTERS = ("k", "m", "n")
_LEIBNIZ = (
    rf"\bd(?:\^?([2-9])|([²³]))?\s*+({NAME})(?:\(\w+\))?\s*+/\s*d([^\W\d])(?:\^?[2-9]|[²³])?(?!\w)"
)


def matrix_keys(keys: Keys) -> dict[str, Any]:
    """Return `variable`, `operator` and `parameters` for a bare `system` or `matrix`."""
    entries = [e for row in keys.matrix("system" if "system" in keys else "matrix") for e in row]
    products = "(" if entries[0].mathematica else ""
    found = set(_NAMES.findall(",".join(entry.text for entry in entries)))
    names = {name for name, bracket in found if name and bracket.strip() in ("", products)}
    declared = keys.names("parameters")
    symbols = _natural(_may_be_parameters(names) - {*declared, *_constants(keys)})
    if "variable" in keys:
        variable = matching(keys.name("variable", ""), symbols)
        if symbols and variable not in names and not isinstance(variable, Name):
            raise InputError(
                f"the variable {variable} does not occur, but {', '.join(symbols)} do; if the "
                "matrix is constant, list them under --parameters"
            )
    elif len(symbols) > 1:
        raise _choice("which symbol is the variable", "variable", symbols)
    else:
        variable = symbols[0] if symbols else _unused(declared)
    if "operator" not in keys and variable in _COUNTERS:
        raise _choice(f"whether {variable} counts", "operator", ["differential", "shift"])
    return {
        "operator": keys.word("operator", "differential"),
        "variable": variable,
        "parameters": declared + [name for name in symbols if name != variable],
    }


def equation_keys(keys: Keys, known: Collection[str] = ()) -> dict[str, Any]:
    """Return `unknowns`, `variable`, `operator` and `parameters`, and the `equations` to read.

    The functions that are `known` are never taken for unknowns.
    """
    declared, unknowns = keys.names("parameters"), keys.names("unknowns")
    sources = _respelt(keys.column("equations"), declared)
    if not sources:
        raise InputError("equations is empty")
    symbols = {*declared, *_beside_square_brackets(sources)} - {*unknowns}
    usage = _Usage(sources, symbols, known)
    if "variable" in keys:
        variable = matching(keys.name("variable", ""), usage.bare)
    else:
        variable = usage.variable([*declared, *unknowns])
    usage = _Usage(sources, {variable, *symbols}, known)
    constants = _may_be_parameters(usage.bare) - {variable, *usage.functions, *unknowns}
    constants -= set(KNOWN_CONSTANTS) - usage.coefficients
    ring = {} if "operator" in keys else usage.operator(variable)
    unknowns = unknowns or usage.unknowns(constants - {*declared})
    parameters = _natural(constants - {*declared, *_constants(keys)})
    if keys.values.get("variable") and variable not in usage.bare and usage.arguments:
        raise InputError(f"the variable {variable} does not occur in the equations")
    if not isinstance(variable, Name):
        for name in [*parameters, *(f for f in usage.functions if f not in keys.names("unknowns"))]:
            _check_not_product(name, {variable, *unknowns}, parameters)
    for source, names in zip(sources, usage.names, strict=True):
        if not names & {*unknowns}:
            raise source.error(0, f"this equation has none of the unknowns {', '.join(unknowns)}")
    found = {"variable": variable, "parameters": declared + parameters, "unknowns": unknowns}
    return ring | found | {"equations": sources}


def matching(wanted: str, names: Collection[str]) -> str:
    """Return the name that a user means: gamma may stand for γ, and ε for ϵ."""
    near = [
        name for name in names if not name.isascii() and spelled(name) == spelled(wanted).lower()
    ]
    return near[0] if wanted not in names and len(near) == 1 else wanted


class _Usage:
    """How the equations use each name."""

    def __init__(
        self, sources: Sequence[Source], symbols: Collection[str], known: Collection[str]
    ) -> None:
        self.known = {*KNOWN_FUNCTIONS, *known, "diff", "D"}
        self.bare: set[str] = set()
        self.coefficients: set[str] = set()
        """The names that occur outside of closed forms."""
        self.names: list[set[str]] = []
        self.functions: dict[str, None] = {}
        self.moved: dict[str, None] = {}
        """The functions that are differentiated or shifted somewhere."""
        self.arguments: list[tuple[Source, Node]] = []
        self.differentiates = False
        for source in sources:
            nodes = list(walk(parse(source, symbols)))
            self.names.append({node.word for node in nodes})
            for node in nodes:
                self._note(source, node, symbols)
            self._note_coefficients(nodes[0])

    def _is_function(self, node: Node) -> bool:
        return node.kind == "call" and len(node.parts) == 1 and node.word not in self.known

    def _note_coefficients(self, node: Node) -> None:
        if node.kind == "name":
            self.coefficients.add(node.word)
        closed = node.kind == "power" and any(p.kind == "name" for p in walk(node.parts[1]))
        if not closed and not (node.kind == "call" and node.word in KNOWN_FUNCTIONS):
            for part in node.parts:
                self._note_coefficients(part)

    def _note(self, source: Source, node: Node, symbols: Collection[str]) -> None:
        if node.kind == "name":
            self.bare.add(node.word)
        elif node.kind == "prime" or (node.kind == "call" and node.word in ("diff", "D")):
            self.differentiates |= node.word != "D"
            self.arguments += [(source, part) for part in node.parts[1:] if part.kind == "name"]
            operand = node.parts[0]
            if operand.kind == "call" and len(operand.parts) > 1 and operand.word not in self.known:
                cause = "a function of several variables needs a problem file with `operators`"
                raise source.error(operand.start, cause)
            for part in walk(operand):
                if self._is_function(part) or (part is operand and part.kind == "name"):
                    self.functions[part.word] = self.moved[part.word] = None
        elif self._is_function(node) and node.word not in symbols:
            argument = node.parts[0]
            if not any(part.kind == "name" for part in walk(argument)):
                cause = "initial values and indexed constants are not read; leave them out"
                raise source.error(node.start, f"{node.word} at a number: {cause}")
            self.arguments += [(source, part) for part in node.parts]
            self.functions[node.word] = None
            if argument.kind != "name":
                self.moved[node.word] = None

    def variable(self, others: Collection[str]) -> str:
        alone = {node.word for _, node in self.arguments if node.kind == "name"}
        inside = {p.word for _, node in self.arguments for p in walk(node) if p.kind == "name"}
        names = _natural((alone or inside - {"q"}) - {*others})
        if len(names) == 1:
            return names[0]
        names = names or _natural(_may_be_parameters(self.bare) - {*self.functions, *others})
        if not names:
            return _unused([*self.functions, *others])
        if names not in (["x"], ["t"]):
            raise _choice("which symbol is the variable", "variable", names)
        return names[0]

    def operator(self, variable: str) -> dict[str, Any]:
        moved = [(source, node) for source, node in self.arguments if node.kind != "name"]
        if self.differentiates and moved:
            source, node = moved[0]
            cause = (
                "a shift beside a derivative; if this is a product, write '*' before the bracket"
            )
            raise source.error(node.start, cause)
        if self.differentiates:
            return {"operator": "differential"}
        kinds = {node.kind for _, node in moved}
        others = {p.word for _, node in moved for p in walk(node) if p.kind == "name"} - {variable}
        if kinds == {"sum"}:
            return {"operator": "shift"}
        if kinds == {"product"} and len(others) == 1:
            return {"operator": "q-shift"} | ({} if others == {"q"} else {"q": others.pop()})
        candidates = ["q-shift (with --q)", "mahler"] if moved else ["differential", "shift"]
        raise _choice("which operator is meant", "operator", candidates)

    def unknowns(self, constants: Collection[str]) -> list[str]:
        count, moved = len(self.names), list(self.moved)
        names = list(self.moved | self.functions)
        if len(names) > count == len(moved):
            return moved
        if not names or len(names) > count or (len(names) < count and constants):
            candidates = [*names, *(_natural(constants) if len(names) < count else [])]
            raise _choice("which names are the unknowns", "unknowns", candidates)
        return names


def _respelt(sources: Sequence[Source], declared: Collection[str]) -> list[Source]:
    """Return the equations with dy/dx as a diff, and a_n as a(n) if a_{n+1} occurs."""

    def derivative(match: re.Match[str]) -> str:
        order = match[1] or {"²": "2", "³": "3"}.get(match[2], "1")
        plain = f"d{match[3]}" in declared or f"d{match[4]}" in declared
        return match[0] if plain else f"diff({match[3]}({match[4]}), {match[4]}, {order})"

    texts = [re.sub(_LEIBNIZ, derivative, source.text) for source in sources]
    for counter in set(re.findall(r"\w_[{(]\s*([^\W\d])\b", " ".join(texts))):
        texts = [re.sub(rf"(?<=\w)_{counter}\b", f"({counter})", text) for text in texts]
    for source, text in zip(sources, texts, strict=True):
        if (match := re.search(r"\bd\s*/\s*d[^\W\d]\b", text)) and "d" not in declared:
            raise source._replace(text=text).error(match.start(), "write y'(x) or diff(y(x), x)")
    return [source._replace(text=text) for source, text in zip(sources, texts, strict=True)]


def _beside_square_brackets(sources: Iterable[Source]) -> set[str]:
    """Return the names that are no functions, if functions are written as y[x]."""
    text = " ".join(source.text for source in sources)
    functions = set(re.findall(rf"(?<![^\W\d])({NAME})(?:'|\[(?![0-9]++\]['(]))", text))
    functions |= set(re.findall(rf"\]\[({NAME})\]\[", text))
    if not re.search(r"[\w']\[(?![0-9]++\])", text):
        return set()
    return set(re.findall(NAME, text)) - functions - KNOWN_FUNCTIONS - {"diff", "Eq"}


def _check_not_product(name: str, known: Collection[str], parameters: Collection[str]) -> None:
    """Refuse a name such as xy or ax, which is likelier a product than a new symbol."""
    if name in map(spelled, GREEK.values()):
        return
    for a, b in ((name[:k], name[k:]) for k in range(1, min(len(name), 20))):
        letter = name in parameters and len(name) == 2 and name.isalpha()
        if (a in known and b in known) or (letter and (a in known or b in known)):
            option = "--parameters" if name in parameters else "--unknowns"
            raise InputError(f"is {name} one name? Write {a}*{b}, or list it under {option}")


def _may_be_parameters(names: Iterable[str]) -> set[str]:
    """Leave out what the reader of coefficients refuses, with the place and the reason."""
    return set(names) - NO_PARAMETERS - (KNOWN_FUNCTIONS - {"gamma"})


def _constants(keys: Keys) -> list[str]:
    """Return q if it has a value, or if the operator will add it."""
    return ["q"] if "q" in keys or keys.word("operator", "").startswith("q-") else []


def _natural(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (spelled(name).lower(), name))


def _unused(taken: Collection[str]) -> str:
    return next(name for name in ("x", "t", "s", "x_" * len(taken)) if name not in taken)


def _choice(question: str, option: str, candidates: Sequence[str]) -> InputError:
    listed = f" (candidates: {', '.join(candidates)})" if candidates else ""
    return InputError(f"cannot tell {question}; give --{option}{listed}")
