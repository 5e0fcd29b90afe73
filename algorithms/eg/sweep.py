"""All solutions of an eliminated recurrence system, found an index at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Generic

from ...core.control import tick
from ...core.errors import LimitError
from ...core.fields import E
from ...core.forms import CONSTANT, Form, Term, combination
from ...core.linear import rank, relations
from ...core.recurrences import Elimination
from .block_matrix import Block, BlockMatrix

GREATEST_INDEX = 10_000
_STEPS_WORTH_AN_INVERSE = 4


def check_limit(size: int, what: str) -> None:
    """Refuse a degree, an order of a pole or an index that is too large to work up to."""
    if abs(size) > GREATEST_INDEX:
        shown = f"{abs(size):,}" if abs(size) < 10**30 else "more than 10^30"
        raise LimitError(f"{what} of size {shown} passes the limit of {GREATEST_INDEX:,}")


class Sweep(Generic[E]):
    """A basis of the solutions so far, moving up the indices, or down them on the trailing side.

    A solution is {(j, i): the value of sequence j at i}, and holds the given sequences too.
    The sweep starts from the `seeds`, which are zero in the unknowns. Unknowns are zero
    before the index `floor`, or far enough back if that is None.
    """

    def __init__(
        self, system: Elimination[E], seeds: Sequence[Form[E]], floor: int | None = None
    ) -> None:
        self.system, self.field, self.side, self.floor = system, system.field, system.side, floor
        self.solutions = [dict(seed) for seed in seeds]
        self._known = {term for seed in seeds for term in seed}
        self._seeds, self._steps = seeds, 0
        self._constraints: dict[int | None, list[Form[E]]] = {}
        for constraint in system.constraints:
            self._constraints.setdefault(system.extreme(constraint), []).append(constraint)
        self.position = 0
        """The next index."""

    @cached_property
    def _matrix(self) -> BlockMatrix[E]:
        return BlockMatrix(self.system.indices, [self.system.part(i) for i in self.system.rows])

    @cached_property
    def singular(self) -> list[int]:
        """The indices from the floor on where the extreme matrix is singular, in sweeping order."""
        return sorted(filter(self._is_open, self._matrix.singular()), key=lambda n: self.side * n)

    @cached_property
    def onsets(self) -> list[int]:
        """For each seed with given values, the first index at which a row meets one."""
        rows = [row.form for row in self.system.rows.values()]
        met = ([n for form in rows for n in _meeting(form, seed)] for seed in self._seeds)
        return [min(places, key=lambda n: self.side * n) for places in met if places]

    def first(self) -> int | None:
        """Return an index before which every solution is zero; None if it is zero everywhere.

        A solution can begin only where a right side is not zero (Lemmas 1 and 5), or where the
        extreme matrix has a kernel that the constraints leave (§2.4.3).
        """
        places = list(self.onsets)
        for n in self.singular:
            forms = self._constraints.get(n, [])
            if not forms or self._has_kernel(
                n, [f for f in forms if len(self.system.offsets(f)) == len(f)]
            ):
                places.append(n)
                break
        return min(places, key=lambda n: self.side * n, default=None)

    def critical(self) -> list[int]:
        """Return indices after the last of which no solution begins or is ruled out."""
        places = [*self.singular, *(n for n in self._constraints if n is not None)]
        return places if self.floor is None else [*places, self.floor]

    def begin(self, first: int | None) -> None:
        """Impose what lies before the index `first`, and go on from there. None is never."""
        self.position, instance = first or 0, self.system.indices.instance
        early = [
            form
            for n, forms in self._constraints.items()
            if n is None or first is None or self.side * n < self.side * first
            for form in forms
        ]
        late = (
            instance(form, n)
            for form, _ in self.system.conditions
            for n in _meeting(form, self._known)
        )
        if forms := [*early, *late]:
            self._solve(forms, [])

    def run(self, last: int) -> None:
        """Go on up to and with an index."""
        places = range(self.position, last + self.side, self.side)
        self._steps += len(places)
        for done, n in enumerate(places):
            tick("running the recurrence", done, len(places))
            unknowns = [(j, n) for j in range(self.system.width)] if self._is_open(n) else []
            self._known.update(unknowns)
            equations, constraints = self._instances(n), self._constraints.get(n, [])
            if len(equations) == len(unknowns) == len(self.system.rows) and not constraints:
                for blocks in self._matrix.levels:
                    self._continue(equations, blocks, n)
            else:
                self._solve(equations + constraints, unknowns)
            self._known.difference_update(
                term for term in unknowns if not any(term in y for y in self.solutions)
            )
            self.position = n + self.side

    def _is_open(self, n: int) -> bool:
        return self.floor is None or self.side * n >= self.side * self.floor

    def _has_kernel(self, n: int, constraints: list[Form[E]]) -> bool:
        system = self.system
        rows = [
            {j: system.indices.value(c, n) for j, c in system.part(i).items()} for i in system.rows
        ]
        rows += [{j: c for (j, i), c in form.items() if i == n} for form in constraints]
        return rank(self.field, rows) < system.width

    def _instances(self, n: int) -> list[Form[E]]:
        """Return the rows at an index, without the terms that are zero in every solution."""
        known = self._known
        return [
            self.system.indices.instance(
                {t: c for t, c in form.items() if t == CONSTANT or (t[0], n + t[1]) in known}, n
            )
            for form, start in self.system.rows.values()
            if start is None or n >= start
        ]

    def _residuals(self, equations: list[Form[E]]) -> list[tuple[dict[int, E], E]]:
        """Return the values of the equations at each solution: nonzero numerators, and a scale."""
        field, found = self.field, []
        used = {term for form in equations for term in form}
        for y in self.solutions:
            terms = [term for term in used if term in y]
            numerators, scale = field.over_common_denominator(y[term] for term in terms)
            top = dict(zip(terms, numerators, strict=True))
            sums = (field.dot([(c, top[t]) for t, c in f.items() if t in top]) for f in equations)
            found.append(({e: c for e, c in enumerate(sums) if c} if top else {}, scale))
        return found

    def _continue(self, equations: list[Form[E]], blocks: list[Block[E]], n: int) -> None:
        """Extend the solutions through diagonal blocks that do not depend on each other."""
        field, inverses = self.field, []
        for block in blocks:
            # One inverse for all indices pays after a few steps.
            pays = len(block.rows) == 1 or self._steps > _STEPS_WORTH_AN_INVERSE
            if pays and (inverse := block.inverse_at(n)):
                inverses.append((block, inverse))
            else:
                self._solve([equations[i] for i in block.rows], [(j, n) for j in block.columns])
        numbers = [i for block, _ in inverses for i in block.rows]
        found = self._residuals([equations[i] for i in numbers])
        for y, (values, scale) in zip(self.solutions, found, strict=True):
            residual = {numbers[e]: c for e, c in values.items()}
            for block, inverse in inverses if residual else ():
                for j, (d, row) in zip(block.columns, inverse, strict=True):
                    if total := field.dot(
                        (c, residual[i]) for i, c in row.items() if i in residual
                    ):
                        y[j, n] = total / (d * scale)

    def _solve(self, equations: list[Form[E]], unknowns: list[Term]) -> None:
        """Extend the solutions by the new values, in every way that the equations allow."""
        field, old = self.field, self.solutions
        columns = [{e: f[term] for e, f in enumerate(equations) if term in f} for term in unknowns]
        found = self._residuals(equations)
        residuals, scales = [r for r, _ in found], [scale for _, scale in found]
        self.solutions = []
        parts = [*({term: field.one} for term in unknowns), *old]
        scales = [field.one] * len(unknowns) + scales
        for number, coefficients in relations(field, columns + residuals):
            weights = {i: w * scales[i] for i, w in coefficients.items()}
            y, divisor = parts[number], weights.pop(number)
            change = combination(field, ((w / divisor, parts[i]) for i, w in weights.items()))
            for term, c in change.items():
                if total := y.pop(term, field.zero) + c:
                    y[term] = total
            self.solutions.append(y)


def _meeting(form: Form[E], given: Iterable[Term]) -> set[int]:
    """Return the indices at which a recurrence holds one of these values."""
    offsets: dict[int, list[int]] = {}
    for j, k in form:
        offsets.setdefault(j, []).append(k)
    return {i - k for j, i in given if j >= 0 for k in offsets.get(j, ())}
