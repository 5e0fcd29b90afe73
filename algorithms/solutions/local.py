"""From a system to the sweep over the coefficients of its solutions at one place."""

from __future__ import annotations

from ...core.fields import E
from ...core.newton_basis import NewtonBasis
from ...core.recurrences import Elimination
from ...core.standard_form import Equations
from ..eg.strategies import by_kernels
from ..eg.sweep import Sweep
from .spaces import UnderdeterminedError


def regular_system(system: Elimination[E]) -> Elimination[E]:
    """Eliminate until the extreme matrix is square and regular."""
    by_kernels(system)
    if len(system.rows) < system.width:
        raise UnderdeterminedError(len(system.rows), system.width)
    return system


def sweep_of(
    equations: Equations[E], basis: NewtonBasis[E], side: int, floor: int | None = None
) -> Sweep[E]:
    """Return the sweep over the recurrence that the equations induce in a basis."""
    rows, seeds = basis.induced(equations)
    system = Elimination(basis.indices, rows, equations.width, side)
    return Sweep(regular_system(system), seeds, floor)
