"""The relations among rows over F_p(x), where F_p has too few points to interpolate.

One image in an extension field shows a nonsingular square part, which is solved by
Dixon's lifting. The other columns are checked by substitution.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ..core.control import tick
from ..core.errors import DeclinedError
from ..core.fields import Relation
from .adic_solver import solutions
from .modular.interpolation import UnluckyError
from .polynomials import Poly
from .rational_function import RationalFunction as F
from .sampled_echelon import SampledEchelon

if TYPE_CHECKING:
    from .flint_field import FlintField

_ATTEMPTS = 6


def relations(field: FlintField, rows: Sequence[Sequence[F]]) -> list[Relation[F]]:
    """See `Solving.relations`."""
    for seed in range(_ATTEMPTS):
        with suppress(UnluckyError, ZeroDivisionError):
            return _attempt(field, rows, seed)
    raise DeclinedError(f"the modular solver met unlucky points {_ATTEMPTS} times")


def _attempt(field: FlintField, rows: Sequence[Sequence[F]], seed: int) -> list[Relation[F]]:
    echelon, pivots, dependent = SampledEchelon(field, seed), {}, []
    for i, row in enumerate(rows):
        tick("finding the rank", i, len(rows))
        if (j := echelon.add({j: c for j, c in enumerate(row) if c})) is None:
            dependent.append(i)
        else:
            pivots[i] = j
    if not dependent:
        return []
    cleared = [field.primitive(row) for row in rows]

    def square(numbers: Iterable[int]) -> list[list[Poly]]:
        return [[cleared[i][0][j].top for j in pivots.values()] for i in numbers]

    solved = solutions(square(pivots), square(dependent), echelon.vanishing)
    spare = set(range(len(rows[0]))) - set(pivots.values())
    found = []
    for number, solution in zip(dependent, solved, strict=True):
        tick("checking the solution")
        pairs = zip([*pivots, number], solution, strict=True)
        weights = {i: field.polynomial(w) for i, w in pairs if w}
        if max(weights) != number or any(
            field.dot((w, cleared[i][0][j]) for i, w in weights.items()) for j in spare
        ):
            raise UnluckyError
        coefficients, _ = field.primitive(w * cleared[i][1] for i, w in weights.items())
        found.append(Relation(number, dict(zip(weights, coefficients, strict=True))))
    return found
