"""The local types of recurrences and of q-difference equations.

At infinity, and for a q-shift at 0 too, a certificate begins with z·x^v. For a shift it goes on
with the factor 1 + d/x. A path lists v, z and d.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from math import comb
from operator import mul

from ...core.certificates import indices_of, monic
from ...core.control import tick
from ...core.extensions import absolute
from ...core.fields import E
from .places import (
    PROBES,
    Choice,
    Equation,
    Fork,
    Place,
    edges,
    is_allowed,
    probed,
    root_classes,
    roots,
)

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, *PROBES)


class _Recurrence(Equation[E]):
    def twisted(self, r: E) -> list[E]:
        field = self.ring.field
        u, w = field.split(r)
        tops, bottoms = [field.one], [field.one]
        for j in range(self.order):
            tick()
            tops.append(tops[-1] * indices_of(self.ring).shift(u, j))
            bottoms.append(bottoms[-1] * indices_of(self.ring).shift(w, self.order - 1 - j))
        parts = zip(self.coefficients, tops, reversed(bottoms), strict=True)
        return field.over_common_denominator(a * (b * c) for a, b, c in parts)[0]

    def _factors(self, place: Place[E]) -> Iterator[list[tuple[list[E], int]]]:
        """Yield each choice at a finite place, as monic polynomials with their powers."""
        field, x = self.ring.field, self.ring.variable
        assert place.polynomial is not None
        shifted = {
            j: monic(field, field.split(indices_of(self.ring).shift(place.polynomial, j))[0], x)
            for j in place.bounds.offsets
        }
        for steps in place.bounds.steps():
            yield [(shifted[j], power) for j, power in steps]


class Recurrence(_Recurrence[E]):
    """An equation in the shift. A solution grows like z^x·Γ(x)^v·x^d."""

    def behaviours(self, place: Place[E]) -> Iterator[Choice[E] | Fork[E]]:
        field, x = self.ring.field, self.ring.variable
        if place.polynomial is None:
            yield from self._at_infinity(place.prefix)
            return
        for factors in self._factors(place):
            part = reduce(mul, (field.from_coefficients(p, x) ** k for p, k in factors), field.one)
            exponent = field.sum(p[-2] * field.integer(k) for p, k in factors)
            yield Choice(part, exponent, self.order, sum((len(p) - 1) * k for p, k in factors))

    def _at_infinity(self, prefix: tuple[E, ...]) -> Iterator[Choice[E] | Fork[E]]:
        ring, field = self.ring, self.ring.field
        series = [field.coefficients(a, ring.variable)[::-1] for a in self.coefficients]
        for v, columns in edges({i: -len(a) for i, a in enumerate(series) if a}):
            if not is_allowed(field, v, (), prefix):
                continue
            edge = field.sum(series[i][0] * ring.x**i for i in columns)
            for found in roots(ring, edge, (field.integer(v),), prefix):
                if isinstance(found, Fork):
                    yield found
                    continue
                z, multiplicity = found
                indicial, path = self._indicial(series, v, z, multiplicity), (field.integer(v), z)
                for d in root_classes(ring, indicial, path, prefix, least=False):
                    yield d if isinstance(d, Fork) else Choice(z, -d[0], d[1], -v)

    def _indicial(self, series: list[list[E]], v: int, z: E, multiplicity: int) -> E:
        """Return the polynomial of d. The twisted equation, in Δ, matters up to 1/x^multiplicity."""
        field, size = self.ring.field, multiplicity + 1
        highest = max(len(a) + i * v for i, a in enumerate(series) if a)
        twisted, growth = [], [1] + [0] * multiplicity
        for i, a in enumerate(series):
            padded = [field.zero] * min(size, highest - len(a) - i * v) + a[:size]
            scale = z**i
            twisted.append(
                [
                    scale * field.dot(zip(padded, map(field.integer, growth[m::-1]), strict=False))
                    for m in range(size)
                ]
            )
            # growth is the series of ∏ (1 + j/x)^v over j < i.
            for _ in range(abs(v)):
                for m in range(multiplicity, 0, -1) if v > 0 else range(1, size):
                    growth[m] += growth[m - 1] * (i if v > 0 else -i)
        for m in range(size):
            indicial, falling = field.zero, field.one
            for k in range(m + 1):
                pairs = ((field.integer(comb(i, k)), a[m - k]) for i, a in enumerate(twisted))
                indicial = indicial + field.dot(pairs) * falling
                falling = falling * (self.ring.x - field.integer(k))
            if indicial:
                break
        return indicial


class QRecurrence(_Recurrence[E]):
    """An equation in a q-shift. Its exponents multiply up to a power of q."""

    @property
    def q(self) -> E:
        """The q of σ(x) = q·x."""
        return self.ring.sigma_x / self.ring.x

    def behaviours(self, place: Place[E]) -> Iterator[Choice[E] | Fork[E]]:
        field, x = self.ring.field, self.ring.variable
        if place.bounds is None:
            yield from self._at_end(place.polynomial is not None, place.prefix)
            return
        for factors in self._factors(place):
            lead = reduce(mul, (p[0] ** -k for p, k in factors), field.one)
            part = reduce(mul, (field.from_coefficients(p, x) ** k for p, k in factors), lead)
            yield Choice(part, lead, self.order, sum((len(p) - 1) * k for p, k in factors))

    def _at_end(self, zero: bool, prefix: tuple[E, ...]) -> Iterator[Choice[E] | Fork[E]]:
        ring, field, sign = self.ring, self.ring.field, 1 if zero else -1
        heights, outermost = {}, {}
        for i, a in enumerate(self.coefficients):
            if terms := [
                (sign * k, c) for k, c in enumerate(field.coefficients(a, ring.variable)) if c
            ]:
                heights[i], outermost[i] = terms[0 if zero else -1]
        for slope, columns in edges(heights):
            v = -sign * slope
            if not is_allowed(field, v, (), prefix):
                continue
            edge = field.sum(
                outermost[i] * self.q ** (v * comb(i, 2)) * ring.x ** (i - columns[0])
                for i in columns
            )
            for z in root_classes(ring, edge, (field.integer(v),), prefix, least=zero):
                if isinstance(z, Fork):
                    yield z
                else:
                    yield Choice(
                        z[0] * ring.x**v if zero else field.one, z[0] ** sign, z[1], sign * v
                    )

    def degree_bound(self, exponents: Sequence[E]) -> int | None:
        field = self.ring.field
        return indices_of(self.ring).index_of(field.one / reduce(mul, exponents))

    def weight(self, exponent: E) -> Fraction:
        unit = self._character(self.q)
        return Fraction(self._character(exponent), unit) if unit else Fraction(0)

    def _character(self, c: E) -> int:
        """Map products of constants to sums, by the valuations of their norms at some primes."""
        plain = absolute(self.ring.field)
        polynomial = plain.minimal_polynomial(c) if plain.degree > 1 else [c, c]
        norm = probed(plain.ground, polynomial[0])
        top, bottom, total = norm.numerator, norm.denominator, 0
        if not top:
            raise ZeroDivisionError("the probes are a zero")
        for prime in _PRIMES:
            while top % prime == 0:
                top, total = top // prime, total + prime**5
            while bottom % prime == 0:
                bottom, total = bottom // prime, total - prime**5
        return total * plain.degree // (len(polynomial) - 1)
