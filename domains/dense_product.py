"""A vector times a dense matrix of short polynomials, as one product of matrices of numbers.

That is several times faster than the n² separate products of polynomials.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from flint import fmpz_mat, fmpz_poly, nmod_poly

from ..core.fields import Multiplier
from .modular.kernels import GREATEST_PRIME, chosen, kernel
from .modular.words import WORD, packed, unpacked
from .polynomials import Poly
from .rational_function import RationalFunction as F

if TYPE_CHECKING:
    from .flint_field import FlintField

_GREATEST_LENGTH = 8
Product = Callable[[list[Poly]], list[Poly]]


def multiplier(
    field: FlintField, rows: Sequence[Mapping[tuple[int, int], F]], general: Multiplier[F]
) -> Multiplier[F]:
    """See `Field.multiplier`. `general` serves wherever a fraction or a long entry occurs."""
    one, p = field.polynomials.one, field.characteristic
    entries, columns = (
        [f for row in rows for f in row.values()],
        sorted({j for row in rows for j in row}),
    )
    length = max((len(f.top) for f in entries), default=0)
    dense = 2 * len(entries) > len(rows) * len(columns)
    if not dense or length > _GREATEST_LENGTH or any(f.bottom is not one for f in entries):
        return general
    if p and (p >= GREATEST_PRIME or chosen() == "flint"):
        return general
    tops = [[row.get(j, field.zero).top for row in rows] for j in columns]
    fast = _modulo(p, tops, length) if p else _over_integers(tops, length)

    def product(vector: Sequence[F]) -> dict[tuple[int, int], F]:
        if any(f.bottom is not one for f in vector):
            return general(vector)
        values = zip(columns, fast([f.top for f in vector]), strict=True)
        return {j: field.polynomial(a) for j, a in values if a}

    return product


def _over_integers(columns: list[list[Poly]], length: int) -> Product:
    matrix = fmpz_mat([[a[t] for a in column for t in range(length)] for column in columns])

    def product(vector: list[Poly]) -> list[Poly]:
        width, shifted = max(map(len, vector)) + length, []
        for coefficients in (a.coeffs() for a in vector):
            for t in range(length):
                shifted += [0] * t + coefficients + [0] * (width - t - len(coefficients))
        return list(
            map(fmpz_poly, (matrix * fmpz_mat(len(vector) * length, width, shifted)).tolist())
        )

    return product


def _modulo(p: int, columns: list[list[Poly]], length: int) -> Product:
    """The vector's coefficients lie as [power][entry], and a window of `length` powers slides."""
    matrix = packed(
        int(a[t]) for column in columns for t in reversed(range(length)) for a in column
    )

    def product(vector: list[Poly]) -> list[Poly]:
        n, count = len(vector), max(map(len, vector)) + length - 1
        table = array("Q", bytes((count + length - 1) * n * WORD))
        for i, a in enumerate(vector, (length - 1) * n):
            table[i : i + len(a) * n : n] = array("Q", map(int, a.coeffs()))
        windows = (table[k * n : (k + length) * n].tobytes() for k in range(count))
        result = unpacked(b"".join(kernel.project(matrix, window, p) for window in windows))
        return [nmod_poly(result[j :: len(columns)].tolist(), p) for j in range(len(columns))]

    return product
