"""From SymPy's equations and matrices to the keys of a problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy
from sympy.core.function import AppliedUndef, UndefinedFunction

from ..core.errors import InputError
from ..reading.closed_forms import KNOWN_FUNCTIONS, NO_PARAMETERS
from ..reading.formats import Say, inferred, matrix_key
from ..reading.keyed import folded_keys
from ..reading.keys import Keys
from .inward import Speller, function_of
from .partial import partial_keys

_MATRICES = (sympy.MatrixBase, sympy.MatrixExpr)


def sympy_keys(given: Any, say: Say) -> dict[str, Any]:
    """Return the completed keys for equations, a matrix, or keys with SymPy objects as values."""
    speller = Speller()
    values = folded_keys(given) if isinstance(given, Mapping) else _bare(given, speller)
    if "equations" in values:
        values["equations"] = _equations(values["equations"])
        arities = {len(call.args) for e in values["equations"] for call in _calls(e)}
        if arities and 1 not in arities:
            values = partial_keys(values.pop("equations"), speller) | values
    if isinstance(values.get("rhs"), _MATRICES):
        values["rhs"] = list(sympy.Matrix(values["rhs"]))
    if isinstance(values.get("unknowns"), (list, tuple, *_MATRICES)):
        values["unknowns"] = [function_of(unknown) for unknown in values["unknowns"]]
    keys = {key: _spelt(value, speller) for key, value in values.items()}
    if "operators" in keys:
        keys["operators"] = [_marked(one, speller) for one in keys["operators"]]
        taken = {one.get(key) for one in keys["operators"] for key in ("variable", "generator")}
        taken |= {"q"} if any("q" in one for one in [keys, *keys["operators"]]) else set()
        keys.setdefault("parameters", [s for s in _symbols(speller) if s not in taken])
        return keys
    if not {"system", "matrix", "equations"} & keys.keys():
        return keys
    # These are symbols for certain, whatever else their names might suggest in a text.
    certain = [s for s in _symbols(speller) if s in {*NO_PARAMETERS, *KNOWN_FUNCTIONS, "pi", "E"}]
    if "equations" in keys:
        calls = [f for e in values["equations"] if not isinstance(e, str) for f in _calls(e)]
        inside = {speller.name(s) for call in calls for s in call.free_symbols}
        certain = [name for name in _symbols(speller) if name not in inside] if calls else certain
        if len(inside) == 1:
            keys.setdefault("variable", inside.pop())
    elif "rhs" in keys and "variable" in keys:
        certain = _symbols(speller)
    declared = Keys(keys).names("parameters")
    others = {*declared, keys.get("variable"), *(["q"] if "q" in keys else [])}
    keys["parameters"] = declared + [name for name in certain if name not in others]
    known = [name for f, name in speller.names.items() if not isinstance(f, UndefinedFunction)]
    keys = inferred(_marked(keys, speller), say, known)
    others |= {*keys["parameters"], keys["variable"], "q"}
    keys["parameters"] += [name for name in _symbols(speller) if name not in others]
    return _marked(keys, speller)


def _bare(given: Any, speller: Speller) -> dict[str, Any]:
    rows = sympy.Matrix(given).tolist() if isinstance(given, _MATRICES) else given
    is_table = isinstance(rows, list | tuple) and all(isinstance(r, list | tuple) for r in rows)
    if not is_table or any(_calls(entry) for row in rows for entry in row):
        return {"equations": given}
    return {matrix_key(Keys({"matrix": _spelt(rows, speller)}).matrix("matrix")): rows}


def _calls(value: Any) -> set[Any]:
    return value.atoms(AppliedUndef) if isinstance(value, sympy.Basic) else set()


def _equations(value: Any) -> list[Any]:
    """Return a flat list. An equation between matrices stands for those of their entries."""
    if isinstance(value, set):
        value = sorted(value, key=sympy.default_sort_key)
    if isinstance(value, _MATRICES):
        value = list(sympy.Matrix(value))
    if isinstance(value, list | tuple | sympy.Tuple):
        return [equation for item in value for equation in _equations(item)]
    if isinstance(value, sympy.Equality) and isinstance(value.lhs, _MATRICES):
        pairs = zip(sympy.Matrix(value.lhs), sympy.Matrix(value.rhs), strict=True)
        return [sympy.Eq(left, right, evaluate=False) for left, right in pairs]
    if isinstance(value, bool | sympy.logic.boolalg.BooleanAtom):
        raise InputError(f"an equation is {value}; write Eq(left, right) instead of left == right")
    return [value]


def _spelt(value: Any, speller: Speller) -> Any:
    if isinstance(value, _MATRICES):
        value = sympy.Matrix(value).tolist()
    if isinstance(value, Mapping):
        return {str(key): _spelt(item, speller) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_spelt(item, speller) for item in value]
    if isinstance(value, sympy.FunctionClass):
        return speller.name(value)
    return speller.text(value) if isinstance(value, sympy.Basic) else value


def _symbols(speller: Speller) -> list[str]:
    return sorted(name for origin, name in speller.names.items() if not isinstance(origin, type))


def _marked(keys: object, speller: Speller) -> dict[str, Any]:
    """Return the keys with a variable that leads back to all of the user's objects."""
    if not isinstance(keys, dict):
        raise InputError("each of `operators` must be a dict")
    variable = keys.get("variable")
    return keys | {"variable": speller.marked(variable)} if isinstance(variable, str) else keys
