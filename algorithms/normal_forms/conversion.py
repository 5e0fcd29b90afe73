"""From a basis for one order of terms to the reduced basis for another, as in FGLM.

Terms are taken in the new order, least first. The first in a column whose normal form
depends on those of earlier terms is a new pivot, and that dependence is its row. By
Cramer's rule no term of a new row has an order above the sum of the old rows' orders.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic

from ...core.control import tick
from ...core.echelon import Echelon
from ...core.fields import E, Relation
from ...core.forms import Form, Term, combination, scaled
from ...core.matrix import OreMatrix
from ...core.normal_forms import Weights
from ...core.row_basis import RowBasis, TermOrder
from ...core.transforms import beside, carried, row_basis
from .guided import Basis
from .parts import relations_by_parts
from .survey import UnluckyError, with_luck


def converted(matrix: OreMatrix[E], basis: Basis[E], old: TermOrder, new: TermOrder) -> Basis[E]:
    """Return the reduced basis for the order `new`, from a weak Popov form for `old`."""
    field, (rows, old_weights) = matrix.ring.field, basis
    remainders = _Remainders(row_basis(matrix, rows, old)[0])
    bound = sum(max(k for _, k in row) for row in rows)

    def attempt(images: Callable[[], Echelon[E]]) -> tuple[list[Term], list[Relation[E]]]:
        terms, pivots = _staircase(remainders, new, bound, images())
        found = relations_by_parts(field, [remainders[term] for term in terms])
        if [terms[relation.row] for relation in found] != pivots:
            raise UnluckyError
        return terms, sorted(found, key=lambda relation: terms[relation.row])

    def combined(relation: Relation[E], form: Callable[[Term], Form[E]]) -> Form[E]:
        tick()
        total = combination(field, ((c, form(terms[i])) for i, c in relation.coefficients.items()))
        return scaled(field.one / relation.coefficients[relation.row], total)

    def weights() -> Weights[E]:
        top, kernel = old_weights()
        # With −U beside the old rows, term − remainder is (what stands beside it)·M.
        negated = (scaled(-field.one, row) for row in top)
        pairs = [beside(*pair, matrix.width) for pair in zip(rows, negated, strict=True)]
        tracked = _Remainders(row_basis(matrix, pairs, old)[0])
        return [combined(r, lambda t: carried(tracked[t], matrix.width)) for r in found], kernel

    terms, found = with_luck(field, attempt)
    return [combined(relation, lambda term: {term: field.one}) for relation in found], weights


class _Remainders(Generic[E]):
    """The normal form of each term."""

    def __init__(self, basis: RowBasis[E]) -> None:
        self.basis = basis
        self._powers: dict[int, list[Form[E]]] = {}

    def __getitem__(self, term: Term) -> Form[E]:
        j, k = term
        powers = self._powers.setdefault(j, [self.basis.unit(j)])
        while len(powers) <= k:
            powers.append(self.basis.step(powers[-1]))
        return powers[k]


def _staircase(
    remainders: _Remainders[E], order: TermOrder, bound: int, echelon: Echelon[E]
) -> tuple[list[Term], list[Term]]:
    """Return the terms that the new rows can hold, in order, and the pivots among them."""
    terms: list[Term] = []
    pivots: list[Term] = []
    numbers: dict[Term, int] = {}
    waiting = dict.fromkeys(range(remainders.basis.width), 0)
    while len(pivots) < len(remainders.basis.orders):
        tick("changing the order of terms", len(terms))
        if not waiting:
            raise UnluckyError
        terms.append(term := min(waiting.items(), key=order))
        j, k = term
        row = {numbers.setdefault(t, len(numbers)): c for t, c in remainders[term].items()}
        del waiting[j]
        if echelon.add(row) is None:
            pivots.append(term)
        elif k < bound:
            waiting[j] = k + 1
    return terms, pivots
