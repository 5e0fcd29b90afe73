"""The relations among rows of rational functions, by modular images.

One image shows which rows are independent, and proves that they are. The other rows are
expressed by them: modulo a prime in `interpolation`, over the integers in `lifting`.
Those steps prove their results, so bad luck can only cost another attempt.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ...core.control import tick
from ...core.errors import DeclinedError
from ...core.fields import Relation
from ...core.sampled_span import SampledSpan
from ..flint_polynomials import FlintPolynomials
from ..rational_function import RationalFunction as F
from .images import Images, first_image
from .interpolation import UnluckyError
from .kernels import GREATEST_PRIME
from .lifting import lifted, primes
from .packed_matrix import PackedMatrix
from .words import unpacked
from .workers import Workers

if TYPE_CHECKING:
    from ..flint_field import FlintField

_ATTEMPTS = 6
_WORDS_WORTH_THREADS = 3000


def relations(field: FlintField, rows: Sequence[Sequence[F]]) -> list[Relation[F]]:
    """See `Solving.relations`."""
    if field.characteristic >= GREATEST_PRIME:
        raise DeclinedError("the characteristic does not fit a machine word")
    polynomials, scales = [], []
    for number, row in enumerate(rows):
        tick("clearing denominators", number, len(rows))
        entries, scale = field.primitive(row)
        polynomials.append(entries)
        scales.append(scale)
    columns = [
        field.primitive(column)[0] for column in zip(*polynomials, strict=True) if any(column)
    ]
    for seed in range(_ATTEMPTS):
        with suppress(UnluckyError):
            found = _attempt(field, columns, len(rows), seed)
            return [_rescaled(field, number, weights, scales) for number, weights in found.items()]
    raise DeclinedError(f"the modular solver met unlucky points {_ATTEMPTS} times")


def _attempt(
    field: FlintField, columns: list[list[F]], count: int, seed: int
) -> dict[int, dict[int, F]]:
    """Return the polynomial weights of a relation for each dependent row."""
    span = SampledSpan(field, seed)
    independent = [
        i for i in range(count) if span.add({j: c[i] for j, c in enumerate(columns) if c[i]})
    ]
    dependent = sorted(set(range(count)) - set(independent))
    if not dependent or not columns:
        return {i: {i: field.one} for i in dependent}
    if not independent:
        raise UnluckyError
    order = [*span.pivots, *sorted(set(range(len(columns))) - set(span.pivots))]
    transposed = [[columns[j][i].top for i in independent + dependent] for j in order]
    denominator, *numerators = _solution(field, transposed, len(independent), seed)
    found = {}
    for place, number in enumerate(dependent):
        part = numerators[place * len(independent) : (place + 1) * len(independent)]
        weights = {i: w for i, w in zip(independent, part, strict=True) if w}
        if not denominator or max(weights, default=-1) > number:
            raise UnluckyError
        found[number] = weights | {number: denominator}
    return found


def _solution(field: FlintField, rows: Sequence[Sequence[object]], rank: int, seed: int) -> list[F]:
    ring = field.polynomials
    assert isinstance(ring, FlintPolynomials)
    matrix = PackedMatrix.of(ring, rows, rank)
    supply = primes(seed)
    p = field.characteristic or next(supply)
    with Workers(worthwhile=matrix.sizes[-1] > _WORDS_WORTH_THREADS) as workers:
        image, plan = first_image(matrix, p, seed, workers)
        if field.characteristic:
            values = unpacked(image).tolist()
        else:
            values = lifted(Images(matrix, plan, seed), (p, image), supply, workers)
    lengths = [level.length for level in plan]
    return [field.polynomial(a) for a in matrix.polynomials(ring, values, lengths)]


def _rescaled(
    field: FlintField, number: int, weights: dict[int, F], scales: Sequence[F]
) -> Relation[F]:
    """Return the relation among the rows as they were given."""
    tick("removing common factors")
    factors, _ = field.primitive(scales[i] for i in weights)
    products = (
        w if f == field.one else w * f for w, f in zip(weights.values(), factors, strict=True)
    )
    return Relation(number, dict(zip(weights, field.primitive(products)[0], strict=True)))
