"""Linear algebra on solutions, over the constants.

A solution in closed form is a tuple of the unknowns followed by the multipliers c_0, c_1, …
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...core.dense import Vector
from ...core.fields import E, Field
from ...core.forms import CONSTANT, Form
from ...core.linear import relations
from ...core.places import sparse_polynomial
from ...core.ring import OreRing
from ...core.solutions import Solutions, coefficient_forms
from ...core.standard_form import MULTIPLIER, Equations, cleared
from ...core.system import System
from ..eg.echelon import echelon
from .residues import Residues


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
    """Return the result, in a basis that depends only on the span of what was found.

    The pivots are the multipliers, then the fractional parts, then the polynomial parts. So
    polynomial solutions stand apart, and the particular solution is one if any is.
    """
    ring, field, x, m = system.ring, system.ring.field, system.ring.variable, len(system.unknowns)
    common = field.over_common_denominator(f for y in found for f in y[:m])[1]
    common = common / field.content(field.coefficients(common, x))
    residues, forms = Residues(field, x, common), []
    for y in found:
        remainders = [residues.reduce(f * common) for f in y[:m]]
        parts = [*remainders, *(f - r / common for f, r in zip(y, remainders, strict=False))]
        form = {
            (j, k): c for j, f in enumerate(parts) for k, c in enumerate(residues.components(f))
        }
        form |= {(MULTIPLIER, k): c for k, c in enumerate(y[m:])}
        forms.append({term: c for term, c in form.items() if c})
    forms = echelon(field, forms, lambda t: (0, t[1]) if t[0] < 0 else (1 + t[0] // m, -t[1], t[0]))
    forms = [form if CONSTANT in form else cleared(field, form) for form in reversed(forms)]

    def part(form: Form[E], column: int) -> E:
        return sparse_polynomial(field, ring.x, {k: c for (j, k), c in form.items() if j == column})

    def vector(form: Form[E]) -> Vector[E]:
        return tuple(part(form, j) / common + part(form, m + j) for j in range(m))

    basis, own, shared = sorted_out(field, forms, right_sides)
    return kind(system, tuple(map(vector, basis)), None if own is None else vector(own), **shared)


def sorted_out(
    field: Field[E], forms: Sequence[Form[E]], right_sides: Sequence[Sequence[E]]
) -> tuple[list[Form[E]], Form[E] | None, dict[str, Any]]:
    """Split an echelon basis by c_0. Return the rest, the particular solution, and the multipliers."""
    basis = [form for form in forms if CONSTANT not in form]
    own = next((form for form in forms if CONSTANT in form), None)

    def multipliers(form: Form[E]) -> Vector[E]:
        return multipliers_in(field, form, 1 + len(right_sides))[1:]

    shared = {
        "right_sides": tuple(map(tuple, right_sides)),
        "multipliers": tuple(map(multipliers, basis)),
        "particular_multipliers": None if own is None else multipliers(own),
    }
    return basis, own, shared
