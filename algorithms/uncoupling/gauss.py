"""Gaussian elimination on the matrix of operators (Gerhold's thesis, Chapter 4)."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from ...core.control import tick
from ...core.fields import E
from ...core.forms import CONSTANT, Form, Term, difference
from ...core.quotient import Quotient
from ...core.ring import OreRing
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
    quotient, ring, n = Quotient(system), system.ring, len(system.unknowns)
    rows = {j: _row(ring, (j, order), quotient.rule(j)) for j, order in quotient.orders.items()}
    equations = []
    for column in reversed(range(n)):
        tick("clearing columns", n - 1 - column, n)
        weight = 0
        while any(i == column for j, row in rows.items() if j != column for i, _ in row):
            weight += 1
            rows = _reduced(RowBasis(ring, n, partial(_weighted, column, weight)), rows.values())
        if column in rows:
            equations.append(cleared(ring.field, rows.pop(column), column))
    same = [{(j, 0): ring.field.one} for j in range(n)]
    return Uncoupling.from_forms(quotient, system.unknowns, equations[::-1], same, lambda: same)


def _weighted(column: int, weight: int, term: Term) -> tuple[int, ...]:
    """Count the orders in one column as higher than they are.

    As the weight rises, the Euclidean steps on that column come a few at a time. It ends
    up in one row at most, since for a great weight it holds the pivot of each row it is in.
    """
    j, k = term
    return k + weight * (j == column), j


def _reduced(basis: RowBasis[E], rows: Iterable[Form[E]]) -> dict[int, Form[E]]:
    """Return the rows by their pivot columns, fully reduced: unique, and so free of swell."""
    for row in sorted(rows, key=lambda row: basis.order(basis.pivot(row) or CONSTANT)):
        basis.add(row)
    return {j: _row(basis.ring, (j, k), basis.tail(j)) for j, k in basis.orders.items()}


def _row(ring: OreRing[E], pivot: Term, tail: Form[E]) -> Form[E]:
    return difference(ring.field, {pivot: ring.field.one}, tail)
