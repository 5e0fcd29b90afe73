"""The kernel's functions on python-flint: their specification, and the fallback without a compiler.

Vectors are bytes of words (see `words`), each below the prime p. A vector of polynomials
is laid out as [power][entry], and its values as [point][entry].
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, reduce
from itertools import cycle
from operator import mul, truediv
from typing import Any

import gmpy2
from flint import nmod_mat, nmod_poly

from .words import BINARY, BINARY_BYTES, DECIMAL, WORD, packed, unpacked

_DENSE_POINTS = 160


def _words(residues: Iterable[Any]) -> bytes:
    return packed(map(int, residues))


def _polynomial(words: bytes, p: int) -> nmod_poly:
    return nmod_poly(unpacked(words).tolist(), p)


def _padded(f: nmod_poly, length: int) -> list[Any]:
    return [*f.coeffs(), *[0] * (length - len(f))]


def residues(limbs: bytes, positions: bytes, size: int, p: int) -> bytes:
    """Return `size` words, zero but for the residues of equally long signed integers."""
    step, result = len(limbs) * WORD // len(positions), [0] * size
    for i, position in enumerate(unpacked(positions)):
        result[position] = (
            int.from_bytes(limbs[i * step : (i + 1) * step], "little", signed=True) % p
        )
    return packed(result)


def evaluate(coefficients: bytes, width: int, points: bytes, p: int) -> bytes:
    """Return the values of `width` polynomials at the points."""
    view = unpacked(coefficients)
    polynomials = [nmod_poly(view[e::width].tolist(), p) for e in range(width)]
    return _words(f(a) for a in unpacked(points) for f in polynomials)


def solve(
    coefficients: bytes, offsets: bytes, rank: int, extra: int, points: bytes, p: int
) -> bytes:
    """Return Cramer's kernel vectors of a polynomial matrix G at each point.

    G has rank + extra columns; its entry number e, by rows, has the coefficients from
    offsets[e] to offsets[e + 1]. A point's words are d, the leading minor of size `rank`,
    then for each extra column g the x with G·x + d·g = 0. They are all zero if there is
    no such x or if d is zero, and they may be if a smaller leading minor is zero.

    After G's entries come rank + 1 scales, by which each x[i] and then d are multiplied.
    Where a scale is zero, so are all words.
    """
    view, ends, width = unpacked(coefficients), unpacked(offsets), rank + extra
    entries = [nmod_poly(view[ends[e] : ends[e + 1]].tolist(), p) for e in range(len(ends) - 1)]
    square = [entries[i * width + j] for i in range(rank) for j in range(rank)]
    sides = [-entries[i * width + j] for i in range(rank) for j in range(rank, width)]
    spare, scales = entries[rank * width : -rank - 1], entries[-rank - 1 :]
    result: list[Any] = []
    for a in unpacked(points):
        left = nmod_mat(rank, rank, [f(a) for f in square], p)
        *factors, last = values = [f(a) for f in scales]
        if all(values) and (d := left.det()):
            x = left.solve(nmod_mat(rank, extra, [f(a) for f in sides], p))
            if not spare or _annihilates([f(a) for f in spare], x, p):
                result += [d * last, *map(mul, (x * d).transpose().entries(), cycle(factors))]
                continue
        result += [0] * (1 + rank * extra)
    return _words(result)


def _annihilates(rows: list[Any], x: nmod_mat, p: int) -> bool:
    """Return whether the rows vanish on the columns of x, each continued by a unit vector."""
    extra, width = x.ncols(), x.nrows() + x.ncols()
    units = [int(i == j) for i in range(extra) for j in range(extra)]
    vectors = nmod_mat(width, extra, [*x.entries(), *units], p)
    return not any((nmod_mat(len(rows) // width, width, rows, p) * vectors).entries())


def _product_tree(points: bytes, p: int) -> list[list[nmod_poly]]:
    tree = [[nmod_poly([-a, 1], p) for a in unpacked(points)]]
    while len(level := tree[-1]) > 1:
        pairs = zip(level[::2], level[1::2], strict=False)
        tree.append([f * g for f, g in pairs] + level[len(level) & ~1 :])
    return tree


def nodes(points: bytes, p: int) -> tuple[bytes, bytes]:
    """Return the weights 1/M′(a) at distinct points a, and the product M of the x − a."""
    master = _product_tree(points, p)[-1][0]
    slope = master.derivative()
    return _words(1 / slope(a) for a in unpacked(points)), _words(master.coeffs())


@lru_cache(maxsize=8)
def _basis(points: bytes, master: bytes, p: int) -> nmod_mat:
    """Return the matrix whose columns are the M/(x − a)."""
    product = _polynomial(master, p)
    rows = [(product // nmod_poly([-a, 1], p)).coeffs() for a in unpacked(points)]
    return nmod_mat(rows, p).transpose()


def interpolate(values: bytes, points: bytes, weights: bytes, master: bytes, p: int) -> bytes:
    """Return Σ weight·value·M/(x − a) over the points: with those of `nodes`, the interpolant."""
    count, scales = len(points) // WORD, unpacked(weights)
    width = len(values) // len(points)
    if count < _DENSE_POINTS:
        weighted = list(map(mul, unpacked(values), (w for w in scales for _ in range(width))))
        return _words((_basis(points, master, p) * nmod_mat(count, width, weighted, p)).entries())
    tree, columns = _product_tree(points, p), []
    for e in range(width):
        sums = [
            nmod_poly([v * w], p) for v, w in zip(unpacked(values)[e::width], scales, strict=True)
        ]
        for level in tree[:-1]:
            joined = [
                sums[i] * level[i + 1] + sums[i + 1] * level[i] for i in range(0, len(sums) - 1, 2)
            ]
            sums = joined + sums[len(sums) & ~1 :]
        columns.append(_padded(sums[0], count))
    return _words(c for row in zip(*columns, strict=True) for c in row)


def denominator(master: bytes, f: bytes, wanted: int, p: int) -> tuple[bytes, int]:
    """Return a cofactor of f in Euclid's algorithm on M and f, and the next quotient's degree.

    It is the first with `wanted` coefficients or more (none if there is no such), or for
    wanted = 0 the first before the largest quotient.
    """
    old, new = _polynomial(master, p), _polynomial(f, p)
    before, cofactor = nmod_poly([], p), nmod_poly([1], p)
    best, gap = before, 0
    while True:
        reached = 0 < wanted <= len(cofactor)
        if reached or (not wanted and len(old) - len(new) > gap):
            best, gap = cofactor, len(old) - len(new)
        if reached or not new:
            return _words(best.coeffs()), gap
        quotient, remainder = divmod(old, new)
        old, new, before, cofactor = new, remainder, cofactor, before - quotient * cofactor


def project(values: bytes, multipliers: bytes, p: int) -> bytes:
    """Return the inner product of each row of the values with the multipliers."""
    row, view = unpacked(multipliers).tolist(), unpacked(values)
    starts = range(0, len(view), len(row))
    return packed(sum(map(mul, view[i : i + len(row)], row)) % p for i in starts)


def multiply(a: bytes, b: bytes, p: int) -> bytes:
    """Return the products, entry by entry."""
    return packed(x * y % p for x, y in zip(unpacked(a), unpacked(b), strict=True))


def invert(a: bytes, p: int) -> bytes:
    """Return the inverses, entry by entry; zero stays zero."""
    return packed(x and pow(x, -1, p) for x in unpacked(a))


def lift(
    images: tuple[bytes, ...],
    primes: bytes,
    factors: bytes,
    table: bytes,
    positions: bytes,
    offset: int,
) -> tuple[bytes, bytes, int]:
    """Lift the images' entries at each position + offset to an integer.

    With u = entry·factor mod p, it is Σ u·T_p + round(Σ u/p)·T, cut to the table's length
    as a signed number. `table` holds the T_p and T as [digit][prime], in base BINARY. For
    T_p = M/p and T = −M, that is the Chinese remainder theorem.

    Return the numbers of the positions that are not zero in every image, the integers there
    in two's complement with six bytes a digit, and a b such that none passes 2^b in size.
    """
    values = _lifted(images, primes, factors, table, positions, offset, BINARY)
    length = len(table) // (len(primes) + WORD) * BINARY_BYTES
    parts = (int(value).to_bytes(length, "little", signed=True) for value in values.values())
    bits = max((max(value, ~value).bit_length() for value in values.values()), default=0)
    return packed(values), b"".join(parts), bits


def spell(
    images: tuple[bytes, ...],
    primes: bytes,
    factors: bytes,
    table: bytes,
    positions: bytes,
    offset: int,
    names: bytes,
    ends: bytes,
) -> str:
    """Return the integers of `lift`, from a table in base DECIMAL, as the text of a polynomial.

    Position number i has the monomial names[ends[i] : ends[i + 1]], such as "*x^2" or "".
    """
    view, pieces = unpacked(ends), []
    for i, value in _lifted(images, primes, factors, table, positions, offset, DECIMAL).items():
        name = names[view[i] : view[i + 1]].decode()
        pieces += [
            " - " if value < 0 else " + ",
            name[1:] if name and abs(value) == 1 else f"{abs(value)}{name}",
        ]
    return "".join(["-" if pieces[:1] == [" - "] else "", *pieces[1:]])


def _lifted(
    images: tuple[bytes, ...],
    primes: bytes,
    factors: bytes,
    table: bytes,
    positions: bytes,
    offset: int,
    radix: int,
) -> dict[int, Any]:
    moduli, views, values = unpacked(primes).tolist(), list(map(unpacked, images)), {}
    columns = [unpacked(table)[i :: len(moduli) + 1] for i in range(len(moduli) + 1)]
    weights = [reduce(lambda high, d: high * radix + d, reversed(c), gmpy2.mpz(0)) for c in columns]
    span = gmpy2.mpz(radix) ** len(columns[0])
    for i, position in enumerate(unpacked(positions)):
        entries = [view[position + offset] for view in views]
        if any(entries):
            u = [r * f % p for r, f, p in zip(entries, unpacked(factors), moduli, strict=True)]
            total = sum(map(mul, [*u, int(sum(map(truediv, u, moduli)) + 0.5)], weights))
            values[i] = (total + span // 2) % span - span // 2
    return values
