"""The elements of a Laurent–Ore algebra."""

from __future__ import annotations

from typing import Generic

from .errors import InputError
from .fields import E
from .laurent import LaurentAlgebra, Row, row_sum
from .notation import Mathematics, power_text, sum_text


class LaurentOperator(Mathematics, Generic[E]):
    """An immutable operator, held as a row in one unknown. Calling it applies it to a coefficient.

    It prints in the plain operators: one that is not stated is called D_x or S_x.
    """

    __slots__ = ("algebra", "row")

    def __init__(self, algebra: LaurentAlgebra[E], row: Row[E]) -> None:
        self.algebra, self.row = algebra, row

    @staticmethod
    def scalar(algebra: LaurentAlgebra[E], coefficient: E) -> LaurentOperator[E]:
        """Return the multiplication by a coefficient."""
        return LaurentOperator(algebra, {(0, algebra.origin): coefficient} if coefficient else {})

    @staticmethod
    def generator(algebra: LaurentAlgebra[E], name: str) -> LaurentOperator[E]:
        """Return one of the stated operators."""
        return LaurentOperator(algebra, algebra.theta(algebra.index(name), algebra.unknown(0)))

    def order(self) -> int:
        """Return the greatest sum of the absolute powers in a term; -1 for zero."""
        return max((sum(map(abs, powers)) for _, powers in self.row), default=-1)

    def inverse(self) -> LaurentOperator[E]:
        """Return the inverse, which only a coefficient times a product of shifts has."""
        algebra = self.algebra
        if len(self.row) == 1:
            [((_, powers), c)] = self.row.items()
            if all(i in algebra.shifts for i, power in enumerate(powers) if power):
                reciprocal = {(0, algebra.origin): algebra.field.one / c}
                return LaurentOperator(
                    algebra, algebra.moved(tuple(-p for p in powers), reciprocal)
                )
        raise InputError("only a coefficient or a shift has a negative power")

    def _operand(self, other: LaurentOperator[E] | int) -> LaurentOperator[E]:
        algebra = self.algebra
        if not isinstance(other, LaurentOperator):
            return self.scalar(algebra, algebra.stated[0].element(other))
        if other.algebra != algebra:
            raise InputError(f"operators of different algebras: {algebra} and {other.algebra}")
        return other

    def __add__(self, other: LaurentOperator[E] | int) -> LaurentOperator[E]:
        field = self.algebra.field
        parts = [(field.one, self.row), (field.one, self._operand(other).row)]
        return LaurentOperator(self.algebra, row_sum(field, parts))

    __radd__ = __add__

    def __neg__(self) -> LaurentOperator[E]:
        return LaurentOperator(self.algebra, {monomial: -c for monomial, c in self.row.items()})

    def __sub__(self, other: LaurentOperator[E] | int) -> LaurentOperator[E]:
        return self + -self._operand(other)

    def __rsub__(self, other: int) -> LaurentOperator[E]:
        return -self + other

    def __mul__(self, other: LaurentOperator[E] | int) -> LaurentOperator[E]:
        row = self.algebra.substituted(self.row, [self._operand(other).row])
        return LaurentOperator(self.algebra, row)

    def __rmul__(self, other: int) -> LaurentOperator[E]:
        return self._operand(other) * self

    def __pow__(self, exponent: int) -> LaurentOperator[E]:
        base, result = self.inverse() if exponent < 0 else self, self._operand(1)
        for _ in range(abs(exponent)):
            result = base * result
        return result

    def __call__(self, f: E) -> E:
        return self.algebra.applied(self.row, [f])

    def __bool__(self) -> bool:
        return bool(self.row)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LaurentOperator):
            return NotImplemented
        return self.algebra == other.algebra and self.row == other.row

    def __hash__(self) -> int:
        return hash(frozenset(self.row.items()))

    def __repr__(self) -> str:
        algebra, field = self.algebra, self.algebra.field
        names = [
            name
            if algebra.scales[i] == (field.one, field.zero)
            else f"{'S' if i in algebra.shifts else 'D'}_{algebra.stated[i].variable}"
            for i, name in enumerate(algebra.generators)
        ]
        ordered = sorted((e for _, e in self.row), key=lambda e: (sum(e), e), reverse=True)
        terms = [
            (self.row[0, e], "*".join(filter(None, map(power_text, names, e)))) for e in ordered
        ]
        return sum_text(field, terms)
