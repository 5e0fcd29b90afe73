"""Linear algebra over the constants: the rational functions that are free of some variables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from . import dense
from .control import tick
from .dense import Matrix, Rows, Vector
from .fields import E, Field
from .linear import sparse


def _split(
    field: Field[E], variables: Sequence[str], polynomials: Iterable[E]
) -> dict[tuple[int, ...], E]:
    """Return the constant coefficients, keyed by position and by the negated exponents."""
    parts: dict[tuple[int, ...], E] = {(j,): a for j, a in enumerate(polynomials) if a}
    for name in variables:
        parts = {
            (*key, -k): c
            for key, a in parts.items()
            for k, c in enumerate(field.coefficients(a, name))
            if c
        }
    return parts


def expanded(field: Field[E], variables: Sequence[str], vectors: Rows[E]) -> Matrix[E]:
    """Return rows of constants that have the same relations over the constants as the vectors."""
    numerators = iter(field.over_common_denominator(dense.flattened(vectors))[0])
    parts = [_split(field, variables, [next(numerators) for _ in vector]) for vector in vectors]
    columns = sorted({key for part in parts for key in part})
    return tuple(tuple(part.get(key, field.zero) for key in columns) for part in parts)


def are_independent(field: Field[E], variables: Sequence[str], vectors: Rows[E]) -> bool:
    """Return whether vectors are linearly independent over the constants."""
    return dense.has_independent_rows(field, expanded(field, variables, vectors))


def canonical_basis(field: Field[E], variables: Sequence[str], basis: Rows[E]) -> Matrix[E]:
    """Return the basis in reduced echelon form, which depends only on the span of the given one."""
    change = _echelon_change(field, expanded(field, variables, basis))
    return tuple(_tidied(field, variables, v) for v in dense.product(field, change, basis))


def _echelon_change(field: Field[E], rows: Matrix[E]) -> list[list[E]]:
    """Return a C for which C·rows is in reduced echelon form, up to the scale of each row.

    The rows are few and long, so only C is updated, and a column is formed when it is reached.
    """
    C, done = [list(unit) for unit in dense.identity(field, len(rows))], 0
    for column in sparse(dense.transposed(rows)):
        if done == len(C):
            break
        tick()

        def entry(weights: list[E], column: dict[int, E] = column) -> E:
            return field.dot((weights[i], c) for i, c in column.items())

        found = next((i for i in range(done, len(C)) if entry(C[i])), None)
        if found is None:
            continue
        pivot = C.pop(found)
        value = entry(pivot)
        for i, weights in enumerate(C):
            if factor := entry(weights):
                pairs = zip(weights, pivot, strict=True)
                C[i] = field.primitive(a * value - factor * b for a, b in pairs)[0]
        C.insert(done, pivot)
        done += 1
    return C


def _tidied(field: Field[E], variables: Sequence[str], vector: Vector[E]) -> Vector[E]:
    """Return the multiple whose numerators and denominator have no constant factor."""
    numerators, denominator = field.over_common_denominator(vector)
    above, below = (
        field.primitive(part[key] for key in sorted(part, reverse=True))[1]
        for part in (_split(field, variables, numerators), _split(field, variables, [denominator]))
    )
    return tuple(c * above / below for c in vector)


def is_polynomial(field: Field[E], variables: Sequence[str], f: E) -> bool:
    """Return whether no variable occurs in the denominator."""
    return all(field.degree(field.split(f)[1], name) == 0 for name in variables)
