"""Certificates ∂h/h of hyperexponential terms, and the divisors that they are made of."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, NamedTuple

from .fields import E, Field
from .indices import Indices, factors_in
from .ring import OreRing


def valuation(field: Field[E], f: E, p: E) -> int:
    """Return how often a polynomial p, which is no unit, divides a nonzero f."""
    counts = []
    for part in field.split(f):
        count = 0
        while field.split(part := part / p)[1] == field.one:
            count += 1
        counts.append(count)
    return counts[0] - counts[1]


def divisor_of(field: Field[E], f: E, name: str) -> dict[E, int]:
    """Return the irreducible factors of f that hold a symbol. Those below have negative powers."""
    top, bottom = (factors_in(field, part, name) for part in field.split(f))
    return dict(top) | {p: -k for p, k in bottom}


def monic(field: Field[E], p: E, name: str) -> list[E]:
    """Return the coefficients of a polynomial, divided by the leading one."""
    coefficients = field.coefficients(p, name)
    return [c / coefficients[-1] for c in coefficients]


def is_shift(ring: OreRing[E]) -> bool:
    """Return whether σ(x) = x + 1."""
    return ring.sigma_x == ring.x + ring.field.one


def indices_of(ring: OreRing[E]) -> Indices[E]:
    """Return the indices on which a shift or a q-shift moves by one."""
    return Indices(ring.field, ring.variable, None if is_shift(ring) else ring.sigma_x / ring.x)


class Orbit(NamedTuple, Generic[E]):
    """Irreducible polynomials: members[k] is a constant multiple of σ^k(first)."""

    first: E
    members: dict[int, E]


def orbits(ring: OreRing[E], polynomials: Iterable[E]) -> list[Orbit[E]]:
    """Group irreducible polynomials that powers of σ carry into each other."""
    found: list[Orbit[E]] = []
    distance = indices_of(ring).distance
    for p in polynomials:
        for orbit in found:
            if (k := distance(orbit.first, p)) is not None:
                orbit.members[k] = p
                break
        else:
            found.append(Orbit(p, {0: p}))
    return found


def certificate_of(ring: OreRing[E], f: E) -> E:
    """Return ∂f/f for a plain operator."""
    return ring.theta(f) / f


def joined(ring: OreRing[E], r: E, other: E) -> E:
    """Return the certificate of a product, from those of its factors."""
    return r + other if ring.sigma_is_identity else r * other
