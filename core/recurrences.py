"""The transformations of a recurrence system that keep its solutions (Abramov, EG-eliminations, §2)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Generic, NamedTuple

from .control import tick
from .fields import E
from .forms import Form, combination
from .indices import Indices

LEADING, TRAILING = 1, -1


class Row(NamedTuple, Generic[E]):
    """form = 0 for every n from `start` on; for every integer if that is None."""

    form: Form[E]
    start: int | None


class Step(NamedTuple, Generic[E]):
    """The row of this number was replaced by Σ weights[i]·(row i), with polynomial weights."""

    row: int
    weights: Mapping[int, E]


class Elimination(Generic[E]):
    """A recurrence system on its way to a regular leading or trailing matrix.

    The columns below `width` are unknown; the others are given sequences. Each row is kept
    shifted so that its extreme unknown term, on that `side`, is at n. The rows, `conditions`
    and `constraints` together always have exactly the solutions of the given rows.
    """

    def __init__(
        self,
        indices: Indices[E],
        forms: Sequence[Form[E]],
        width: int,
        side: int,
        start: int | None = None,
    ) -> None:
        self.indices, self.field, self.width, self.side = indices, indices.field, width, side
        self.rows: dict[int, Row[E]] = {}
        self.conditions: list[Row[E]] = []
        """Rows in which no unknown is left."""
        self.constraints: list[Form[E]] = []
        """Linear relations among single values: the term (j, i) is sequence j at the index i."""
        self.steps: list[Step[E]] = []
        self.cancelled: list[E] = []
        """The factors by which rows were divided."""
        for number, form in enumerate(forms):
            tick()
            self._put(number, form, start)

    def offsets(self, form: Form[E]) -> list[int]:
        """Return the second part of each unknown term."""
        return [k for j, k in form if 0 <= j < self.width]

    def extreme(self, form: Form[E]) -> int | None:
        """Return the greatest offset of an unknown term, or the least on the trailing side."""
        return (max if self.side == LEADING else min)(self.offsets(form), default=None)

    def part(self, number: int) -> dict[int, E]:
        """Return a row of the leading or trailing matrix."""
        return {
            j: c for (j, k), c in self.rows[number].form.items() if not k and 0 <= j < self.width
        }

    def span(self, number: int) -> int:
        """Return the paper's width of a row, less one."""
        return max(map(abs, self.offsets(self.rows[number].form)))

    def replace(self, number: int, weights: Mapping[int, E]) -> None:
        """Replace a row by a combination in which it has a nonzero weight (transformation T2).

        The old row becomes a constraint at each index where it no longer follows: at the
        roots of its weight, and before the start of the other rows.
        """
        tick("EG-eliminations", len(self.steps))
        old, start = self.rows[number], None
        lost = set(self.indices.roots(weights[number]))
        if old.start is not None:
            start = max(self.rows[i].start or 0 for i in weights)
            lost = {n for n in lost if n >= start}.union(range(old.start, start))
        self.constrain(old.form, sorted(lost))
        self.steps.append(Step(number, weights))
        parts = ((w, self.rows[i].form) for i, w in weights.items())
        self._put(number, combination(self.field, parts), start)

    def constrain(self, form: Form[E], places: Sequence[int]) -> None:
        """Add a recurrence at some indices to the constraints."""
        for n in places:
            instance = self.indices.instance(form, n)
            values = self.field.primitive(instance[term] for term in sorted(instance))[0]
            constraint = dict(zip(sorted(instance), values, strict=True))
            if constraint and constraint not in self.constraints:
                self.constraints.append(constraint)

    def _put(self, number: int, form: Form[E], start: int | None) -> None:
        extreme = self.extreme(form)
        if extreme is None:
            self.rows.pop(number, None)
            if form:
                self.conditions.append(Row(form, start))
            return
        form = self._without_content(self.indices.shifted(form, -extreme))
        self.rows[number] = Row(form, None if start is None else start + extreme)

    def _without_content(self, form: Form[E]) -> Form[E]:
        """Cancel the common factor of the unknown terms, except where it vanishes (§2.4.1)."""
        field, indices = self.field, self.indices
        terms = [term for term in form if 0 <= term[0] < self.width]
        values, scale = field.primitive(form[term] for term in terms)
        content, kept = field.one / scale, field.one
        for n in indices.roots(content):
            factor = field.split(indices.x - indices.point(n))[0]
            content, kept = content / factor, kept * factor
            # Dividing a right side would give it a pole at n.
            while len(terms) < len(form) and not indices.value(content, n):
                content, kept = content / factor, kept * factor
        self.cancelled.append(content)
        if kept != field.one:
            values = [c * kept for c in values]
        result = dict(zip(terms, values, strict=True))
        return result | {term: c / content for term, c in form.items() if term not in result}
