"""The incomplete variant of Zürcher's algorithm (Gerhold's thesis, Algorithm 5.9)."""

from __future__ import annotations

from ...core.control import tick
from ...core.fields import E
from ...core.quotient import Quotient
from ...core.system import System
from ...core.uncoupling import Uncoupling
from .gauge import Chain, Gauge, part


def incomplete_zuercher(system: System[E]) -> Uncoupling[E]:
    """Return triangular equations in some of the system's own unknowns.

    The matrix becomes block triangular, with ones above the diagonal of each block. Row by
    row, all that stands right of the diagonal is made the next unknown (Lemma 5.6), in the
    place of its first term. Where nothing stands there, a block ends.
    """
    T = Gauge(Quotient(system))
    order, chains = list(T.rows), list[Chain]()
    for i in range(len(order)):
        tick("triangulating", i, len(order))
        if right := part(T.rows[order[i - 1]], order[i:]) if i else {}:
            j = order.index(next(iter(right)))
            order[i], order[j] = order[j], order[i]
            T.exchange(order[i], right)
            chains[-1].append(order[i])
        else:
            chains.append([order[i]])
    return T.result(chains)
