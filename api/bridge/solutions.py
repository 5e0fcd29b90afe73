"""Taking initial values to the uncoupled unknowns, and solutions back from them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ..core.errors import InconsistentError, InputError, OresmithWarning
from ..core.forms import CONSTANT, Form, Term
from ..core.initial import Point
from ..core.notation import applied_text
from ..core.scalar import ScalarEquation
from ..core.system import System
from ..core.uncoupling import Uncoupling
from ..problems import name_of
from .action import Action


def way_back(result: Uncoupling[Any], solutions: object) -> dict[str, Any]:
    """See `oresmith.back_substitute`."""
    new, field = result.uncoupled, result.system.ring.field
    given = _by_column(new, solutions)
    if missing := [new.unknowns[j] for j in result.places if j not in given]:
        raise InputError(f"no solution is given for {', '.join(missing)}")
    action = Action(new.ring, result, given.values())
    functions = [
        action.expression(given[j], name) if j in given else action.function(name)
        for j, name in enumerate(new.names)
    ]
    values = action.applied(result.to_original.forms, functions)
    if len(given) == len(new.names) and {type(f) for f in given.values()} == {type(field.one)}:
        values = list(map(action.inward, values))
    return dict(zip(result.system.unknowns, values, strict=True))


def carried(
    result: Uncoupling[Any] | ScalarEquation[Any], point: object, values: object
) -> dict[str, list[Any]]:
    """See `oresmith.initial_values`."""
    start = _Start(result, point, values)
    found = {}
    for name, form, equation, column in _targets(result):
        order = max(k for j, k in equation if j == column)
        found[name] = [start.value(power) for power in start.point.powers(name, form, order)]
        if order and not start.point.is_ordinary_for(equation, column):
            message = (
                f"{start.point} is a singular point of the equation for {name}: "
                "its initial values are right, but may not determine one solution"
            )
            warnings.warn(message, OresmithWarning, stacklevel=3)
    return found


def _targets(
    result: Uncoupling[Any] | ScalarEquation[Any],
) -> Iterable[tuple[str, Form[Any], Form[Any], int]]:
    """Yield each new unknown's name, its form in the old ones, its equation, and its column there."""
    if isinstance(result, Uncoupling):
        for j, equation in zip(result.places, result.uncoupled.forms, strict=True):
            yield result.unknowns[j], result.from_original.forms[j], equation, j
        return
    j = result.system.column_of(result.unknown)
    equation = {(j, k): c for k, c in enumerate(result.operator.coefficients) if c}
    yield result.unknown, {(j, 0): result.system.ring.field.one}, equation, j


class _Start:
    """The user's values of y, θy, … at a point."""

    def __init__(
        self, result: Uncoupling[Any] | ScalarEquation[Any], point: object, values: object
    ) -> None:
        self.system = system = result.system
        given = {
            (j, k): value
            for j, listed in _by_column(system, values).items()
            for k, value in enumerate(listed if isinstance(listed, list | tuple) else [listed])
        }
        self.action = action = Action(system.ring, result, [point, *given.values()])
        self.place = action.expression(point, "the point")
        if (element := action.inward(self.place)) is None:
            raise InputError(f"the point must be rational in the parameters, not {self.place}")
        self.point = Point(system, element)
        self.known = {term: action.expression(v, self._name(term)) for term, v in given.items()}
        for term, value in self.known.items():
            if action.x in value.free_symbols:
                raise InputError(f"the value of {self._name(term)} must not depend on {action.x}")
        for term in given:
            self._check(term)

    def value(self, form: Form[Any]) -> Any:
        """Return the value of a form that has constant coefficients."""
        terms = (self.action.outward(c) * self._value_of(term) for term, c in form.items())
        return self.action.collected(sympy.Add(*terms))

    def _value_of(self, term: Term) -> Any:
        if term == CONSTANT or term in self.known:
            return self.known.get(term, sympy.S.One)
        if term[0] < len(self.system.unknowns):
            raise InputError(f"the value of {self._name(term)} at {self.point} is needed too")
        action = self.action
        function = action.theta(action.function(self.system.names[term[0]]), term[1])
        value = function.subs(action.x, self.place)
        if value.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise self.point.singular(self._name(term))
        return value

    def _check(self, term: Term) -> None:
        """Compare a value that the others determine with what they say."""
        form = self.point.quotient.reduce({term: self.system.ring.field.one})
        if any(0 <= t[0] < len(self.system.unknowns) and t not in self.known for t in form):
            return
        implied = self.value(self.point.at(form, self._name(term)))
        gap = self.action.collected(implied - self.known[term])
        if not gap.has(AppliedUndef) and gap.equals(0) is False:
            raise InconsistentError(
                f"at {self.point} the system makes {self._name(term)} equal to {implied}, "
                f"not {self.known[term]}"
            )

    def _name(self, term: Term) -> str:
        return applied_text(self.system.ring, self.system.names[term[0]], term[1])


def _by_column(system: System[Any], given: Any) -> dict[int, Any]:
    """Read a mapping by names, `Eq`s as SymPy's solvers return them, or a list in order."""
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        several = isinstance(given, Sequence | sympy.MatrixBase) and not isinstance(given, str)
        items: list[Any] = list(given) if several else [given]
        if items and all(isinstance(item, sympy.Equality) for item in items):
            pairs = [item.args for item in items]
        elif len(items) == len(system.unknowns):
            return dict(enumerate(items))
        else:
            raise InputError(
                f"expected one entry for each of {', '.join(system.unknowns)}, not {len(items)}"
            )
    columns = {}
    for key, value in pairs:
        name = name_of(key)
        if name not in system.names:
            raise InputError(f"no unknown is named {name!r}; there are {', '.join(system.names)}")
        if system.names.index(name) in columns:
            raise InputError(f"{name} is given twice; put its values in one list")
        columns[system.names.index(name)] = value
    return columns
