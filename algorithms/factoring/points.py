"""Points of a projective variety, with algebraic coordinates only where they are needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from itertools import count
from typing import Any

from ...core.certificates import divisor_of, monic
from ...core.extensions import Extension, adjoin, trivial
from ...core.fields import Field
from ...core.groebner import GroebnerBasis, MonomialOrder, graded
from ...core.laurent import LaurentAlgebra, Row, raised
from ...core.plucker import Quadric
from ...core.ring import OreRing

_SMALL_VALUES = (0, 1, -1)


def common_zero(
    field: Field[Any], x: str, size: int, quadrics: Sequence[Quadric[Any]]
) -> tuple[Extension, list[Any]] | None:
    """Return a nonzero common zero over the algebraic closure, or None if there is none.

    The coefficients are free of the symbol x, which serves to write polynomials.
    """
    for i in range(size):
        if not any((i, i) in quadric for quadric in quadrics):
            return trivial(field), [field.one if j == i else field.zero for j in range(size)]
    return next((_completed(*chart) for chart in _charts(field, x, size, quadrics)), None)


def isolated_zeros(
    field: Field[Any], x: str, size: int, quadrics: Sequence[Quadric[Any]]
) -> list[tuple[Extension, list[Any]]] | None:
    """Return all common zeros up to scaling and conjugacy, or None if they are infinitely many."""
    if len(quadrics) < size - 1:
        return None
    waiting = [(trivial(field), *chart) for chart in _charts(field, x, size, quadrics)]
    zeros = []
    while waiting:
        extension, ideal, point = waiting.pop(0)
        if (i := len(point)) == size:
            zeros.append((extension, point))
        elif not (polynomial := ideal.eliminant(i)):
            return None
        else:
            for p in divisor_of(ideal.field, polynomial, x):
                step = adjoin(ideal.field, monic(ideal.field, p, x))
                longer = [*map(step.embed, point), step.root]
                waiting.append((extension.then(step), ideal.over(step).where(i, step.root), longer))
    return zeros


def _charts(
    field: Field[Any], x: str, size: int, quadrics: Sequence[Quadric[Any]]
) -> Iterator[tuple[_Ideal, list[Any]]]:
    """Yield each start 0, …, 0, 1 that a zero has, with the ideal of those zeros."""
    origin = (0,) * size
    rows = [{(0, raised(raised(origin, a), b)): c for (a, b), c in q.items()} for q in quadrics]
    ideal = _Ideal(field, x, size, rows)
    for i in range(size):
        if (chart := ideal.where(i, field.one)).is_proper():
            yield chart, [field.zero] * i + [field.one]
        ideal = ideal.where(i, field.zero)


def _completed(ideal: _Ideal, point: list[Any]) -> tuple[Extension, list[Any]]:
    """Give the other coordinates their values in turn.

    A coordinate takes either the roots of a polynomial, or all but finitely many values.
    """
    extension = trivial(ideal.field)
    for i in range(len(point), ideal.size):
        field = ideal.field
        for k in count():
            if k == len(_SMALL_VALUES) and (polynomial := ideal.eliminant(i)):
                step = adjoin(
                    field, monic(field, next(iter(divisor_of(field, polynomial, ideal.x))), ideal.x)
                )
                extension, point, value = extension.then(step), [*map(step.embed, point)], step.root
                smaller = ideal.over(step).where(i, value)
                break
            value = field.integer(_SMALL_VALUES[k] if k < len(_SMALL_VALUES) else k - 1)
            if (smaller := ideal.where(i, value)).is_proper():
                break
        ideal, point = smaller, [*point, value]
    return extension, point


class _Ideal:
    """An ideal of commutative polynomials, written as shifts that act on no coefficient."""

    def __init__(self, field: Field[Any], x: str, size: int, rows: Sequence[Row[Any]]) -> None:
        self.field, self.x, self.size, self.rows = field, x, size, rows
        steps = (field.symbol(x) + field.integer(i + 1) for i in range(size))
        rings = tuple(OreRing(field, x, step, field.zero, field.one) for step in steps)
        self._algebra = LaurentAlgebra(rings, tuple(f"c{i}" for i in range(size)))

    def _basis(self, order: MonomialOrder = graded) -> list[Row[Any]]:
        return GroebnerBasis(self._algebra, 1, self.rows, laurent=False, order=order).rows()

    def where(self, i: int, value: Any) -> _Ideal:
        """Return the ideal with a value for one coordinate."""
        origin, smaller = self._algebra.origin, copy(self)
        equation = {(0, raised(origin, i)): self.field.one} | (
            {(0, origin): -value} if value else {}
        )
        smaller.rows = [equation, *self.rows]
        smaller.rows = smaller._basis()
        return smaller

    def is_proper(self) -> bool:
        """Return whether an ideal that `where` made has a zero."""
        return any(any(powers) for _, powers in self.rows[0])

    def over(self, step: Extension) -> _Ideal:
        """Return the ideal over a larger field."""
        rows = [{monomial: step.embed(c) for monomial, c in row.items()} for row in self.rows]
        return _Ideal(step.field, self.x, self.size, rows)

    def eliminant(self, i: int) -> Any:
        """Return the least polynomial in one coordinate alone, written in x, or zero."""
        least = self._basis(lambda m: (sum(m[1]) - m[1][i], *graded(m)))[0]
        if any(sum(powers) > powers[i] for _, powers in least):
            return self.field.zero
        x = self.field.symbol(self.x)
        return self.field.sum(c * x ** powers[i] for (_, powers), c in least.items())
