"""Relations among rows that fall into groups with no column in common."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...core.fields import E, Field, Relation
from ...core.linear import Column, relations


def relations_by_parts(field: Field[E], rows: Sequence[Mapping[Column, E]]) -> list[Relation[E]]:
    """Return `relations`, solving each group alone so that their determinants do not multiply."""
    groups: list[tuple[set[Column], list[int]]] = []
    for number, row in enumerate(rows):
        columns, numbers = set(row), [number]
        for met in [group for group in groups if not group[0].isdisjoint(row)]:
            groups.remove(met)
            columns |= met[0]
            numbers += met[1]
        groups.append((columns, numbers))
    found = []
    for _, numbers in groups:
        numbers.sort()
        for last, weights in relations(field, [rows[i] for i in numbers]):
            found.append(Relation(numbers[last], {numbers[i]: c for i, c in weights.items()}))
    return sorted(found, key=lambda relation: relation.row)
