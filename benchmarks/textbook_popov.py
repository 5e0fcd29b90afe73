"""The Popov form of a differential matrix by Mulders and Storjohann, straight on FLINT.

    python -m benchmarks.textbook_popov PROBLEM.json

It prints the CPU seconds of the computation alone. oresmith only reads the file, which has
polynomial entries and no parameters.
"""

from __future__ import annotations

import sys
import time
from typing import Any

from flint import fmpq_poly, nmod_poly

import oresmith

Fraction = tuple[Any, Any]
"""A numerator and a monic denominator, with no common factor."""
Row = dict[tuple[int, int], Fraction]
"""Keyed by (order, column), so that the greatest key is the pivot."""


def lowest(top: Any, bottom: Any) -> Fraction:
    """Return top/bottom in lowest terms."""
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top // common, bottom // common


def times(f: Fraction, g: Fraction) -> Fraction:
    """Return f·g."""
    return lowest(f[0] * g[0], f[1] * g[1])


def accumulate(row: Row, key: tuple[int, int], f: Fraction) -> None:
    """Add f to one coefficient of the row."""
    if (g := row.pop(key, None)) is not None:
        f = (
            lowest(f[0] + g[0], f[1])
            if f[1] == g[1]
            else lowest(f[0] * g[1] + g[0] * f[1], f[1] * g[1])
        )
    if f[0]:
        row[key] = f


def derivative(row: Row) -> Row:
    """Return D·row."""
    result = {(k + 1, j): f for (k, j), f in row.items()}
    for key, (a, b) in row.items():
        accumulate(result, key, lowest(a.derivative() * b - a * b.derivative(), b * b))
    return result


def cancel(row: Row, key: tuple[int, int], multiples: list[Row]) -> None:
    """Remove one term of the row by a multiple D^k·multiples[0] of a monic row."""
    k = key[0] - max(multiples[0])[0]
    while len(multiples) <= k:
        multiples.append(derivative(multiples[-1]))
    factor = (-row[key][0], row[key][1])
    for place, f in multiples[k].items():
        accumulate(row, place, times(factor, f))


def popov(rows: list[Row]) -> list[Row]:
    """Return the nonzero rows of the Popov form."""
    basis: dict[int, list[Row]] = {}
    for row in rows:
        while row:
            k, j = pivot = max(row)
            if j in basis and max(basis[j][0])[0] <= k:
                cancel(row, pivot, basis[j])
            else:
                monic = {key: times(row[pivot][::-1], f) for key, f in row.items()}
                row, basis[j] = basis.get(j, [{}])[0], [monic]
    orders = {j: max(multiples[0])[0] for j, multiples in basis.items()}
    form = [dict(basis[j][0]) for j in sorted(basis)]
    for row in form:
        while high := [(k, j) for k, j in sorted(row)[:-1] if j in orders and k >= orders[j]]:
            cancel(row, high[-1], basis[high[-1][1]])
    return form


def main(path: str) -> None:
    """Time one problem."""
    matrix = oresmith.load(path).matrix
    p = matrix.ring.field.characteristic

    def fraction(f: Any) -> Fraction:
        return (f.top, nmod_poly([1], p)) if p else (fmpq_poly(f.top), fmpq_poly([1]))

    rows = [{(k, j): fraction(f) for (j, k), f in row.items()} for row in matrix.forms()]
    start = time.process_time()
    form = popov(rows)
    print(f"{time.process_time() - start:.3f} s, row orders {[max(row)[0] for row in form]}")


if __name__ == "__main__":
    main(sys.argv[1])
