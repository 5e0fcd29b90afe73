"""From images modulo primes to integers, stopping as soon as the answer is proved.

The lifted vector C is a multiple of an image modulo each prime, so G·C vanishes modulo
their product M. It is accepted only if the heights of G and C show that |G·C| < M.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import gcd, prod
from operator import mul
from typing import TYPE_CHECKING

import flint

from ...core.control import tick
from ...core.errors import DeclinedError
from .images import Images
from .interpolation import UnluckyError
from .kernels import kernel
from .points import COSET
from .solution import Solution
from .words import WORD, multipliers, unpacked
from .workers import Workers

if TYPE_CHECKING:
    from ..fraction_field import FractionField

_PRIME_BITS = 50
_MOST_PRIMES = 16000
_MARGIN_BITS = 32
_COMBINATIONS = 8
_GROWTH = 1.08
_MOST_FAILURES = 4
_MULTIPLIER_BITS = 16


def primes(seed: int) -> Iterator[int]:
    """Yield word-size primes, different ones for each seed."""
    candidates = count(2**_PRIME_BITS + 1 - (seed << 32) - COSET, -COSET)
    return (n for n in candidates if flint.fmpz(n).is_prime())


def lifted(
    field: FractionField,
    images: Images,
    first: tuple[int, bytes],
    more: Iterator[int],
    workers: Workers,
) -> tuple[Solution, bool]:
    """Return an integer solution, and whether its integers are proved to be coprime."""
    matrix, shape = images.matrix, images.plan[-1]
    residues, lengths = _Residues(images), [level.length for level in images.plan]
    residues.add(*first)
    # A combination of the entries is known exactly if they leave this much room.
    room = max(matrix.norm_bits, _MULTIPLIER_BITS + shape.width.bit_length() + 1)
    # Twice Hadamard's bound, with room for Mignotte's on a factor: past it, something is amiss.
    enough = 3 * (room * (matrix.rank + 1) + sum(matrix.minor_degrees)) // _PRIME_BITS + 20
    due, unlucky, failures, expected = 1, 0, 0, None
    source = workers.map(images, ((p,) for p in more))
    while (have := len(residues.images)) <= min(enough, _MOST_PRIMES):
        tick("solving modulo primes", have, expected)
        if expected is None and have >= due:
            due = int(have * _GROWTH) + 1
            if (bits := residues.guess(raw=not shape.scaled)) is not None:
                expected = (bits + room) // _PRIME_BITS + 1
        if expected is not None and have >= expected:
            tick("proving the answer")
            scales = residues.scales()
            solution = Solution(field, matrix.symbols, lengths, residues.images, scales)
            if solution.is_small(room):
                return solution, gcd(*residues.combinations(scales)) == 1
            if (failures := failures + 1) > _MOST_FAILURES:
                raise UnluckyError
            expected = None
            residues.reseed()
        (p,), image = next(source)
        if unpacked(image)[shape.lead]:
            residues.add(p, image)
        elif (unlucky := unlucky + 1) > have + 2:
            raise UnluckyError
    raise DeclinedError("the integers are too long for the modular solver")


class _Residues:
    """The images so far. A few random combinations of their entries stand in for them all."""

    def __init__(self, images: Images) -> None:
        self._shape, self._seed = images.plan[-1], images.seed
        self.images: dict[int, bytes] = {}
        self._combined: list[list[int]] = []
        self._by_lead, self._factor = False, Fraction(1)

    def add(self, p: int, image: bytes) -> None:
        self.images[p] = image
        self._combined.append(self._projected(p, image))

    def reseed(self) -> None:
        """Take other combinations."""
        self._seed += 1000
        self._combined = [self._projected(*pair) for pair in self.images.items()]

    def _projected(self, p: int, image: bytes) -> list[int]:
        width = self._shape.width
        pool = multipliers(width + _COMBINATIONS, min(p, 2**_MULTIPLIER_BITS), self._seed)
        return [
            unpacked(kernel.project(image, pool[i * WORD : (i + width) * WORD], p))[0]
            for i in range(_COMBINATIONS)
        ]

    def scales(self) -> list[int]:
        """Return the number by which each image is multiplied, as far as it is guessed."""
        top, bottom, lead = self._factor.numerator, self._factor.denominator, self._shape.lead
        return [
            top * pow(bottom * (unpacked(image)[lead] if self._by_lead else 1), -1, p) % p
            for p, image in self.images.items()
        ]

    def combinations(self, scales: Sequence[int]) -> Iterator[int]:
        """Yield the scaled combinations, as integers of least size."""
        modulus = prod(self.images)
        weights = [
            (cofactor := modulus // p) * (scale * pow(cofactor % p, -1, p) % p)
            for p, scale in zip(self.images, scales, strict=True)
        ]
        for residues in zip(*self._combined, strict=True):
            yield (sum(map(mul, weights, residues)) + modulus // 2) % modulus - modulus // 2

    def guess(self, raw: bool) -> int | None:
        """Find the scale that makes the entries coprime integers; return their bits, if that shows.

        Images that are `raw` have the scale of Cramer's rule, and may be integers as they are.
        """
        modulus = prod(self.images)
        self._by_lead, self._factor = False, Fraction(1)
        if not raw or abs(next(self.combinations(self.scales()))) << _MARGIN_BITS > modulus:
            self._by_lead, common = True, 1
            for value in self.combinations(self.scales()):
                if (more := _denominator(value * common, modulus)) is None:
                    return None
                common *= more
            self._factor = Fraction(common)
        values = list(self.combinations(self.scales()))
        divisor = gcd(*values)
        if gcd(divisor, modulus) != 1:
            return None
        self._factor /= divisor
        return (max(map(abs, values)) // divisor).bit_length()


def _denominator(value: int, modulus: int) -> int | None:
    """Return the denominator of a small fraction ≡ value, which a huge quotient betrays (Monagan)."""
    old, new, before, cofactor = modulus, value % modulus, 0, 1
    while new:
        quotient, remainder = divmod(old, new)
        if quotient >> _MARGIN_BITS:
            break
        old, new, before, cofactor = new, remainder, cofactor, before - quotient * cofactor
    else:
        return 1 if old == modulus else None
    return abs(cofactor) if gcd(cofactor, modulus) == 1 else None
