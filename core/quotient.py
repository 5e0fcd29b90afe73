"""A system of any shape and order, rewritten as a first-order one."""

from __future__ import annotations

from typing import Generic

from .control import tick
from .errors import InconsistentError
from .fields import E
from .forms import CONSTANT, Form, Substitution, Term
from .row_basis import RowBasis
from .structure import components, dependencies
from .system import System


class Quotient(Generic[E]):
    """The linear forms in a system's unknowns, modulo its equations.

    An unknown y_j in `orders` has the *states* θ^k(y_j), k < orders[j], and a rule that
    rewrites the next power. (With order 0 it is given by the others.) Every other unknown
    is free. A reduced form holds only states, free unknowns, given functions and a
    constant. Terms are ordered block by block, so a block-triangular system stays so.

    Raises InconsistentError if the equations contradict each other.
    """

    def __init__(self, system: System[E]) -> None:
        self.system, self.ring = system, system.ring
        n = len(system.unknowns)
        blocks = components(dependencies(system.forms, n))
        level = {j: i for i, block in enumerate(blocks) for j in block}
        self._basis = RowBasis(self.ring, n, lambda term: (level[term[0]], term[1], term[0]))
        self._given = RowBasis(self.ring, len(system.names))
        self.redundant = 0
        """How many equations follow from the others."""
        for number, form in enumerate(system.forms, 1):
            tick("reducing the equations", number, len(system.forms))
            self._take(form, number)
        self.orders = dict(sorted(self._basis.orders.items()))
        self.conditions = [self._given.row(j) for j in sorted(self._given.orders)]
        """Forms in the given functions that must vanish for a solution to exist."""

    def _take(self, form: Form[E], number: int) -> None:
        rest = self._basis.add(form)
        if rest is None or (rest := self._given.add(rest)) is None:
            return
        if rest:
            value = self.ring.field.pretty(-rest[CONSTANT])
            source = f"equations 1 to {number} imply" if number > 1 else "equation 1 says"
            raise InconsistentError(f"the system is inconsistent: {source} 0 = {value}")
        self.redundant += 1

    @property
    def free(self) -> list[int]:
        """The unknowns that may be any function."""
        return [j for j in range(len(self.system.unknowns)) if j not in self.orders]

    @property
    def states(self) -> list[Term]:
        """The states. With no free unknown, their number is the system's dimension."""
        return [(j, k) for j, order in self.orders.items() for k in range(order)]

    def rule(self, column: int) -> Form[E]:
        """Return the reduced form of θ^orders[column] of that unknown."""
        return self._basis.tail(column)

    def unknown(self, column: int) -> Form[E]:
        """Return the reduced form of an unknown or a given function."""
        return self._basis.unit(column)

    def step(self, form: Form[E]) -> Form[E]:
        """Return θ of a reduced form, reduced: v ↦ σ(v)·A + δ(v)."""
        return self._basis.step(form)

    def substitution(self, images: list[Form[E]]) -> Substitution[E]:
        """Return the map that puts these reduced forms for another system's unknowns.

        That system's given functions are this one's.
        """
        given = range(len(self.system.unknowns), len(self.system.names))
        return Substitution(self.ring.field, [*images, *map(self.unknown, given)], self.step)

    def reduce(self, form: Form[E]) -> Form[E]:
        """Return the reduced form."""
        return self._basis.reduce(form)

    def implies(self, form: Form[E]) -> bool:
        """Return whether form = 0 follows from the equations."""
        return not self._given.reduce(self.reduce(form))
