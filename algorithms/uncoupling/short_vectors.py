"""Combinations of unknowns with small coefficients that are likely to start a long chain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from random import Random

from ...core.control import tick
from ...core.fields import E
from ...core.forms import Form, Term
from ...core.linear import first_relation
from ...core.sampled_span import SampledSpan
from ...core.structure import components
from .gauge import Gauge, part


def short_vectors(T: Gauge[E], unknowns: Sequence[Term]) -> Iterator[Form[E]]:
    """Yield nonzero vectors without end, simple ones first: an equation grows with its vector.

    The first ones take one unknown from each block on which no other block depends. The
    rest are seeded, of slowly rising degree.
    """
    field, x, random = T.field, T.ring.x, Random(0)
    graph = {
        i: [j for j, y in enumerate(unknowns) if y in T.rows[k]] for i, k in enumerate(unknowns)
    }
    blocks = components(graph)
    needed = {j for block in blocks for i in block for j in graph[i] if j not in block}
    sources = [unknowns[block[0]] for block in blocks if needed.isdisjoint(block)]
    yield dict.fromkeys(sources, field.one)
    if len(sources) > 1:
        yield {y: x**k for k, y in enumerate(sources)}
    for attempt in count():
        terms = range(1 + (attempt + 1) // 2)
        bound = len(unknowns) * (attempt + 1)
        vector = {
            y: field.sum(field.integer(random.randint(-bound, bound)) * x**k for k in terms)
            for y in unknowns
        }
        if any(vector.values()):
            yield {y: c for y, c in vector.items() if c}


def chain_length(T: Gauge[E], head: Form[E], unknowns: Sequence[Term]) -> int:
    """Return a lower bound for the size of head's companion block, exact but for bad luck."""

    def sequence() -> Iterator[Form[E]]:
        z = head
        for k in range(len(unknowns)):
            tick("trying a vector", k, len(unknowns))
            yield (z := part(T.step(z), unknowns) if k else z)

    if not SampledSpan.works_over(T.field):
        relation = first_relation(T.field, sequence())
        return relation.row if relation else len(unknowns)
    span = SampledSpan(T.field)
    with suppress(ZeroDivisionError):
        all(map(span.add, sequence()))
    return len(span.pivots)
