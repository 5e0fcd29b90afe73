"""Sparse linear forms: the rows of a system, and the vectors derived from them.

A form {(j, k): c} is the sum of the terms c·θ^k(y_j), with no zero c. The key CONSTANT
holds the term that has no unknown. Functions here never change their arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Generic

from .fields import E, Field

if TYPE_CHECKING:
    from .polynomial import OrePolynomial
    from .ring import OreRing

Term = tuple[int, int]
Form = dict[Term, E]
CONSTANT: Term = (-1, 0)


def from_operators(operators: Iterable[OrePolynomial[E]], first_column: int = 0) -> Form[E]:
    """Return the form Σ operators[j]·y_(first_column + j)."""
    return {
        (j, k): c
        for j, operator in enumerate(operators, first_column)
        for k, c in enumerate(operator.coefficients)
        if c
    }


def operator_on(ring: OreRing[E], form: Form[E], column: int) -> OrePolynomial[E]:
    """Return the operator that the form applies to one unknown."""
    order = max((k for j, k in form if j == column), default=-1)
    return ring.polynomial(form.get((column, k), ring.field.zero) for k in range(order + 1))


def scaled(factor: E, form: Form[E]) -> Form[E]:
    """Return factor·form."""
    return {term: factor * c for term, c in form.items()} if factor else {}


def combination(field: Field[E], parts: Iterable[tuple[E, Form[E]]]) -> Form[E]:
    """Return the sum of coefficient·form over the parts."""
    products: dict[Term, list[tuple[E, E]]] = {}
    for factor, form in parts:
        if factor:
            for term, c in form.items():
                products.setdefault(term, []).append((factor, c))
    return {term: c for term, pairs in products.items() if (c := field.dot(pairs))}


def difference(field: Field[E], first: Form[E], second: Form[E]) -> Form[E]:
    """Return first − second."""
    return combination(field, [(field.one, first), (-field.one, second)])


def stepped(ring: OreRing[E], form: Form[E]) -> Form[E]:
    """Return θ(form)."""
    result: Form[E] = {}
    for term, c in form.items():
        if term == CONSTANT:
            result[term] = ring.theta(c)
            continue
        j, k = term
        for target, part in zip([(j, k + 1), term], ring.sigma_and_delta(c), strict=True):
            result[target] = result[target] + part if target in result else part
    return {term: c for term, c in result.items() if c}


class Substitution(Generic[E]):
    """Replaces each y_j by the form images[j], and so θ^k(y_j) by θ^k of that form.

    `step` is θ on the images: `stepped`, or the step of a `Quotient` to keep them reduced.
    """

    def __init__(
        self, field: Field[E], images: Sequence[Form[E]], step: Callable[[Form[E]], Form[E]]
    ) -> None:
        self._field, self._step = field, step
        self._powers = [[image] for image in images]

    def __call__(self, form: Form[E]) -> Form[E]:
        return combination(self._field, ((c, self._image(term)) for term, c in form.items()))

    def _image(self, term: Term) -> Form[E]:
        if term == CONSTANT:
            return {CONSTANT: self._field.one}
        j, k = term
        powers = self._powers[j]
        while len(powers) <= k:
            powers.append(self._step(powers[-1]))
        return powers[k]
