"""Normal forms from the reduced row echelon form of one large matrix over the field.

Khochtali, Computing Matrix Canonical Forms of Ore Polynomials, Theorems 19 and 23
and Chapter 6. For a nonsingular n×n matrix A of order d, the transformation has order at
most (n − 1)·d. So the rows of either form are combinations of the rows of A_lin, which
are D^k·A_i up to that bound.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.fields import E
from ...core.forms import Form, Term
from ...core.matrix import OreMatrix
from ...core.normal_forms import HermiteForm, PopovForm, Shift, Weights
from ...core.row_basis import TermOrder, hermite_order, shifted_order
from .multiples import Multiple, Multiples, least_in_columns, require_full_rank, require_square


def popov(A: OreMatrix[E], shift: Shift) -> PopovForm[E]:
    """Return the Popov form, from the multiples of order at most n·d."""
    require_square(A)
    multiples, A_lin = Multiples(A), up_to_order(A, A.height * A.order())
    profile, rows = _echelon(A, multiples, A_lin, shifted_order(shift))
    return PopovForm.from_rows(A, rows, lambda: recovered(multiples, A_lin, profile), shift)


def hermite(A: OreMatrix[E]) -> HermiteForm[E]:
    """Return the Hermite form, from the multiples by D^k with k ≤ (n − 1)·d."""
    require_square(A)
    multiples, n = Multiples(A), A.height
    A_lin = [(i, k) for k in range((n - 1) * A.order(), -1, -1) for i in range(n)]
    profile, rows = _echelon(A, multiples, A_lin, hermite_order)
    return HermiteForm.from_rows(A, rows, lambda: recovered(multiples, A_lin, profile))


def up_to_order(A: OreMatrix[E], top: int) -> list[Multiple]:
    """Return the multiples of the nonzero rows with order at most `top`, highest first."""
    orders = {i: max(k for _, k in row) for i, row in enumerate(A.forms()) if row}
    return [(i, t - r) for t in range(top, -1, -1) for i, r in orders.items() if r <= t]


def recovered(
    multiples: Multiples[E], A_lin: Sequence[Multiple], profile: Sequence[Term]
) -> Weights[E]:
    """Return the transformation U, by solving U·A_lin = form in the columns of the rank profile.

    There the form has nothing but its pivots.
    """
    solutions = multiples.solve(A_lin, set(profile), least_in_columns(profile))
    assert solutions is not None
    return [multiples.unscaled(*solution) for solution in solutions], []


def _echelon(
    A: OreMatrix[E], multiples: Multiples[E], A_lin: Sequence[Multiple], order: TermOrder
) -> tuple[list[Term], list[Form[E]]]:
    profile, rows = multiples.echelon(A_lin, order)
    require_full_rank(A, rows)
    return profile, rows
