"""What the orders of a matrix's entries say about the work of reducing it."""

from __future__ import annotations

from ...core.fields import E
from ...core.leading import column_orders
from ...core.matrix import OreMatrix
from ...core.normal_forms import Shift
from ...core.row_basis import TermOrder


def has_distinct_pivots(matrix: OreMatrix[E], order: TermOrder) -> bool:
    """Return whether no row is zero and the rows are a weak Popov form, once sorted."""
    return len({max(row, key=order)[0] for row in matrix.forms() if row}) == matrix.height


def easiest_shift(matrix: OreMatrix[E]) -> Shift:
    """Return no shift, or the one that levels the columns if it fills the leading matrix more."""

    def filled(shift: Shift) -> int:
        rows = ([k + shift[j] for j, k in row] for row in matrix.forms())
        return sum(orders.count(max(orders)) for orders in rows if orders)

    return max((0,) * matrix.width, tuple(-k for k in column_orders(matrix)), key=filled)
