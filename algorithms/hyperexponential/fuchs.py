"""Combining one choice at every place, so that Fuchs's relation can hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import lcm, prod

from ...core.control import tick
from ...core.errors import LimitError
from ...core.fields import E
from .places import Equation, Place

_LARGEST_TABLE = 2**19


def combinations(equation: Equation[E], places: Sequence[Place[E]]) -> Iterator[tuple[int, ...]]:
    """Yield the number of a choice for each place, leaving out what cannot be a solution.

    The degrees must add up to 0, and the weights to an integer that is not positive. The places
    are split in two halves, whose sums meet in a table.
    """
    try:
        weights = [[equation.weight(c.exponent) for c in place.choices] for place in places]
    except ZeroDivisionError:
        weights = [[Fraction(0)] * len(place.choices) for place in places]
    unit = lcm(*(w.denominator for row in weights for w in row))
    values = [
        [(choice.degree, int(w * unit)) for choice, w in zip(place.choices, row, strict=True)]
        for place, row in zip(places, weights, strict=True)
    ]
    sizes = list(map(len, values))
    cut = min(range(len(sizes) + 1), key=lambda k: max(prod(sizes[:k]), prod(sizes[k:])))
    if prod(sizes[cut:]) > _LARGEST_TABLE:
        raise LimitError(f"the local exponents combine in {prod(sizes):,} ways, which is too many")

    def sums(rows: list[list[tuple[int, int]]]) -> Iterator[tuple[tuple[int, ...], int, int]]:
        for numbers in product(*(range(len(row)) for row in rows)):
            tick()
            chosen = [row[k] for row, k in zip(rows, numbers, strict=True)]
            yield numbers, sum(d for d, _ in chosen), sum(w for _, w in chosen)

    table: dict[tuple[int, int], list[tuple[tuple[int, ...], int]]] = {}
    for numbers, degree, weight in sums(values[cut:]):
        table.setdefault((degree, weight % unit), []).append((numbers, weight))
    for numbers, degree, weight in sums(values[:cut]):
        for others, rest in table.get((-degree, -weight % unit), ()):
            if weight + rest <= 0:
                yield numbers + others
