"""Elements of an exterior power ∧ᵈ, and when they are decomposable."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement
from operator import add

from . import dense
from .constants import expanded
from .control import tick
from .dense import Matrix
from .fields import E, Field
from .module import Module

Quadric = dict[tuple[int, int], E]
"""The quadratic form Σ coefficient·c_a·c_b as {(a, b): coefficient}, with a ≤ b."""


def contractions(field: Field[E], n: int, d: int, w: Sequence[E]) -> Matrix[E]:
    """Return rows that span the least subspace W with w in ∧ᵈW, one for each d − 1 columns.

    So w is decomposable exactly if they have rank d.
    """
    rows = {subset: [field.zero] * n for subset in combinations(range(n), d - 1)}
    for subset, c in zip(combinations(range(n), d), w, strict=True):
        for k, j in enumerate(subset):
            rows[(*subset[:k], *subset[k + 1 :])][j] = -c if k % 2 else c
    return tuple(map(tuple, rows.values()))


def cleared(field: Field[E], row: Sequence[E]) -> list[E]:
    """Return the multiple of a row that holds coprime polynomials, the first one normal."""
    return field.primitive(row[::-1])[0][::-1]


def plucker_conditions(module: Module[E], d: int, vectors: Matrix[E]) -> tuple[Quadric[E], ...]:
    """Return independent quadrics in the constants c that vanish where Σ c_a·vectors[a] is decomposable.

    They are Plücker's relations, split by the monomials in the variables.
    """
    field, n = module.field, module.dimension
    if min(d, n - d) < 2:
        return ()
    pairs = list(combinations_with_replacement(range(len(vectors)), 2))
    rows = []
    for a, b in pairs:
        tick()
        u, v = vectors[a], vectors[b]
        row = _plucker(field, n, d, u, v)
        rows.append(row if a == b else [*map(add, row, _plucker(field, n, d, v, u))])
    table = dense.transposed(expanded(field, module.algebra.variables, rows))
    distinct = list(dict.fromkeys(table))
    reduced = (cleared(field, row) for row in dense.echelon(field, distinct)[0])
    return tuple({pair: c for pair, c in zip(pairs, row, strict=True) if c} for row in reduced)


def _plucker(field: Field[E], n: int, d: int, u: Sequence[E], v: Sequence[E]) -> list[E]:
    """Return the coordinates of a∧v, for each contraction a of u."""
    places = {subset: k for k, subset in enumerate(combinations(range(n), d))}
    cofactors = [
        [
            (j, -c if k % 2 else c)
            for k, j in enumerate(J)
            if (c := v[places[(*J[:k], *J[k + 1 :])]])
        ]
        for J in combinations(range(n), d + 1)
    ]
    return [
        field.dot((a[j], c) for j, c in terms if a[j])
        for a in contractions(field, n, d, u)
        for terms in cofactors
    ]
