"""The unknowns of an uncoupled system: the free ones, then the first element of each chain."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import Generic

from ...core.fields import E, Field
from ...core.forms import CONSTANT, Form, Term, combination, scaled
from ...core.quotient import Quotient
from ...core.uncoupling import Uncoupling


class NewUnknowns(Generic[E]):
    """Names and numbers for the new unknowns. `heads` are reduced forms in the old ones."""

    def __init__(self, quotient: Quotient[E], heads: Sequence[Form[E]]) -> None:
        self.quotient, self.field = quotient, quotient.ring.field
        system, free = quotient.system, quotient.free
        self.forms = [*map(quotient.unknown, free), *heads]
        self.columns = range(len(free), len(self.forms))
        """The new column of each head."""
        given = range(len(system.unknowns), len(system.names))
        self._moved = {j: i for i, j in enumerate(free)} | {CONSTANT[0]: CONSTANT[0]}
        self._moved |= {j: i for i, j in enumerate(given, len(self.forms))}

    def rewritten(self, form: Form[E], states: Mapping[Term, Form[E]]) -> Form[E]:
        """Return a reduced form in the new columns, given the new form of each state in it."""
        parts = [(c, states[term]) for term, c in form.items() if term[0] not in self._moved]
        riders = {(self._moved[j], k): c for (j, k), c in form.items() if j in self._moved}
        return combination(self.field, [*parts, (self.field.one, riders)])

    def result(
        self, equations: Sequence[Form[E]], states: Callable[[], Mapping[Term, Form[E]]]
    ) -> Uncoupling[E]:
        """Assemble a result from each head's equation. `states` is called on demand."""

        def to_original() -> list[Form[E]]:
            known, n = states(), len(self.quotient.system.unknowns)
            return [self.rewritten(self.quotient.unknown(j), known) for j in range(n)]

        return Uncoupling.from_forms(
            self.quotient, self._names(), equations, self.forms, to_original
        )

    def _names(self) -> list[str]:
        """An old unknown keeps its name. Any other is z1, z2, …, where those are not taken."""
        system = self.quotient.system
        taken = {*system.names, *self.field.symbols}
        fresh = (name for i in count(1) if (name := f"z{i}") not in taken)
        old = {(j, 0): name for j, name in enumerate(system.unknowns)}
        return [
            next((old[t] for t in old if form == {t: self.field.one}), None) or next(fresh)
            for form in self.forms
        ]


def cleared(field: Field[E], equation: Form[E], column: int) -> Form[E]:
    """Return the multiple of an equation whose operator on one unknown is primitive."""
    own = sorted(term for term in equation if term[0] == column)
    polynomials, scale = field.primitive(equation[term] for term in own)
    rest = {term: c for term, c in equation.items() if term[0] != column}
    return dict(zip(own, polynomials, strict=True)) | scaled(scale, rest)
