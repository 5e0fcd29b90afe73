"""Gröbner bases of left submodules over Ore and Laurent–Ore algebras (Wu, chapter 3).

Wu adds a generator θ for each shift ∂, with the rows (∂θ − 1)·eⱼ. Here θ is the power −1, so
those rows are applied at once, and no positive power divides a negative one. What is left
of them is their S-polynomial with a row g: it is θ·g if ∂ occurs in the leading monomial
of g, and ∂·g if θ does.

Buchberger's chain criterion holds, and is used in the form of Gebauer and Möller. His
product criterion does not: Dx + k and Sk − 1 have coprime leading monomials, yet generate 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from itertools import product
from operator import sub
from typing import Generic, NamedTuple

from .control import tick
from .errors import LimitError
from .fields import E
from .laurent import LaurentAlgebra, Monomial, Powers, Row, raised, row_sum

MonomialOrder = Callable[[Monomial], tuple[int, ...]]
"""A sort key. It must be a term order when negative powers count as other generators."""

GREATEST_DIMENSION = 5000


def graded(monomial: Monomial) -> tuple[int, ...]:
    """The graded reverse lexicographic order, with inverses first, and then the column."""
    column, powers = monomial
    doubled = [*(max(-p, 0) for p in powers), *(max(p, 0) for p in powers)]
    return sum(doubled), *(-p for p in reversed(doubled)), column


def divides(u: Monomial, v: Monomial) -> bool:
    """Return whether v is a multiple of u."""
    return u[0] == v[0] and all(0 <= a <= b or b <= a <= 0 for a, b in zip(u[1], v[1], strict=True))


def _lcm(u: Monomial, v: Monomial) -> Monomial | None:
    """Return the least common multiple. With opposite signs, the chain through ∂θ − 1 serves."""
    pairs = list(zip(u[1], v[1], strict=True))
    if u[0] != v[0] or any(a * b < 0 for a, b in pairs):
        return None
    return u[0], tuple(max(pair, key=abs) for pair in pairs)


class _Member(Generic[E]):
    """A monic row, with the multiples of it that have been needed."""

    def __init__(self, algebra: LaurentAlgebra[E], row: Row[E], leading: Monomial) -> None:
        scale = algebra.field.one / row[leading]
        self.algebra, self.leading = algebra, leading
        self.row = {monomial: c * scale for monomial, c in row.items()}
        self._multiples = {algebra.origin: self.row}

    def multiple(self, target: Monomial) -> Row[E]:
        """Return the monic multiple whose leading monomial is `target`."""
        powers: Powers = tuple(map(sub, target[1], self.leading[1]))
        path = []
        while powers not in self._multiples:
            i = next(i for i, power in enumerate(powers) if power)
            path.append((powers, i, 1 if powers[i] > 0 else -1))
            powers = raised(powers, i, -path[-1][2])
        row = self._multiples[powers]
        for powers, i, step in reversed(path):
            row = self._multiples[powers] = self.algebra.stepped(i, row, step)
        return row


class _Pair(NamedTuple, Generic[E]):
    lcm: Monomial
    first: _Member[E]
    second: _Member[E]


class GroebnerBasis(Generic[E]):
    """The basis of the submodule that some rows in `width` unknowns generate.

    With `laurent` false no shift is inverted, and each row is first shifted up just enough.
    Every new member has a leading monomial that no other divides, so by Dickson's lemma
    Buchberger's algorithm ends.
    """

    def __init__(
        self,
        algebra: LaurentAlgebra[E],
        width: int,
        rows: Iterable[Row[E]],
        *,
        laurent: bool = True,
        order: MonomialOrder = graded,
    ) -> None:
        self.algebra, self.width, self.order = algebra, width, cache(order)
        self._inverted = algebra.shifts if laurent else ()
        self._members: list[_Member[E]] = []
        self._pairs: list[_Pair[E]] = []
        self._waiting: list[tuple[Monomial, Row[E]]] = []
        for row in filter(None, rows):
            self._wait(row if laurent else algebra.shifted_up(row))
        done = 0
        while self._pairs or self._waiting:
            tick("reducing S-polynomials", done := done + 1)
            if row := self.reduce(self._next()):
                self._admit(_Member(algebra, row, self.leading(row)))

    def leading(self, row: Row[E]) -> Monomial:
        """Return the greatest monomial of a nonzero row."""
        return max(row, key=self.order)

    def _wait(self, row: Row[E]) -> None:
        self._waiting.append((self.leading(row), row))

    def _next(self) -> Row[E]:
        """Take out the waiting row or the S-polynomial with the least monomial."""
        keys = [self.order(task[0]) for task in self._waiting]
        keys += [self.order(pair.lcm) for pair in self._pairs]
        place = keys.index(min(keys))
        if place < len(self._waiting):
            return self._waiting.pop(place)[1]
        lcm, first, second = self._pairs.pop(place - len(self._waiting))
        field = self.algebra.field
        return row_sum(
            field, [(field.one, first.multiple(lcm)), (-field.one, second.multiple(lcm))]
        )

    def _admit(self, new: _Member[E]) -> None:
        """Add a member, and the pairs that the chain criterion does not rule out."""
        head = new.leading
        self._pairs = [
            pair
            for pair in self._pairs
            if not divides(head, pair.lcm)
            or pair.lcm in (_lcm(head, pair.first.leading), _lcm(head, pair.second.leading))
        ]
        partners = {lcm: old for old in self._members if (lcm := _lcm(head, old.leading))}
        for lcm, old in partners.items():
            if not any(other != lcm and divides(other, lcm) for other in partners):
                self._pairs.append(_Pair(lcm, old, new))
        self._members = [old for old in self._members if not divides(head, old.leading)] + [new]
        for i in self._inverted:
            if power := head[1][i]:
                self._wait(self.algebra.stepped(i, new.row, -1 if power > 0 else 1))

    def _divisor(self, monomial: Monomial) -> _Member[E] | None:
        return next((m for m in self._members if divides(m.leading, monomial)), None)

    def reduce(self, row: Row[E]) -> Row[E]:
        """Return the normal form, which has only standard monomials."""
        field = self.algebra.field
        # A coefficient is summed only once, when its monomial is the greatest that is left.
        pending = {monomial: [(field.one, c)] for monomial, c in row.items()}
        remainder = {}
        while pending:
            monomial = max(pending, key=self.order)
            if not (c := field.dot(pending.pop(monomial))):
                continue
            if (member := self._divisor(monomial)) is None:
                remainder[monomial] = c
                continue
            tick()
            factor = -c
            for lower, a in member.multiple(monomial).items():
                if lower != monomial:
                    pending.setdefault(lower, []).append((factor, a))
        return remainder

    def rows(self) -> list[Row[E]]:
        """Return the reduced basis, by rising leading monomials."""
        return [
            {member.leading: self.algebra.field.one}
            | self.reduce({m: c for m, c in member.row.items() if m != member.leading})
            for member in sorted(self._members, key=lambda member: self.order(member.leading))
        ]

    def _reach(self, column: int, i: int, sign: int) -> int | None:
        """Return the least p for which ∂ᵢ^(sign·p)(y_column) is not standard, if there is one."""
        heads = (m.leading[1] for m in self._members if m.leading[0] == column)
        return min((abs(e[i]) for e in heads if sum(map(abs, e)) == sign * e[i]), default=None)

    def unbounded(self) -> tuple[int, int] | None:
        """Return a column and an operator with infinitely many standard powers, if there are any."""
        for column, i in product(range(self.width), range(len(self.algebra.rings))):
            signs = (1, -1) if i in self._inverted else (1,)
            if any(self._reach(column, i, sign) is None for sign in signs):
                return column, i
        return None

    def standard_monomials(self) -> list[Monomial]:
        """Return the basis of the quotient, column by column. It must not be `unbounded`."""
        steps = [(i, 1) for i in range(len(self.algebra.rings))] + [(i, -1) for i in self._inverted]
        found: set[Monomial] = set()
        layer = {(column, self.algebra.origin) for column in range(self.width)}
        while layer := {m for m in layer - found if self._divisor(m) is None}:
            found |= layer
            if len(found) > GREATEST_DIMENSION:
                raise LimitError(f"the dimension passes the limit of {GREATEST_DIMENSION:,}")
            layer = {(j, raised(e, i, step)) for j, e in layer for i, step in steps}
        return sorted(found, key=lambda m: (m[0], self.order(m)))
