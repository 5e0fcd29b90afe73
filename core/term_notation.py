"""Writing a hyperexponential term as people know it: with exp, powers, gamma and products.

Factors are split off until every certificate is trivial. That they suffice is the structure
theorem of Ore and Sato, and of Chen, Feng, Fu and Li for mixed operators.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import count, pairwise
from operator import mul
from typing import Generic

from . import dense
from .certificates import (
    certificate_of,
    divisor_of,
    indices_of,
    is_shift,
    joined,
    monic,
    orbits,
)
from .constants import expanded
from .fields import E, Field
from .indices import rational_value
from .notation import is_sum, power_text, sum_text
from .ring import OreRing

# Factors of a certificate that lie this close in an orbit are merged into a rational function.
_LONGEST_MERGE = 12
_MOST_STEPS = 200
_ATOM = re.compile(r"\w+")


class _NoClosedFormError(Exception):
    """A factor has a certificate that is not rational."""


def closed_form(
    rings: Sequence[OreRing[E]], certificates: Sequence[E]
) -> tuple[E, list[tuple[str, int]]] | None:
    """Return (R, factors) with h = R·∏ text^power, for plain operators; None if there is none."""
    term = _Term(rings, list(certificates))
    try:
        for i in sorted(range(len(rings)), key=lambda i: not rings[i].sigma_is_identity):
            if rings[i].sigma_is_identity:
                term.integrate(i)
            else:
                term.multiply_up(i)
    except _NoClosedFormError:
        return None
    return term.rational, [(text, power) for text, power in term.factors.items() if power]


def product_text(field: Field[E], rational: E, factors: Sequence[tuple[str, int]]) -> str:
    """Return the text of a rational function times the factors of a `closed_form`."""
    if not rational or not factors:
        return field.pretty(rational)
    sign = "-" if field.pretty(rational).startswith("-") else ""
    sides = []
    for part, side in zip(field.split(-rational if sign else rational), (1, -1), strict=True):
        text = field.pretty(part)
        texts = [] if text == "1" else [f"({text})" if is_sum(text) else text]
        texts += [power_text(base, k * side) for base, k in factors if k * side > 0]
        sides.append("*".join(texts))
    above, below = sides
    if not below:
        return sign + above
    alone = not re.search(r"[*/]", _outside_brackets(below))
    return f"{sign}{above or 1}/{below if alone else f'({below})'}"


def _outside_brackets(text: str) -> str:
    while (shorter := re.sub(r"\([^()]*\)", "", text)) != text:
        text = shorter
    return text


class _Term(Generic[E]):
    """rational·∏ factors, times a rest that has these certificates."""

    def __init__(self, rings: Sequence[OreRing[E]], certificates: list[E]) -> None:
        self.rings, self.certificates, self.field = rings, certificates, rings[0].field
        self.rational = self.field.one
        self.factors: dict[str, int] = {}
        names = (f"j{k or ''}" for k in count())
        self.index = next(name for name in names if name not in self.field.symbols)

    def take(self, text: str, power: int, certificate: Callable[[OreRing[E]], E | None]) -> None:
        """Split off a power of a factor. `certificate` gives None where that is not rational."""
        for i, ring in enumerate(self.rings):
            if (r := certificate(ring)) is None:
                raise _NoClosedFormError
            r = r * self.field.integer(-power) if ring.sigma_is_identity else r**-power
            self.certificates[i] = joined(ring, self.certificates[i], r)
        if text:
            self.factors[text] = self.factors.get(text, 0) + power

    def take_rational(self, f: E) -> None:
        self.rational = self.rational * f
        self.take("", 1, lambda ring: certificate_of(ring, f))

    def take_alone(self, text: str, power: int, own: OreRing[E], r: E) -> None:
        """Split off a factor with the certificate r, which must be free of the other variables."""

        def certificate(ring: OreRing[E]) -> E | None:
            if ring is own:
                return r
            return None if self.field.depends_on(r, ring.variable) else ring.theta_one

        self.take(text, power, certificate)

    def take_power(self, base: E, exponent: E) -> None:
        field = self.field
        if (k := self.integer(exponent)) is not None:
            self.take_rational(base**k)
            return

        def certificate(ring: OreRing[E]) -> E | None:
            if ring.sigma_is_identity:
                return None if ring.delta(exponent) else exponent * certificate_of(ring, base)
            step = self.integer(ring.sigma(exponent) - exponent)
            return None if step is None or ring.sigma(base) != base else base**step

        if exponent + exponent == field.one:
            self.take(f"sqrt({field.pretty(base)})", 1, certificate)
        elif base != field.one:
            self.take(f"{self.atom(base)}^{self.atom(exponent)}", 1, certificate)

    def integer(self, f: E) -> int | None:
        value = rational_value(self.field, f)
        return int(value) if value is not None and value.denominator == 1 else None

    def atom(self, f: E) -> str:
        text = self.field.pretty(f)
        return text if _ATOM.fullmatch(text) else f"({text})"

    def integrate(self, i: int) -> None:
        """Split off exp(∫ r), by Ostrogradsky's ansatz r = f′ + Σ e·p′/p + rest."""
        ring, field, r = self.rings[i], self.field, self.certificates[i]
        x, name = ring.x, ring.variable
        top, bottom = field.split(r)
        poles = divisor_of(field, bottom, name)
        below = reduce(mul, (p ** (k - 1) for p, k in poles.items()), field.one)
        whole = [x**k for k in range(1, field.degree(top, name) - field.degree(bottom, name) + 2)]
        whole += [x**k / below for k in range(field.degree(below, name))]
        basis = list(map(ring.delta, whole))
        for p in poles:
            basis += [
                certificate_of(ring, p),
                *(x**k / p for k in range(field.degree(p, name) - 1)),
            ]
        *table, target = expanded(field, [name], [[f] for f in [*basis, r]])
        pairs = iter(zip(dense.coordinates(field, table, [target])[0], basis, strict=True))
        if f := field.dot((next(pairs)[0], term) for term in whole):

            def certificate(other: OreRing[E]) -> E | None:
                if other.sigma_is_identity:
                    return other.delta(f)
                return field.one if other.sigma(f) == f else None

            self.take(f"exp({field.pretty(f)})", 1, certificate)
        for p in poles:
            self.take_power(p, next(pairs)[0])
            if rest := field.dot([next(pairs) for _ in range(field.degree(p, name) - 1)]):
                self.take_alone(f"exp(integral({field.pretty(rest)}, {name}))", 1, ring, rest)

    def multiply_up(self, i: int) -> None:
        """Split off the product of a shift's or a q-shift's certificate."""
        ring, field, name = self.rings[i], self.field, self.rings[i].variable
        if not is_shift(ring) and field.depends_on(ring.sigma_x / ring.x, name):
            raise _NoClosedFormError
        for _ in range(_MOST_STEPS):
            divisor = divisor_of(field, self.certificates[i], name)
            origin = 0 if is_shift(ring) else divisor.pop(ring.x, 0)
            if not divisor:
                break
            if not self.merge(ring, divisor):
                self.take_product(ring, *next(iter(divisor.items())))
        else:
            raise _NoClosedFormError
        if is_shift(ring):
            self.take_power(self.certificates[i], ring.x)
            return
        q, z = field.pretty(ring.sigma_x / ring.x), self.certificates[i] / ring.x**origin
        if origin:
            text = f"exp(log({name})*(log({name})/log({q}) - 1)/2)"
            self.take_alone(text, origin, ring, ring.x)
        if (k := indices_of(ring).index_of(z)) is not None:
            self.take_rational(ring.x**k)
        else:
            self.take_alone(f"{name}^(log({field.pretty(z)})/log({q}))", 1, ring, z)

    def merge(self, ring: OreRing[E], divisor: dict[E, int]) -> bool:
        """Move a factor onto a near one of its orbit, at the cost of a rational factor."""
        for first, members in orbits(ring, divisor):
            for a, b in pairwise(sorted(members)):
                if b - a <= _LONGEST_MERGE:
                    between = (indices_of(ring).shift(first, k) for k in range(a, b))
                    low, high = divisor[members[a]], divisor[members[b]]
                    power = -low if abs(low) < abs(high) else high
                    self.take_rational(self.field.split(reduce(mul, between))[0] ** power)
                    return True
        return False

    def take_product(self, ring: OreRing[E], p: E, power: int) -> None:
        """Split off a power of a term whose certificate has the irreducible factor p."""
        field, name, j = self.field, ring.variable, self.index
        if is_shift(ring) and field.degree(p, name) == 1:
            slopes = [field.derivative(p, other.variable) for other in self.rings]
            argument = p * field.primitive(slopes)[1]
            if field.text(field.derivative(argument, name)).startswith("-"):
                argument = -argument
            self.take(f"gamma({field.text(argument)})", power, lambda r: self.rising(r, argument))
            return
        values = monic(field, p, name)
        if is_shift(ring):
            p = field.from_coefficients(values, name)
            factor = re.sub(rf"\b{name}\b", j, field.pretty(p))
            self.take_alone(f"product({factor}, {j}, 0, {name} - 1)", power, ring, p)
        else:
            p = field.from_coefficients(values, name) / values[0]
            point = f"{self.atom(ring.sigma_x / ring.x)}^{j}*{name}"
            powers = ["", point, *(f"({point})^{k}" for k in range(2, len(values)))]
            factor = sum_text(field, zip((c / values[0] for c in values), powers, strict=True))
            self.take_alone(f"product({factor}, {j}, 0, infinity)", -power, ring, field.one / p)

    def rising(self, ring: OreRing[E], argument: E) -> E | None:
        """Return the certificate of gamma(argument)."""
        field = self.field
        if ring.sigma_is_identity:
            return None if ring.delta(argument) else field.zero
        if (step := self.integer(ring.sigma(argument) - argument)) is None:
            return None
        factors = (argument + field.integer(k) for k in range(min(step, 0), max(step, 0)))
        return reduce(mul, factors, field.one) ** (1 if step > 0 else -1)
