"""From images modulo primes to integers, stopping as soon as the answer is proved.

The lifted vector C is a multiple of an image modulo each prime, so G·C vanishes modulo
their product M. It is accepted only if the heights of G and C show that |G·C| < M.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import gcd, prod

import flint

from ...core.control import tick
from ...core.errors import DeclinedError
from .images import Images
from .interpolation import UnluckyError
from .kernels import kernel
from .points import COSET
from .words import WORD, multipliers, packed, unpacked
from .workers import Workers

_PRIME_BITS = 50
_MOST_PRIMES = 16000
_MARGIN_BITS = 32
_COMBINATIONS = 8
_GROWTH = 1.08
_MOST_FAILURES = 4
_ENTRIES_A_TASK = 4096


def primes(seed: int) -> Iterator[int]:
    """Yield word-size primes, different ones for each seed."""
    candidates = count(2**_PRIME_BITS + 1 - (seed << 32) - COSET, -COSET)
    return (n for n in candidates if flint.fmpz(n).is_prime())


def lifted(
    images: Images, first: tuple[int, bytes], more: Iterator[int], workers: Workers
) -> dict[int, int]:
    """Return an integer solution as {position: coefficient}, from its first image and further primes."""
    residues, shape = _Residues(images), images.plan[-1]
    residues.add(*first)
    due, unlucky, failures = 1, 0, 0
    source = workers.keyed_map(images, ((p,) for p in more))
    while True:
        tick("solving modulo primes", len(residues.primes), residues.expected)
        if len(residues.primes) >= due:
            due = int(len(residues.primes) * _GROWTH) + 1
            residues.guess(raw=not shape.scaled)
        if residues.expected and len(residues.primes) >= residues.expected:
            if (values := residues.proved(workers)) is not None:
                return values
            if (failures := failures + 1) > _MOST_FAILURES:
                raise UnluckyError
        (p,), image = next(source)
        if unpacked(image)[shape.lead]:
            residues.add(p, image)
        elif (unlucky := unlucky + 1) > len(residues.primes) + 2:
            raise UnluckyError
        if len(residues.primes) > min(_MOST_PRIMES, residues.enough):
            raise DeclinedError("the integers are too long for the modular solver")


class _Residues:
    """The images so far. One random combination of their entries shows when there are enough."""

    def __init__(self, images: Images) -> None:
        self._matrix, self._shape, self._seed = images.matrix, images.plan[-1], images.seed
        self.primes: list[int] = []
        self._images: list[bytes] = []
        self._combined: list[int] = []
        self._denominator: int | None = None
        self.expected: int | None = None
        # Twice Hadamard's bound, and room for Mignotte's on a factor: past it, something is amiss.
        bits = self._matrix.norm_bits * (self._matrix.rank + 1) + sum(self._matrix.minor_degrees)
        self.enough = 3 * bits // _PRIME_BITS + 20

    def add(self, p: int, image: bytes) -> None:
        self.primes.append(p)
        self._images.append(image)
        self._combined.append(self._combination(image, p, 0))

    def _combination(self, image: bytes, p: int, number: int) -> int:
        pool = multipliers(
            self._shape.width + _COMBINATIONS * (_MOST_FAILURES + 1), min(p, 2**16), self._seed
        )
        window = pool[number * WORD : (number + self._shape.width) * WORD]
        return unpacked(kernel.project(image, window, p))[0]

    def _scales(self, denominator: int | None) -> list[int]:
        """Return the factors that give each image this lead; None leaves them as they are."""
        if denominator is None:
            return [1] * len(self.primes)
        leads = (unpacked(image)[self._shape.lead] for image in self._images)
        return [
            denominator * pow(lead, -1, p) % p for lead, p in zip(leads, self.primes, strict=True)
        ]

    def _integer(self, values: Sequence[int], denominator: int | None) -> tuple[int, int]:
        """Return the integer of least size with these scaled residues, and the modulus."""
        value, modulus = 0, 1
        for residue, scale, p in zip(values, self._scales(denominator), self.primes, strict=True):
            value += (residue * scale - value % p) * pow(modulus % p, -1, p) % p * modulus
            modulus *= p
        return (value - modulus if 2 * value > modulus else value), modulus

    def guess(self, raw: bool) -> None:
        """Set `expected`, the number of primes that should give a proof, once it shows."""
        if self.expected:
            return
        self._denominator = None
        value, modulus = self._integer(self._combined, None)
        if not raw or value.bit_length() + _MARGIN_BITS > modulus.bit_length():
            self._denominator = _denominator(*self._integer(self._combined, 1))
            if self._denominator is None:
                return
            # A combination may cancel a small prime by chance; several will not all do so.
            for number in range(1, _COMBINATIONS):
                shift = number + len(self.primes) % _MOST_FAILURES * _COMBINATIONS
                others = [
                    self._combination(a, p, shift)
                    for a, p in zip(self._images, self.primes, strict=True)
                ]
                self._denominator *= _denominator(*self._integer(others, self._denominator)) or 1
            value = self._integer(self._combined, self._denominator)[0]
        self.expected = (value.bit_length() + self._matrix.norm_bits) // _PRIME_BITS + 1

    def proved(self, workers: Workers) -> dict[int, int] | None:
        """Lift every entry, and return them if they are small enough for the proof."""
        tick("Chinese remaindering")
        self.expected, modulus, size = None, prod(self.primes), self._shape.width
        step = (modulus.bit_length() // 64 + 1) * WORD
        cofactors = [modulus // p for p in self.primes]
        scales = zip(self._scales(self._denominator), cofactors, self.primes, strict=True)
        factors = packed(scale * pow(cofactor, -1, p) % p for scale, cofactor, p in scales)
        limbs = unpacked(
            b"".join(c.to_bytes(step, "little", signed=True) for c in [*cofactors, -modulus])
        )
        table = b"".join(limbs[k :: step // WORD].tobytes() for k in range(step // WORD))
        images, moduli, read = tuple(self._images), packed(self.primes), int.from_bytes

        def lift(first: int) -> tuple[bytes, bytes, int]:
            return kernel.lift(
                images, moduli, factors, table, first, min(_ENTRIES_A_TASK, size - first)
            )

        values: dict[int, int] = {}
        for positions, part, bits in workers.local_map(lift, range(0, size, _ENTRIES_A_TASK)):
            if bits + self._matrix.norm_bits >= modulus.bit_length():
                return None
            integers = [
                read(part[i : i + step], "little", signed=True) for i in range(0, len(part), step)
            ]
            values.update(zip(unpacked(positions), integers, strict=True))
        return values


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
