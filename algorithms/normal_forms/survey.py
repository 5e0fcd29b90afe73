"""The shape of a Popov form, and the multiples that it needs, read from one image.

Write V_t for the span of the multiples D^k·M_i of shifted order at most t, and d for the
shifted order of M. Let G be rows with the least pivots that the image of V_t shows. If
V_t holds all multiples of G up to order d, then they are as many as the image leaves
room for among the elements of V_t up to order d. So they span those, the rows of M among
them, and G is a basis. The image bounds that room from above, provided that the multiples
which it finds dependent really are.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Generic, TypeVar

from ...core.control import tick
from ...core.echelon import Echelon, Imaging
from ...core.errors import DeclinedError
from ...core.fields import E, Field
from ...core.forms import Term
from ...core.matrix import OreMatrix
from ...core.normal_forms import Shift
from .multiples import Multiple, Multiples, least_in_columns

T = TypeVar("T")
_ATTEMPTS = 8


class UnluckyError(Exception):
    """An image suggested what exact arithmetic refutes."""


def with_luck(field: Field[E], attempt: Callable[[Callable[[], Echelon[E]]], T]) -> T:
    """Return the first result that the attempt proves. It is given a source of empty images."""
    if not isinstance(field, Imaging):
        raise DeclinedError("this backend has no modular solver")
    for seed in range(_ATTEMPTS):
        with suppress(UnluckyError, ZeroDivisionError):
            return attempt(lambda seed=seed: field.echelon(seed))  # type: ignore[misc]
    raise DeclinedError(f"it met unlucky points {_ATTEMPTS} times")


class Survey(Generic[E]):
    """The echelon form of the image of V_t, for t = `level`."""

    def __init__(
        self, matrix: OreMatrix[E], multiples: Multiples[E], shift: Shift, echelon: Echelon[E]
    ) -> None:
        self._multiples, self._echelon, self._width = multiples, echelon, matrix.width
        self._shift = [s - min(shift) for s in shift]
        self._orders = [max(map(self._order, row), default=0) for row in matrix.forms()]
        self._d = max(self._orders, default=0)
        self._active = list(range(matrix.height))
        self._born: dict[Term, int] = {}
        self.level = min(self._orders, default=0) - 1
        self.taken: list[Multiple] = []
        """The multiples so far, in order. A row's multiples end at its first dependent one."""
        self.dependent: list[Multiple] = []
        self.pivots: list[Term] = []
        """The least pivot in each column."""

    def _order(self, term: Term) -> int:
        return term[1] + self._shift[term[0]]

    def _position(self, term: Term) -> int:
        return self._order(term) * self._width + term[0]

    def level_of(self, multiple: Multiple) -> int:
        """Return the shifted order of a multiple."""
        return self._orders[multiple[0]] + multiple[1]

    def deepen(self) -> None:
        """Go from V_t to V_(t + 1)."""
        self.level += 1
        tick("finding the orders", len(self.taken))
        # Twice the greatest order of a transformation has passed.
        if self.level > 3 * (len(self._orders) + 1) * (self._d + 1):
            raise UnluckyError
        for i in [i for i in self._active if self._orders[i] <= self.level]:
            self.taken.append(multiple := (i, self.level - self._orders[i]))
            row = {self._position(term): c for term, c in self._multiples[multiple].items()}
            if (position := self._echelon.add(row)) is None:
                self.dependent.append(multiple)
                self._active.remove(i)
            else:
                order, j = divmod(position, self._width)
                self._born[j, order - self._shift[j]] = self.level
        self.pivots = least_in_columns(self._born)

    def needs(self) -> list[int] | None:
        """Return for each pivot the level by which its row is reduced; None if one is not yet."""
        if not self.pivots:
            return []
        last = max(map(self._position, self.pivots))
        divisible = [(j, k) for j, low in self.pivots for k in range(low, last // self._width + 1)]
        levels, level = {}, 0
        for term in sorted(divisible, key=self._position):
            if self._position(term) > last:
                break
            if term not in self._born:
                return None
            levels[term] = level = max(level, self._born[term])
        return [levels[pivot] for pivot in self.pivots]

    def proves(self, levels: list[int]) -> bool:
        """Return whether rows with these pivots, found by these levels, must be a basis."""
        return self.level >= self._d and all(
            self._order(pivot) <= self._d and level + self._d - self._order(pivot) <= self.level
            for pivot, level in zip(self.pivots, levels, strict=True)
        )

    def shows_kernel(self) -> bool:
        """Return whether there are as many dependent multiples as the left kernel needs."""
        return len(self.pivots) == len(self._active)

    def independent(self, level: int) -> list[Multiple]:
        """Return the independent multiples up to a level."""
        return [m for m in self.taken if self.level_of(m) <= level and m not in self.dependent]
