"""Mulders–Storjohann reduction: a basis of the rows of a system, for any order of terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic

from .control import tick
from .fields import E, Multiplier
from .forms import CONSTANT, Form, Term, combination, scaled, stepped
from .ring import OreRing

TermOrder = Callable[[Term], tuple[int, ...]]
"""A sort key for terms (j, k). Raising both k by one must keep a comparison as it is."""


def popov_order(term: Term) -> tuple[int, ...]:
    """The order whose greatest term is the rightmost one of highest order."""
    return term[1], term[0]


def shifted_order(shift: Sequence[int]) -> TermOrder:
    """Return `popov_order` with shift[j] added to every order in column j."""
    return lambda term: (term[1] + shift[term[0]], term[0])


def hermite_order(term: Term) -> tuple[int, ...]:
    """The order whose greatest term is the highest one of the leftmost column."""
    return -term[0], term[1]


class RowBasis(Generic[E]):
    """The consequences of some rows, held as one monic row for each pivot column.

    A row's pivot is its greatest term in the columns 0 … width − 1, so the rows are a
    weak Popov form for `order`. Other columns only ride along: they can hold right
    sides, or record a transformation.
    """

    def __init__(self, ring: OreRing[E], width: int, order: TermOrder = popov_order) -> None:
        self.ring, self.width, self.order = ring, width, order
        self.orders: dict[int, int] = {}
        self._multiples: dict[int, list[Form[E]]] = {}
        self._tails: dict[int, Form[E]] = {}
        self._product: tuple[tuple[Term, ...], Multiplier[E]] | None = None

    def pivot(self, form: Form[E]) -> Term | None:
        """Return the greatest term, or None if no unknown occurs."""
        return max((t for t in form if 0 <= t[0] < self.width), key=self.order, default=None)

    def row(self, column: int) -> Form[E]:
        """Return the row whose pivot is in this column."""
        return self._multiples[column][0]

    def add(self, form: Form[E]) -> Form[E] | None:
        """Take in a row. Return None if the rank grew, or else the riders of a vanished row.

        Each step lowers the pivot of one row, so the loop ends.
        """
        one = self.ring.field.one
        while pivot := self.pivot(form):
            j, k = pivot
            if j in self.orders and self.orders[j] <= k:
                form = self.cancel(form, pivot)
                continue
            displaced = self._multiples.get(j)
            self._multiples[j] = [form if form[pivot] == one else scaled(one / form[pivot], form)]
            self.orders[j] = k
            self._tails.clear()
            self._product = None
            if displaced is None:
                return None
            form = displaced[0]
        return form

    def reduce(self, form: Form[E]) -> Form[E]:
        """Return the normal form, which has no term that a pivot divides."""
        orders = self.orders
        while terms := [(j, k) for j, k in form if j in orders and k >= orders[j]]:
            form = self.cancel(form, max(terms, key=self.order))
        return form

    def tail(self, column: int) -> Form[E]:
        """Return the normal form of the pivot in this column."""
        if column not in self._tails:
            pivot = (column, self.orders[column])
            rest = {term: -c for term, c in self.row(column).items() if term != pivot}
            self._tails[column] = self.reduce(rest)
        return self._tails[column]

    def reduced_row(self, column: int) -> Form[E]:
        """Return the one monic row with this pivot whose other terms no pivot divides."""
        rest = {term: -c for term, c in self.tail(column).items()}
        return {(column, self.orders[column]): self.ring.field.one} | rest

    def unit(self, column: int) -> Form[E]:
        """Return the normal form of the term of order 0 in this column."""
        if self.orders.get(column) == 0:
            return self.tail(column)
        return {(column, 0): self.ring.field.one}

    def step(self, form: Form[E]) -> Form[E]:
        """Return the normal form of θ(form), for a normal form: v ↦ σ(v)·A + δ(v)."""
        ring = self.ring
        images, derived = {}, {}
        for term in sorted(form):
            tick()
            if term == CONSTANT:
                derived[term] = ring.theta(form[term])
            else:
                images[term], derived[term] = ring.sigma_and_delta(form[term])
        result = self._times_matrix(tuple(images))(list(images.values()))
        for term, c in derived.items():
            result[term] = result[term] + c if term in result else c
        return {term: c for term, c in result.items() if c}

    def _times_matrix(self, terms: tuple[Term, ...]) -> Multiplier[E]:
        """Return the product with the rows of A for these terms, which soon stay the same."""
        if self._product is None or self._product[0] != terms:
            field = self.ring.field
            rows = [
                self.tail(j) if self.orders.get(j) == k + 1 else {(j, k + 1): field.one}
                for j, k in terms
            ]

            def general(vector: Sequence[E]) -> Form[E]:
                return combination(field, zip(vector, rows, strict=True))

            self._product = terms, field.multiplier(rows, general)
        return self._product[1]

    def cancel(self, form: Form[E], term: Term) -> Form[E]:
        """Return the form without a term that a pivot divides, by one row operation."""
        tick()
        field, multiples = self.ring.field, self._multiples[term[0]]
        k = term[1] - self.orders[term[0]]
        while len(multiples) <= k:
            multiples.append(stepped(self.ring, multiples[-1]))
        return combination(field, [(field.one, form), (-form[term], multiples[k])])
