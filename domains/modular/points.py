"""Seeded points modulo a prime, in an order that lets the kernel use Fourier transforms."""

from __future__ import annotations

from functools import lru_cache
from random import Random

from ...core.errors import DeclinedError
from .words import WORD, packed

COSET = 64
"""Points come in cosets of the roots of unity of this order, as far as the prime has them."""


class Points:
    """A sequence of distinct nonzero points.

    They run a, −a, b, −b, …, and so do a², b², …, as long as the cosets allow.
    """

    def __init__(self, p: int, seed: str) -> None:
        self._p, self._random, self._roots = p, Random(seed), _roots_of_unity(p)
        self._drawn, self._cosets = b"", set[int]()

    def take(self, start: int, stop: int) -> bytes:
        """Return the points with these numbers."""
        p, order, fresh = self._p, len(self._roots), list[int]()
        if stop >= p:
            raise DeclinedError(f"characteristic {p} has too few points for this problem")
        while len(self._cosets) * order < stop:
            a = self._random.randrange(1, p)
            if (name := pow(a, order, p)) not in self._cosets:
                self._cosets.add(name)
                fresh += (a * root % p for root in self._roots)
        if fresh:
            self._drawn += packed(fresh)
        return self._drawn[start * WORD : stop * WORD]


def rounded(count: int) -> int:
    """Return a slightly larger number of points, which can be halved more often."""
    unit = min(COSET, 1 << (count // 24).bit_length())
    return -(-count // unit) * unit


@lru_cache(maxsize=16)
def _roots_of_unity(p: int) -> list[int]:
    """Return the roots of the largest order that divides COSET and p − 1, in bit-reversed order."""
    roots = [1]
    if p > 2:
        nonsquare = next(a for a in range(2, p) if pow(a, p // 2, p) != 1)
        while len(roots) < COSET and (p - 1) % (2 * len(roots)) == 0:
            step = pow(nonsquare, (p - 1) // (2 * len(roots)), p)
            roots += [root * step % p for root in roots]
    return roots
