"""Normal forms by row operations: Mulders–Storjohann reduction and Euclidean elimination.

Both cancel the pivot of one row by a multiple of another, until no two pivots share a
column. They differ only in which term is a row's pivot, so `RowBasis` does both.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ...core.fields import E
from ...core.forms import Form
from ...core.matrix import OreMatrix
from ...core.normal_forms import HermiteForm, NormalForm, PopovForm, Shift, WeakPopovForm, Weights
from ...core.row_basis import RowBasis
from ...core.transforms import carried, row_basis, tracked_rows

N = TypeVar("N", bound=NormalForm[Any])


def weak_popov(matrix: OreMatrix[E], shift: Shift) -> WeakPopovForm[E]:
    """Return a weak Popov form, by Mulders and Storjohann."""
    return _by_row_operations(WeakPopovForm, matrix, shift, RowBasis.row)


def popov(matrix: OreMatrix[E], shift: Shift) -> PopovForm[E]:
    """Return the Popov form: a weak one, with each row reduced by the others."""
    return _by_row_operations(PopovForm, matrix, shift, RowBasis.reduced_row)


def hermite(matrix: OreMatrix[E]) -> HermiteForm[E]:
    """Return the Hermite form, by Euclid's algorithm on the leftmost entries of the rows."""
    return _by_row_operations(HermiteForm, matrix, (), RowBasis.reduced_row)


def _by_row_operations(
    kind: type[N], matrix: OreMatrix[E], shift: Shift, row: Callable[[RowBasis[E], int], Form[E]]
) -> N:
    order = kind.term_order(shift)

    def weights() -> Weights[E]:
        tracked, kernel = row_basis(matrix, tracked_rows(matrix), order)
        return [carried(row(tracked, j), matrix.width) for j in sorted(tracked.orders)], kernel

    basis, _ = row_basis(matrix, matrix.forms(), order)
    return kind.from_rows(matrix, [row(basis, j) for j in sorted(basis.orders)], weights, shift)
