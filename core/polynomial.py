"""Ore polynomials: linear operators with rational coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest
from typing import TYPE_CHECKING, Generic, TypeAlias

from .errors import InputError
from .fields import E
from .notation import Mathematics, power_text, sum_text

if TYPE_CHECKING:
    from .euclid import Combination
    from .ring import OreRing

Operand: TypeAlias = "OrePolynomial[E] | E | int | Fraction"


class OrePolynomial(Mathematics, Generic[E]):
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

    def monic(self) -> OrePolynomial[E]:
        """Return the left multiple by a coefficient that leads with 1; zero for zero."""
        return self.scaled(self.ring.field.one / self.leading_coefficient()) if self else self

    def primitive(self) -> OrePolynomial[E]:
        """Return the left multiple by a coefficient whose coefficients are coprime polynomials."""
        return OrePolynomial(self.ring, self.ring.field.primitive(self.coefficients)[0])

    def adjoint(self) -> OrePolynomial[E]:
        """Return Σ (D*)^k·coefficients[k], so that (A·B)* = B*·A* and A** = A.

        D* is `ring.adjoint_generator`: −D for a derivation, and the inverse for a shift.
        """
        generator = self.ring.adjoint_generator
        result = generator.ring.zero
        for c in reversed(self.coefficients):
            result = generator * result + generator.ring.term(c)
        return result

    def converted(self, ring: OreRing[E]) -> OrePolynomial[E]:
        """Return the operator of another ring with the same σ that acts as this one does."""
        generator, result = self.ring.generator_in(ring), ring.zero
        power = ring.one
        for k, c in enumerate(self.coefficients):
            power = generator * power if k else power
            result = result + power.scaled(c)
        return result

    def quo_rem(self, other: Operand[E]) -> tuple[OrePolynomial[E], OrePolynomial[E]]:
        """Divide on the right: return (Q, R) with self = Q·other + R, and R of lower order."""
        from .euclid import quo_rem

        return quo_rem(self, self._operand(other))

    def left_quo_rem(self, other: Operand[E]) -> tuple[OrePolynomial[E], OrePolynomial[E]]:
        """Divide on the left: return (Q, R) with self = other·Q + R. This needs σ⁻¹."""
        Q, R = self.adjoint().quo_rem(self._operand(other).adjoint())
        return self._own(Q.adjoint()), self._own(R.adjoint())

    def gcrd(self, other: Operand[E]) -> OrePolynomial[E]:
        """Return the greatest common right divisor, monic."""
        from .euclid import gcrd

        return gcrd(self, self._operand(other))

    def xgcrd(self, other: Operand[E]) -> Combination[E]:
        """Return (G, U, V) with U·self + V·other = G, the gcrd."""
        from .euclid import xgcrd

        return xgcrd(self, self._operand(other))

    def lclm(self, other: Operand[E]) -> OrePolynomial[E]:
        """Return the least common left multiple, monic."""
        from .euclid import lclm

        return lclm(self, self._operand(other))

    def xlclm(self, other: Operand[E]) -> Combination[E]:
        """Return (L, U, V) with U·self = V·other = L, the lclm."""
        from .euclid import xlclm

        return xlclm(self, self._operand(other))

    def gcld(self, other: Operand[E]) -> OrePolynomial[E]:
        """Return the greatest common left divisor, monic. This needs σ⁻¹."""
        return self._mirror(self.adjoint().gcrd(self._operand(other).adjoint()))[0]

    def xgcld(self, other: Operand[E]) -> Combination[E]:
        """Return (G, U, V) with self·U + other·V = G, the gcld."""
        found = self.adjoint().xgcrd(self._operand(other).adjoint())
        return type(found)(*self._mirror(*found))

    def lcrm(self, other: Operand[E]) -> OrePolynomial[E]:
        """Return the least common right multiple, monic. This needs σ⁻¹."""
        return self._mirror(self.adjoint().lclm(self._operand(other).adjoint()))[0]

    def xlcrm(self, other: Operand[E]) -> Combination[E]:
        """Return (L, U, V) with self·U = other·V = L, the lcrm."""
        found = self.adjoint().xlclm(self._operand(other).adjoint())
        return type(found)(*self._mirror(*found))

    def _mirror(self, *parts: OrePolynomial[E]) -> list[OrePolynomial[E]]:
        """Return the adjoints, times the unit on the right that makes the first one monic."""
        ring, adjoints = self.ring, [self._own(part.adjoint()) for part in parts]
        lead = adjoints[0].leading_coefficient() or ring.field.one
        unit = ring.term(ring.sigma(ring.field.one / lead, -adjoints[0].order()))
        return [part * unit for part in adjoints]

    def _own(self, operator: OrePolynomial[E]) -> OrePolynomial[E]:
        return OrePolynomial(self.ring, operator.coefficients)

    def _operand(self, other: Operand[E]) -> OrePolynomial[E]:
        if not isinstance(other, OrePolynomial):
            return self.ring.term(self.ring.element(other))
        if other.ring is not self.ring and other.ring != self.ring:
            raise InputError(f"operators of different rings: {self.ring!r} and {other.ring!r}")
        return other

    def __add__(self, other: Operand[E]) -> OrePolynomial[E]:
        theirs = self._operand(other).coefficients
        pairs = zip_longest(self.coefficients, theirs, fillvalue=self.ring.field.zero)
        return OrePolynomial(self.ring, (a + b for a, b in pairs))

    __radd__ = __add__

    def __neg__(self) -> OrePolynomial[E]:
        return OrePolynomial(self.ring, (-c for c in self.coefficients))

    def __sub__(self, other: Operand[E]) -> OrePolynomial[E]:
        return self + -self._operand(other)

    def __rsub__(self, other: E | int | Fraction) -> OrePolynomial[E]:
        return -self + other

    def __mul__(self, other: Operand[E]) -> OrePolynomial[E]:
        power = self._operand(other)
        products: list[list[tuple[E, E]]] = [[] for _ in self.coefficients + power.coefficients]
        for k, a in enumerate(self.coefficients):
            power = power.stepped() if k else power
            if a:
                for pairs, b in zip(products, power.coefficients, strict=False):
                    pairs.append((a, b))
        return OrePolynomial(self.ring, map(self.ring.field.dot, products))

    def __rmul__(self, other: E | int | Fraction) -> OrePolynomial[E]:
        return self._operand(other) * self

    def __truediv__(self, other: E | int | Fraction) -> OrePolynomial[E]:
        divisor = self._operand(other)
        if divisor.order() != 0:
            raise InputError("`/` takes a nonzero coefficient; divide operators with quo_rem")
        return self * (self.ring.field.one / divisor.coefficients[0])

    def __pow__(self, exponent: int) -> OrePolynomial[E]:
        if exponent < 0:
            raise InputError("an operator has no negative powers")
        result = self.ring.one
        for _ in range(exponent):
            result = self * result
        return result

    def __call__(self, function: E | int | Fraction) -> E:
        try:
            f, pairs = self.ring.element(function), []
        except InputError as error:
            raise InputError(f"{error}; oresmith.act takes other functions") from None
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
