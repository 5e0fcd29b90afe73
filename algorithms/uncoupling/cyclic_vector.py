"""The cyclic vector method: one equation that is equivalent to the whole system."""

from __future__ import annotations

from itertools import combinations, islice

from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.forms import Form, combination, difference
from ...core.linear import rank
from ...core.quotient import Quotient
from ...core.ring import OreRing
from ...core.system import System
from ...core.uncoupling import Uncoupling
from .gauge import Gauge, part
from .short_vectors import chain_length, short_vectors
from .zuercher import zuercher

_TRIES_BEFORE_DOUBT = 3
_TRIES = 40


def cyclic_vector(system: System[E]) -> Uncoupling[E]:
    """Return one equation, for a z such that z, θz, …, θ^(n−1)z span all n states.

    Raises DeclinedError if there is no such z, or none among a bounded number of tries.
    """
    T = Gauge(Quotient(system))
    states, n = list(T.rows), len(T.rows)
    if not states:
        return T.result([])
    for attempt, z in enumerate(islice(short_vectors(T, states), _TRIES + n)):
        if attempt == _TRIES_BEFORE_DOUBT and (reason := _singular(T) or _too_many_factors(T)):
            raise DeclinedError(f"no cyclic vector exists: {reason}; zuercher takes such systems")
        if chain_length(T, z, states) == n:
            return T.result([T.companion(z, states)])
    raise DeclinedError(f"none of {_TRIES + n} vectors is cyclic, although one may exist")


def _tau(T: Gauge[E], z: Form[E]) -> Form[E]:
    """Apply σ, or d/dx if σ is the identity, or else D itself, without the right sides."""
    field, (a, b) = T.field, T.ring.action
    unit = field.one / a if T.ring.sigma_is_identity and a else field.one
    return combination(field, [(unit, part(T.step(z), T.rows)), (-unit * b, z)])


def _singular(T: Gauge[E]) -> str | None:
    """All of σz, σ²z, … lie in the row space of σ's matrix, so that may lack one dimension only."""
    if T.ring.sigma_is_identity:
        return None
    n, found = len(T.rows), rank(T.field, [_tau(T, {y: T.field.one}) for y in T.rows])
    if found >= n - 1:
        return None
    return (
        f"the shift matrix has rank {found}, so no equation has an order above {found + 1} of {n}"
    )


def _too_many_factors(T: Gauge[E]) -> str | None:
    """If ψ = τ^m is linear, then z, τz, …, τ^(m−1)z must generate all under ψ.

    So ψ may have at most m invariant factors. In characteristic p it is the p-curvature.
    """
    ring, one, n = T.ring, T.field.one, len(T.rows)
    m = _period(ring, n)
    if m is None:
        return None
    psi = [{y: one} for y in T.rows]
    for _ in range(m):
        psi = [_tau(T, z) for z in psi]
    column = {y: j for j, y in enumerate(T.rows)}
    rows = [
        difference(T.field, {(i, 1): one}, {(column[y], 0): c for y, c in row.items()})
        for i, row in enumerate(psi)
    ]
    commutative = OreRing(T.field, ring.variable, ring.x, T.field.zero, one)
    blocks = zuercher(System.from_forms(commutative, rows, [f"y{j}" for j in range(n)]))
    f = [blocks.equations[i, i] for i in range(len(blocks.unknowns))]
    for i, j in combinations(range(len(f)), 2):
        f[i], f[j] = f[i].gcrd(f[j]), f[i].lclm(f[j])
    count = sum(factor.order() > 0 for factor in f)
    if count <= m:
        return None
    if m == 1:
        return f"D is linear, and its matrix has {count} invariant factors"
    if ring.sigma_is_identity:
        return (
            f"in characteristic {m}, the p-curvature has {count} invariant factors, more than {m}"
        )
    return f"sigma^{m} is the identity, and its matrix has {count} invariant factors, more than {m}"


def _period(ring: OreRing[E], bound: int) -> int | None:
    """Return the least m below the bound for which τ^m commutes with all coefficients."""
    if ring.sigma_is_identity and ring.delta_x:
        return ring.field.characteristic if 0 < ring.field.characteristic < bound else None
    if ring.inverse_sigma_x is None:
        return None
    return next((m for m in range(1, bound) if ring.sigma(ring.x, m) == ring.x), None)
