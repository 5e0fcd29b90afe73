"""From SymPy's equations in functions of several variables to the keys of a partial system."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ..core.errors import InputError
from .inward import Speller

_LETTERS = {"differential": "D", "shift": "S"}


def partial_keys(equations: Sequence[Any], speller: Speller) -> dict[str, Any]:
    """Return `operators`, `unknowns`, `matrix` and `rhs`. Every function is an unknown."""
    zeros = [(e.lhs - e.rhs if isinstance(e, sympy.Equality) else e).doit() for e in equations]
    calls = sorted(sympy.Tuple(*zeros).atoms(AppliedUndef), key=sympy.default_sort_key)
    variables = [argument.as_coeff_Add()[1] for argument in calls[0].args]
    for call in calls:
        parts = [argument.as_coeff_Add() for argument in call.args]
        plain = all(step.is_Integer and x.is_Symbol for step, x in parts)
        if not plain or [x for _, x in parts] != variables or len({*variables}) < len(variables):
            raise InputError(
                f"cannot read {call}: all unknowns need the same distinct variables, each shifted "
                "by an integer at most; otherwise give `operators` and `matrix`"
            )
    terms = {term: _steps(term, variables) for term in _terms(zeros)}
    used = {step for steps in terms.values() for step in steps}
    for x in variables:
        used |= set() if ("shift", x) in used else {("differential", x)}
    generators = {
        (kind, x): speller.name(sympy.Dummy(letter + speller.name(x)))
        for x in variables
        for kind, letter in _LETTERS.items()
        if (kind, x) in used
    }
    unknowns = list(dict.fromkeys(call.func for call in calls))
    slots = {term: sympy.Dummy() for term in terms}
    matrix, rhs = [], []
    for number, zero in enumerate(zeros, 1):
        linear, row = zero.xreplace(slots), dict.fromkeys(unknowns, "0")
        for term, slot in slots.items():
            if (coefficient := linear.diff(slot)).has(*slots.values()):
                raise InputError(f"equation {number}: nonlinear term in {term}")
            powers = "".join(f"*{generators[step]}^({k})" for step, k in terms[term].items())
            row[_call(term).func] += f" + ({speller.text(coefficient)}){powers}"
        matrix.append(list(row.values()))
        rhs.append(-linear.xreplace(dict.fromkeys(slots.values(), sympy.S.Zero)))
    operators = [
        {"operator": kind, "variable": x, "generator": name}
        for (kind, x), name in generators.items()
    ]
    return {"operators": operators, "unknowns": unknowns, "matrix": matrix, "rhs": rhs}


def _terms(zeros: Sequence[Any]) -> list[Any]:
    found = sympy.Tuple(*zeros).atoms(AppliedUndef, sympy.Derivative)
    if sympy.Tuple(*zeros).has(sympy.Subs):
        raise InputError(
            "cannot read a derivative at a shifted point; give `operators` and `matrix`"
        )
    return sorted(found, key=sympy.default_sort_key)


def _call(term: Any) -> Any:
    call = term.expr if isinstance(term, sympy.Derivative) else term
    if not isinstance(call, AppliedUndef):
        raise InputError(f"cannot read {term}")
    return call


def _steps(term: Any, variables: Sequence[Any]) -> dict[tuple[str, Any], int]:
    """Return how often each operator is applied in a derivative or a call."""
    steps = {("shift", x): at - x for x, at in zip(variables, _call(term).args, strict=True)}
    for x, count in getattr(term, "variable_count", ()):
        if not count.is_Integer:
            raise InputError(f"cannot read {term}: its order must be an integer")
        steps["differential", x] = steps.get(("differential", x), 0) + count
    return {step: int(count) for step, count in steps.items() if count}
