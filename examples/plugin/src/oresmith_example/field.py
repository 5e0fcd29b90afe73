"""Q(x) with no library under it. A polynomial is a tuple of integers, lowest degree first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from oresmith.core.errors import DeclinedError
from oresmith.core.fields import Field

Poly = tuple[int, ...]


def _trimmed(values: Iterable[int]) -> Poly:
    a = list(values)
    while a and not a[-1]:
        a.pop()
    return tuple(a)


def _add(a: Poly, b: Poly) -> Poly:
    return _trimmed(map(sum, zip_longest(a, b, fillvalue=0)))


def _mul(a: Poly, b: Poly) -> Poly:
    product = [0] * (len(a) + len(b))
    for i, c in enumerate(a):
        for j, d in enumerate(b):
            product[i + j] += c * d
    return _trimmed(product)


def _divmod(a: Poly, b: Poly) -> tuple[Poly, Poly]:
    """Divide, where the quotient is known to have integer coefficients."""
    quotient: Poly = ()
    while len(a) >= len(b):
        term = (0,) * (len(a) - len(b)) + (a[-1] // b[-1],)
        quotient, a = _add(quotient, term), _add(a, _mul((-1,), _mul(term, b)))
    return quotient, a


def _primitive(a: Poly) -> Poly:
    return _divmod(a, (math.gcd(*a) if a[-1] > 0 else -math.gcd(*a),))[0] if a else a


def _gcd(a: Poly, b: Poly) -> Poly:
    """Euclid's algorithm on primitive pseudo-remainders."""
    content = math.gcd(*a, *b)
    while b:
        a, b = b, _primitive(_divmod(_mul(a, (b[-1] ** max(0, len(a) - len(b) + 1),)), b)[1])
    return _mul((content,), _primitive(a))


@dataclass(frozen=True)
class Ratio:
    """top/bottom in lowest terms, where bottom has a positive leading coefficient."""

    top: Poly
    bottom: Poly = (1,)

    @staticmethod
    def of(top: Poly, bottom: Poly) -> Ratio:
        if not bottom:
            raise ZeroDivisionError("division by zero")
        common = _mul(_gcd(top, bottom), (1 if bottom[-1] > 0 else -1,))
        return Ratio(_divmod(top, common)[0], _divmod(bottom, common)[0])

    def __add__(self, other: Ratio) -> Ratio:
        top = _add(_mul(self.top, other.bottom), _mul(other.top, self.bottom))
        return Ratio.of(top, _mul(self.bottom, other.bottom))

    def __neg__(self) -> Ratio:
        return Ratio(_mul((-1,), self.top), self.bottom)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio.of(_mul(self.top, other.top), _mul(self.bottom, other.bottom))

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio.of(_mul(self.top, other.bottom), _mul(self.bottom, other.top))

    def __pow__(self, exponent: int) -> Ratio:
        base = self if exponent >= 0 else Ratio((1,)) / self
        return math.prod([base] * abs(exponent), start=Ratio((1,)))

    def __bool__(self) -> bool:
        return bool(self.top)


class PlainField(Field[Ratio]):
    """The methods that a field must have. `Field` supplies the others."""

    def __init__(self, symbols: Sequence[str], characteristic: int = 0) -> None:
        if len(symbols) != 1 or characteristic:
            raise DeclinedError("the plain field has one symbol and characteristic 0")
        self.symbols, self.characteristic = tuple(symbols), 0
        self.zero, self.one = Ratio(()), Ratio((1,))

    def integer(self, value: int) -> Ratio:
        return Ratio(_trimmed([value]))

    def symbol(self, name: str) -> Ratio:
        return Ratio((0, 1))

    def derivative(self, f: Ratio, name: str) -> Ratio:
        a, b = self.split(f)
        da, db = (Ratio(tuple(k * c for k, c in enumerate(p))[1:]) for p in (f.top, f.bottom))
        return (da * b - a * db) / (b * b)

    def substitute(self, f: Ratio, name: str, value: Ratio) -> Ratio:
        a, b = (
            self.sum(self.integer(c) * value**k for k, c in enumerate(p)) for p in (f.top, f.bottom)
        )
        return a / b

    def split(self, f: Ratio) -> tuple[Ratio, Ratio]:
        return Ratio(f.top), Ratio(f.bottom)

    def gcd(self, a: Ratio, b: Ratio) -> Ratio:
        return Ratio(_gcd(a.top, b.top))

    def coefficients(self, a: Ratio, name: str) -> list[Ratio]:
        return [self.integer(c) for c in a.top]

    def text(self, f: Ratio) -> str:
        top, bottom = (self._written(p) for p in (f.top, f.bottom))
        return top if bottom == "1" else f"({top})/({bottom})"

    def _written(self, a: Poly) -> str:
        terms = []
        for k, c in reversed(list(enumerate(a))):
            power = self.symbols[0] + (f"^{k}" if k > 1 else "")
            if c:
                terms.append({1: "", -1: "-"}.get(c, f"{c}*") + power if k else str(c))
        return " + ".join(terms).replace("+ -", "- ") or "0"
