"""Gaussian elimination on the matrix of operators (Gerhold's thesis, Chapter 4)."""

from __future__ import annotations

from functools import partial

from ...core.control import tick
from ...core.fields import E
from ...core.forms import Form, Term, difference
from ...core.quotient import Quotient
from ...core.row_basis import RowBasis
from ...core.system import System
from ...core.uncoupling import Uncoupling
from .new_unknowns import cleared


def gauss(system: System[E]) -> Uncoupling[E]:
    """Return triangular equations in all of the system's unknowns, in their given order.

    Columns are cleared from the last to the first. The thesis multiplies both rows up to an
    lclm, which adds solutions. Here the Euclidean algorithm runs on the column: each step
    subtracts a multiple of one row from another, and so can be undone.
    """
    quotient, field, n = Quotient(system), system.ring.field, len(system.unknowns)

    def row(j: int, order: int, tail: Form[E]) -> Form[E]:
        return difference(field, {(j, order): field.one}, tail)

    rows = [row(j, order, quotient.rule(j)) for j, order in quotient.orders.items()]
    equations = []
    for column in reversed(range(n)):
        tick("clearing columns", n - 1 - column, n)
        basis = RowBasis(system.ring, n, partial(_column_first, column))
        for form in rows:
            basis.add(form)
        # Reduced rows are unique, which keeps their coefficients from swelling.
        reduced = {j: row(j, order, basis.tail(j)) for j, order in sorted(basis.orders.items())}
        if column in reduced:
            equations.append(cleared(field, reduced.pop(column), column))
        rows = list(reduced.values())
    same = [{(j, 0): field.one} for j in range(n)]
    return Uncoupling.from_forms(quotient, system.unknowns, equations[::-1], same, lambda: same)


def _column_first(column: int, term: Term) -> tuple[int, ...]:
    return term[0] == column, term[1], term[0]
