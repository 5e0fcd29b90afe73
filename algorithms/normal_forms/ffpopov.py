"""FFPopov: fraction-free block elimination of the linearised matrix.

Khochtali, Sections 5.2 and 5.3. A_lin is block triangular, so only the rows C_t that
start at order t, and the rows E left over from higher orders, take part in each step.
E has no more rows than the orders of A exceed those of its Popov form.
"""

from __future__ import annotations

from collections import defaultdict

from ...core.control import tick
from ...core.fields import E, Field
from ...core.forms import Form, Term, combination, scaled
from ...core.leading import is_row_reduced
from ...core.matrix import OreMatrix
from ...core.normal_forms import PopovForm, Shift
from ...core.row_basis import shifted_order
from .linearisation import recovered, up_to_order
from .multiples import Multiples, least_in_columns, require_full_rank, require_square


def popov(A: OreMatrix[E], shift: Shift) -> PopovForm[E]:
    """Return the Popov form. Every entry on the way is a minor of A_lin."""
    require_square(A)
    field, order, multiples = A.ring.field, shifted_order(shift), Multiples(A)
    normalising = not any(shift) and is_row_reduced(A, shift)
    A_lin = up_to_order(A, A.order() * (1 if normalising else A.height))
    d = max((order(term)[0] for row in A.forms() for term in row), default=0)

    C: dict[int, list[Form[E]]] = defaultdict(list)
    columns: dict[int, set[Term]] = defaultdict(set)
    for row in map(multiples.__getitem__, A_lin):
        entries, _ = field.primitive(row.values())
        C[max(map(order, row))[0]].append(dict(zip(row, entries, strict=True)))
        for term in row:
            columns[order(term)[0]].add(term)

    delta, profile = field.one, []
    work: list[Form[E]] = []
    G: dict[Term, Form[E]] = {}
    for number, t in enumerate(sorted(columns, reverse=True)):
        tick("eliminating blocks", number, len(columns))
        work += [scaled(delta, row) for row in C[t]]
        for pivot in sorted(columns[t], reverse=True):
            if candidates := [i for i, row in enumerate(work) if pivot in row]:
                top = work.pop(min(candidates, key=lambda i: field.size(work[i][pivot])))
                work = [_eliminated(field, row, top, pivot, delta) for row in work]
                delta = top[pivot]
                profile.append(pivot)
                # Phase 1 drops the rows above order d, which the Popov form does not need.
                if t <= d:
                    G[pivot] = top
    pivots = least_in_columns(G)
    require_full_rank(A, pivots)
    rows = [_back_substituted(field, G, pivot) for pivot in pivots]
    return PopovForm.from_rows(A, rows, lambda: recovered(multiples, A_lin, profile), shift)


def _eliminated(field: Field[E], row: Form[E], top: Form[E], pivot: Term, delta: E) -> Form[E]:
    """Return Bareiss's step, in which the previous pivot Δ divides exactly."""
    tick()
    crossed = combination(field, [(top[pivot], row), (-row.get(pivot, field.zero), top)])
    return {term: field.quotient(c, delta) for term, c in crossed.items()}


def _back_substituted(field: Field[E], G: dict[Term, Form[E]], pivot: Term) -> Form[E]:
    """Return one row of the echelon form G, cleared above all later pivots and made monic."""
    row, pivots = G[pivot], list(G)
    for later in pivots[pivots.index(pivot) + 1 :]:
        row = _eliminated(field, row, G[later], later, row[pivot])
    return scaled(field.one / row[pivot], row)
