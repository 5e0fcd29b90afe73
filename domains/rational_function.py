"""Fractions of polynomials, always in lowest terms with a normal denominator."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from ..core.notation import Mathematics
from .polynomials import Poly

if TYPE_CHECKING:
    from .fraction_field import FractionField


class RationalFunction(Mathematics):
    """An element of a `FractionField`. Python's integers mix with it.

    The denominator of a polynomial is the very object `field.polynomials.one`, so that
    polynomial arithmetic skips every gcd.
    """

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: FractionField, top: Poly, bottom: Poly) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def _operand(self, other: object) -> RationalFunction | None:
        if isinstance(other, RationalFunction):
            if other.field is not self.field and other.field != self.field:
                raise InputError(f"elements of different fields: {self.field} and {other.field}")
            return other
        return self.field.integer(other) if isinstance(other, int) else None

    def __add__(self, other: RationalFunction | int) -> RationalFunction:
        that = self._operand(other)
        if that is None:
            return NotImplemented
        field, ring = self.field, self.field.polynomials
        a, b, c, d = self.top, self.bottom, that.top, that.bottom
        if not a or not c:
            return self if a else that
        if b is ring.one:
            return RationalFunction(field, a + c if d is b else a * d + c, d)
        if d is ring.one:
            return RationalFunction(field, a + c * b, b)
        if b == d:
            return field.reduced(a + c, b)
        # Henrici: only a factor of gcd(b, d) can cancel.
        common = ring.gcd(b, d)
        if common == ring.one:
            return RationalFunction(field, a * d + c * b, b * d)
        b, d = ring.quotient(b, common), ring.quotient(d, common)
        part = field.reduced(a * d + c * b, common)
        return field.coprime(part.top, part.bottom * b * d)

    __radd__ = __add__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.top, self.bottom)

    def __sub__(self, other: RationalFunction | int) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: int) -> RationalFunction:
        return -self + other

    def __mul__(self, other: RationalFunction | int) -> RationalFunction:
        that = self._operand(other)
        if that is None:
            return NotImplemented
        field, one = self.field, self.field.polynomials.one
        if self.bottom is one and that.bottom is one:
            return RationalFunction(field, self.top * that.top, one)
        if self is field.one or that is field.one:
            return that if self is field.one else self
        first, second = field.reduced(self.top, that.bottom), field.reduced(that.top, self.bottom)
        return field.coprime(first.top * second.top, first.bottom * second.bottom)

    __rmul__ = __mul__

    def inverse(self) -> RationalFunction:
        """Return 1/self."""
        if not self.top:
            raise ZeroDivisionError("division by zero")
        return self.field.coprime(self.bottom, self.top)

    def __truediv__(self, other: RationalFunction | int) -> RationalFunction:
        that = self._operand(other)
        return NotImplemented if that is None else self * that.inverse()

    def __rtruediv__(self, other: int) -> RationalFunction:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 0:
            return self.field.one
        self.field.check_product((self, exponent))
        power = self.field.polynomials.power
        return self.field.coprime(power(self.top, exponent), power(self.bottom, exponent))

    def __bool__(self) -> bool:
        return bool(self.top)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            return self.field.as_fraction(self) == other
        if not isinstance(other, RationalFunction):
            return NotImplemented
        same = self.field is other.field or self.field == other.field
        return bool(same and self.top == other.top and self.bottom == other.bottom)

    def __hash__(self) -> int:
        if not self.top:
            return 0
        ring = self.field.polynomials
        degrees = (*ring.degrees(self.top), *ring.degrees(self.bottom))
        leading = int(ring.leading(self.top))
        if self.bottom is ring.one and not any(degrees):
            return hash(leading)
        return hash((leading, int(ring.leading(self.bottom)), len(self.top), degrees))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.field, *map(self.field.terms, self.field.split(self)))

    def __repr__(self) -> str:
        return self.field.text(self)


class Deferred(RationalFunction):
    """A nonzero polynomial that can be printed and negated without being built.

    `build` gives the backend's polynomial, and `spell` the text of ±1 times it.
    """

    __slots__ = ("_build", "_sign", "_spell")

    def __init__(
        self,
        field: FractionField,
        build: Callable[[], Poly],
        spell: Callable[[int], str],
        sign: int = 1,
    ) -> None:
        self.field, self.bottom = field, field.polynomials.one
        self._build, self._spell, self._sign = build, spell, sign

    def __getattr__(self, name: str) -> Poly:
        if name != "top":
            raise AttributeError(name)
        self.top = self._build() if self._sign > 0 else -self._build()
        return self.top

    def __bool__(self) -> bool:
        return True

    def __neg__(self) -> RationalFunction:
        return Deferred(self.field, self._build, self._spell, -self._sign)

    def text(self) -> str:
        """Return `field.text` of this polynomial."""
        return self._spell(self._sign)


def _restored(field: FractionField, top: Any, bottom: Any) -> RationalFunction:
    return field.from_terms(top) / field.from_terms(bottom)
