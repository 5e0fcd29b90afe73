"""Rational functions on SymPy's sparse polynomials: a second, independent arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import prod

import gmpy2
from sympy import GF, ZZ, Symbol
from sympy.polys.polyerrors import HeuristicGCDFailed
from sympy.polys.rings import PolyRing

from ..core.errors import InputError
from .fraction_field import FractionField
from .packed_gcd import packed_gcd
from .polynomials import Monomial, Number, Poly, Polynomials


class SympyField(FractionField):
    """Q(symbols) or F_p(symbols)."""

    backend = "sympy"

    def __init__(self, symbols: Sequence[str], characteristic: int = 0) -> None:
        if characteristic and (characteristic < 0 or not gmpy2.is_prime(characteristic)):
            raise InputError(f"{gmpy2.mpz(characteristic)} is not a prime")
        super().__init__(symbols, characteristic, _polynomials(len(symbols), characteristic))


class _SympyPolynomials(Polynomials):
    def __init__(self, count: int, characteristic: int) -> None:
        ground = GF(characteristic, symmetric=False) if characteristic else ZZ
        self._ring = PolyRing([Symbol(f"v{position}") for position in range(count)], ground)
        super().__init__(count, characteristic)

    def terms(self, a: Poly) -> Iterable[tuple[Monomial, Number]]:
        return [(monomial, int(c)) for monomial, c in a.terms()]

    def from_terms(self, terms: Mapping[Monomial, Number]) -> Poly:
        return self._ring.from_dict(dict(terms))

    def gcd(self, a: Poly, b: Poly) -> Poly:
        if not a or not b:
            divisor = a or b
        elif a == self.one or b == self.one:
            return self.one
        elif min(len(a), len(b)) > 8 and not self.characteristic and (terms := packed_gcd(a, b)):
            divisor = self.from_terms(terms)
        else:
            try:
                divisor = a.gcd(b)
            except HeuristicGCDFailed:
                divisor = self._ring.dmp_gcd(a, b)
        unit = self.normalizer(divisor) if divisor else None
        return divisor if unit is None else divisor * unit

    def quotient(self, a: Poly, b: Poly) -> Poly:
        if len(b) == 1:
            return a.quo_term(b.LT)
        return a.exquo(b)

    def leading(self, a: Poly) -> Number:
        return int(a.LC)

    def degrees(self, a: Poly) -> Sequence[int]:
        return tuple(a.degrees()) if a else (-1,) * self.count

    def derivative(self, a: Poly, position: int) -> Poly:
        result = a.diff(self._ring.gens[position])
        result.strip_zero()  # SymPy keeps the terms that vanish modulo p.
        return result

    def compose(self, a: Poly, position: int, value: Poly) -> Poly:
        result = self.zero
        for c in reversed(self.coefficients(a, position)):
            result = result * value + c
        return result

    def factors(self, a: Poly) -> Iterable[tuple[Poly, int]]:
        unused = [g for g, d in zip(self._ring.gens, a.degrees(), strict=True) if not d]
        if len(unused) == self.count:
            return []
        # Over F_p, SymPy factors only in a ring with one symbol.
        narrow = a.set_ring(self._ring.drop(*unused)) if unused else a
        return [(p.set_ring(self._ring), k) for p, k in narrow.factor_list()[1]]

    def evaluate(self, a: Poly, point: Sequence[int], prime: int) -> int:
        values = (
            int(c) * prod(pow(x, k, prime) for x, k in zip(point, monomial, strict=True))
            for monomial, c in a.items()
        )
        return sum(values) % prime

    def digits(self, number: Number) -> str:
        return str(gmpy2.mpz(number))


_polynomials = cache(_SympyPolynomials)
