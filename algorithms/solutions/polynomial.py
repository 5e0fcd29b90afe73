"""Polynomial solutions, from the trailing matrix of the induced recurrence."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.dense import Vector
from ...core.fields import E
from ...core.newton_basis import NewtonBasis
from ...core.recurrences import TRAILING
from ...core.solutions import PolynomialSolutions, Solutions
from ...core.standard_form import Equations
from ...core.system import System
from ..eg.sweep import Sweep, check_limit
from .local import Local
from .preparation import square_equations
from .spaces import closed_forms, genuine, multipliers_in
from .straightening import in_old_variable, straightening

_MOST_FURTHER_STEPS = 20


def polynomial_solutions(
    system: System[E], right_sides: Sequence[Sequence[E]] = ()
) -> Solutions[E]:
    """Return all polynomial solutions, without uncoupling."""
    equations = square_equations(system, right_sides)
    old, new = straightening(equations.ring, polynomial=True)
    found = in_old_variable(equations.ring, polynomial_space(equations.in_variable(old, new)), new)
    return closed_forms(PolynomialSolutions, system, right_sides, found)


def polynomial_space(equations: Equations[E]) -> list[Vector[E]]:
    """Return a basis of the polynomial solutions, each followed by its multipliers."""
    return _polynomials(equations)[0]


def polynomials_if_all(equations: Equations[E]) -> list[Vector[E]] | None:
    """Return `polynomial_space` if it is easily seen to hold every Laurent series solution at infinity.

    Then it holds every rational solution too.
    """
    found, sweep = _polynomials(equations)
    last = min(sweep.critical(), default=0)
    if last < -_MOST_FURTHER_STEPS:
        return None
    sweep.run(last)
    return found if len(found) == len(sweep.solutions) else None


def _polynomials(equations: Equations[E]) -> tuple[list[Vector[E]], Sweep[E]]:
    """Return the polynomial solutions, and the sweep that stopped at their constant terms.

    EG-eliminations make the trailing matrix regular, which bounds the degree (Lemma 1). The
    recurrence then gives the coefficients from the top down to 0. The combinations of those
    candidates that pass substitution are the solutions.
    """
    field = equations.ring.field
    basis = NewtonBasis(equations.ring, field.zero)
    local = Local.of(equations, basis, TRAILING)
    degree = local.sweep.first()
    degree = -1 if degree is None else max(degree, -1)
    check_limit(degree, "an indicial root (a possible degree)")
    local.sweep.begin(degree)
    candidates = []
    for y in local.solutions(0):
        entries = ({n: c for (i, n), c in y.items() if i == j} for j in range(equations.width))
        constants = multipliers_in(field, y, equations.multipliers)
        candidates.append((*map(basis.polynomial, entries), *constants))
    return genuine(equations, candidates), local.sweep
