"""Uncoupling block by block, in the system's own unknowns."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic

from ...core.control import tick
from ...core.fields import E
from ...core.forms import CONSTANT, Form, Term, combination
from ...core.linear import first_relation, rank, relations, solved
from ...core.quotient import Quotient
from ...core.structure import components
from ...core.system import System
from ...core.uncoupling import Uncoupling


def uncouple_by_blocks(system: System[E]) -> Uncoupling[E]:
    """Return a triangular system whose orders are no larger than the diagonal blocks.

    In each block, an unknown z is followed through z, θz, θ²z, … until the next power
    depends on the earlier ones, up to terms from earlier blocks. That relation is its
    equation. Further unknowns of the block are taken until these chains span it.
    """
    quotient = Quotient(system)
    graph = {
        j: {i for i, _ in quotient.rule(j) if i in quotient.orders}
        for j, order in quotient.orders.items()
        if order
    }
    blocks = components(graph)
    chains = _Chains(quotient)
    for number, block in enumerate(blocks):
        tick("uncoupling blocks", number, len(blocks))
        chains.span(block)
    return chains.result()


class _Chains(Generic[E]):
    """The chains found so far. A term (j, k) of a *new* form is θ^k of the kept unknown y_j."""

    def __init__(self, quotient: Quotient[E]) -> None:
        self.quotient, self.field = quotient, quotient.ring.field
        self.kept = quotient.free
        self.equations: list[Form[E]] = []
        self.bases: dict[int, dict[Term, Form[E]]] = {}
        """For each unknown with states: the chains of its block, as reduced old forms."""
        self.new_states: dict[Term, Form[E]] = {}

    def span(self, block: list[int]) -> None:
        """Add chains and their equations until they span the states of the block."""
        basis: dict[Term, Form[E]] = {}
        self.bases.update(dict.fromkeys(block, basis))
        dimension = sum(self.quotient.orders[j] for j in block)
        for j in block:
            if len(basis) == dimension:
                break
            inner = [self._within(basis, v) for v in (*basis.values(), self.quotient.unknown(j))]
            if rank(self.field, inner) > len(basis):
                self._follow(j, basis)

    def _follow(self, j: int, basis: dict[Term, Form[E]]) -> None:
        earlier = list(basis.values())

        def inner_parts() -> Iterator[Form[E]]:
            yield from (self._within(basis, v) for v in earlier)
            power = self.quotient.unknown(j)
            while True:
                basis[j, len(basis) - len(earlier)] = power
                yield self._within(basis, power)
                power = self.quotient.step(power)

        relation = first_relation(self.field, inner_parts())
        assert relation is not None
        self.equations.append(self._new_form(basis, relation.coefficients))
        self.kept.append(j)
        basis.popitem()

    def _within(self, basis: dict[Term, Form[E]], form: Form[E]) -> Form[E]:
        return {term: c for term, c in form.items() if self.bases.get(term[0]) is basis}

    def _new_form(self, basis: dict[Term, Form[E]], weights: dict[int, E]) -> Form[E]:
        """Return, as a new form, the block's own part of Σ weights[i]·(chain element i)."""
        terms = list(basis)
        outer = [
            (-w, {t: c for t, c in basis[terms[i]].items() if self.bases.get(t[0]) is not basis})
            for i, w in weights.items()
        ]
        own = {terms[i]: w for i, w in weights.items()}
        return own | self._rewritten(combination(self.field, outer))

    def _rewritten(self, form: Form[E]) -> Form[E]:
        """Return a reduced old form as a new one."""
        one, parts = self.field.one, []
        for term, c in form.items():
            if term[0] in self.bases and term not in self.new_states:
                self._invert(self.bases[term[0]])
            parts.append((c, self.new_states.get(term, {term: one})))
        return combination(self.field, parts)

    def _invert(self, basis: dict[Term, Form[E]]) -> None:
        """Express the states of a block by its chains."""
        one = self.field.one
        states = [t for t in self.quotient.states if self.bases.get(t[0]) is basis]
        self.new_states.update({t: {t: one} for t in states if t in basis})
        if missing := [t for t in states if t not in basis]:
            rows = [self._within(basis, v) for v in basis.values()] + [{t: one} for t in missing]
            for term, relation in zip(missing, relations(self.field, rows), strict=True):
                self.new_states[term] = self._new_form(basis, solved(self.field, relation))

    def result(self) -> Uncoupling[E]:
        """Number the new unknowns, free ones first."""
        quotient, system = self.quotient, self.quotient.system
        n = len(system.unknowns)
        columns = [*self.kept, *range(n, len(system.names))]
        place = {j: i for i, j in enumerate(columns)} | {CONSTANT[0]: CONSTANT[0]}

        def numbered(form: Form[E]) -> Form[E]:
            return {(place[j], k): c for (j, k), c in form.items()}

        return Uncoupling.from_forms(
            quotient,
            unknowns=[system.unknowns[j] for j in self.kept],
            equations=[numbered(form) for form in self.equations],
            from_original=[{(j, 0): self.field.one} for j in self.kept],
            to_original=lambda: [numbered(self._rewritten(quotient.unknown(j))) for j in range(n)],
        )
