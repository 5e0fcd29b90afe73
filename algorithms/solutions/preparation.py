"""What every solver does first: make the system square, or say why it has no finite answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...core.errors import DoesNotExistError
from ...core.fields import E
from ...core.forms import Form, combination
from ...core.linear import rank
from ...core.quotient import Quotient
from ...core.row_basis import RowBasis
from ...core.standard_form import MULTIPLIER, Equations, cleared
from ...core.system import System


def square_equations(system: System[E], right_sides: Sequence[Sequence[E]]) -> Equations[E]:
    """Return an independent equation for each unknown, then any in the multipliers alone.

    The highest derivatives or shifts of the rows are made independent here, where the orders
    are low. The induced recurrence is as wide as the degrees, and the same work costs far more there.
    """
    system.require_rational_rhs()
    equations = Equations.of(system, right_sides)
    ring, field, m = equations.ring, equations.ring.field, equations.width
    if len(equations.forms) == m == rank(field, list(map(_highest, equations.forms))):
        return equations
    basis = RowBasis(ring, m)
    rests = [rest for form in equations.as_system().forms if (rest := basis.add(form))]

    def with_constants(form: Form[E]) -> Form[E]:
        parts = (
            (c, {(j, k) if j < m else (MULTIPLIER, j - m): field.one})
            for (j, k), c in form.items()
            if j < m or not k or not ring.sigma_is_identity
        )
        return cleared(field, combination(field, parts))

    conditions = list(filter(None, map(with_constants, rests)))
    if conditions and not right_sides:
        Quotient(system)  # It raises InconsistentError, and names the equations.
    if len(basis.orders) < m:
        raise DoesNotExistError(
            f"the system is under-determined (rank {len(basis.orders)} for {m} unknowns): it has "
            "infinitely many independent solutions of this kind, and so no finite basis"
        )
    return replace(
        equations, forms=(*(with_constants(basis.row(j)) for j in range(m)), *conditions)
    )


def _highest(form: Form[E]) -> dict[int, E]:
    order = max((k for j, k in form if j != MULTIPLIER), default=0)
    return {j: c for (j, k), c in form.items() if j != MULTIPLIER and k == order}
