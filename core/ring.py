"""Ore rings F[D; σ, δ], with the action θ of D on functions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as attribute
from fractions import Fraction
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
    name: str = attribute(default="custom", compare=False)

    def __post_init__(self) -> None:
        if self.variable not in self.field.symbols:
            raise InputError(f"the variable {self.variable} is no symbol of {self.field!r}")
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

    def element(self, value: E | int | Fraction) -> E:
        """Return a number or an element of the field as an element."""
        if isinstance(value, int | Fraction):
            return self.field.fraction(Fraction(value))
        if not isinstance(value, type(self.field.one)):
            raise InputError(
                f"expected an integer, a Fraction or an element of {self.field!r}, "
                f"not {type(value).__name__}"
            )
        return value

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

    @cached_property
    def action(self) -> tuple[E, E]:
        """The (a, b) with θ(f) = a·f′ + b·f if σ is the identity, and a·σ(f) + b·f otherwise."""
        if self.sigma_is_identity:
            return self.delta_x, self.theta_one
        return self.theta_one + self.kappa, -self.kappa

    @cached_property
    def adjoint_generator(self) -> OrePolynomial[E]:
        """D*, the image of D under the adjoint.

        If σ is the identity, δ + θ(1) goes to −δ + θ(1) in this ring. Otherwise a·σ + b
        goes to σ⁻¹·a + b, which generates a ring with σ⁻¹ and −δσ⁻¹.
        """
        a, b = self.action
        if self.sigma_is_identity:
            return self.polynomial([b + b, -self.field.one]) if a else self.generator
        back = self.sigma(self.x, -1)
        theta_one = self.sigma(a, -1) + b
        return OreRing(self.field, self.variable, back, -self.delta(back), theta_one).generator

    def generator_in(self, other: OreRing[E]) -> OrePolynomial[E]:
        """Return the operator of another ring that acts as this ring's D."""
        if other == self:
            return other.generator
        if (self.field, self.variable) != (other.field, other.variable):
            raise InputError(f"cannot convert between {self!r} and {other!r}")
        if self.sigma_x != other.sigma_x:
            ours, theirs = map(self.field.text, (self.sigma_x, other.sigma_x))
            raise InputError(
                f"cannot convert {self.name} operators to {other.name} operators: "
                f"sigma({self.variable}) is {ours} for one and {theirs} for the other"
            )
        (a, b), (c, d) = self.action, other.action
        if not c:
            raise InputError(f"cannot convert to {other.name} operators, whose D only multiplies")
        return other.polynomial([b - a * d / c, a / c])

    def problem_keys(self) -> dict[str, object]:
        """Return the keys with which a problem file chooses this ring."""
        field = self.field
        return {
            "operator": "custom",
            "variable": self.variable,
            "parameters": [name for name in field.symbols if name != self.variable],
            "characteristic": field.characteristic,
            "sigma": field.text(self.sigma_x),
            "delta": field.text(self.delta_x),
            "theta1": field.text(self.theta_one),
        }
