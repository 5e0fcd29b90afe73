"""Unimodular transformations, carried beside the rows that they make.

Beside a row of a matrix with n columns, the columns n, n + 1, … say which combination of
the original rows it is. Every row operation then updates the transformation too.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .control import tick
from .fields import E
from .forms import Form, Substitution
from .leading import column_leading, column_orders
from .linear import rank
from .matrix import OreMatrix
from .row_basis import RowBasis, TermOrder, shifted_order


def beside(form: Form[E], weights: Form[E], width: int) -> Form[E]:
    """Return a row of `width` columns with its row of the transformation to the right."""
    return form | {(width + i, k): c for (i, k), c in weights.items()}


def carried(form: Form[E], width: int) -> Form[E]:
    """Return the row of the transformation that stands beside a row."""
    return {(j - width, k): c for (j, k), c in form.items() if j >= width}


def tracked_rows(matrix: OreMatrix[E]) -> list[Form[E]]:
    """Return the rows of the matrix with the identity beside them."""
    one = matrix.ring.field.one
    return [beside(form, {(i, 0): one}, matrix.width) for i, form in enumerate(matrix.forms())]


def row_basis(
    matrix: OreMatrix[E], rows: Sequence[Form[E]], order: TermOrder
) -> tuple[RowBasis[E], list[Form[E]]]:
    """Reduce rows as wide as the matrix. Also return what stood beside those that vanished."""
    basis, kernel = RowBasis(matrix.ring, matrix.width, order), []
    for number, row in enumerate(rows):
        tick("reducing rows", number, len(rows))
        if (rest := basis.add(row)) is not None:
            kernel.append(carried(rest, matrix.width))
    return basis, kernel


def assembled(
    matrix: OreMatrix[E], weights: Iterable[Form[E]], kernel: Iterable[Form[E]]
) -> OreMatrix[E]:
    """Return the transformation from its rows for the nonzero rows, and a left kernel's basis.

    The kernel is put in Popov form, shifted by the orders of the matrix's rows, and the other
    rows are reduced by it. So the transformation depends only on the form that it makes.
    """
    basis = _kernel_basis(matrix, kernel)
    rows = [*map(basis.reduce, weights), *map(basis.reduced_row, sorted(basis.orders))]
    return OreMatrix.from_forms(matrix.ring, rows, range(matrix.height))


def is_unimodular_for(
    matrix: OreMatrix[E], transform: OreMatrix[E], form: OreMatrix[E], order: TermOrder
) -> bool:
    """Return whether the transformation U is unimodular, given that U·M = `form`.

    Reducing (M | I) by the rows (U·M | U) must leave (0 | 0), so that U has a left inverse.
    For independent rows it is enough to reduce M, or to compare the determinants' degrees.
    """
    field, width = matrix.ring.field, matrix.width
    (basis, kernel), rows = row_basis(matrix, form.forms(), order), matrix.forms()
    if kernel:
        pairs = zip(form.forms(), transform.forms(), strict=True)
        basis, kernel = row_basis(matrix, [beside(*pair, width) for pair in pairs], order)
        rows = tracked_rows(matrix)
    elif matrix.height == width == rank(field, column_leading(matrix)):
        return sum(basis.orders.values()) == sum(column_orders(matrix))
    units = [basis.unit(j) for j in range(width + matrix.height)]
    rests = map(Substitution(field, units, basis.step), rows)
    relations = _kernel_basis(matrix, kernel)
    return not any(basis.pivot(rest) or relations.reduce(carried(rest, width)) for rest in rests)


def _kernel_basis(matrix: OreMatrix[E], kernel: Iterable[Form[E]]) -> RowBasis[E]:
    orders = [max((k for _, k in row), default=0) for row in matrix.forms()]
    basis = RowBasis(matrix.ring, matrix.height, shifted_order(orders))
    for row in kernel:
        basis.add(row)
    return basis
