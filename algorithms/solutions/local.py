"""The coefficients of a system's solutions at one place, from the recurrence that it induces."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic

from ...core.fields import E
from ...core.forms import Form, Term, combination
from ...core.indices import Indices
from ...core.newton_basis import NewtonBasis
from ...core.standard_form import MULTIPLIER, Equations
from ..eg.echelon import echelon
from ..eg.shearing import Shearing
from ..eg.sweep import GREATEST_INDEX, Sweep, check_limit


class Local(Generic[E]):
    """The sequences that solve two-sided recurrences and are zero before `floor`, or far back.

    `sweep` runs in sheared unknowns, which begin no later than the original ones.
    """

    def __init__(
        self,
        indices: Indices[E],
        rows: Sequence[Form[E]],
        seeds: Sequence[Form[E]],
        width: int,
        side: int,
        floor: int | None = None,
    ) -> None:
        self.field, self.width, self.side, self.floor = indices.field, width, side, floor
        self._shearing = sheared = Shearing(indices, rows, width, side)
        system = sheared.eliminated()
        self.sweep = Sweep(system, seeds, None if floor is None else floor - side * sheared.lag)
        self._is_zero = False

    @staticmethod
    def of(
        equations: Equations[E], basis: NewtonBasis[E], side: int, floor: int | None = None
    ) -> Local[E]:
        """Return the problem that equations induce in a basis."""
        return Local(basis.indices, *basis.induced(equations), equations.width, side, floor)

    def settle(self) -> int:
        """Run the sweep until each solution goes on in just one way.

        Return an index by which the independent ones differ in the original unknowns.
        """
        sweep, side = self.sweep, self.side
        first = sweep.first()
        sweep.begin(first)
        if first is None:
            self._is_zero = True
            return 0
        ahead = [n for n in sweep.critical() if side * n >= side * first]
        for index in ahead:
            check_limit(index, "an indicial root")
        ahead += [n for n in sweep.onsets if abs(n) <= GREATEST_INDEX]
        last = max([first, *ahead], key=lambda n: side * n)
        sweep.run(last)
        # Done now, this leaves the long series nearly in their final form.
        sweep.solutions = echelon(self.field, sweep.solutions, self._rank)
        return last + side * self._shearing.lag

    def solutions(self, last: int) -> list[Form[E]]:
        """Go on to an index, and return the reduced echelon basis in the original unknowns.

        Multipliers are the first pivots, then the values in the order of the sweep.
        """
        if not self._is_zero:
            self.sweep.run(last)
        found, side, floor = list(map(self._restored, self.sweep.solutions)), self.side, self.floor
        if floor is not None and self._shearing.lag:

            def is_allowed(term: Term) -> bool:
                return term[0] == MULTIPLIER or side * term[1] >= side * floor

            found = echelon(self.field, found, lambda term: (is_allowed(term), self._rank(term)))
            found = [y for y in found if all(map(is_allowed, y))]
        return echelon(self.field, found, self._rank)

    def _rank(self, term: Term) -> tuple[int, ...]:
        j, n = term
        return (0, n) if j == MULTIPLIER else (1 + (j >= self.width), self.side * n, j)

    def _restored(self, y: Form[E]) -> Form[E]:
        side, end = self.side, self.side * self.sweep.position
        columns: dict[int, dict[int, E]] = {}
        for (j, n), c in y.items():
            columns.setdefault(j, {})[n] = c
        parts = (
            (c, {(j, n - k): a for n, a in columns.get(i, {}).items() if side * (n - k) < end})
            for j, form in enumerate(self._shearing.originals)
            for (i, k), c in form.items()
        )
        constants = {term: c for term, c in y.items() if term[0] == MULTIPLIER}
        return constants | combination(self.field, parts)
