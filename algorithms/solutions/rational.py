"""Rational solutions: a universal denominator, then polynomial solutions for the numerators."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.dense import Vector
from ...core.fields import E
from ...core.ring import OreRing
from ...core.solutions import RationalSolutions, Solutions
from ...core.standard_form import Equations
from ...core.system import System
from ..eg.sweep import check_limit
from .dispersion import difference_poles
from .poles import Poles, differential_poles
from .polynomial import polynomial_space, polynomials_if_all
from .preparation import square_equations
from .spaces import closed_forms
from .straightening import in_old_variable, straightening

_LEAST_SAVING = 6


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
    equations, ring, m = given.in_variable(old, new), given.ring, given.width
    field, numerators = ring.field, None

    def over(U: E) -> Equations[E]:
        return equations.substituted(field.one / U, field.one, field.zero)

    if ring.sigma_is_identity:
        bounds = differential_poles(equations, poles)
    else:
        # The bounds fill the gaps between singular points, where solutions rarely have poles.
        bounds, likely = difference_poles(equations)
        if _degree(ring, bounds) > 2 * _degree(ring, likely) + _LEAST_SAVING:
            U = _denominator(ring, likely)
            numerators = polynomials_if_all(over(U))
    if numerators is None:
        U = _denominator(ring, bounds)
        numerators = polynomial_space(over(U))
    return in_old_variable(ring, [(*(f / U for f in y[:m]), *y[m:]) for y in numerators], new)


def _degree(ring: OreRing[E], poles: Poles[E]) -> int:
    return sum(order * ring.field.degree(p, ring.variable) for p, order in poles)


def _denominator(ring: OreRing[E], poles: Poles[E]) -> E:
    """Return the polynomial with these factors, if it is within the limits."""
    for _, order in poles:
        check_limit(order, "an indicial root (a possible order of a pole)")
    check_limit(_degree(ring, poles), "a denominator's degree")
    ring.field.check_product(*poles)
    factors = [p**k for p, k in poles] or [ring.field.one]
    while len(factors) > 1:
        factors = [*factors[2:], factors[0] * factors[1]]
    return factors[0]
