"""The relations among rows of rational functions, by modular images.

One image shows which rows are independent, and proves that they are. The other rows are
expressed by them: modulo a prime in `interpolation`, over the integers in `lifting`.
Those steps prove their results, so bad luck can only cost another attempt.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import TYPE_CHECKING

from ...core.control import tick
from ...core.errors import DeclinedError
from ...core.fields import Relation
from ...core.sampled_span import SampledSpan
from ..flint_polynomials import FlintPolynomials
from ..polynomials import Poly
from ..rational_function import RationalFunction as F
from .images import Images, first_image
from .interpolation import UnluckyError
from .kernels import GREATEST_PRIME
from .lifting import lifted, primes
from .packed_matrix import PackedMatrix
from .solution import Solution
from .workers import Workers

if TYPE_CHECKING:
    from ..flint_field import FlintField

_ATTEMPTS = 6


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
            return _attempt(field, columns, scales, seed)
    raise DeclinedError(f"the modular solver met unlucky points {_ATTEMPTS} times")


def _attempt(
    field: FlintField, columns: list[list[F]], scales: list[F], seed: int
) -> list[Relation[F]]:
    """Return the relations among the given rows; row i of `columns` is scales[i] times one."""
    span, numbers = SampledSpan(field, seed), range(len(scales))
    independent = [i for i in numbers if span.add({j: c[i] for j, c in enumerate(columns) if c[i]})]
    dependent, rank = sorted(set(numbers) - set(independent)), len(independent)
    if not dependent or not columns:
        return [Relation(i, {i: field.one}) for i in dependent]
    if not independent:
        raise UnluckyError
    order = [*span.pivots, *sorted(set(range(len(columns))) - set(span.pivots))]
    transposed = [[columns[j][i].top for i in independent + dependent] for j in order]
    scales = field.primitive(scales)[0]
    shared = field.content(scales[i] for i in dependent)
    solution, is_primitive = _solution(
        field, transposed, [*(scales[i] for i in independent), shared], seed
    )
    is_primitive = is_primitive and len(dependent) == 1 and solution.is_coprime()
    if is_primitive:
        solution.normalize()
    denominator, *numerators = solution.elements(deferred=is_primitive)
    found = []
    for place, number in enumerate(dependent):
        tick("removing common factors", place, len(dependent))
        part = numerators[place * rank : (place + 1) * rank]
        weights = {i: w for i, w in zip(independent, part, strict=True) if w}
        if not denominator or max(weights, default=-1) > number:
            raise UnluckyError
        if is_primitive:
            return [Relation(number, weights | {number: denominator})]
        weights[number] = denominator * field.quotient(scales[number], shared)
        found.append(
            Relation(number, dict(zip(weights, field.primitive(weights.values())[0], strict=True)))
        )
    return found


def _solution(
    field: FlintField, rows: list[list[Poly]], scales: list[F], seed: int
) -> tuple[Solution, bool]:
    """Solve the `PackedMatrix` of these rows and scales, and say if no integer divides the answer."""
    ring = field.polynomials
    assert isinstance(ring, FlintPolynomials)
    multiple = reduce(field.lcm, sorted(scales, key=field.size, reverse=True))
    matrix = PackedMatrix.of(ring, rows, [scale.top for scale in scales], multiple.top)
    supply = primes(seed)
    p = field.characteristic or next(supply)
    with Workers(matrix) as workers:
        image, plan = first_image(matrix, p, seed, workers)
        if not field.characteristic:
            return lifted(field, Images(matrix, plan, seed), (p, image), supply, workers)
    return Solution(field, matrix.symbols, [level.length for level in plan], {p: image}, [1]), True
