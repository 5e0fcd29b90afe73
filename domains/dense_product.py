"""A vector times a dense matrix of short polynomials over Z, as one product of integer matrices.

FLINT does that several times faster than the n² separate products of polynomials.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from flint import fmpz_mat, fmpz_poly

from ..core.fields import Multiplier
from .rational_function import RationalFunction as F

if TYPE_CHECKING:
    from .flint_field import FlintField

_GREATEST_LENGTH = 8


def multiplier(
    field: FlintField, rows: Sequence[Mapping[tuple[int, int], F]], general: Multiplier[F]
) -> Multiplier[F]:
    """See `Field.multiplier`. `general` serves wherever a fraction or a long entry occurs."""
    one, entries = field.polynomials.one, [f for row in rows for f in row.values()]
    columns = sorted({j for row in rows for j in row})
    length = max((len(f.top) for f in entries), default=0)
    dense = 2 * len(entries) > len(rows) * len(columns)
    if not dense or length > _GREATEST_LENGTH or any(f.bottom is not one for f in entries):
        return general
    tops = [[row.get(j, field.zero).top for row in rows] for j in columns]
    matrix = fmpz_mat([[a[t] for a in column for t in range(length)] for column in tops])

    def product(vector: Sequence[F]) -> dict[tuple[int, int], F]:
        if any(f.bottom is not one for f in vector):
            return general(vector)
        width, shifted = max(len(f.top) for f in vector) + length, []
        for coefficients in (f.top.coeffs() for f in vector):
            for t in range(length):
                shifted += [0] * t + coefficients + [0] * (width - t - len(coefficients))
        result = (matrix * fmpz_mat(len(rows) * length, width, shifted)).tolist()
        values = zip(columns, map(fmpz_poly, result), strict=True)
        return {j: field.polynomial(a) for j, a in values if a}

    return product
