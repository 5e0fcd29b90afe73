"""Zürcher's algorithm (Gerhold's thesis, Algorithm 3.7), which extends Danilevsky's."""

from __future__ import annotations

from itertools import islice, pairwise

from ...core.fields import E
from ...core.forms import Form, Term
from ...core.quotient import Quotient
from ...core.structure import reachable
from ...core.system import System
from ...core.uncoupling import Uncoupling
from .gauge import Chain, Gauge, complexity, part
from .short_vectors import chain_length, short_vectors

_HARMLESS_DEGREE = 24
_SHORT_TRIES = 6


def zuercher(system: System[E]) -> Uncoupling[E]:
    """Return one equation for each block of a block-diagonal companion form.

    The equations are independent of each other. Without σ⁻¹ such a form need not exist; a
    block that can neither grow nor be split off then stays on the right side of later ones.
    """
    T = Gauge(Quotient(system))
    remaining, chains = list(T.rows), []
    while remaining:
        T, chain = _direct_factor(T, remaining)
        chains.append(chain)
        remaining = [k for k in remaining if k not in chain]
    return T.result(chains)


def _direct_factor(start: Gauge[E], unknowns: list[Term]) -> tuple[Gauge[E], Chain]:
    """Split off one companion block. Each round makes it longer, so the loop ends."""
    one, invertible = start.field.one, start.ring.inverse_sigma_x is not None
    head = {unknowns[0]: one}
    while True:
        T = start.copy()
        chain = T.companion(head, unknowns)  # Lemma 3.2
        below = [k for k in unknowns if k not in chain]
        coupling = [c for k in below for c in part(T.rows[k], chain).values()]
        if not coupling:
            return T, chain
        # Lemmas 3.3 and 3.5 multiply degrees by the block's size, again in every round.
        swell = len(chain) * max(complexity(T.field, c) for c in coupling)
        if (swell > _HARMLESS_DEGREE or not invertible) and (
            short := _short_head(start, unknowns, len(chain))
        ):
            head = short
            continue
        if not invertible:
            return T, chain
        _clear_below(T, chain, below)
        k = next((k for k in below if chain[0] in T.rows[k]), None)
        if k is None:
            return T, chain
        # Lemma 3.5: θz_k brings in z_1, so the block that starts at z_k is longer.
        head = T.before({k: one}, start)


def _clear_below(T: Gauge[E], chain: Chain, below: list[Term]) -> None:
    """Erase the columns under a companion block, all but the first (Lemma 3.3)."""
    for left, column in reversed(list(pairwise(chain))):
        for k in below:
            if t := T.rows[k].get(column):
                T.exchange(k, {k: T.field.one, left: -T.ring.sigma(t, -1)})


def _short_head(T: Gauge[E], unknowns: list[Term], length: int) -> Form[E] | None:
    """Return a short vector with a longer block, in the unknowns that are tied to the first."""
    ties = {
        i: [j for j, y in enumerate(unknowns) if y in T.rows[k] or k in T.rows[y]]
        for i, k in enumerate(unknowns)
    }
    tied, best = [unknowns[i] for i in sorted(reachable(ties, 0))], None
    for head in islice(short_vectors(T, tied), _SHORT_TRIES):
        if length < len(tied) and (found := chain_length(T, head, tied)) > length:
            best, length = head, found
    return best
