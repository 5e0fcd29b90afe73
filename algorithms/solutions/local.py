"""From a system to the sweep over the coefficients of its solutions at one place."""

from __future__ import annotations

from ...core.fields import E
from ...core.newton_basis import NewtonBasis
from ...core.recurrences import Elimination
from ...core.standard_form import Equations
from ..eg.strategies import by_kernels
from ..eg.sweep import GREATEST_INDEX, Sweep, check_limit
from .spaces import echelon


def sweep_of(
    equations: Equations[E], basis: NewtonBasis[E], side: int, floor: int | None = None
) -> Sweep[E]:
    """Return the sweep over the recurrence that the equations induce in a basis."""
    rows, seeds = basis.induced(equations)
    system = Elimination(basis.indices, rows, equations.width, side)
    return Sweep(by_kernels(system), seeds, floor)


def settle(sweep: Sweep[E]) -> bool:
    """Run a sweep until every solution so far goes on in just one way, and make the basis unique.

    Multipliers are the first pivots, then the values in the order of the sweep. Return whether
    there is anything to go on with.
    """
    first, side = sweep.first(), sweep.side
    sweep.begin(first)
    if first is not None:
        ahead = [n for n in sweep.critical() if side * n >= side * first]
        for index in ahead:
            check_limit(index, "an indicial root")
        ahead += [n for n in sweep.onsets if abs(n) <= GREATEST_INDEX]
        sweep.run(max([first, *ahead], key=lambda n: side * n))
    width = sweep.system.width
    sweep.solutions = echelon(
        sweep.field,
        sweep.solutions,
        lambda t: (0, t[1]) if t[0] < 0 else (1 + (t[0] >= width), side * t[1], t[0]),
    )
    return first is not None
