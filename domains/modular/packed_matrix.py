"""A polynomial matrix in the kernel's layout, and the way back from its kernel vectors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, compress, product
from math import prod
from operator import mul

from ...core.control import tick
from ...core.errors import DeclinedError
from ..flint_polynomials import FlintPolynomials, Univariate
from ..polynomials import Poly
from .kernels import kernel
from .words import WORD, packed

_MOST_WORDS = 2**28


@dataclass(frozen=True)
class PackedMatrix:
    """A matrix G over Z[symbols] whose leading minors up to size `rank` are not zero.

    G has rank + extra columns. Level 0 is the first symbol that occurs, level 1 the next,
    and so on. Modulo a prime, G is a dense array with the outermost level first; in its
    innermost rows, entry e has the words from offsets[e] to offsets[e + 1].
    """

    rank: int
    extra: int
    symbols: tuple[int, ...]
    degrees: tuple[int, ...]
    minor_degrees: tuple[int, ...]
    """For each level, a bound on the degree of the minors of size `rank`."""
    sizes: tuple[int, ...]
    """For each level, the words of G once the levels outside it have values."""
    norm_bits: int
    """The absolute values of the coefficients in a row add up to less than 2^norm_bits."""
    offsets: bytes
    positions: bytes
    limbs: bytes

    @staticmethod
    def of(ring: FlintPolynomials, rows: Sequence[Sequence[Poly]], rank: int) -> PackedMatrix:
        """Pack a matrix. Raise DeclinedError if it is too sparse for a dense array."""
        entries, width = [a for row in rows for a in row], len(rows[0])
        tables = list(zip(*map(ring.degrees, entries), strict=True))
        symbols = tuple(s for s, table in enumerate(tables) if max(table) > 0) or (0,)
        degrees = tuple(max(tables[s]) for s in symbols)
        offsets = [0, *accumulate(d + 1 for d in tables[symbols[0]])]
        sizes = tuple(accumulate([offsets[-1], *(d + 1 for d in degrees[1:])], mul))
        if sizes[-1] > _MOST_WORDS:
            raise DeclinedError("the matrix has too many monomials for dense interpolation")
        strides = dict(zip(symbols, (1, *sizes), strict=False))
        positions, values = [], list[int]()
        for number, (a, offset) in enumerate(zip(entries, offsets, strict=False)):
            if number % width == 0:
                tick("packing rows", number // width, len(rows))
            positions.append(packed(_positions(ring, a, offset, strides)))
            values += map(int, a.coeffs())
        bits = max(max(values), -min(values)).bit_length()
        step = (bits // 64 + 1) * WORD
        return PackedMatrix(
            rank=rank,
            extra=width - rank,
            symbols=symbols,
            degrees=degrees,
            minor_degrees=tuple(_minor_degree(tables[s], width, rank) for s in symbols),
            sizes=sizes,
            norm_bits=bits + max(sum(map(len, row)) for row in rows).bit_length(),
            offsets=packed(offsets),
            positions=b"".join(positions),
            limbs=b"".join([c.to_bytes(step, "little", signed=True) for c in values]),
        )

    @property
    def solution_width(self) -> int:
        """The entries of a solution: the denominator, then `rank` for each extra column."""
        return 1 + self.rank * self.extra

    def modulo(self, prime: int) -> bytes:
        """Return the dense array of residues."""
        return kernel.residues(self.limbs, self.positions, self.sizes[-1], prime)

    def polynomials(
        self, ring: FlintPolynomials, values: Sequence[int], lengths: Sequence[int]
    ) -> list[Poly]:
        """Return the entries of a solution that has lengths[level] coefficients at each level."""
        width = self.solution_width
        if isinstance(ring, Univariate):
            return [ring.dense(list(values[e::width])) for e in range(width)]
        ranges = [range(1)] * ring.count
        for symbol, length in zip(self.symbols, lengths, strict=True):
            ranges[symbol] = range(length)
        monomials = [m[::-1] for m in product(*reversed(ranges))]
        assert len(values) == prod(lengths) * width
        columns = (values[e::width] for e in range(width))
        return [ring.from_terms(dict(compress(zip(monomials, c, strict=True), c))) for c in columns]


def _positions(
    ring: FlintPolynomials, a: Poly, offset: int, strides: dict[int, int]
) -> Sequence[int]:
    """Return where each of a.coeffs() stands."""
    if isinstance(ring, Univariate):
        return range(offset, offset + len(a))
    places = [offset] * len(a)
    for symbol, exponents in enumerate(zip(*a.monoms(), strict=True)):
        if stride := strides.get(symbol):
            places = [at + k * stride for at, k in zip(places, map(int, exponents), strict=True)]
    return places


def _minor_degree(degrees: Sequence[int], width: int, rank: int) -> int:
    rows = [degrees[i * width : (i + 1) * width] for i in range(rank)]
    columns = sorted(max(0, *column) for column in zip(*rows, strict=True))
    return min(sum(map(max, rows)), sum(columns[-rank:]))
