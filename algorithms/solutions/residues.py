"""Arithmetic modulo a polynomial p, and with a root α of p, inside the field itself."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic

from ...core.control import tick
from ...core.fields import E, Field


class Residues(Generic[E]):
    """K[x]/(p), for the constants K. A residue is a polynomial in x of lower degree than p."""

    def __init__(self, field: Field[E], variable: str, modulus: E) -> None:
        self.field, self.variable = field, variable
        self.x = field.symbol(variable)
        self.degree = field.degree(modulus, variable)
        self._monic = modulus / field.coefficients(modulus, variable)[-1]
        self._powers = [field.one if self.degree else field.zero]

    def components(self, f: E) -> list[E]:
        """Return the coefficients in x of a polynomial over the constants."""
        top, bottom = self.field.split(f)
        return [c / bottom for c in self.field.coefficients(top, self.variable)]

    def power(self, k: int) -> E:
        """Return the residue of x^k."""
        field = self.field
        while len(self._powers) <= k:
            tick()
            power = self._powers[-1] * self.x
            top, bottom = field.split(power)
            if field.degree(top, self.variable) == self.degree:
                power = power - field.coefficients(top, self.variable)[-1] / bottom * self._monic
            self._powers.append(power)
        return self._powers[k]

    def reduce(self, f: E) -> E:
        """Return the residue of a polynomial over the constants."""
        field = self.field
        top, bottom = field.split(f)
        if field.degree(top, self.variable) < self.degree:
            return f
        pairs = enumerate(field.coefficients(top, self.variable))
        return field.dot((c, self.power(k)) for k, c in pairs if c) / bottom

    def at_root(self, f: E) -> dict[tuple[int, int], E]:
        """Return multiplication by the polynomial f(x + α) as a matrix in the basis 1, α, α², …"""
        products: dict[tuple[int, int], list[tuple[E, E]]] = {}
        for k, term in enumerate(taylor(self.field, f, self.variable)):
            for column in range(self.degree):
                for row, c in enumerate(self.components(self.power(k + column))):
                    products.setdefault((row, column), []).append((c, term))
        return {place: c for place, pairs in products.items() if (c := self.field.dot(pairs))}


def taylor(field: Field[E], f: E, variable: str) -> Iterator[E]:
    """Yield f, f′, f″/2, f‴/6, … of a polynomial, until they are zero."""
    k = 0
    while f:
        yield f
        k += 1
        f = field.derivative(f, variable) / field.integer(k)
