"""The keys that a bare matrix or bare equations leave out, where only one reading exists."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ..core.errors import InputError
from ..core.notation import Name
from .closed_forms import KNOWN_CONSTANTS, KNOWN_FUNCTIONS
from .keys import Keys
from .letters import GREEK, NAME, spelled
from .trees import Source
from .usage import Usage, choice, may_be_parameters, natural, unused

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
    symbols = natural(may_be_parameters(names) - {*declared, *_constants(keys)})
    if "variable" in keys:
        variable = matching(keys.name("variable", ""), symbols)
        if symbols and variable not in names and not isinstance(variable, Name):
            raise InputError(
                f"the variable {variable} does not occur, but {', '.join(symbols)} do; if the "
                "matrix is constant, list them under --parameters"
            )
    elif len(symbols) > 1:
        raise choice("which symbol is the variable", "variable", symbols)
    else:
        variable = symbols[0] if symbols else unused(declared)
    if "operator" not in keys and variable in _COUNTERS:
        raise choice(f"whether {variable} counts", "operator", ["differential", "shift"])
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
    usage = Usage(sources, symbols, known)
    if "variable" in keys:
        variable = matching(keys.name("variable", ""), usage.bare)
    else:
        variable = usage.variable([*declared, *unknowns])
    usage = Usage(sources, {variable, *symbols}, known)
    constants = may_be_parameters(usage.bare) - {variable, *usage.functions, *unknowns}
    constants -= set(KNOWN_CONSTANTS) - usage.coefficients
    ring = {} if "operator" in keys else usage.operator(variable)
    unknowns = unknowns or usage.unknowns(constants - {*declared})
    parameters = natural(constants - {*declared, *_constants(keys)})
    if keys.values.get("variable") and variable not in usage.bare and usage.arguments:
        raise InputError(f"the variable {variable} does not occur in the equations")
    if not isinstance(variable, Name):
        for name in [*parameters, *(() if "unknowns" in keys else usage.functions)]:
            _check_not_product(name, variable, unknowns, parameters)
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


def _check_not_product(
    name: str, variable: str, unknowns: Collection[str], parameters: Collection[str]
) -> None:
    """Refuse a name such as ax or βy(x), which is likelier a product than a new symbol."""
    if name in map(spelled, GREEK.values()):
        return
    known = {variable, *unknowns}
    for a, b in ((name[:k], name[k:]) for k in range(1, min(len(name), 20))):
        if name in parameters:
            short = (len(name) == 2 and name.isalpha()) or a[-1].isdigit()
            likely = short and (a in known or b in known)
        else:
            likely = name not in unknowns and b in unknowns
        if likely or (a in known and b in known):
            option = "list it under --parameters" if name in parameters else "give --unknowns"
            raise InputError(f"is {name} one name? Write {a}*{b}, or {option}")


def _constants(keys: Keys) -> list[str]:
    """Return q if it has a value, or if the operator will add it."""
    return ["q"] if "q" in keys or keys.word("operator", "").startswith("q-") else []
