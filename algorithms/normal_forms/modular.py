"""Normal forms whose structure is read from an image, and whose entries are solved for.

A Popov form with a mild shift comes from a linearisation. A Hermite form, or a Popov form
with a steep shift, would need a much larger one, so it is converted from a Popov form.
"""

from __future__ import annotations

from ...core.fields import E
from ...core.matrix import OreMatrix
from ...core.normal_forms import HermiteForm, PopovForm, Shift, WeakPopovForm
from ...core.row_basis import TermOrder, hermite_order, shifted_order
from .conversion import converted
from .guided import Basis, popov_basis
from .shapes import easiest_shift, has_distinct_pivots


def popov(matrix: OreMatrix[E], shift: Shift) -> PopovForm[E]:
    """Return the Popov form of a matrix of any shape and rank."""
    return PopovForm.from_rows(matrix, *_shifted(matrix, shift), shift)


def weak_popov(matrix: OreMatrix[E], shift: Shift) -> WeakPopovForm[E]:
    """Return the Popov form, which is a weak one too."""
    return WeakPopovForm.from_rows(matrix, *_shifted(matrix, shift), shift)


def hermite(matrix: OreMatrix[E]) -> HermiteForm[E]:
    """Return the Hermite form of a matrix of any shape and rank."""
    return HermiteForm.from_rows(matrix, *_by_conversion(matrix, hermite_order))


def _shifted(matrix: OreMatrix[E], shift: Shift) -> Basis[E]:
    if max(shift, default=0) - min(shift, default=0) <= max(matrix.order(), 0):
        return popov_basis(matrix, shift)
    return _by_conversion(matrix, shifted_order(shift))


def _by_conversion(matrix: OreMatrix[E], order: TermOrder) -> Basis[E]:
    shift, one = easiest_shift(matrix), matrix.ring.field.one
    basis: Basis[E]
    if has_distinct_pivots(matrix, shifted_order(shift)):
        basis = matrix.forms(), lambda: ([{(i, 0): one} for i in range(matrix.height)], [])
    else:
        basis = popov_basis(matrix, shift)
    return converted(matrix, basis, shifted_order(shift), order)
