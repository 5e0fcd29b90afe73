"""Two ways to choose the steps of an EG-elimination."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ...core.fields import E, Field
from ...core.linear import relations
from ...core.recurrences import Elimination, Step
from ...core.sampled_span import SampledSpan


def by_pairs(system: Elimination[E]) -> Elimination[E]:
    """Make the extreme matrix trapezoidal, one entry at a time (Abramov, EG-eliminations, §2.3).

    Of two rows with the same first column, the narrower eliminates in the wider. So no row
    widens, and one whose extreme part vanishes gets narrower, which ends the loop.
    """
    field = system.field
    pivots: dict[int, int] = {}
    for i in list(system.rows):
        while i in system.rows:
            column = min(system.part(i))
            j = pivots.setdefault(column, i)
            if j == i:
                break
            if system.span(j) > system.span(i):
                pivots[column], i, j = i, j, i
            a, b = system.part(i)[column], system.part(j)[column]
            common = field.gcd(a, b)
            system.replace(i, {i: field.quotient(b, common), j: -field.quotient(a, common)})
    return system


def by_kernels(system: Elimination[E]) -> Elimination[E]:
    """Make the extreme matrix regular, with each Gaussian step (§2.4.2) left to the linear solver.

    With the rows sorted by width, each dependent row is cancelled by narrower ones at once,
    and gets narrower, which ends the loop. Independent rows stay as they are.
    """
    for step in _kernel_steps(system):
        system.replace(*step)
    return system


def swells(system: Elimination[E], degree: int) -> bool:
    """Take the steps of `by_kernels`, and return True at the first weight that passes this degree."""
    for row, weights in _kernel_steps(system):
        if any(system.field.degree(w, system.indices.variable) > degree for w in weights.values()):
            return True
        system.replace(row, weights)
    return False


def _kernel_steps(system: Elimination[E]) -> Iterator[Step[E]]:
    while True:
        numbers = sorted(system.rows, key=system.span)
        parts = [system.part(i) for i in numbers]
        found = [] if surely_independent(system.field, parts) else relations(system.field, parts)
        if not found:
            return
        for row, weights in found:
            yield Step(numbers[row], {numbers[i]: w for i, w in weights.items()})


def surely_independent(field: Field[E], rows: list[dict[int, E]]) -> bool:
    """Return True if one image proves the rows independent; False proves nothing."""
    with suppress(ZeroDivisionError):
        return SampledSpan.works_over(field) and all(map(SampledSpan(field).add, rows))
    return False
