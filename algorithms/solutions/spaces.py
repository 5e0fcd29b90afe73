"""Linear algebra on solutions, over the constants.

A solution in closed form is a tuple of the unknowns followed by the multipliers c_0, c_1, …
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...core.control import tick
from ...core.errors import DeclinedError, DoesNotExistError
from ...core.fields import E, Field
from ...core.forms import Form, Term, combination, scaled
from ...core.linear import relations
from ...core.quotient import Quotient
from ...core.ring import OreRing
from ...core.solutions import Solutions, Vector, coefficient_forms
from ...core.standard_form import MULTIPLIER, Equations
from ...core.system import System


class UnderdeterminedError(DoesNotExistError):
    """Some unknown may be any function."""

    def __init__(self, rank: int, width: int) -> None:
        super().__init__(
            f"the system is under-determined (rank {rank} for {width} unknowns): it has "
            "infinitely many independent solutions of this kind, and so no finite basis"
        )


def equations_of(system: System[E], right_sides: Sequence[Sequence[E]]) -> Equations[E]:
    """Return the standard form of a problem that a solver may take."""
    system.require_rational_rhs()
    ring = system.ring
    if ring.name.startswith("q-") and ring.sigma_is_identity:
        raise DeclinedError(
            "q = 1 is a root of unity: every function is a constant for this operator"
        )
    equations = Equations.of(system, right_sides)
    if any(system.rhs) and not right_sides:
        Quotient(system)  # It raises InconsistentError.
    return equations


def echelon(field: Field[E], forms: Sequence[Form[E]], key: Callable[[Term], Any]) -> list[Form[E]]:
    """Return the reduced echelon basis of the span, by rising pivots. A pivot is a least term."""
    rows: dict[Term, Form[E]] = {}
    for form in forms:
        tick()
        parts = [(-form[pivot], row) for pivot, row in rows.items() if pivot in form]
        if parts:
            form = combination(field, [(field.one, form), *parts])
        if form:
            pivot = min(form, key=key)
            form = scaled(field.one / form[pivot], form)
            for other, row in rows.items():
                if pivot in row:
                    rows[other] = combination(field, [(field.one, row), (-row[pivot], form)])
            rows[pivot] = form
    return [rows[pivot] for pivot in sorted(rows, key=key)]


def multipliers_in(field: Field[E], form: Form[E], count: int) -> Vector[E]:
    """Return c_0, c_1, … of a solution that is held as a form."""
    return tuple(form.get((MULTIPLIER, k), field.zero) for k in range(count))


def vanishing(
    ring: OreRing[E], vectors: Sequence[Vector[E]], images: Sequence[Sequence[E]]
) -> list[Vector[E]]:
    """Return a basis of the combinations of the vectors under which their images cancel."""
    field = ring.field
    return [
        tuple(
            field.dot((w, vectors[i][j]) for i, w in relation.coefficients.items())
            for j in range(len(vectors[0]))
        )
        for relation in relations(field, coefficient_forms(field, ring.variable, images)[0])
    ]


def genuine(equations: Equations[E], candidates: Sequence[Vector[E]]) -> list[Vector[E]]:
    """Return a basis of the solutions in the span of independent candidates."""
    m = equations.width
    return vanishing(
        equations.ring, candidates, [equations.residuals(y[:m], y[m:]) for y in candidates]
    )


def closed_forms(
    kind: type[Solutions[E]],
    system: System[E],
    right_sides: Sequence[Sequence[E]],
    found: Sequence[Vector[E]],
) -> Solutions[E]:
    """Return the result, in a basis that depends only on the span of what was found."""
    field, x, m = system.ring.field, system.ring.variable, len(system.unknowns)
    forms, common = coefficient_forms(field, x, [y[:m] for y in found])
    content = field.content(field.coefficients(common, x))
    common = common / content
    for form, y in zip(forms, found, strict=True):
        form.update({(MULTIPLIER, k): c * content for k, c in enumerate(y[m:]) if c})
    basis, multipliers, particular, own = [], [], None, None
    for form in echelon(field, forms, lambda t: (0, t[1]) if t[0] < 0 else (1, -t[1], t[0])):
        if (MULTIPLIER, 0) not in form:
            scale = field.over_common_denominator(form.values())[1]
            form = scaled(scale, form)
        entries = ({k: c for (i, k), c in form.items() if i == j} for j in range(m))
        y = tuple(_sparse_polynomial(system.ring, entry) / common for entry in entries)
        first, *others = multipliers_in(field, form, 1 + len(right_sides))
        if first:
            particular, own = y, tuple(others)
        else:
            basis.append(y)
            multipliers.append(tuple(others))
    return kind(
        system,
        tuple(reversed(basis)),
        particular,
        right_sides=tuple(map(tuple, right_sides)),
        multipliers=tuple(reversed(multipliers)),
        particular_multipliers=own,
    )


def _sparse_polynomial(ring: OreRing[E], coefficients: dict[int, E]) -> E:
    field = ring.field
    numerators, common = field.over_common_denominator(coefficients.values())
    return field.sum(c * ring.x**k for k, c in zip(coefficients, numerators, strict=True)) / common
