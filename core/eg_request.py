"""What an EG-elimination is asked to do, and the recurrence system that it starts from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple

from .errors import InputError
from .fields import E
from .forms import Form
from .indices import Indices
from .newton_basis import NewtonBasis
from .places import Place
from .recurrences import LEADING, TRAILING, Elimination
from .series import expansion_basis, scaled_for
from .standard_form import Equations, recurrence_indices
from .system import System

SIDES = {"leading": LEADING, "trailing": TRAILING}


class Recurrence(NamedTuple, Generic[E]):
    """Forms that are zero from the index `start` on, or at every integer if that is None.

    After the unknowns, their columns are the given `functions`. `values` holds those that
    are known, with zeros left out.
    """

    indices: Indices[E]
    forms: list[Form[E]]
    start: int | None
    functions: tuple[str, ...]
    values: dict[str, dict[int, E]]


@dataclass(frozen=True)
class Request(Generic[E]):
    """Make the matrix on one side regular: in the system, or in the recurrence induced at `point`."""

    system: System[E]
    side: str
    start: int | None = None
    point: E | None = None
    shift_unknowns: bool = False

    def __post_init__(self) -> None:
        if self.side not in SIDES:
            raise InputError(f"side must be leading or trailing, not {self.side!r}")
        if self.point is not None and self.start is not None:
            raise InputError("start does not go with an induced recurrence, whose basis fixes it")

    @cached_property
    def recurrence(self) -> Recurrence[E]:
        """The system before any elimination, with no negative shift."""
        system, equations = self.system, Equations.of(self.system)
        if self.point is None:
            indices = recurrence_indices(system.ring)
            return Recurrence(indices, list(equations.forms), self.start, system.functions, {})
        system.require_rational_rhs()
        basis, place = NewtonBasis(equations.ring, self.point), Place(system.ring, self.point)
        indices, name, m = basis.indices, expansion_basis(place), equations.width
        rows, (seed,) = basis.induced(equations)
        if name == "binomials":
            rows = [_in_binomials(indices, row) for row in rows]
        forced = sorted({j for j, _ in seed if j >= 0})
        columns = {j: j for j in range(m)} | {j: i for i, j in enumerate(forced, m)}
        taken, values = {*system.names, *system.ring.field.symbols}, {}
        for j in forced:
            label = f"b{j - m + 1}"
            while label in taken:
                label = f"b{label}"
            values[label] = scaled_for(name, place, {n: c for (i, n), c in seed.items() if i == j})
        lift = max([0, *(-k for row in rows for _, k in row)])
        forms = [
            indices.shifted({(columns[j], k): c for (j, k), c in r.items()}, lift) for r in rows
        ]
        return Recurrence(
            indices, forms, -lift if name == "binomials" else None, tuple(values), values
        )

    @cached_property
    def shifts(self) -> tuple[int, ...]:
        """The s for which the new unknown j at n + s[j] is the old one at n (§4).

        Each is as large as it can be without moving the extreme term of a row.
        """
        m, side = len(self.system.unknowns), SIDES[self.side]
        slack: dict[int, int] = {}
        for form in self.recurrence.forms if self.shift_unknowns else ():
            terms = [(j, side * k) for j, k in form if 0 <= j < m]
            extreme = max((k for _, k in terms), default=0)
            for j, k in terms:
                slack[j] = min(slack.get(j, extreme - k), extreme - k)
        return tuple(side * slack.get(j, 0) for j in range(m))

    def elimination(self) -> Elimination[E]:
        """Return the recurrence in the shifted unknowns, ready for the first step."""
        indices, forms, start, *_ = self.recurrence
        shifts = dict(enumerate(self.shifts))
        moved = [{(j, k + shifts.get(j, 0)): c for (j, k), c in form.items()} for form in forms]
        return Elimination(indices, moved, len(shifts), SIDES[self.side], start)


def _in_binomials(indices: Indices[E], form: Form[E]) -> Form[E]:
    """Rewrite a recurrence for the coefficients z_n/n! of falling factorials as one for the z_n."""
    result = {}
    for (j, k), c in form.items():
        for i in range(min(k, 0) + 1, max(k, 0) + 1):
            c = c / indices.moved(i) if k > 0 else c * indices.moved(i)
        result[j, k] = c
    return result
