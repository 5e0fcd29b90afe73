"""The rule of `auto`: row operations if a short trial of them ends, and images otherwise.

Row operations win on small, sparse and nearly reduced matrices. The orders alone do not
tell those apart from matrices on which they swell, but a few steps do.
"""

from __future__ import annotations

from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.forms import Form, Term
from ...core.matrix import OreMatrix
from ...core.normal_forms import Shift
from ...core.row_basis import RowBasis, TermOrder, hermite_order, shifted_order

# In units of `Field.size`, summed over the rows that the steps make.
_ALLOWANCE = 8000


def popov_swells(matrix: OreMatrix[E], shift: Shift) -> bool:
    """Return whether Mulders–Storjohann reduction outgrows the trial."""
    return _swells(matrix, shifted_order(shift))


def hermite_swells(matrix: OreMatrix[E]) -> bool:
    """Return whether Euclidean elimination outgrows the trial."""
    return _swells(matrix, hermite_order)


def _swells(matrix: OreMatrix[E], order: TermOrder) -> bool:
    trial = _Trial(matrix.ring, matrix.width, order)
    try:
        for row in matrix.forms():
            trial.add(row)
        for column in trial.orders:
            trial.tail(column)
    except DeclinedError:
        return True
    return False


class _Trial(RowBasis[E]):
    _spent = 0

    def cancel(self, form: Form[E], term: Term) -> Form[E]:
        self._spent += sum(map(self.ring.field.size, form.values()))
        if self._spent > _ALLOWANCE:
            raise DeclinedError("the trial is over")
        return super().cancel(form, term)
