"""Reading what a solver is told besides the problem: a point, initial values, unknown constants."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from numbers import Rational
from typing import Any

from ..core.errors import InputError
from ..core.forms import Term
from ..core.places import INFINITY, Place
from ..core.standard_form import recurrence_indices
from ..core.system import System
from .coefficients import CoefficientReader
from .trees import Source

_INFINITIES = (INFINITY, "inf", "oo")
_VALUE = re.compile(r"\s*([^\s(\[]+)\s*[(\[](.+)[)\]]\s*", re.DOTALL)


def whole_number(what: str, value: object) -> int:
    """Return an integer argument, or say that it is none."""
    if isinstance(value, bool) or not isinstance(value, int):
        raise InputError(f"{what} must be an integer, not {value!r}")
    return value


def constant(system: System[Any], what: str, value: object) -> Any:
    """Return a number, or the text of an expression in the parameters, as an element."""
    ring, field = system.ring, system.ring.field
    if isinstance(value, Rational):
        return field.fraction(Fraction(int(value.numerator), int(value.denominator)))
    q = {"q": ring.sigma_x / ring.x} if ring.name.startswith("q-") else {}
    element = CoefficientReader(field, q).read(Source(str(value), what))
    if field.depends_on(element, ring.variable):
        raise InputError(f"{what} must not depend on {ring.variable}")
    return element


def place_of(system: System[Any], point: object) -> Place[Any]:
    """Return a constant point, or infinity. A parameter named like infinity stays a parameter."""
    word = str(point).strip()
    if word.lower() in _INFINITIES and word not in system.ring.field.symbols:
        return Place(system.ring, None)
    return Place(system.ring, constant(system, "the point", point))


def initial_values(
    system: System[Any], values: Mapping[Any, object], start: int
) -> dict[Term, Any]:
    """Return values by (column, index), from {"f(3)": 5} or from {"f": [its values from start on]}."""
    indices, found = recurrence_indices(system.ring), dict[Term, Any]()
    for label, given in values.items():
        key = str(label)
        pairs: Iterable[tuple[int, object]]
        if match := _VALUE.fullmatch(key):
            name, index = (
                match[1],
                indices.index_of(constant(system, f"the index of {key}", match[2])),
            )
            if index is None:
                need = "an integer" if indices.q is None else "a power of q"
                raise InputError(f"the argument of {key} must be {need}")
            pairs = [(index, given)]
        elif isinstance(given, Sequence) and not isinstance(given, str):
            name, pairs = key, enumerate(given, start)
        else:
            raise InputError(
                f"an initial value needs an index, as in {system.unknowns[0]}(1): {key!r}"
            )
        for index, value in pairs:
            element = constant(system, f"the value of {key}", value)
            if found.setdefault((system.column_of(name), index), element) != element:
                raise InputError(f"{name} has two initial values at the index {index}")
    return found


def separated(system: System[Any], names: Sequence[str]) -> tuple[System[Any], list[list[Any]]]:
    """Split a right side f_0 + Σ c_i·f_i, for parameters c_i, into the system with f_0 and the f_i."""
    ring, field = system.ring, system.ring.field
    fixed = [ring.sigma_x, ring.delta_x, ring.theta_one]
    fixed += [c for row in system.matrix.rows for entry in row for c in entry.coefficients]
    rhs, sides = list(system.rhs), []
    for number, name in enumerate(names):
        if name == ring.variable or name not in field.symbols:
            raise InputError(f"the multiplier {name!r} must be listed under `parameters`")
        if name in names[:number]:
            raise InputError(f"the multiplier {name} is named twice")
        if any(field.depends_on(c, name) for c in fixed):
            raise InputError(f"the multiplier {name} may occur only in the right side")
        sides.append([field.derivative(f, name) for f in system.rhs])
        if any(field.depends_on(f, c) for f in sides[-1] for c in names if c in field.symbols):
            raise InputError(
                f"the right side must be linear in the multipliers, but is not in {name}"
            )
        rhs = [f - field.symbol(name) * part for f, part in zip(rhs, sides[-1], strict=True)]
    return replace(system, rhs=tuple(rhs)), sides
