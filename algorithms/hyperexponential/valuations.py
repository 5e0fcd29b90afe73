"""How the valuations of a solution can grow along the orbits of a shift or a q-shift.

Let σy = A·y, and let v_j be the valuation of y at σ^j(p). It changes only where A or A⁻¹ has a
pole, and by no more than their products allow (van Hoeij, J. Pure Appl. Algebra 139, 1999).
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Generic, NamedTuple

from ...core import dense
from ...core.certificates import divisor_of, indices_of, is_shift, orbits, valuation
from ...core.dense import Matrix, Rows
from ...core.fields import E
from ...core.ring import OreRing
from .places import Place

# Products are taken across gaps up to this length. Over a longer one, bounds are added.
# At a rational point a loose bound costs less than a long product, so no gap is crossed there.
_LONGEST_GAP = 6


class Growth(NamedTuple):
    """Lower bounds for v before each singular offset j, and after the last.

    `down` holds if v is 0 after the last offset, and `up` if it is 0 before the first.
    """

    offsets: list[int]
    down: list[int]
    up: list[int]

    def steps(self) -> Iterator[list[tuple[int, int]]]:
        """Yield, for each possible growth, the powers of σ^j(p) in the certificate of the bound."""
        for growth in range(self.down[0], 1 - self.up[-1]):
            v = [max(a, growth + b) for a, b in zip(self.down, self.up, strict=True)]
            yield [(j, v[k] - v[k + 1]) for k, j in enumerate(self.offsets) if v[k] != v[k + 1]]


class _Fraction(NamedTuple, Generic[E]):
    numerator: Matrix[E]
    poles: dict[E, int]


def finite_places(ring: OreRing[E], A: Rows[E], inverse: Rows[E]) -> list[Place[E]]:
    """Return a place for each orbit that holds a pole of A or of its inverse."""
    forward, backward = _fraction(ring, A), _fraction(ring, inverse)
    singular = [p for p in forward.poles | backward.poles if p != ring.x or is_shift(ring)]
    places = []
    for p, members in orbits(ring, singular):
        offsets = sorted(members)
        down = _bounds(ring, forward, {j: members[j] for j in reversed(offsets)})
        up = _bounds(ring, backward, {j: members[j] for j in offsets})
        places.append(Place(p, bounds=Growth(offsets, down[::-1], up)))
    return places


def _fraction(ring: OreRing[E], A: Rows[E]) -> _Fraction[E]:
    field, n = ring.field, len(A)
    entries, denominator = field.over_common_denominator(dense.flattened(A))
    return _Fraction(
        dense.reshaped(tuple(entries), n), divisor_of(field, denominator, ring.variable)
    )


def _bounds(ring: OreRing[E], A: _Fraction[E], members: dict[int, E]) -> list[int]:
    """Return the valuation at σ^j(p) of A·σ(A)·σ²(A)···, or the like with σ⁻¹, for each j in turn."""
    field, n, offsets = ring.field, len(A.numerator), list(members)
    bounds, product = [0], A.numerator
    reach = _LONGEST_GAP if field.degree(members[offsets[0]], ring.variable) > 1 else 1
    for last, j in zip([None, *offsets], offsets, strict=False):
        bounds.append(bounds[-1] - A.poles.get(members[j], 0))
        if last is None or abs(j - last) > reach:
            product = A.numerator
        else:
            shift = partial(indices_of(ring).shift, k=1 if j > last else -1)
            for _ in range(abs(j - last)):
                product = dense.product(field, A.numerator, dense.entrywise(shift, product))
        entries, scale = field.primitive(dense.flattened(product))
        product = dense.reshaped(tuple(entries), n)
        bounds[-1] -= valuation(field, scale, members[j])
    return bounds
