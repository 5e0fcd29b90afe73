"""Power series and Laurent series solutions, from the leading matrix of the induced recurrence."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...core.fields import E, Field
from ...core.forms import Form
from ...core.newton_basis import NewtonBasis
from ...core.places import Expansion, Place, sparse_polynomial
from ...core.recurrences import LEADING, TRAILING
from ...core.series import LaurentSeries, PowerSeries, Series, expansion_basis, scaled_for
from ...core.standard_form import Equations
from ...core.system import System
from .local import Local
from .preparation import square_equations
from .spaces import sorted_out


def power_series(
    system: System[E], place: Place[E], order: int, right_sides: Sequence[Sequence[E]] = ()
) -> Series[E]:
    """Return all series solutions without a negative index."""
    return _series(PowerSeries, system, place, order, right_sides)


def laurent_series(
    system: System[E], place: Place[E], order: int, right_sides: Sequence[Sequence[E]] = ()
) -> Series[E]:
    """Return all series solutions with finitely many negative powers."""
    return _series(LaurentSeries, system, place, order, right_sides)


def _series(
    kind: type[Series[E]],
    system: System[E],
    place: Place[E],
    order: int,
    right_sides: Sequence[Sequence[E]],
) -> Series[E]:
    """Run the recurrence past its last singular index, which fixes the space, and on to the order.

    At infinity it runs downward, from the trailing matrix.
    """
    equations, field = square_equations(system, right_sides), system.ring.field
    side = TRAILING if place.point is None else LEADING
    basis, name = NewtonBasis(equations.ring, place.point or field.zero), expansion_basis(place)
    if name != "powers":
        # These series are sequences on the nodes, where dividing by a coefficient loses solutions.
        equations = Equations.of(system, right_sides)
    has_poles = kind is LaurentSeries and name == "powers"
    local = Local.of(equations, basis, side, None if has_poles else 0)
    solutions = local.solutions(side * max(side * local.settle(), order - 1))

    def own_terms(y: Form[E]) -> list[tuple[int, int]]:
        return [(j, n) for j, n in y if j >= 0]

    def expansion(y: Form[E], normal: bool) -> Expansion[E]:
        entries: list[dict[int, E]] = [{} for _ in range(equations.width)]
        for j, n in own_terms(y):
            if side * n < order:
                entries[j][n] = y[j, n]
        if place.point is None:
            return tuple(_at_infinity(basis, entry, order) for entry in entries)
        entries = [scaled_for(name, place, entry) for entry in entries]
        if name == "binomials" and normal and any(entries):
            n, j = min((n, j) for j, entry in enumerate(entries) for n in entry)
            entries = [{k: c / entries[j][n] for k, c in entry.items()} for entry in entries]
        return tuple(entries)

    found, own, shared = sorted_out(field, solutions, right_sides)
    return kind(
        system,
        place,
        order,
        tuple(expansion(y, not any(c)) for y, c in zip(found, shared["multipliers"], strict=True)),
        None if own is None else expansion(own, False),
        tuple(min((side * n for _, n in own_terms(y)), default=None) for y in found),
        **shared,
    )


def _at_infinity(basis: NewtonBasis[E], coefficients: Mapping[int, E], order: int) -> dict[int, E]:
    """Return Σ coefficients[n]·J_n in powers of 1/x, cut before the order."""
    if basis.is_powers or not coefficients:
        return {-n: c for n, c in coefficients.items()}
    # The sum is P/Q, with both polynomials in the basis that begins at the lowest index.
    field, x, low, high = basis.field, basis.ring.variable, min(0, *coefficients), max(coefficients)
    moved = NewtonBasis(basis.ring, basis.node(low))
    P, scale = field.split(moved.polynomial({n - low: c for n, c in coefficients.items()}))
    top, bottom = (field.coefficients(a, x)[::-1] for a in (P, moved.polynomial({-low: field.one})))
    quotient = _product(field, x, top, _inverse(field, x, bottom, order + high), order + high)
    return {k - high: c / scale for k, c in enumerate(quotient) if c}


def _product(field: Field[E], x: str, a: list[E], b: list[E], length: int) -> list[E]:
    """Return the first terms of the product of two series whose coefficients are polynomials."""
    f, g = (sparse_polynomial(field, field.symbol(x), dict(enumerate(c[:length]))) for c in (a, b))
    return field.coefficients(f * g, x)[:length]


def _inverse(field: Field[E], x: str, a: list[E], length: int) -> list[E]:
    """Return the first terms of 1/a, for a series that begins with 1, by Newton's iteration."""
    if length <= 1:
        return [field.one]
    b = _inverse(field, x, a, (length + 1) // 2)
    error = _product(field, x, a, b, length)
    return _product(field, x, b, [field.one, *(-c for c in error[1:])], length)
