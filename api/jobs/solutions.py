"""EG-eliminations and solutions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..core.eg import EG, EliminatedSystem
from ..core.eg_request import Request
from ..core.errors import InputError, LimitError
from ..core.regular import REGULAR, RegularSolutions
from ..core.series import LAURENT, SERIES, Series
from ..core.solutions import POLYNOMIAL, RATIONAL, Solutions
from ..core.system import System
from ..core.terms import TERMS, SequenceTerms
from ..plugins.discovery import installed
from ..problems import Problem, as_any_system, as_system
from ..reading.arguments import initial_values, place_of, separated, whole_number

if TYPE_CHECKING:
    from ..core.partial import PartialSystem

__all__ = [
    "EliminatedSystem",
    "RegularSolutions",
    "SequenceTerms",
    "Series",
    "Solutions",
    "eg",
    "solve",
    "terms",
]

_CLOSED = {"polynomial": POLYNOMIAL, "rational": RATIONAL}
_LOCAL: dict[str, Any] = {"series": SERIES, "laurent": LAURENT, "regular": REGULAR}
KINDS = (*_CLOSED, *_LOCAL, "hyperexponential")
DEFAULT_ORDER = 10
_GREATEST_ORDER = 10**6


def solve(
    problem: Problem | PartialSystem[Any],
    kind: str = "rational",
    *,
    order: int | None = None,
    point: object = None,
    multipliers: Sequence[object] = (),
    algorithm: str = "auto",
    backend: str | None = None,
) -> Any:
    """Return all solutions of one kind: a basis, and a particular solution if there is one.

    The kinds are polynomial and rational (`Solutions`), series and laurent (`Series`), regular
    (`RegularSolutions`) and hyperexponential. Series are expanded at `point` (0, a constant or
    "infinity") and cut before `order` (10). `multipliers` names parameters in which the right
    side is linear; they are then found along with the solutions.

    Raises DoesNotExistError for an inconsistent or under-determined system, and UnableError
    where the answer could not be called complete.
    """
    if kind not in KINDS:
        raise InputError(f"no kind of solution is named {kind!r}; there are {', '.join(KINDS)}")
    if kind not in _LOCAL and (order is not None or point is not None):
        raise InputError(f"order and point belong to {', '.join(_LOCAL)}, not to {kind} solutions")
    given = as_any_system(problem, backend)
    if multipliers and (kind == "hyperexponential" or not isinstance(given, System)):
        raise InputError("multipliers need one operator, and a kind other than hyperexponential")
    if kind == "hyperexponential":
        from .factoring import hyperexponential_solutions

        return hyperexponential_solutions(given, algorithm=algorithm)
    if not isinstance(given, System):
        from .modules import solve_partial

        return solve_partial(given, kind, algorithm=algorithm)
    names = (multipliers,) if isinstance(multipliers, str) else tuple(map(str, multipliers))
    system, sides = separated(given, names) if names else (given, [])
    if kind in _CLOSED:
        result = installed().run(_CLOSED[kind], algorithm, system, sides)
    else:
        length = _length("the order", DEFAULT_ORDER if order is None else order, kind == "laurent")
        place = place_of(system, 0 if point is None else point)
        result = installed().run(_LOCAL[kind], algorithm, system, place, length, sides)
    return replace(result, constants=names)


def terms(
    problem: Problem,
    count: int,
    initial: Mapping[Any, object] | None = None,
    *,
    start: int | None = None,
    algorithm: str = "auto",
    backend: str | None = None,
) -> SequenceTerms[Any]:
    """Return `count` terms of each sequence of a recurrence system, from the index `start` on.

    `initial` is like {"f(0)": 1, "f(1)": "1/2"} or {"f": [1, "1/2"]}. `start` is by default
    the least index in it, or 0. Raises DoesNotExistError, naming the values that are needed,
    if the terms are not determined, and InconsistentError if there are none.
    """
    system, length = as_system(problem, backend), _length("the number of terms", count)
    values = initial_values(system, initial or {}, whole_number("start", start or 0))
    first = min((n for _, n in values), default=0) if start is None else start
    for j, n in values:
        if n < first:
            name = system.unknowns[j]
            raise InputError(f"{name} has a value at the index {n}, before the start at {first}")
        _length("the distance to an initial value", n - first + 1)
    return installed().run(TERMS, algorithm, system, first, length, values)


def eg(
    problem: Problem,
    side: str = "leading",
    *,
    induced: bool = False,
    point: object = None,
    start: int | None = None,
    shift_unknowns: bool = False,
    algorithm: str = "auto",
    backend: str | None = None,
) -> EliminatedSystem[Any]:
    """Return recurrences with a nonsingular leading or trailing matrix, and the same solutions.

    A difference or q-difference system is read as a recurrence for all integers, or for those
    from `start` on. With `induced` or a `point`, and always for a differential system, the
    recurrence on the coefficients of series at that point (0) is taken instead.
    `shift_unknowns` first shifts unknowns into the matrix, which can save steps.
    """
    system, centre = as_system(problem, backend), None
    if induced or point is not None or system.ring.sigma_is_identity:
        centre = place_of(system, 0 if point is None else point).point
        if centre is None:
            raise InputError("the point must be finite; the trailing side at 0 serves infinity")
    first = None if start is None else whole_number("start", start)
    return installed().run(EG, algorithm, Request(system, side, first, centre, shift_unknowns))


def _length(what: str, value: object, signed: bool = False) -> int:
    number = whole_number(what, value)
    if number < 1 and not signed:
        raise InputError(f"{what} must be at least 1, not {number}")
    if abs(number) > _GREATEST_ORDER:
        raise LimitError(f"{what} passes the limit of {_GREATEST_ORDER:,}")
    return number
