"""Determinants of sparse polynomial matrices, a diagonal block at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from .control import tick
from .fields import E, Field
from .structure import components, dependencies


def diagonal_blocks(rows: Sequence[Mapping[int, object]]) -> Iterator[tuple[list[int], list[int]]]:
    """Yield the rows and columns of each block in a block-triangular order of a regular matrix."""
    pattern: list[dict[tuple[int, int], int]] = [{(j, 0): 1 for j in row} for row in rows]
    waiting, done = dict(enumerate(rows)), set[int]()
    for columns in components(dependencies(pattern, len(rows))):  # type: ignore[type-var]
        done.update(columns)
        numbers = [i for i, row in waiting.items() if done.issuperset(row)]
        for i in numbers:
            del waiting[i]
        yield numbers, columns


def bareiss_determinant(field: Field[E], matrix: Sequence[Sequence[E]]) -> E:
    """Return the determinant of a square matrix of polynomials."""
    rows, divisor, negative = [list(row) for row in matrix], field.one, False
    while rows:
        tick()
        sizes = ((field.size(c), i, j) for i, r in enumerate(rows) for j, c in enumerate(r) if c)
        _, i, j = min(sizes, default=(0, -1, -1))
        if i < 0:
            return field.zero
        negative ^= bool((i + j) % 2)
        top = rows.pop(i)
        pivot = top.pop(j)
        for row in rows:
            entry = -row.pop(j)
            row[:] = [
                field.quotient(field.dot([(a, pivot), (entry, b)]), divisor)
                for a, b in zip(row, top, strict=True)
            ]
        divisor = pivot
    return -divisor if negative else divisor


def block_determinants(field: Field[E], rows: Sequence[Mapping[int, E]]) -> list[E]:
    """Return factors whose product is ± the determinant of a regular matrix of polynomials."""
    return [
        bareiss_determinant(field, [[rows[i].get(j, field.zero) for j in columns] for i in numbers])
        for numbers, columns in diagonal_blocks(rows)
    ]
