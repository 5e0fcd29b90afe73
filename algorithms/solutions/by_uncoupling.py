"""Rational and polynomial solutions by the second route: uncouple, then solve scalar equations."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.control import tick
from ...core.dense import Vector, product
from ...core.fields import E
from ...core.solutions import PolynomialSolutions, RationalSolutions, Solutions
from ...core.standard_form import MULTIPLIER, Equations, cleared
from ...core.system import System
from ..uncoupling.blocks import uncouple_by_blocks
from .preparation import square_equations
from .rational import rational_space
from .residues import Residues
from .spaces import closed_forms, genuine, vanishing


def rational_solutions(system: System[E], right_sides: Sequence[Sequence[E]] = ()) -> Solutions[E]:
    """Return all rational solutions."""
    found = _rational_space(square_equations(system, right_sides))
    return closed_forms(RationalSolutions, system, right_sides, found)


def polynomial_solutions(
    system: System[E], right_sides: Sequence[Sequence[E]] = ()
) -> Solutions[E]:
    """Return all polynomial solutions: the rational ones whose numerators leave no remainder."""
    ring, found = system.ring, _rational_space(square_equations(system, right_sides))
    common = ring.field.over_common_denominator(f for y in found for f in y)[1]
    residues = Residues(ring.field, ring.variable, common)
    remainders = [[residues.reduce(f * common) for f in y] for y in found]
    return closed_forms(
        PolynomialSolutions, system, right_sides, vanishing(ring, found, remainders)
    )


def _rational_space(equations: Equations[E]) -> list[Vector[E]]:
    """Solve the triangular system in turn.

    The solutions so far make the right side of the next equation, each with an unknown
    constant multiplier.
    """
    ring, field = equations.ring, equations.ring.field
    uncoupling = uncouple_by_blocks(equations.as_system())
    size = len(uncoupling.unknowns)
    columns = range(size + equations.multipliers)
    found = [tuple(field.one if i == j else field.zero for j in columns) for i in columns[size:]]
    for j, form in enumerate(uncoupling.uncoupled.forms):
        tick("solving scalar equations", j, size)
        row = Equations(ring, (form,), len(columns), 0)
        scalar = {(0, k): c for (i, k), c in form.items() if i == j}
        scalar |= {
            (MULTIPLIER, k): f for k, z in enumerate(found) if (f := row.residuals(z, ())[0])
        }
        solved = rational_space(Equations(ring, (cleared(field, scalar),), 1, len(found)))
        zeros = [(field.zero,) * len(columns)] * len(solved)
        earlier = product(field, [y[1:] for y in solved], found) if found else zeros
        found = [(*z[:j], y[0], *z[j + 1 :]) for y, z in zip(solved, earlier, strict=True)]
    back = Equations(ring, uncoupling.to_original.forms if found else (), len(columns), 0)
    return genuine(equations, [(*back.residuals(z, ()), *z[size:]) for z in found])
