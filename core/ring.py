"""Ore rings F[D; σ, δ], with the action θ of D on functions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from .errors import InputError, UnableError
from .fields import E, Field
from .polynomial import OrePolynomial


@dataclass(frozen=True)
class OreRing(Generic[E]):
    """The operators with D·a = σ(a)·D + δ(a). D acts by θ(f) = σ(f)·θ(1) + δ(f).

    σ and δ are fixed by their values at the variable; every other symbol is constant.
    δ is δ(x)·d/dx if σ is the identity, and δ(x)·(σ − 1)/(σ(x) − x) otherwise.
    """

    field: Field[E]
    variable: str
    sigma_x: E
    delta_x: E
    theta_one: E
    name: str = "custom"

    def __post_init__(self) -> None:
        if not self.field.depends_on(self.sigma_x, self.variable):
            raise InputError(
                f"sigma({self.variable}) = {self.field.text(self.sigma_x)} is free of "
                f"{self.variable}, so sigma would send a nonzero function to zero"
            )

    def __repr__(self) -> str:
        return f"<{self.name} operators in {self.variable} over {self.field!r}>"

    @cached_property
    def x(self) -> E:
        """The variable."""
        return self.field.symbol(self.variable)

    @cached_property
    def sigma_is_identity(self) -> bool:
        """Whether σ fixes every function."""
        return self.sigma_x == self.x

    @cached_property
    def theta_is_sigma(self) -> bool:
        """Whether D is a plain substitution, such as the shift."""
        return not self.delta_x and self.theta_one == self.field.one

    @cached_property
    def kappa(self) -> E:
        """The κ with δ = κ·(σ − 1), for a σ other than the identity."""
        return self.delta_x / (self.sigma_x - self.x)

    @cached_property
    def inverse_sigma_x(self) -> E | None:
        """σ⁻¹(x), or None: σ is invertible exactly if σ(x) = (a·x + b)/(c·x + d)."""
        field = self.field
        parts = [field.coefficients(p, self.variable) for p in field.split(self.sigma_x)]
        if any(len(part) > 2 for part in parts):
            return None
        (b, a), (d, c) = ([*part, field.zero][:2] for part in parts)
        return (d * self.x - b) / (a - c * self.x)

    def sigma(self, f: E, k: int = 1) -> E:
        """Return σ^k(f). A negative k needs an invertible σ."""
        if self.sigma_is_identity or not k or not f:
            return f
        step = self.sigma_x if k > 0 else self.inverse_sigma_x
        if step is None:
            raise UnableError(f"sigma has no inverse for the {self.name} operator")
        value = step
        for _ in range(abs(k) - 1):
            value = self.field.substitute(value, self.variable, step)
        return self.field.substitute(f, self.variable, value)

    def sigma_and_delta(self, f: E) -> tuple[E, E]:
        """Return σ(f) and δ(f), which share most of their work."""
        image = self.sigma(f)
        if not self.delta_x or not f:
            return image, self.field.zero
        if self.sigma_is_identity:
            return image, self.field.derivative(f, self.variable) * self.delta_x
        return image, (image - f) * self.kappa

    def delta(self, f: E) -> E:
        """Return δ(f)."""
        return self.sigma_and_delta(f)[1]

    def theta(self, f: E) -> E:
        """Return θ(f), the action of D on a coefficient."""
        image, derived = self.sigma_and_delta(f)
        return image * self.theta_one + derived

    def polynomial(self, coefficients: Iterable[E]) -> OrePolynomial[E]:
        """Return the operator with these coefficients, from D⁰ upward."""
        return OrePolynomial(self, coefficients)

    def term(self, coefficient: E, order: int = 0) -> OrePolynomial[E]:
        """Return coefficient·D^order."""
        return self.polynomial([*[self.field.zero] * order, coefficient])

    @property
    def zero(self) -> OrePolynomial[E]:
        """The zero operator."""
        return self.polynomial(())

    @property
    def one(self) -> OrePolynomial[E]:
        """The identity operator."""
        return self.term(self.field.one)

    @property
    def generator(self) -> OrePolynomial[E]:
        """D."""
        return self.term(self.field.one, 1)
