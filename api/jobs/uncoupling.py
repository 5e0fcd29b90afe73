"""Uncoupling a system, and carrying initial values and solutions across."""

from __future__ import annotations

from typing import Any

from ..core.errors import InputError
from ..core.scalar import ScalarEquation
from ..core.uncoupling import UNCOUPLE, Uncoupling
from ..plugins.discovery import installed
from ..problems import Problem, as_system

__all__ = ["Uncoupling", "back_substitute", "initial_values", "uncouple"]


def uncouple(
    problem: Problem, *, algorithm: str = "auto", backend: str | None = None
) -> Uncoupling[Any]:
    """Return an equivalent system in which each equation brings in one new unknown.

    Raises InconsistentError if the equations contradict each other.
    """
    return installed().run(UNCOUPLE, algorithm, as_system(problem, backend))


def initial_values(
    result: Uncoupling[Any] | ScalarEquation[Any], point: object, values: object
) -> dict[str, list[Any]]:
    """Return [z, θz, …] at a point, as many as its order, for each new unknown z with an equation.

    `values` maps each original unknown y to its value there, or to the list [y, θy, …].
    Numbers, texts and SymPy expressions go in, and SymPy expressions come out. Raises
    DoesNotExistError at a singular point, and InconsistentError for values that the system forbids.
    """
    from ..bridge.solutions import carried

    if not isinstance(result, Uncoupling | ScalarEquation):
        raise InputError(f"expected a result of uncouple or scalar, not {type(result).__name__}")
    return carried(result, point, values)


def back_substitute(result: Uncoupling[Any], solutions: object) -> dict[str, Any]:
    """Return the original unknowns, from solutions of the uncoupled equations.

    `solutions` maps the new unknowns to SymPy expressions, texts or elements of the field; the
    `Eq`s of `dsolve` serve too. They are taken on trust. Elements come back as elements, and
    all else as SymPy expressions.
    """
    from ..bridge.solutions import way_back

    if not isinstance(result, Uncoupling):
        raise InputError(f"expected a result of uncouple, not {type(result).__name__}")
    return way_back(result, solutions)
