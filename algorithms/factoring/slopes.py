"""The dimensions that a submodule can have, judging by the Newton polygon at infinity.

The polygon of a product of operators is made of the edges of its factors, and the polynomial
of an edge is the product of theirs. So the order of a factor is a sum of the degrees of some
irreducible factors of those polynomials.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import comb
from typing import Any, NamedTuple

from ...core.certificates import divisor_of, indices_of, is_shift, monic, orbits
from ...core.extensions import adjoin
from ...core.fields import Field
from ...core.module import Module
from ...core.ring import OreRing
from ..hyperexponential.places import hull


class Dimensions(NamedTuple):
    """What is not ruled out.

    A submodule over the module's own field has a dimension in `rational`. If there is none, a
    simple one over the algebraic closure has a dimension in `algebraic`.
    """

    rational: set[int]
    algebraic: set[int]


def possible_dimensions(module: Module[Any], equations: list[list[list[Any]]]) -> Dimensions:
    """Return the dimensions that the polygons allow, given the `least_equations` of each operator."""
    n, field = module.dimension, module.field
    rational, algebraic = set(range(1, n)), {d for d in range(1, n) if n % d == 0}
    for ring, chains in zip(module.rings, equations, strict=True):
        x, ramified = ring.variable, []
        factors: list[tuple[Any, int, bool]] = []
        for coefficients in chains:
            for polynomial, size, invariant in _edges(ring, coefficients):
                if polynomial is None:
                    ramified.append(size)
                    continue
                divisor = divisor_of(field, polynomial, x)
                alone = invariant and len(coefficients) > n
                if alone and not is_shift(ring) and not ring.sigma_is_identity:
                    alone = len(orbits(ring, divisor)) == len(divisor)
                factors += [(p, k, alone and k == 1) for p, k in divisor.items()]
        rational &= _sums(field, x, [(p, k) for p, k, _ in factors], ramified)
        if algebraic and (simple := [p for p, _, once in factors if once]):
            # The one summand that has a simple root of an edge is defined over that root's field.
            step = adjoin(field, monic(field, min(simple, key=lambda p: field.degree(p, x)), x))
            finer = [
                (part, k)
                for p, k, _ in factors
                for part in divisor_of(step.field, step.embed(p), x)
            ]
            sums = _sums(step.field, x, finer, ramified)
            algebraic = {d for d in algebraic & sums if step.degree % (n // d) == 0}
    return Dimensions(rational, algebraic)


def _sums(field: Field[Any], x: str, factors: list[tuple[Any, int]], sizes: list[int]) -> set[int]:
    sums = {0}
    for size in sizes + [field.degree(p, x) for p, k in factors for _ in range(k)]:
        sums |= {total + size for total in sums}
    return sums


def _edges(ring: OreRing[Any], coefficients: list[Any]) -> Iterator[tuple[Any, int, bool]]:
    """Yield (polynomial, 0, whether its roots are invariants) for an edge of integer slope.

    Any other edge is yielded in pieces (None, size, False), which no factor can cut.
    """
    field, x = ring.field, ring.variable
    leading = {i: field.coefficients(a, x)[-1] for i, a in enumerate(coefficients) if a}
    offset = int(ring.sigma_is_identity)
    heights = {i: offset * i - field.degree(coefficients[i], x) for i in leading}
    if ring.sigma_is_identity:
        indicial, falling = field.zero, field.one
        for i in range(len(coefficients)):
            if heights.get(i) == min(heights.values()):
                indicial = indicial + leading[i] * falling
            falling = falling * (ring.x - field.integer(i))
        yield indicial, 0, False
    q = None if ring.sigma_is_identity else indices_of(ring).q
    for slope, columns in hull(heights):
        if ring.sigma_is_identity and slope <= 0:
            continue
        if (size := slope.denominator) > 1:
            yield from [(None, size, False)] * ((columns[-1] - columns[0]) // size)
            continue
        scales = {i: q ** (int(slope) * comb(i, 2)) if q else field.one for i in columns}
        yield (
            field.sum(leading[i] * scales[i] * ring.x ** (i - columns[0]) for i in columns),
            0,
            True,
        )
