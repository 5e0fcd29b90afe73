"""Refusing products too large to form. FLINT would end the process instead of raising."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, prod

from ..core.errors import LimitError
from .polynomials import Poly, Polynomials

GREATEST_DEGREE = 1_000_000
GREATEST_BITS = 2**29
_SURELY_SMALL = 64
_LOW_DEGREE = 500


def check(ring: Polynomials, powers: Sequence[tuple[Poly, Poly, int]]) -> None:
    """Raise LimitError unless a product of powers (top/bottom)^k is surely within the limits."""
    if any(k > GREATEST_DEGREE for _, _, k in powers):
        raise LimitError(f"an exponent passes the limit of {GREATEST_DEGREE:,}")
    total = sum(k * max(*ring.degrees(top), *ring.degrees(bottom)) for top, bottom, k in powers)
    lengths = (len(top) + len(bottom) for top, bottom, _ in powers)
    if (
        total <= _LOW_DEGREE
        and all(k <= 1 for _, _, k in powers)
        and prod(lengths) <= _SURELY_SMALL
    ):
        return
    degrees, terms, bits = [0] * ring.count, 1, 0
    for poly, k in (
        (poly, k) for *parts, k in powers for poly in parts if poly != ring.one and poly
    ):
        degrees = [d + k * e for d, e in zip(degrees, ring.degrees(poly), strict=True)]
        if max(degrees) > GREATEST_DEGREE:
            raise LimitError(f"the degree {max(degrees):,} passes the limit of {GREATEST_DEGREE:,}")
        length = sum(1 for _ in ring.terms(poly)) if k > 1 else len(poly)
        terms *= comb(length + k - 1, k) if min(length - 1, k) < _SURELY_SMALL else GREATEST_BITS
        bits += k * (ring.bits(poly) + (length - 1).bit_length() - 1)
    # Cancelling makes short polynomials dense, as in (x^n - 1)/(x - 1).
    may_cancel = total > _LOW_DEGREE and any(len(bottom) > 1 for _, bottom, _ in powers)
    dense = prod(d + 1 for d in degrees)
    terms = dense if may_cancel else min(terms, dense)
    if terms * (64 + (ring.characteristic.bit_length() or bits)) > GREATEST_BITS:
        raise LimitError(f"the expanded result could pass the limit of {GREATEST_BITS >> 23} MB")
