"""A solution that stays in the form of its images until someone needs more.

Printing goes from the images straight to decimal digits. For a large answer that is several
times cheaper than building flint's polynomials, and often nothing else is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, partial
from itertools import accumulate, chain, product
from math import prod
from operator import mul
from random import Random
from typing import TYPE_CHECKING, TypeVar

from flint import nmod_poly

from ...core.control import worker_count
from ...core.notation import power_text
from ..flint_polynomials import Multivariate, Univariate
from ..polynomials import Poly
from ..rational_function import Deferred, RationalFunction
from .kernels import VECTOR_PRIMES, kernel
from .words import BINARY, BINARY_BYTES, DECIMAL, WORD, digit_table, multipliers, packed, unpacked

if TYPE_CHECKING:
    from ..fraction_field import FractionField

T = TypeVar("T")
_RESIDUES_A_THREAD = 20_000


class Solution:
    """A vector of `width` polynomials, with lengths[level] powers of each of the `symbols`.

    Its coefficients are the integers of least size ≡ scale·image modulo each prime; in
    characteristic p, the residues themselves.
    """

    def __init__(
        self,
        field: FractionField,
        symbols: Sequence[int],
        lengths: Sequence[int],
        images: dict[int, bytes],
        scales: Sequence[int],
    ) -> None:
        self.field, self._symbols, self._lengths = field, symbols, lengths
        self._primes, self._images, self._scales = (
            list(images),
            tuple(images.values()),
            list(scales),
        )
        self.width = len(self._images[0]) // WORD // prod(lengths)
        self._tables: dict[int, bytes] = {}

    @cached_property
    def _positions(self) -> bytes:
        strides = accumulate([self.width, *self._lengths], mul)
        axes = [
            range(0, n * stride, stride) for n, stride in zip(self._lengths, strides, strict=False)
        ]
        return packed(map(sum, _descending(axes)))

    @cached_property
    def _names(self) -> tuple[bytes, bytes]:
        axes = [
            [f"*{power_text(self.field.symbols[s], k)}".encode() if k else b"" for k in range(n)]
            for s, n in zip(self._symbols, self._lengths, strict=True)
        ]
        names = list(map(b"".join, _descending(axes)))
        return b"".join(names), packed([0, *accumulate(map(len, names))])

    @cached_property
    def _monomials(self) -> list[tuple[int, ...]]:
        lengths = dict(zip(self._symbols, self._lengths, strict=True))
        return list(_descending([range(lengths.get(s, 1)) for s in range(len(self.field.symbols))]))

    @cached_property
    def _cofactors(self) -> list[tuple[int, int]]:
        """Each M/p, and its inverse modulo p."""
        modulus = prod(self._primes)
        return [(cofactor := modulus // p, pow(cofactor % p, -1, p)) for p in self._primes]

    def _residues(self, sign: int = 1) -> tuple[tuple[bytes, ...], bytes, bytes]:
        parts = zip(self._scales, self._cofactors, self._primes, strict=True)
        factors = packed(sign * scale * inverse % p for scale, (_, inverse), p in parts)
        return self._images, packed(self._primes), factors

    def _table(self, radix: int) -> bytes:
        if radix not in self._tables:
            modulus = prod(self._primes)
            values = [
                *(c for c, _ in self._cofactors),
                0 if self.field.characteristic else -modulus,
            ]
            self._tables[radix] = digit_table(values, radix, modulus.bit_length() + 2)
        return self._tables[radix]

    def is_small(self, bits: int) -> bool:
        """Prove, if it is clearly so, that no coefficient passes M/2^bits in size.

        M is the product of the primes. A coefficient over M is Σ u/p modulo 1, so only that
        sum's first binary places are needed; rounding spoils the last 64 of them.
        """
        places = -(-(bits + 66) // (8 * BINARY_BYTES)) * 8 * BINARY_BYTES
        table = digit_table([*((1 << places) // p for p in self._primes), 0], BINARY, places)
        shared = (*self._residues(), table)

        def longest(start: int, stop: int) -> int:
            positions = self._positions[start * WORD : stop * WORD]
            return max(kernel.lift(*shared, positions, entry)[2] for entry in range(self.width))

        return max(self._in_parts(longest)) + bits < places

    def _integers(self, positions: bytes, entry: int) -> dict[int, int]:
        """Return one entry's nonzero coefficients, keyed by the number of their position."""
        if p := self.field.characteristic:
            view, scale = unpacked(self._images[0])[entry:], self._scales[0]
            values = map(view.__getitem__, unpacked(positions))
            return {i: c * scale % p for i, c in enumerate(values) if c}
        indices, digits, _ = kernel.lift(*self._residues(), self._table(BINARY), positions, entry)
        step, read = len(digits) * WORD // max(len(indices), 1) or BINARY_BYTES, int.from_bytes
        integers = [
            read(digits[i : i + step], "little", signed=True) for i in range(0, len(digits), step)
        ]
        return dict(zip(unpacked(indices), integers, strict=True))

    def polynomial(self, entry: int) -> Poly:
        """Return one entry as flint's polynomial."""
        ring, values = self.field.polynomials, self._integers(self._positions, entry)
        if isinstance(ring, Univariate):
            return ring.dense([values.get(i, 0) for i in reversed(range(self._lengths[0]))])
        assert isinstance(ring, Multivariate)
        return ring.context.from_dict(
            dict(zip(map(self._monomials.__getitem__, values), values.values(), strict=True))
        )

    def text(self, entry: int, sign: int) -> str:
        """Return `field.text` of ± one entry."""
        shared, (names, ends) = (*self._residues(sign), self._table(DECIMAL)), self._names

        def spelled(start: int, stop: int) -> str:
            positions = self._positions[start * WORD : stop * WORD]
            return kernel.spell(
                *shared, positions, entry, names, ends[start * WORD : (stop + 1) * WORD]
            )

        first, *rest = filter(None, self._in_parts(spelled))
        joints = ((" - ", part[1:]) if part[0] == "-" else (" + ", part) for part in rest)
        return "".join([first, *chain.from_iterable(joints)])

    def _in_parts(self, work: Callable[[int, int], T]) -> list[T]:
        """Cut the positions into ranges, and work on them in threads if there is much to do."""
        count = len(self._positions) // WORD
        parts = min(worker_count(), count * len(self._primes) // _RESIDUES_A_THREAD)
        if parts < 2:
            return [work(0, count)]
        from concurrent.futures import ThreadPoolExecutor

        cuts = [count * i // parts for i in range(parts + 1)]
        with ThreadPoolExecutor(parts - 1) as threads:
            others = threads.map(work, cuts[1:-1], cuts[2:])
            return [work(0, cuts[1]), *others]

    def _is_zero(self, entry: int) -> bool:
        return not any(any(unpacked(image)[entry :: self.width]) for image in self._images)

    def normalize(self) -> None:
        """Multiply by the unit that makes the first entry normal."""
        views, p = list(map(unpacked, self._images)), self.field.characteristic
        position = next(at for at in unpacked(self._positions) if any(view[at] for view in views))
        leading = self._integers(packed([position]), 0)[0]
        unit = pow(leading, -1, p) if p else -1 if leading < 0 else 1
        self._scales = [s * unit % p for s, p in zip(self._scales, self._primes, strict=True)]

    def is_coprime(self) -> bool:
        """Prove, if one image shows it, that the entries share no factor of positive degree.

        For each symbol, the others get values. If a combination of the entries keeps the
        full degree, so does a common factor; so it would show in the gcd with a second one.
        """
        p, image, random = self._primes[0], self._images[0], Random(0)
        point = [packed([random.randrange(p)]) for _ in self._lengths]
        widths = list(accumulate([self.width, *self._lengths], mul))

        def collapsed(values: bytes, levels: range) -> bytes:
            for level in reversed(levels):
                values = kernel.evaluate(values, widths[level], point[level], p)
            return values

        for level, length in enumerate(self._lengths):
            rest = collapsed(image, range(level + 1, len(self._lengths)))
            if level:
                size = widths[level] * WORD
                parts = (rest[k * size : (k + 1) * size] for k in range(length))
                rest = b"".join(collapsed(part, range(level)) for part in parts)
            first, second = (
                nmod_poly(unpacked(kernel.project(rest, weights, p)).tolist(), p)
                for weights in (multipliers(self.width, p, seed) for seed in range(2))
            )
            if len(first) < length or first.gcd(second).degree():
                return False
        return True

    def elements(self, deferred: bool) -> list[RationalFunction]:
        """Return the entries. If `deferred`, each is built only when it is needed."""
        field = self.field
        if not deferred or self._primes[0] >= VECTOR_PRIMES:
            return [field.polynomial(self.polynomial(e)) for e in range(self.width)]
        return [
            field.zero
            if self._is_zero(e)
            else Deferred(field, cache(partial(self.polynomial, e)), partial(self.text, e))
            for e in range(self.width)
        ]


def _descending(axes: Sequence[Sequence[T]]) -> Iterable[tuple[T, ...]]:
    """Return all choices of one item an axis, in descending lexicographic order."""
    return product(*map(reversed, axes))
