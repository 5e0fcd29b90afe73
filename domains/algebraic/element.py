"""The elements of a `NumberField`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...core.errors import InputError
from ..rational_function import RationalFunction

if TYPE_CHECKING:
    from .field import NumberField


class AlgebraicFunction:
    """A rational function with an algebraic constant α. Python's integers mix with it.

    `value` has α as one more symbol. Its numerator is reduced by α's minimal polynomial and
    its denominator is free of α, so equal elements have equal values.
    """

    __slots__ = ("_inverse", "field", "value")

    def __init__(self, field: NumberField, value: RationalFunction) -> None:
        self.field, self.value = field, value
        self._inverse: AlgebraicFunction | None = None

    def _operand(self, other: AlgebraicFunction | int) -> AlgebraicFunction:
        if isinstance(other, int):
            return self.field.integer(other)
        if other.field is not self.field and other.field != self.field:
            raise InputError(f"elements of different fields: {self.field} and {other.field}")
        return other

    def __add__(self, other: AlgebraicFunction | int) -> AlgebraicFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return AlgebraicFunction(self.field, self.value + self._operand(other).value)

    __radd__ = __add__

    def __neg__(self) -> AlgebraicFunction:
        return AlgebraicFunction(self.field, -self.value)

    def __sub__(self, other: AlgebraicFunction | int) -> AlgebraicFunction:
        return self + -other

    def __rsub__(self, other: int) -> AlgebraicFunction:
        return -self + other

    def __mul__(self, other: AlgebraicFunction | int) -> AlgebraicFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return self.field.reduced(self.value * self._operand(other).value)

    __rmul__ = __mul__

    def inverse(self) -> AlgebraicFunction:
        """Return 1/self."""
        if self._inverse is None:
            if not self.value:
                raise ZeroDivisionError("division by zero")
            cofactor, norm = self.field.rationalised(self.value.top)
            value = self.field.cover.reduced(cofactor * self.value.bottom, norm)
            self._inverse = AlgebraicFunction(self.field, value)
        return self._inverse

    def __truediv__(self, other: AlgebraicFunction | int) -> AlgebraicFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return self * self._operand(other).inverse()

    def __rtruediv__(self, other: int) -> AlgebraicFunction:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> AlgebraicFunction:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self.field.one
        half = self ** (exponent // 2)
        self.field.check_product((half, 2))
        return half * half * self if exponent % 2 else half * half

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            return self.value == other
        if not isinstance(other, AlgebraicFunction):
            return NotImplemented
        return self.value == other.value and self.field == other.field

    def __hash__(self) -> int:
        return hash(self.value)

    def __reduce__(self) -> tuple[Any, ...]:
        return AlgebraicFunction, (self.field, self.value)

    def __repr__(self) -> str:
        return self.field.text(self)


_OPERANDS = (AlgebraicFunction, int)
