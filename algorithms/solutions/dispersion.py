"""Where a rational solution of a difference or q-difference system can have poles."""

from __future__ import annotations

from ...core.control import tick
from ...core.fields import E
from ...core.indices import factors_in
from ...core.linear import relations
from ...core.recurrences import LEADING, TRAILING, Elimination
from ...core.standard_form import MULTIPLIER, Equations, indices_of
from ..eg.strategies import by_kernels
from ..eg.sweep import check_limit
from .poles import Poles, pole_order_at_zero


def difference_poles(equations: Equations[E]) -> tuple[Poles[E], Poles[E]]:
    """Return the greatest possible poles, and those of them that show in V or W themselves.

    With a regular leading matrix, V·y(x) is a polynomial combination of y at earlier points.
    So along an orbit p, σ(p), σ²(p), … a pole's order at σ^k(p) is at most the number of
    factors of V from k on. The trailing matrix gives W, and the count up to k likewise.
    The fixed point 0 of a q-shift has no such orbit; an indicial polynomial bounds it.
    """
    indices, field = indices_of(equations.ring), equations.ring.field
    V = _inverse_denominator(equations, LEADING)
    W = _inverse_denominator(equations, TRAILING) if V else {}
    poles = [] if indices.q is None else [(indices.x, pole_order_at_zero(equations))]
    likely = list(poles)
    while V:
        tick()
        p = next(iter(V))
        above = {k: V.pop(s) for s in list(V) if (k := indices.distance(p, s)) is not None}
        below = {k: W.pop(s) for s in list(W) if (k := indices.distance(p, s)) is not None}
        low, high = min(below, default=max(above) + 1), max(above)
        check_limit(max(high - low, 0), "a dispersion")
        for k in range(low, high + 1):
            order = min(
                sum(count for j, count in above.items() if j >= k),
                sum(count for j, count in below.items() if j <= k),
            )
            poles.append((field.split(indices.shift(p, k))[0], order))
            likely.append((poles[-1][0], min(order, max(above.get(k, 0), below.get(k, 0)))))
    return poles, likely


def _inverse_denominator(equations: Equations[E], side: int) -> dict[E, int]:
    """Return the factors of a denominator of y(x), when it is written by its values on one side."""
    indices, field, m = indices_of(equations.ring), equations.ring.field, equations.width
    # One given column a row keeps the right sides apart, so that their denominators show.
    forms = [
        {term: c for term, c in form.items() if term[0] != MULTIPLIER}
        | ({(m + i, 0): field.one} if any(j == MULTIPLIER for j, _ in form) else {})
        for i, form in enumerate(equations.forms)
    ]
    system = by_kernels(Elimination(indices, forms, m, side))
    rows = []
    for i, (form, _) in system.rows.items():
        scale = field.over_common_denominator(form.values())[1]
        rows.append({j: c * scale for j, c in system.part(i).items()})
    if all(len(row) == 1 for row in rows):
        denominators = {c for row in rows for c in row.values()}
    else:
        columns = [{i: row[j] for i, row in enumerate(rows) if j in row} for j in range(m)]
        found = relations(field, columns + [{i: field.one} for i in range(m)])
        denominators = {relation.coefficients[relation.row] for relation in found}
    common = field.one
    for denominator in denominators:
        common = field.lcm(common, denominator)
    factors = factors_in(field, common, indices.variable)
    return {p: k for p, k in factors if indices.q is None or indices.x != p}
