"""Rational solutions: a universal denominator, then polynomial solutions for the numerators."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.dense import Vector
from ...core.fields import E
from ...core.solutions import RationalSolutions, Solutions
from ...core.standard_form import Equations
from ...core.system import System
from ..eg.sweep import check_limit
from .dispersion import difference_poles
from .poles import differential_poles
from .polynomial import polynomial_space
from .preparation import square_equations
from .spaces import closed_forms
from .straightening import in_old_variable, straightening


def rational_solutions(
    system: System[E], right_sides: Sequence[Sequence[E]] = (), *, poles: E | None = None
) -> Solutions[E]:
    """Return all rational solutions, without uncoupling.

    A caller who knows a polynomial whose factors hold every pole may give it as `poles`, which
    spares a differential system the work at its apparent singularities.
    """
    found = rational_space(square_equations(system, right_sides), poles)
    return closed_forms(RationalSolutions, system, right_sides, found)


def rational_space(given: Equations[E], poles: E | None = None) -> list[Vector[E]]:
    """Return a basis of the rational solutions, each followed by its multipliers."""
    old, new = straightening(given.ring)
    equations, field, m = given.in_variable(old, new), given.ring.field, given.width
    U = universal_denominator(equations, poles)
    numerators = polynomial_space(equations.substituted(field.one / U, field.one, field.zero))
    found = [(*(f / U for f in y[:m]), *y[m:]) for y in numerators]
    return in_old_variable(given.ring, found, new)


def universal_denominator(equations: Equations[E], known: E | None = None) -> E:
    """Return a polynomial that the denominator of every rational solution divides."""
    ring, field = equations.ring, equations.ring.field
    poles = (
        differential_poles(equations, known)
        if ring.sigma_is_identity
        else difference_poles(equations)
    )
    for _, order in poles:
        check_limit(order, "an indicial root (a possible order of a pole)")
    check_limit(sum(k * field.degree(p, ring.variable) for p, k in poles), "a denominator's degree")
    field.check_product(*poles)
    factors = [p**k for p, k in poles] or [field.one]
    while len(factors) > 1:
        factors = [*factors[2:], factors[0] * factors[1]]
    return factors[0]
