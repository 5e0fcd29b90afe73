"""The algorithm of Abramov and Zima, with the improvements of their program."""

from __future__ import annotations

from ...core.control import tick
from ...core.fields import E
from ...core.quotient import Quotient
from ...core.system import System
from ...core.uncoupling import Uncoupling
from .gauge import Gauge, complexity, part


def abramov_zima(system: System[E]) -> Uncoupling[E]:
    """Return triangular equations in some of the system's own unknowns.

    The terms of the last equation in the remaining unknowns become a new unknown, which
    excludes the one with the simplest coefficient. When no such term is left, the chain
    gives a scalar equation and counts as known. An equation that is scalar already is split
    off before a chain begins.
    """
    A = Gauge(Quotient(system))
    remaining, chains = list(A.rows), []
    while remaining:
        scalar = (y for y in remaining if part(A.rows[y], remaining).keys() <= {y})
        chain = [next(scalar, remaining[0])]
        remaining.remove(chain[0])
        while z := part(A.rows[chain[-1]], remaining):
            tick("excluding unknowns", len(A.rows) - len(remaining), len(A.rows))
            _, excluded = min((complexity(A.field, c), y) for y, c in z.items())
            A.exchange(excluded, z)
            remaining.remove(excluded)
            chain.append(excluded)
        chains.append(chain)
    return A.result(chains)
