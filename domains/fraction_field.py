"""The field of fractions of a backend's polynomials. Both built-in backends are this class."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any, ClassVar

from ..core.errors import UnableError
from ..core.fields import Field
from . import growth, printing
from .polynomials import Monomial, Poly, Polynomials
from .rational_function import RationalFunction as F

if TYPE_CHECKING:
    from ..core.extensions import Extension

_SAMPLING_PRIME = 2**61 - 1
_SAFE_DEGREE = 2000


class FractionField(Field[F]):
    """Q(symbols) or F_p(symbols). It meets the protocols Factoring, Terms and Sampling."""

    backend: ClassVar[str]

    def __init__(
        self, symbols: Sequence[str], characteristic: int, polynomials: Polynomials
    ) -> None:
        self.symbols, self.characteristic = tuple(symbols), characteristic
        self.polynomials = polynomials
        self.zero, self.one = self.polynomial(polynomials.zero), self.polynomial(polynomials.one)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FractionField) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.__reduce__())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.symbols, self.characteristic)

    def __repr__(self) -> str:
        ground = f"F_{self.characteristic}" if self.characteristic else "Q"
        return f"{ground}({', '.join(self.symbols)}) on {self.backend}"

    def polynomial(self, top: Poly) -> F:
        """Return a backend's polynomial as an element."""
        return F(self, top, self.polynomials.one)

    def coprime(self, top: Poly, bottom: Poly) -> F:
        """Return top/bottom for polynomials that are known to be coprime."""
        ring = self.polynomials
        if not top:
            return self.zero
        if (unit := ring.normalizer(bottom)) is not None:
            top, bottom = top * unit, bottom * unit
        return F(self, top, ring.one if bottom == ring.one else bottom)

    def reduced(self, top: Poly, bottom: Poly) -> F:
        """Return top/bottom for any polynomials, the second not zero."""
        ring = self.polynomials
        if bottom is ring.one or not top:
            return self.polynomial(top)
        common = ring.gcd(top, bottom)
        if common != ring.one:
            top, bottom = ring.quotient(top, common), ring.quotient(bottom, common)
        return self.coprime(top, bottom)

    def integer(self, value: int) -> F:
        return self.polynomial(self.polynomials.constant(value))

    def symbol(self, name: str) -> F:
        return self.polynomial(self.polynomials.generator(self.symbols.index(name)))

    def derivative(self, f: F, name: str) -> F:
        ring, position = self.polynomials, self.symbols.index(name)
        top = ring.derivative(f.top, position)
        if f.bottom is ring.one:
            return self.polynomial(top)
        slope = ring.derivative(f.bottom, position)
        repeated = ring.gcd(f.bottom, slope)
        radical = ring.quotient(f.bottom, repeated)
        return self.reduced(
            top * radical - f.top * ring.quotient(slope, repeated), f.bottom * radical
        )

    def substitute(self, f: F, name: str, value: F) -> F:
        position = self.symbols.index(name)
        top = self._composed(f.top, position, value)
        if f.bottom is self.polynomials.one:
            return top
        return top / self._composed(f.bottom, position, value)

    def _composed(self, a: Poly, position: int, value: F) -> F:
        ring = self.polynomials
        degree = ring.degrees(a)[position]
        if degree <= 0:
            return self.polynomial(a)
        if degree > _SAFE_DEGREE or max(*ring.degrees(value.top), *ring.degrees(value.bottom)) > 1:
            self.check_product((value, degree))
        if value.bottom is ring.one:
            return self.polynomial(ring.compose(a, position, value.top))
        *lower, top = ring.coefficients(a, position)
        bottom = ring.one
        for c in reversed(lower):
            bottom = bottom * value.bottom
            top = top * value.top + c * bottom
        return self.reduced(top, bottom)

    def split(self, f: F) -> tuple[F, F]:
        if f.bottom is self.polynomials.one:
            return f, self.one
        return self.polynomial(f.top), self.polynomial(f.bottom)

    def gcd(self, a: F, b: F) -> F:
        return self.polynomial(self.polynomials.gcd(a.top, b.top))

    def quotient(self, a: F, b: F) -> F:
        if b is self.one:
            return a
        return self.polynomial(self.polynomials.quotient(a.top, b.top))

    def lcm(self, a: F, b: F) -> F:
        return self.polynomial(self._lcm(a.top, b.top))

    def _lcm(self, a: Poly, b: Poly) -> Poly:
        """Denominators mostly divide one another, and a division is cheaper than a gcd."""
        ring = self.polynomials
        if len(a) < len(b):
            a, b = b, a
        if a == b or ring.divided(a, b) is not None:
            return a
        return a * ring.quotient(b, ring.gcd(a, b))

    def without_content(self, polynomials: list[F]) -> tuple[list[F], F]:
        """Guess the gcd from few of them, and lower it only where a division fails."""
        ring, divisor = self.polynomials, self.polynomials.zero
        quotients: dict[int, Poly] = {}
        for i in sorted(
            (i for i, a in enumerate(polynomials) if a), key=lambda i: len(polynomials[i].top)
        ):
            a = polynomials[i].top
            quotient = ring.divided(a, divisor) if len(quotients) > 1 else None
            if quotient is None:
                before, divisor = divisor, ring.gcd(divisor, a)
                if divisor == ring.one:
                    return polynomials, self.one
                lost, quotient = ring.quotient(before, divisor), ring.quotient(a, divisor)
                quotients = {j: q * lost for j, q in quotients.items()}
            quotients[i] = quotient
        divided = [self.polynomial(quotients.get(i, ring.zero)) for i in range(len(polynomials))]
        return divided, self.polynomial(divisor)

    def unit(self, a: F) -> F:
        unit = self.polynomials.normalizer(a.top)
        return self.one if unit is None else self.polynomial(unit).inverse()

    def coefficients(self, a: F, name: str) -> list[F]:
        parts = self.polynomials.coefficients(a.top, self.symbols.index(name))
        return [self.polynomial(part) for part in parts]

    def degree(self, a: F, name: str) -> int:
        return self.polynomials.degrees(a.top)[self.symbols.index(name)]

    def size(self, f: F) -> int:
        return len(f.top) + len(f.bottom)

    def check_product(self, *powers: tuple[F, int]) -> None:
        growth.check(self.polynomials, [(f.top, f.bottom, abs(k)) for f, k in powers])

    def dot(self, pairs: Iterable[tuple[F, F]]) -> F:
        """Return the sum of the products, cancelling once at the end."""
        ring, one = self.polynomials, self.polynomials.one
        whole, fractions = None, []
        for a, b in pairs:
            if a.bottom is one and b.bottom is one:
                whole = a.top * b.top if whole is None else whole + a.top * b.top
            elif a.top and b.top:
                fractions.append((a, b))
        total = self.zero if whole is None else self.polynomial(whole)
        if len(fractions) < 2:
            return total + fractions[0][0] * fractions[0][1] if fractions else total
        bottoms = [a.bottom * b.bottom for a, b in fractions]
        common = reduce(self._lcm, sorted(bottoms, key=len, reverse=True))
        top = total.top * common
        for (a, b), bottom in zip(fractions, bottoms, strict=True):
            small, large = sorted((a.top, b.top), key=len)
            top = top + small * ring.quotient(common, bottom) * large
        return self.reduced(top, common)

    def text(self, f: F) -> str:
        return printing.expanded(self, f)

    def pretty(self, f: F) -> str:
        return printing.factored(self, f)

    def factor(self, a: F) -> tuple[F, list[tuple[F, int]]]:
        """See `Factoring`. Factors are sorted by degree, then by length and text."""
        ring = self.polynomials
        if self.characteristic and sum(d > 0 for d in ring.degrees(a.top)) > 1:
            raise UnableError("cannot factor in several symbols in positive characteristic")
        factors = []
        for poly, multiplicity in ring.factors(a.top):
            factors.append((self.polynomial(ring.gcd(poly, ring.zero)), int(multiplicity)))

        def rank(pair: tuple[F, int]) -> tuple[int, int, int, str]:
            poly, degrees = pair[0].top, ring.degrees(pair[0].top)
            return degrees[0], sum(degrees), len(list(ring.terms(poly))), self.text(pair[0])

        constant = int(ring.leading(a.top))
        for p, multiplicity in factors:
            constant //= int(ring.leading(p.top)) ** multiplicity
        return self.integer(constant), sorted(factors, key=rank)

    def adjoin(self, polynomial: Sequence[F]) -> Extension:
        """See `Adjoining`."""
        from .algebraic.adjoining import simple

        return simple(self, polynomial)

    def terms(self, a: F) -> dict[Monomial, int]:
        """See `Terms`."""
        return {tuple(map(int, m)): int(c) for m, c in self.polynomials.terms(a.top)}

    def from_terms(self, terms: Mapping[Monomial, int]) -> F:
        """See `Terms`."""
        return self.polynomial(self.polynomials.from_terms(terms))

    def as_fraction(self, f: F) -> Fraction | None:
        """See `Terms`."""
        ring = self.polynomials
        if not f:
            return Fraction(0)
        if any(ring.degrees(f.top)) or any(ring.degrees(f.bottom)):
            return None
        return Fraction(int(ring.leading(f.top)), int(ring.leading(f.bottom)))

    def sampling_prime(self) -> int:
        """See `Sampling`."""
        return self.characteristic or _SAMPLING_PRIME

    def sample(self, f: F, point: Sequence[int]) -> int:
        """See `Sampling`."""
        ring, prime = self.polynomials, self.sampling_prime()
        top = ring.evaluate(f.top, point, prime)
        if f.bottom is ring.one:
            return top
        if bottom := ring.evaluate(f.bottom, point, prime):
            return top * pow(bottom, -1, prime) % prime
        raise ZeroDivisionError("the sample point is a pole")
