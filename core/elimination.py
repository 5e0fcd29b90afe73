"""Fraction-free elimination (Bareiss), a row at a time, over any field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Generic, NamedTuple

from .control import tick
from .fields import E, Field, Relation


class _Pivot(NamedTuple, Generic[E]):
    number: int
    scale: E
    column: Any
    value: E
    rest: dict[Any, E]
    multipliers: list[E]


def fraction_free_relations(
    field: Field[E], rows: Iterable[Mapping[Any, E]]
) -> Iterator[Relation[E]]:
    """Yield the relation of each dependent sparse row, as soon as that row is read.

    Every intermediate entry is a minor of the scaled rows, so each division is exact.
    """
    pivots: list[_Pivot[E]] = []
    for number, given in enumerate(rows):
        tick("eliminating", number)
        entries, scale = field.primitive(given.values())
        row = {j: c for j, c in zip(given, entries, strict=True) if c}
        row, multipliers = _eliminated(field, row, pivots)
        if row:
            column = min(row, key=lambda j: (field.size(row[j]), j))
            pivots.append(_Pivot(number, scale, column, row.pop(column), row, multipliers))
            continue
        weights = _back_substituted(field, pivots, multipliers)
        places = [*((pivot.number, pivot.scale) for pivot in pivots), (number, scale)]
        found = {i: w * s for (i, s), w in zip(places, weights, strict=True) if w}
        yield Relation(number, dict(zip(found, field.primitive(found.values())[0], strict=True)))


def _eliminated(
    field: Field[E], row: dict[Any, E], pivots: list[_Pivot[E]]
) -> tuple[dict[Any, E], list[E]]:
    """Return the row after all Bareiss steps, and its entry under each pivot on the way.

    A step with a zero entry only scales the row. Those scalings telescope, so they wait.
    """
    zero, multipliers = field.zero, []
    divisor = due = field.one
    for pivot in pivots:
        entry = row.pop(pivot.column, zero)
        if entry:
            tick()
            multipliers.append(entry if due is divisor else field.quotient(entry * due, divisor))
            row = {
                j: field.quotient(c, divisor)
                for j in row | pivot.rest
                if (c := row.get(j, zero) * pivot.value - entry * pivot.rest.get(j, zero))
            }
            divisor = pivot.value
        else:
            multipliers.append(zero)
        due = pivot.value
    if due is not divisor:
        row = {j: field.quotient(c * due, divisor) for j, c in row.items()}
    return row, multipliers


def _back_substituted(field: Field[E], pivots: list[_Pivot[E]], multipliers: list[E]) -> list[E]:
    """Return Cramer's weights of the pivot rows and of a row that they cancel."""
    last = max((k for k, m in enumerate(multipliers) if m), default=None)
    weights = [field.zero] * len(pivots) + [field.one if last is None else pivots[last].value]
    below = [*(pivot.multipliers for pivot in pivots), multipliers]
    for k in reversed(range(0 if last is None else last + 1)):
        tick()
        total = field.dot((weights[i], below[i][k]) for i in range(k + 1, len(weights)))
        weights[k] = -field.quotient(total, pivots[k].value)
    return weights
