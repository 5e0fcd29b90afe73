"""The least equation of one unknown."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from ..core.scalar import SCALAR, ScalarEquation
from ..core.system import System
from ..plugins.discovery import installed
from ..problems import Problem, as_any_system, name_of

if TYPE_CHECKING:
    from ..core.partial import PartialSystem
    from ..core.partial_scalar import PartialEquation

__all__ = ["ScalarEquation", "scalar"]


def scalar(
    problem: Problem | PartialSystem[Any],
    unknown: object = None,
    *,
    generator: str | None = None,
    algorithm: str = "auto",
    backend: str | None = None,
) -> ScalarEquation[Any] | PartialEquation[Any]:
    """Return the equation of least order for one unknown, by default the first.

    For a partial system it is in the operator named `generator`, by default the first.
    Raises DoesNotExistError if the system is inconsistent, or leaves that unknown without one.
    """
    system = as_any_system(problem, backend)
    unknown = system.unknowns[0] if unknown is None else name_of(unknown)
    if not isinstance(system, System):
        return _in_one_operator(system, unknown, generator, algorithm)
    if generator not in (None, "D"):
        raise InputError(f"no operator is named {generator!r}; this problem has only D")
    return installed().run(SCALAR, algorithm, system, unknown)


def _in_one_operator(
    system: PartialSystem[Any], unknown: str, generator: str | None, algorithm: str
) -> PartialEquation[Any]:
    from ..algorithms.modules.restriction import restricted
    from ..core.partial_scalar import PartialEquation

    generator = system.algebra.generators[0] if generator is None else generator
    ordinary = restricted(system, system.column_of(unknown), system.algebra.index(generator))
    found = installed().run(SCALAR, algorithm, ordinary, ordinary.unknowns[0])
    return PartialEquation(
        system, unknown, generator, found.operator, found.rhs, algorithm=found.algorithm
    )
