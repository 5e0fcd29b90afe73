"""Shifts and constant changes of the unknowns that make EG-eliminations short or needless (§4).

Each elimination raises the degree in n, and a long run of them swells. These steps keep the
degree. They are enough for every first-order differential or q-difference system.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic

from ...core.block_determinant import diagonal_blocks
from ...core.control import tick
from ...core.fields import E
from ...core.forms import Form, combination
from ...core.indices import Indices
from ...core.linear import relations
from ...core.recurrences import Elimination
from .echelon import echelon
from .strategies import by_kernels, surely_independent, swells

_MILD_DEGREE = 4


class Shearing(Generic[E]):
    """Two-sided recurrences of full rank, in new unknowns.

    The old unknown j at n is originals[j] at n, which holds no new value beyond n on this
    side. A new value in turn depends on old ones up to `lag` indices further on.
    """

    def __init__(
        self, indices: Indices[E], forms: Sequence[Form[E]], width: int, side: int
    ) -> None:
        self.indices, self.field, self.width, self.side = indices, indices.field, width, side
        self.rows = [form for form in forms if self._reaches(form)]
        self.conditions = [form for form in forms if not self._reaches(form)]
        self.originals: list[Form[E]] = [{(j, 0): self.field.one} for j in range(width)]
        self.lag = 0
        if len(self.rows) == width:
            self._match()

    def eliminated(self) -> Elimination[E]:
        """Return the system with a regular extreme matrix.

        Changing the unknowns lengthens the numbers, so it waits until the eliminations swell.
        """
        system = self._elimination()
        if len(self.rows) != self.width:
            return by_kernels(system)
        if not swells(system, _MILD_DEGREE):
            return system
        # Each round lowers the sum of the rows' and columns' reaches, which the determinant bounds.
        while True:
            tick("changing unknowns", self.lag)
            matrix = [
                {j: c for (j, k), c in row.items() if not k and j < self.width} for row in self.rows
            ]
            blocks = [block for block in diagonal_blocks(matrix) if len(block[0]) > 1]
            if not any(self._expose(matrix, *block) for block in blocks):
                return by_kernels(self._elimination())
            self._match()

    def _elimination(self) -> Elimination[E]:
        return Elimination(self.indices, self.rows + self.conditions, self.width, self.side)

    def _reaches(self, form: Form[E]) -> dict[int, int]:
        """Return how far the form goes on this side in each unknown."""
        found: dict[int, int] = {}
        for j, k in form:
            if j < self.width:
                found[j] = max(found.get(j, self.side * k), self.side * k)
        return found

    def _match(self) -> None:
        """Shift rows and unknowns until each row has an extreme term in a column of its own."""
        tops, lags = _offsets([self._reaches(row) for row in self.rows])
        moves = {j: self.side * lag for j, lag in enumerate(lags)}

        def moved(form: Form[E]) -> Form[E]:
            return {(j, k - moves.get(j, 0)): c for (j, k), c in form.items()}

        pairs = zip(self.rows, tops, strict=True)
        self.rows = [self.indices.shifted(moved(row), -self.side * top) for row, top in pairs]
        self.originals = list(map(moved, self.originals))
        self.lag += max(lags, default=0)

    def _expose(self, matrix: list[dict[int, E]], numbers: list[int], columns: list[int]) -> bool:
        """Try to turn a singular block into one with r rows that meet fewer than r columns.

        The coefficients of its kernel span those rows. For entries of degree 1 that always works.
        """
        field = self.field
        block = [{j: matrix[i][j] for j in columns if j in matrix[i]} for i in numbers]
        if surely_independent(field, block):
            return False
        kernel = [{(i, 0): w for i, w in r.coefficients.items()} for r in relations(field, block)]
        left = self._constant_span(kernel)
        rows = [{(j, 0): c for j, c in row.items()} for row in block]
        right = self._constant_span(
            [combination(field, ((w, rows[i]) for (i, _), w in v.items())) for v in left]
        )
        if len(right) >= len(left):
            return False
        old = [self.rows[i] for i in numbers]
        for v in left:
            self.rows[numbers[min(v)[0]]] = combination(
                field, ((w, old[i]) for (i, _), w in v.items())
            )
        changes = {min(v)[0]: {j: -c for (j, _), c in v.items() if j != min(v)[0]} for v in right}

        def changed(form: Form[E]) -> Form[E]:
            parts = (
                (c, {(i, k): a for i, a in changes[j].items()})
                for (j, k), c in form.items()
                if j in changes
            )
            return combination(field, [(field.one, form), *parts])

        self.rows = [self._tidy(changed(row)) for row in self.rows]
        self.originals = list(map(changed, self.originals))
        return True

    def _constant_span(self, vectors: list[Form[E]]) -> list[Form[E]]:
        """Return an echelon basis of the least constant space that holds vectors of polynomials."""
        field, parts = self.field, list[Form[E]]()
        for vector in vectors:
            layers: dict[int, Form[E]] = {}
            for term, a in zip(
                vector, field.over_common_denominator(vector.values())[0], strict=True
            ):
                for k, c in enumerate(field.coefficients(a, self.indices.variable)):
                    if c:
                        layers.setdefault(k, {})[term] = c
            parts += layers.values()
        return echelon(field, parts, lambda term: term)

    def _tidy(self, form: Form[E]) -> Form[E]:
        """Scale a row by a constant, so that its coefficients are small polynomials."""
        field = self.field
        values, scale = field.primitive(form.values())
        bottom = field.split(scale)[1]
        if field.depends_on(bottom, self.indices.variable):
            kept = bottom / field.content(field.coefficients(bottom, self.indices.variable))
            values = [c * kept for c in values]
        return dict(zip(form, values, strict=True))


def _offsets(reaches: Sequence[dict[int, int]]) -> tuple[list[int], list[int]]:
    """Return tops and lags with reaches[i][j] ≤ tops[i] + lags[j], and equality on a transversal.

    This is the Hungarian method. The rows must be independent, so that a transversal exists.
    """
    tops, lags = [max(row.values()) for row in reaches], [0] * len(reaches)
    row_of: dict[int, int] = {}
    for first in range(len(reaches)):
        tree: dict[int, int | None] = {first: None}
        """The rows reached, each by the column that it is matched with."""
        came_from: dict[int, int] = {}
        while True:
            slack, i, j = min(
                (tops[i] + lags[j] - reach, i, j)
                for i in tree
                for j, reach in reaches[i].items()
                if j not in came_from
            )
            for row in tree:
                tops[row] -= slack
            for column in came_from:
                lags[column] += slack
            came_from[j] = i
            if j not in row_of:
                break
            tree[row_of[j]] = j
        free: int | None = j
        while free is not None:
            row_of[free] = came_from[free]
            free = tree[came_from[free]]
    return tops, lags
