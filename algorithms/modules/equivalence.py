"""Whether two modules are isomorphic, which is whether their systems are gauge equivalent."""

from __future__ import annotations

from itertools import count
from random import Random

from ...core import dense
from ...core.control import tick
from ...core.dense import Matrix
from ...core.equivalence import Equivalence
from ...core.fields import E
from ...core.module import Module
from .rational import homomorphisms
from .splitting import pairing_rank

_TRIES_BEFORE_PROOF = 5


def by_homomorphisms(first: Module[E], second: Module[E]) -> Equivalence[E]:
    """Look for an invertible homomorphism. If there is one, then nearly every one is."""
    first.require_same_algebra(second)
    if first.dimension != second.dimension:
        return Equivalence(first, second, None)
    if first == second:
        return Equivalence(first, second, dense.identity(first.field, first.dimension))
    field, random, maps = first.field, Random(0), homomorphisms(first, second)
    for tries in count(1) if maps else ():
        tick()
        T = dense.combined(field, [field.integer(random.randint(1, tries**2)) for _ in maps], maps)
        if dense.has_independent_rows(field, T):
            return Equivalence(first, second, T)
        if tries == _TRIES_BEFORE_PROOF and not _have_same_summands(first, second, maps):
            break
    return Equivalence(first, second, None)


def _have_same_summands(first: Module[E], second: Module[E], maps: tuple[Matrix[E], ...]) -> bool:
    """Compare the multiplicities m and n by Σ m² + Σ n² − 2·Σ m·n, which is Σ (m − n)²."""
    field = first.field
    if not (mixed := pairing_rank(field, maps, homomorphisms(second, first))):
        return False
    eigenrings = (homomorphisms(module, module) for module in (first, second))
    return all(pairing_rank(field, basis, basis) == mixed for basis in eigenrings)
