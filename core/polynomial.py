"""Ore polynomials: linear operators with rational coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import TYPE_CHECKING, Generic

from .errors import InputError
from .fields import E
from .notation import power_text, sum_text

if TYPE_CHECKING:
    from .ring import OreRing


class OrePolynomial(Generic[E]):
    """The immutable operator Σ coefficients[k]·D^k. Calling it applies it to a coefficient."""

    __slots__ = ("coefficients", "ring")

    def __init__(self, ring: OreRing[E], coefficients: Iterable[E]) -> None:
        values = list(coefficients)
        while values and not values[-1]:
            values.pop()
        self.ring = ring
        self.coefficients = tuple(values)

    def order(self) -> int:
        """Return the highest power of D; -1 for zero."""
        return len(self.coefficients) - 1

    def leading_coefficient(self) -> E:
        """Return the coefficient of the highest power of D; zero for zero."""
        return self.coefficient(self.order())

    def coefficient(self, k: int) -> E:
        """Return the coefficient of D^k."""
        return self.coefficients[k] if 0 <= k < len(self.coefficients) else self.ring.field.zero

    def scaled(self, factor: E) -> OrePolynomial[E]:
        """Return factor·self, for a coefficient."""
        return OrePolynomial(self.ring, (factor * c for c in self.coefficients))

    def stepped(self) -> OrePolynomial[E]:
        """Return D·self."""
        result = [self.ring.field.zero]
        for c in self.coefficients:
            image, derived = self.ring.sigma_and_delta(c)
            result[-1] = result[-1] + derived
            result.append(image)
        return OrePolynomial(self.ring, result)

    def texts(self) -> list[str]:
        """Return the coefficients as they stand in JSON."""
        return [self.ring.field.text(c) for c in self.coefficients]

    def _operand(self, other: OrePolynomial[E] | int) -> OrePolynomial[E]:
        if isinstance(other, int):
            return self.ring.term(self.ring.field.integer(other))
        if not isinstance(other, OrePolynomial):
            return self.ring.term(self.ring.field.one * other)
        if other.ring is not self.ring and other.ring != self.ring:
            raise InputError(f"operators of different rings: {self.ring!r} and {other.ring!r}")
        return other

    def __add__(self, other: OrePolynomial[E] | int) -> OrePolynomial[E]:
        theirs = self._operand(other).coefficients
        pairs = zip_longest(self.coefficients, theirs, fillvalue=self.ring.field.zero)
        return OrePolynomial(self.ring, (a + b for a, b in pairs))

    __radd__ = __add__

    def __neg__(self) -> OrePolynomial[E]:
        return OrePolynomial(self.ring, (-c for c in self.coefficients))

    def __sub__(self, other: OrePolynomial[E] | int) -> OrePolynomial[E]:
        return self + -self._operand(other)

    def __rsub__(self, other: int) -> OrePolynomial[E]:
        return -self + other

    def __mul__(self, other: OrePolynomial[E] | int) -> OrePolynomial[E]:
        power = self._operand(other)
        products: list[list[tuple[E, E]]] = [[] for _ in self.coefficients + power.coefficients]
        for k, a in enumerate(self.coefficients):
            power = power.stepped() if k else power
            if a:
                for pairs, b in zip(products, power.coefficients, strict=False):
                    pairs.append((a, b))
        return OrePolynomial(self.ring, map(self.ring.field.dot, products))

    def __rmul__(self, other: int) -> OrePolynomial[E]:
        return self._operand(other) * self

    def __pow__(self, exponent: int) -> OrePolynomial[E]:
        if exponent < 0:
            raise InputError("an operator has no negative powers")
        result = self.ring.one
        for _ in range(exponent):
            result = self * result
        return result

    def __call__(self, f: E) -> E:
        pairs = []
        for k, c in enumerate(self.coefficients):
            f = self.ring.theta(f) if k else f
            pairs.append((c, f))
        return self.ring.field.dot(pairs)

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, OrePolynomial):
            return NotImplemented
        return self.ring == other.ring and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __repr__(self) -> str:
        terms = [(c, power_text("D", k)) for k, c in enumerate(self.coefficients)]
        return sum_text(self.ring.field, reversed(terms))
