"""Linear algebra over a coefficient field: the one door to the modular solver."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Literal, TypeVar

from .elimination import fraction_free_relations
from .errors import DeclinedError
from .fields import E, Field, Relation, Solving
from .sampled_span import SampledSpan

Column = TypeVar("Column", int, tuple[int, ...], tuple[int, int])
Method = Literal["auto", "modular", "fraction-free"]


def relations(
    field: Field[E], rows: Sequence[Mapping[Column, E]], method: Method = "auto"
) -> list[Relation[E]]:
    """Return a relation for each sparse row that depends on the rows before it.

    They are a basis of the left kernel, and the same whatever the method.
    """
    columns = sorted({j for row in rows for j in row})
    rank = min(len(rows), len(columns))
    if _by_images(field, method, rank, (c for row in rows for c in row.values())):
        assert isinstance(field, Solving)
        try:
            return field.relations([[row.get(j, field.zero) for j in columns] for row in rows])
        except DeclinedError:
            if method == "modular":
                raise
    return list(fraction_free_relations(field, rows))


def first_relation(
    field: Field[E], rows: Iterable[Mapping[Column, E]], method: Method = "auto"
) -> Relation[E] | None:
    """Return the relation of the first dependent row, reading no row beyond it."""
    if method == "fraction-free" or not SampledSpan.works_over(field):
        if method == "modular":
            raise DeclinedError(_needs(field))
        return next(fraction_free_relations(field, rows), None)
    seen: list[Mapping[Column, E]] = []
    span = SampledSpan(field)
    for row in rows:
        seen.append(row)
        with suppress(ZeroDivisionError):
            if span.add(row):
                continue
        # A sample proves independence, but only suggests dependence.
        if found := relations(field, seen, method):
            return found[0]
        span = SampledSpan.holding(field, seen)
    return None


def _needs(field: Field[E]) -> str:
    if isinstance(field, Solving):
        return f"characteristic {field.characteristic} has too few points for the modular solver"
    return "this backend has no modular solver"


def _by_images(field: Field[E], method: Method, rank: int, entries: Iterator[E]) -> bool:
    if not isinstance(field, Solving):
        if method == "modular":
            raise DeclinedError(_needs(field))
        return False
    return method == "modular" or (method == "auto" and field.prefers_images(rank, entries))


def sparse(rows: Iterable[Iterable[E]]) -> list[dict[int, E]]:
    """Return dense rows as {column: nonzero entry}."""
    return [{j: c for j, c in enumerate(row) if c} for row in rows]


def rank(field: Field[E], rows: Sequence[Mapping[Column, E]]) -> int:
    """Return the rank of sparse rows."""
    if SampledSpan.works_over(field):
        span = SampledSpan(field)
        with suppress(ZeroDivisionError):
            bound = sum(span.add(row) for row in rows)
            if bound == min(len(rows), len({j for row in rows for j in row})):
                return bound
    return len(rows) - len(relations(field, rows))


def solved(field: Field[E], relation: Relation[E]) -> dict[int, E]:
    """Return the x with rows[relation.row] = Σ x[i]·rows[i]."""
    divisor = -relation.coefficients[relation.row]
    return {i: c / divisor for i, c in relation.coefficients.items() if i != relation.row}
