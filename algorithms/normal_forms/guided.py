"""The Popov form from the least linearisation that holds it.

A `Survey` names the pivots and the multiples. One linear system, with entries as small as
the matrix's own, then gives the transformation, and one product gives the form. This is
the plan of Khochtali's Section 6.1, with the actual order of the transformation in place
of its bound, and for any shape and rank.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic

from ...core.echelon import Echelon
from ...core.fields import E
from ...core.forms import Form, Term, scaled
from ...core.leading import column_leading, column_orders
from ...core.matrix import OreMatrix
from ...core.normal_forms import Shift, Weights
from ...core.row_basis import shifted_order
from ...core.transforms import row_basis
from .multiples import Multiple, Multiples, weights_of
from .parts import relations_by_parts
from .survey import Survey, UnluckyError, with_luck

Basis = tuple[list[Form[E]], Callable[[], Weights[E]]]
"""The nonzero rows of a form, and a function that returns its transformation."""


def popov_basis(matrix: OreMatrix[E], shift: Shift) -> Basis[E]:
    """Return the Popov form. The work grows with the spread of the shift."""
    return _Guided(matrix, shift).basis(with_kernel=False)


class _Guided(Generic[E]):
    def __init__(self, matrix: OreMatrix[E], shift: Shift) -> None:
        self.matrix, self.shift, self.order = matrix, shift, shifted_order(shift)
        self.field, self.multiples = matrix.ring.field, Multiples(matrix)

    def basis(self, with_kernel: bool) -> Basis[E]:
        return with_luck(self.field, lambda images: self._attempt(images, with_kernel))

    def _attempt(self, images: Callable[[], Echelon[E]], with_kernel: bool) -> Basis[E]:
        survey = Survey(self.matrix, self.multiples, self.shift, images())
        dimension = self._evident_dimension(images())

        def proved(levels: list[int]) -> bool:
            orders = [k for _, k in survey.pivots]
            full = len(orders) == self.matrix.width and sum(orders) == dimension
            return full or survey.proves(levels)

        while (
            (levels := survey.needs()) is None
            or not proved(levels)
            or (with_kernel and not survey.shows_kernel())
        ):
            survey.deepen()
        taken = survey.independent(max(levels, default=-1))
        terms = {term for multiple in taken for term in self.multiples[multiple]}
        if not with_kernel and len(terms) - len(taken) <= len(survey.dependent) * len(levels):
            return self._from_echelon(taken), self._weights_anew

        orders = dict(survey.pivots)
        divisible = {(j, k) for j, k in terms if k >= orders.get(j, k + 1)}
        solutions = self.multiples.solve(taken, divisible, survey.pivots)
        if solutions is None or not proved([max(map(survey.level_of, w)) for w, _ in solutions]):
            raise UnluckyError
        kernel = self._kernel(survey)
        rows = [
            self._row(pivot, *solution, divisible)
            for pivot, solution in zip(survey.pivots, solutions, strict=True)
        ]

        def weights() -> Weights[E]:
            unscaled = self.multiples.unscaled
            return [unscaled(*s) for s in solutions], [unscaled(w, self.field.one) for w in kernel]

        return rows, weights if survey.shows_kernel() else self._weights_anew

    def _weights_anew(self) -> Weights[E]:
        return self.basis(with_kernel=True)[1]()

    def _evident_dimension(self, echelon: Echelon[E]) -> int | None:
        """Return the degree of the determinant, if the matrix is square and column reduced."""
        matrix = self.matrix
        if matrix.height == matrix.width and None not in map(echelon.add, column_leading(matrix)):
            return sum(column_orders(matrix))
        return None

    def _row(self, pivot: Term, weights: dict[Multiple, E], d: E, known: set[Term]) -> Form[E]:
        """Return a row of the form, which in the `known` terms has nothing but its pivot."""
        one = self.field.one
        row = {pivot: one} | scaled(one / d, self.multiples.combined(weights, skipped=known))
        if max(row, key=self.order) != pivot:
            raise UnluckyError
        return row

    def _kernel(self, survey: Survey[E]) -> list[dict[Multiple, E]]:
        """Return the relations of the dependent multiples."""
        if not survey.dependent:
            return []
        taken = survey.taken[: survey.taken.index(survey.dependent[-1]) + 1]
        found = relations_by_parts(self.field, [self.multiples[multiple] for multiple in taken])
        if [taken[relation.row] for relation in found] != survey.dependent:
            raise UnluckyError
        return [weights_of(relation, taken) for relation in found]

    def _from_echelon(self, taken: list[Multiple]) -> list[Form[E]]:
        """Return the form without its transformation, which can be far larger.

        This suits multiples that span nearly all their terms, as those of coprime rows do.
        """
        _, rows = self.multiples.echelon(taken, self.order)
        basis, _ = row_basis(self.matrix, rows, self.order)
        if any(map(basis.reduce, self.matrix.forms())):
            raise UnluckyError
        return [basis.reduced_row(j) for j in sorted(basis.orders)]
