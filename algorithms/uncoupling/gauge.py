"""A first-order system under changes of unknowns, and the scalar equations of its chains."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cache
from typing import Generic, NamedTuple, Self

from ...core.control import tick
from ...core.fields import E, Field, Relation
from ...core.forms import Form, Term, combination, difference, scaled, stepped
from ...core.linear import first_relation, relations, solved
from ...core.quotient import Quotient
from ...core.uncoupling import Uncoupling
from .new_unknowns import NewUnknowns, cleared

Chain = list[Term]
"""Unknowns z_1 … z_l, where the row of z_i is z_(i+1) plus unknowns that come before it."""


class _Change(NamedTuple, Generic[E]):
    """The new unknowns at some places by the old ones, and the reverse."""

    new: dict[Term, Form[E]]
    old: Callable[[], dict[Term, Form[E]]]


class Gauge(Generic[E]):
    """The system θz = A·z + r, where z = T·y for the states y of a quotient.

    An unknown z_k is known by the state k whose place it has taken, and `rows[k]` is θz_k.
    Free unknowns, given functions and the constant make up r.
    """

    def __init__(self, quotient: Quotient[E]) -> None:
        self.quotient, self.ring, self.field = quotient, quotient.ring, quotient.ring.field
        self.rows = {k: quotient.step({k: self.field.one}) for k in quotient.states}
        self._history: list[_Change[E]] = []

    def copy(self) -> Self:
        """Return a system that changes independently of this one."""
        twin = copy(self)
        twin.rows, twin._history = dict(self.rows), list(self._history)
        return twin

    def step(self, form: Form[E]) -> Form[E]:
        """Return θ of a combination of the unknowns."""
        images = {j: self.ring.sigma_and_delta(c) for j, c in form.items()}
        parts = [(image, self.rows[j]) for j, (image, _) in images.items()]
        derived = {j: c for j, (_, c) in images.items()}
        return combination(self.field, [*parts, (self.field.one, derived)])

    def exchange(self, k: Term, new: Form[E]) -> None:
        """Let a combination of the unknowns, in which z_k occurs, be the new z_k.

        This is the thesis's basis change D_k together with one C_kj for each further term.
        """
        one = self.field.one
        if new != {k: one}:
            old = {k: scaled(-one / new[k], new | {k: -one})}
            self.rows[k] = self.step(new)
            self._change(_Change({k: new}, lambda: old))

    def companion(self, head: Form[E], unknowns: Sequence[Term]) -> Chain:
        """Make a companion block of z_1 = head, with z_(i+1) the part of θz_i in `unknowns`.

        The block ends at the first z that depends on the earlier ones. Exchanging them one
        at a time would give the same block; one linear solve avoids the swell in between.
        """
        field, one = self.field, self.field.one
        z: list[Form[E]] = []
        outside: list[Form[E]] = []

        def sequence() -> Iterator[Form[E]]:
            z.append(head)
            while True:
                tick("growing a companion block", len(outside), len(unknowns))
                yield z[-1]
                image = self.step(z[-1])
                z.append(part(image, unknowns))
                outside.append({j: c for j, c in image.items() if j not in z[-1]})

        relation = first_relation(field, sequence())
        assert relation is not None
        z.pop()
        used = [k for k in reversed(unknowns) if any(k in form for form in z)]
        inverse = cache(lambda: relations(field, [*z, *({k: one} for k in used)]))
        chain = used if len(used) == len(z) else [used[r.row - len(z)] for r in inverse()]
        names = [*chain, *used]

        def named(relation: Relation[E]) -> Form[E]:
            return {names[i]: c for i, c in solved(field, relation).items()}

        self.rows.update(zip(chain, outside, strict=True))
        old = cache(lambda: dict(zip(chain, map(named, inverse()), strict=True)))
        self._change(_Change(dict(zip(chain, z, strict=True)), old))
        for k, inside in zip(chain, [*({k: one} for k in chain[1:]), named(relation)], strict=True):
            self.rows[k] = self.rows[k] | inside
        return chain

    def _change(self, change: _Change[E]) -> None:
        for j, row in self.rows.items():
            tick()
            if not change.new.keys().isdisjoint(row):
                self.rows[j] = _replaced(self.field, row, change.old())
        self._history.append(change)

    def before(self, form: Form[E], earlier: Gauge[E] | None = None) -> Form[E]:
        """Return a form in the unknowns of an earlier copy, or else in the states."""
        for change in reversed(self._history[len(earlier._history) if earlier else 0 :]):
            form = _replaced(self.field, form, change.new)
        return form

    def result(self, chains: Sequence[Chain]) -> Uncoupling[E]:
        """Return one scalar equation for the first unknown of each chain.

        The row of z_i gives z_(i+1) by θz_i and earlier unknowns, so each is an operator
        applied to the first. The last row of the chain is then its equation.
        """
        field, one = self.field, self.field.one
        new = NewUnknowns(self.quotient, [self.before({chain[0]: one}) for chain in chains])
        z: dict[Term, Form[E]] = {}
        equations = []
        for column, chain in zip(new.columns, chains, strict=True):
            form = {(column, 0): one}
            for k in chain:
                tick("deducing scalar equations", len(z), len(self.rows))
                z[k] = form
                known = {j: c for j, c in self.rows[k].items() if j in z or j not in self.rows}
                form = difference(field, stepped(self.ring, form), new.rewritten(known, z))
            equations.append(cleared(field, form, column))

        def states() -> dict[Term, Form[E]]:
            y = dict(z)
            for number, change in enumerate(reversed(self._history)):
                tick("undoing the changes of unknowns", number, len(self._history))
                y |= {k: new.rewritten(old, y) for k, old in change.old().items()}
            return y

        return new.result(equations, states)


def part(form: Form[E], unknowns: Iterable[Term]) -> Form[E]:
    """Return the terms of a form in these unknowns, in their order."""
    return {j: form[j] for j in unknowns if j in form}


def complexity(field: Field[E], c: E) -> int:
    """Return the sum of a coefficient's degrees, which is the same on every backend."""
    return sum(field.degree(half, name) for half in field.split(c) for name in field.symbols)


def _replaced(field: Field[E], form: Form[E], values: Mapping[Term, Form[E]]) -> Form[E]:
    rest = {j: c for j, c in form.items() if j not in values}
    parts = [(c, values[j]) for j, c in form.items() if j in values]
    return combination(field, [(field.one, rest), *parts])
