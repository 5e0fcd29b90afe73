"""Rational functions on python-flint: the default backend."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import inf

import flint

from ..core.echelon import Echelon
from ..core.errors import InputError
from ..core.fields import Multiplier, Relation
from .flint_polynomials import flint_polynomials
from .fraction_field import FractionField
from .rational_function import RationalFunction

# The least rank from which images beat elimination, by the number of symbols that occur.
_LEAST_RANK = {0: 30, 1: 10, 2: 5, 3: 5, 4: 6}
_LEAST_RANK_WITHOUT_KERNEL = {1: 30, 2: 8, 3: 6, 4: 7}
_LEAST_CHARACTERISTIC = 1000
_LEAST_DENSE_ROWS = 12
# Below it, lifting wins only where the minors share a large factor, as long denominators make them.
_LEAST_LIFTED_RANK = 30
_LEAST_LIFTED_DENOMINATOR = 500


class FlintField(FractionField):
    """Q(symbols) or F_p(symbols). Beyond a `FractionField`, it is Solving and Imaging."""

    backend = "flint"

    def __init__(self, symbols: Sequence[str], characteristic: int = 0) -> None:
        # A composite modulus would end the process at the first inverse.
        if characteristic and not flint.fmpz(characteristic).is_probable_prime():
            raise InputError(f"{flint.fmpz(characteristic)} is not a prime")
        super().__init__(symbols, characteristic, flint_polynomials(len(symbols), characteristic))

    def multiplier(
        self,
        rows: Sequence[Mapping[tuple[int, int], RationalFunction]],
        general: Multiplier[RationalFunction],
    ) -> Multiplier[RationalFunction]:
        if len(self.symbols) > 1 or len(rows) < _LEAST_DENSE_ROWS:
            return general
        from .dense_product import multiplier

        return multiplier(self, rows, general)

    def relations(
        self, rows: Sequence[Sequence[RationalFunction]]
    ) -> list[Relation[RationalFunction]]:
        """See `Solving`."""
        if self._lifts(len(rows), (f for row in rows for f in row)):
            from . import small_characteristic

            return small_characteristic.relations(self, rows)
        from .modular.solver import relations

        return relations(self, rows)

    def _lifts(self, rank: int, entries: Iterable[RationalFunction]) -> bool:
        """Return whether polynomial lifting should stand in for the points that are missing."""
        return (
            0 < self.characteristic <= _LEAST_CHARACTERISTIC
            and len(self.symbols) == 1
            and rank >= _LEAST_LIFTED_RANK
            and any(len(f.bottom) >= _LEAST_LIFTED_DENOMINATOR for f in entries)
        )

    def echelon(self, seed: int) -> Echelon[RationalFunction]:
        """See `Imaging`."""
        from .sampled_echelon import SampledEchelon

        return SampledEchelon(self, seed)

    def prefers_images(self, rank: int, entries: Iterable[RationalFunction]) -> bool:
        """See `Solving`. Dense interpolation costs a factor for every symbol that occurs."""
        if rank < min(_LEAST_RANK.values()):
            return False
        if self.characteristic and not _LEAST_CHARACTERISTIC < self.characteristic < 2**63:
            return self._lifts(rank, entries)
        ring, occurring = self.polynomials, set[int]()
        for f in entries:
            for poly in (f.top, f.bottom):
                occurring.update(i for i, d in enumerate(ring.degrees(poly)) if d > 0)
            if len(occurring) == ring.count:
                break
        if rank < _LEAST_RANK.get(len(occurring), inf):
            return False
        from .modular.kernels import chosen

        return chosen() != "flint" or rank >= _LEAST_RANK_WITHOUT_KERNEL.get(len(occurring), inf)
