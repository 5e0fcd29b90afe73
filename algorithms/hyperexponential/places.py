"""What the scalar solvers share: singular places, and the choices that a solution has at each.

A solution is h·P, for a polynomial P. The certificate ∂h/h is made of one part from every
place, and the degree of P follows from Fuchs's relation among the exponents.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, Generic, NamedTuple

from ...core.certificates import divisor_of, monic, orbits
from ...core.extensions import Extension, absolute
from ...core.fields import E, Field
from ...core.indices import Indices, rational_value
from ...core.ring import OreRing

PROBES = (10007, 10009, 10037, 10039, 10061, 10067, 10069, 10079, 10091, 10093)
"""The primes that stand for the symbols when a constant is turned into a number."""


class Choice(NamedTuple, Generic[E]):
    """One local behaviour, which at most `multiplicity` independent solutions have.

    `part` is its share in the certificate. Over all places, the `degree`s of a solution add
    up to zero, and its `exponent`s give the degree of P.
    """

    part: E
    exponent: E
    multiplicity: int
    degree: int = 0


class Fork(NamedTuple, Generic[E]):
    """Local behaviours that begin with the constants `path`, and go on with an irrational root."""

    path: tuple[E, ...]
    polynomial: list[E]
    multiplicity: int


class Place(NamedTuple, Generic[E]):
    """The roots of an irreducible polynomial, or infinity for None.

    Only behaviours that begin with the constants `prefix` are considered. A `settled` place
    makes the same choice at all its roots. `bounds` is the solver's own.
    """

    polynomial: E | None
    prefix: tuple[E, ...] = ()
    bounds: Any = None
    choices: tuple[Choice[E], ...] = ()
    forks: tuple[Fork[E], ...] = ()
    settled: bool = False


@dataclass(frozen=True)
class Equation(ABC, Generic[E]):
    """Σ coefficients[i]·∂^i(y) = 0, with polynomial coefficients and a plain operator."""

    ring: OreRing[E]
    coefficients: tuple[E, ...]

    @property
    def order(self) -> int:
        """The order."""
        return len(self.coefficients) - 1

    @abstractmethod
    def behaviours(self, place: Place[E]) -> Iterator[Choice[E] | Fork[E]]:
        """Yield all that a solution can do at a place."""

    @abstractmethod
    def twisted(self, r: E) -> list[E]:
        """Return polynomial coefficients of the equation of y/h, where ∂h = r·h."""

    def degree_bound(self, exponents: Sequence[E]) -> int | None:
        """Return the greatest degree of P, or None if Fuchs's relation fails."""
        field = self.ring.field
        return Indices(field, self.ring.variable).index_of(-field.sum(exponents))

    def weight(self, exponent: E) -> Fraction:
        """Return a number for an exponent, such that those of a solution add up to −degree_bound."""
        plain = absolute(self.ring.field)
        parts = enumerate(plain.coordinates(exponent))
        return sum((probed(plain.ground, c) / 1009**k for k, c in parts), Fraction(0))

    def analysed(self, place: Place[E]) -> Place[E]:
        """Return a place with its choices and forks."""
        found = list(self.behaviours(place))
        return place._replace(
            choices=tuple(b for b in found if isinstance(b, Choice)),
            forks=tuple(b for b in found if isinstance(b, Fork)),
        )

    def over(self, extension: Extension) -> Equation[E]:
        """Return the same equation over a larger field."""
        coefficients = tuple(map(extension.embed, self.coefficients))
        return replace(self, ring=ring_over(self.ring, extension), coefficients=coefficients)


def ring_over(ring: OreRing[E], extension: Extension) -> OreRing[E]:
    """Return the same operator over a larger field."""
    parts = map(extension.embed, (ring.sigma_x, ring.delta_x, ring.theta_one))
    return OreRing(extension.field, ring.variable, next(parts), next(parts), next(parts), ring.name)


def shift_ring(field: Field[E], variable: str) -> OreRing[E]:
    """Return the shift in a variable."""
    return OreRing(field, variable, field.symbol(variable) + field.one, field.zero, field.one)


def probed(field: Field[E], c: E) -> Fraction:
    """Return the value of a plain constant at the PROBES. Raise ZeroDivisionError at a pole."""
    for k, name in enumerate(field.symbols):
        c = field.substitute(c, name, field.integer(PROBES[k % len(PROBES)]))
    return rational_value(field, c) or Fraction(0)


def roots(
    ring: OreRing[E], polynomial: E, path: tuple[E, ...], prefix: tuple[E, ...]
) -> Iterator[tuple[E, int] | Fork[E]]:
    """Yield the nonzero roots that can follow `path`, with their multiplicities."""
    field, x = ring.field, ring.variable
    if len(path) < len(prefix):
        root, count = prefix[len(path)], 0
        while not field.substitute(polynomial, x, root):
            polynomial, count = field.derivative(polynomial, x), count + 1
        yield root, count
        return
    for p, count in divisor_of(field, polynomial, x).items():
        if p != ring.x:
            values = monic(field, p, x)
            yield (-values[0], count) if len(values) == 2 else Fork(path, values, count)


def root_classes(
    ring: OreRing[E], polynomial: E, path: tuple[E, ...], prefix: tuple[E, ...], least: bool
) -> Iterator[tuple[E, int] | Fork[E]]:
    """Yield the least or the greatest root of each orbit of σ, and how many roots the orbit has."""
    field, x = ring.field, ring.variable
    if len(path) < len(prefix):
        yield prefix[len(path)], field.degree(polynomial, x)
        return
    for _, members in orbits(ring, divisor_of(field, polynomial, x)):
        values = monic(field, members[max(members) if least else min(members)], x)
        yield (-values[0], len(members)) if len(values) == 2 else Fork(path, values, len(members))


def hull(heights: dict[int, int]) -> Iterator[tuple[Fraction, list[int]]]:
    """Yield each edge of the lower convex hull of the points (i, heights[i]): its slope, and its i."""
    corners: list[int] = []

    def slope(i: int, j: int) -> Fraction:
        return Fraction(heights[j] - heights[i], j - i)

    for i in sorted(heights):
        while len(corners) > 1 and slope(corners[-2], corners[-1]) >= slope(corners[-1], i):
            corners.pop()
        corners.append(i)
    for i, j in pairwise(corners):
        s = slope(i, j)
        yield s, [k for k in sorted(heights) if heights[k] - heights[i] == s * (k - i)]


def edges(heights: dict[int, int]) -> Iterator[tuple[int, list[int]]]:
    """Yield the edges of the `hull` that have integer slopes."""
    return ((int(s), columns) for s, columns in hull(heights) if s.denominator == 1)


def is_allowed(field: Field[E], slope: int, path: tuple[E, ...], prefix: tuple[E, ...]) -> bool:
    """Return whether the prefix lets a slope follow `path`."""
    return len(path) >= len(prefix) or prefix[len(path)] == field.integer(slope)
