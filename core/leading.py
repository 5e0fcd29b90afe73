"""The leading coefficients of a matrix of operators, by columns and by rows."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from .fields import E
from .linear import rank
from .matrix import OreMatrix


def column_orders(matrix: OreMatrix[E]) -> list[int]:
    """Return the highest order in each column; 0 for a zero column."""
    return [max([0, *(row[j].order() for row in matrix.rows)]) for j in range(matrix.width)]


def column_leading(matrix: OreMatrix[E]) -> list[dict[int, E]]:
    """Return the sparse rows of the coefficients at `column_orders`.

    If they are a nonsingular matrix, those orders add up to the degree of the determinant.
    """
    orders = column_orders(matrix)
    return [{j: c for (j, k), c in row.items() if k == orders[j]} for row in matrix.forms()]


def is_row_reduced(matrix: OreMatrix[E], shift: Sequence[int]) -> bool:
    """Return whether the nonzero rows have independent leading coefficients.

    Rows of lower order are first raised to the highest by a power of D, which applies σ.
    """
    ring, rows = matrix.ring, [row for row in matrix.forms() if row]
    orders = [max(k + shift[j] for j, k in row) for row in rows]
    # Rows whose orders are further apart than this have leading terms in no common column.
    levels, reach = sorted(set(orders)), matrix.order() + 1
    steps = [min(high - low, reach) for low, high in pairwise(levels)]
    leading = [
        {
            j: ring.sigma(c, sum(steps[levels.index(order) :]))
            for (j, k), c in row.items()
            if k + shift[j] == order
        }
        for row, order in zip(rows, orders, strict=True)
    ]
    return rank(ring.field, leading) == len(rows)
