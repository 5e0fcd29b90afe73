"""Right division, common right divisors and common left multiples. They need nothing of σ."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic, NamedTuple

from .control import tick
from .errors import InputError
from .fields import E
from .linear import first_relation
from .polynomial import OrePolynomial


class Combination(NamedTuple, Generic[E]):
    """A monic common divisor or multiple of A and B, with the cofactor of each."""

    value: OrePolynomial[E]
    u: OrePolynomial[E]
    v: OrePolynomial[E]


def quo_rem(A: OrePolynomial[E], B: OrePolynomial[E]) -> tuple[OrePolynomial[E], OrePolynomial[E]]:
    """Return (Q, R) with A = Q·B + R, and R of lower order than B."""
    if not B:
        raise InputError("cannot divide by the zero operator")
    multiples = [B]
    for _ in range(A.order() - B.order()):
        multiples.append(multiples[-1].stepped())
    quotient, R = [], A
    for multiple in reversed(multiples):
        tick()
        quotient.append(R.coefficient(multiple.order()) / multiple.leading_coefficient())
        if quotient[-1]:
            R = R - multiple.scaled(quotient[-1])
    return A.ring.polynomial(reversed(quotient)), R


def gcrd(A: OrePolynomial[E], B: OrePolynomial[E]) -> OrePolynomial[E]:
    """Return the monic G of highest order that divides both on the right; zero for two zeros."""
    while B:
        A, B = B, quo_rem(A, B)[1].primitive()
    return A.monic()


def xgcrd(A: OrePolynomial[E], B: OrePolynomial[E]) -> Combination[E]:
    """Return (G, U, V) with U·A + V·B = G, the gcrd, by the extended Euclidean algorithm."""
    ring = A.ring
    older, newer = _monic(A, ring.one, ring.zero), _monic(B, ring.zero, ring.one)
    while newer.value:
        Q, R = quo_rem(older.value, newer.value)
        if not R:
            return newer
        older, newer = newer, _monic(R, older.u - Q * newer.u, older.v - Q * newer.v)
    return older


def _monic(G: OrePolynomial[E], U: OrePolynomial[E], V: OrePolynomial[E]) -> Combination[E]:
    one = G.ring.field.one
    unit = one / (G.leading_coefficient() or one)
    return Combination(G.scaled(unit), U.scaled(unit), V.scaled(unit))


def lclm(A: OrePolynomial[E], B: OrePolynomial[E]) -> OrePolynomial[E]:
    """Return the monic L of least order that both divide on the right; zero if either is zero.

    L is the first relation among the remainders of 1, D, D², … modulo A and modulo B.
    """
    ring = A.ring
    if not A or not B:
        return ring.zero

    def remainders() -> Iterator[dict[tuple[int, int], E]]:
        powers = [ring.one, ring.one]
        while True:
            rests = [quo_rem(P, M)[1] for P, M in zip(powers, (A, B), strict=True)]
            yield {
                (i, k): c for i, R in enumerate(rests) for k, c in enumerate(R.coefficients) if c
            }
            powers = [R.stepped() for R in rests]

    relation = first_relation(ring.field, remainders())
    assert relation is not None
    weights = (relation.coefficients.get(k, ring.field.zero) for k in range(relation.row + 1))
    return ring.polynomial(weights).monic()


def xlclm(A: OrePolynomial[E], B: OrePolynomial[E]) -> Combination[E]:
    """Return (L, U, V) with U·A = V·B = L, the lclm. U and V are not both zero."""
    ring, L = A.ring, lclm(A, B)
    U, V = (quo_rem(L, M)[0] if M else ring.one for M in (A, B))
    return Combination(L, U, V)
