"""A polynomial matrix in the kernel's layout."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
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
    """A polynomial matrix W with rank + extra columns, and a polynomial scale for each column.

    It stands for the matrix G = W·diag(L/scale), where L is the lcm of the scales. The
    extra columns share one scale, and no leading minor of W up to size `rank` is zero.

    Level 0 is the first symbol that occurs, level 1 the next, and so on. Modulo a prime,
    the entries of W and then the scales make a dense array with the outermost level first;
    in its innermost rows, entry e has the words from offsets[e] to offsets[e + 1].
    """

    rank: int
    extra: int
    symbols: tuple[int, ...]
    degrees: tuple[int, ...]
    """For each level, the degree of G."""
    minor_degrees: tuple[int, ...]
    """For each level, a bound on the degree of a scale times a minor of W of size `rank`."""
    sizes: tuple[int, ...]
    """For each level, the words of the array once the levels outside it have values."""
    norm_bits: int
    """The absolute values of the coefficients in a row of G add up to less than 2^norm_bits."""
    offsets: bytes
    positions: bytes
    limbs: bytes

    @staticmethod
    def of(
        ring: FlintPolynomials,
        rows: Sequence[Sequence[Poly]],
        scales: Sequence[Poly],
        multiple: Poly,
    ) -> PackedMatrix:
        """Pack W, rank + 1 scales and L. Raise DeclinedError if W is too sparse for an array."""
        rank, width = len(scales) - 1, len(rows[0])
        entries = [*(a for row in rows for a in row), *scales]
        cofactors = [ring.quotient(multiple, scales[min(j, rank)]) for j in range(width)]
        tables = list(zip(*map(ring.degrees, entries), strict=True))
        symbols = tuple(s for s, table in enumerate(tables) if max(table) > 0) or (0,)
        offsets = [0, *accumulate(d + 1 for d in tables[symbols[0]])]
        sizes = tuple(accumulate([offsets[-1], *(max(tables[s]) + 1 for s in symbols[1:])], mul))
        if sizes[-1] > _MOST_WORDS:
            raise DeclinedError("the matrix has too many monomials for dense interpolation")
        strides = dict(zip(symbols, (1, *sizes), strict=False))
        positions, values, norms = array("Q"), list[int](), []
        for number, (a, offset) in enumerate(zip(entries, offsets, strict=False)):
            if number % width == 0:
                tick("packing rows", number // width, len(rows) + 1)
            if not isinstance(ring, Univariate):
                positions.extend(_positions(a, offset, strides))
            values += (coefficients := list(map(int, a.coeffs())))
            norms.append(0 if ring.characteristic else sum(map(abs, coefficients)))

        def columns(table: Sequence[int]) -> list[int]:
            return [max(table[j : len(rows) * width : width]) for j in range(width)]

        def degree(s: int) -> int:
            pairs = zip(columns(tables[s]), cofactors, strict=True)
            return max(d + ring.degrees(cofactor)[s] for d, cofactor in pairs)

        cofactor_norms = [sum(abs(int(c)) for c in cofactor.coeffs()) for cofactor in cofactors]
        return PackedMatrix(
            rank=rank,
            extra=width - rank,
            symbols=symbols,
            degrees=tuple(map(degree, symbols)),
            minor_degrees=tuple(_minor_degree(tables[s], width, rank) for s in symbols),
            sizes=sizes,
            norm_bits=sum(map(mul, columns(norms), cofactor_norms)).bit_length(),
            offsets=packed(offsets),
            positions=positions.tobytes() or packed(range(sizes[0])),
            limbs=_limbs(values),
        )

    @property
    def solution_width(self) -> int:
        """The entries of a solution: the denominator, then `rank` for each extra column."""
        return 1 + self.rank * self.extra

    def modulo(self, prime: int) -> bytes:
        """Return the dense array of residues."""
        return kernel.residues(self.limbs, self.positions, self.sizes[-1], prime)


def _limbs(values: list[int]) -> bytes:
    """Return the integers in two's complement, all with the same number of words."""
    words = max(max(values), -min(values)).bit_length() // 64 + 1
    if words == 1:
        return array("q", values).tobytes()
    return b"".join([c.to_bytes(words * WORD, "little", signed=True) for c in values])


def _positions(a: Poly, offset: int, strides: dict[int, int]) -> Sequence[int]:
    """Return where each term of a sparse polynomial stands."""
    places = [offset] * len(a)
    for symbol, exponents in enumerate(zip(*a.monoms(), strict=True)):
        if stride := strides.get(symbol):
            places = [at + k * stride for at, k in zip(places, map(int, exponents), strict=True)]
    return places


def _minor_degree(degrees: Sequence[int], width: int, rank: int) -> int:
    rows = [degrees[i * width : (i + 1) * width] for i in range(rank)]
    columns = sorted(max(0, *column) for column in zip(*rows, strict=True))
    return min(sum(map(max, rows)), sum(columns[-rank:])) + max(degrees[-rank - 1 :])
