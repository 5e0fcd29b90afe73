"""What a backend supplies: a ring of polynomials over Z or F_p."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Poly = Any
"""A backend's own polynomial. It has + − * ** == and len, and zero is false."""
Number = Any
"""A backend's own integer, which `int` converts."""
Monomial = tuple[int, ...]


class Polynomials(ABC):
    """Polynomials in some symbols, which are known here by their positions."""

    zero: Poly
    one: Poly

    def __init__(self, count: int, characteristic: int) -> None:
        self.count, self.characteristic = count, characteristic
        self.zero, self.one = self.constant(0), self.constant(1)

    @abstractmethod
    def terms(self, a: Poly) -> Iterable[tuple[Monomial, Number]]:
        """Return the nonzero terms in descending lexicographic order; residues are 0 … p − 1."""

    @abstractmethod
    def from_terms(self, terms: Mapping[Monomial, Number]) -> Poly:
        """Return the polynomial with these terms."""

    @abstractmethod
    def gcd(self, a: Poly, b: Poly) -> Poly:
        """Return the normal gcd."""

    @abstractmethod
    def quotient(self, a: Poly, b: Poly) -> Poly:
        """Return an exact quotient."""

    @abstractmethod
    def leading(self, a: Poly) -> Number:
        """Return the lexicographically leading coefficient of a nonzero polynomial."""

    @abstractmethod
    def degrees(self, a: Poly) -> Sequence[int]:
        """Return the degree in each symbol; negative for zero."""

    @abstractmethod
    def derivative(self, a: Poly, position: int) -> Poly:
        """Return a partial derivative."""

    @abstractmethod
    def compose(self, a: Poly, position: int, value: Poly) -> Poly:
        """Put a polynomial for one symbol."""

    @abstractmethod
    def factors(self, a: Poly) -> Iterable[tuple[Poly, int]]:
        """Return the irreducible factors of positive degree, with their multiplicities."""

    @abstractmethod
    def evaluate(self, a: Poly, point: Sequence[int], prime: int) -> int:
        """Return a value modulo a prime."""

    @abstractmethod
    def digits(self, number: Number) -> str:
        """Return an integer of any size in decimal."""

    def divided(self, a: Poly, b: Poly) -> Poly | None:
        """Return a/b if that is a polynomial, and None otherwise."""
        quotient, remainder = divmod(a, b)
        return None if remainder else quotient

    def power(self, a: Poly, exponent: int) -> Poly:
        """Return a power with a positive exponent."""
        return a**exponent

    def constant(self, value: int) -> Poly:
        """Return a constant polynomial."""
        return self.from_terms({(0,) * self.count: value})

    def generator(self, position: int) -> Poly:
        """Return a symbol."""
        return self.from_terms({tuple(int(i == position) for i in range(self.count)): 1})

    def bits(self, a: Poly) -> int:
        """Return the bit length of the largest coefficient."""
        return max((int(c).bit_length() for _, c in self.terms(a)), default=0)

    def normalizer(self, a: Poly) -> Poly | None:
        """Return the unit that makes a nonzero polynomial normal, or None if it is normal."""
        leading = self.leading(a)
        if not self.characteristic:
            return None if leading > 0 else -self.one
        return None if leading == 1 else self.constant(pow(int(leading), -1, self.characteristic))

    def coefficients(self, a: Poly, position: int) -> list[Poly]:
        """Return the coefficients in one symbol, lowest first."""
        parts: list[dict[Monomial, Number]] = [{} for _ in range(self.degrees(a)[position] + 1)]
        for monomial, c in self.terms(a):
            parts[monomial[position]][(*monomial[:position], 0, *monomial[position + 1 :])] = c
        return [self.from_terms(part) for part in parts]

    def text(self, a: Poly, names: Sequence[str]) -> str:
        """Return the expanded polynomial in the syntax of problem files."""
        pieces = []
        for monomial, c in self.terms(a):
            factors = [
                n if k == 1 else f"{n}^{k}" for n, k in zip(names, monomial, strict=True) if k
            ]
            if not factors or abs(c) != 1:
                factors.insert(0, self.digits(abs(c)))
            pieces += [" - " if c < 0 else " + ", "*".join(factors)]
        if not pieces:
            return "0"
        pieces[0] = "-" if pieces[0] == " - " else ""
        return "".join(pieces)
