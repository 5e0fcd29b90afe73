"""Rational functions over a number field, or over an algebraic extension of the parameters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from random import Random
from typing import Any

import gmpy2

from ...core.control import tick
from ...core.extensions import Extension
from ...core.fields import Field, Relation
from ...core.linear import relations
from ..fraction_field import FractionField
from ..polynomials import Poly
from ..rational_function import RationalFunction as F
from . import divisors
from .element import AlgebraicFunction as A


class NumberField(Field[A]):
    """base(α), for a root α of a monic irreducible `modulus` with polynomial coefficients.

    The parameters that occur in the modulus count as constants, and the other symbols of the
    base are the `symbols`. Polynomials have any constants as coefficients, and a normal one
    is monic. The field meets the protocols Factoring, Sampling, Solving, Adjoining and Algebraic.
    """

    characteristic = 0

    def __init__(self, base: FractionField, modulus: Sequence[F], name: str = "alpha") -> None:
        self.base, self.modulus, self.backend = base, tuple(modulus), base.backend
        self._bound = [s for s in base.symbols if any(base.depends_on(c, s) for c in modulus)]
        self.symbols = tuple(s for s in base.symbols if s not in self._bound)
        names = (f"{name}{k or ''}" for k in count())
        self.root_name = next(fresh for fresh in names if fresh not in base.symbols)
        # In this order of symbols, the highest power of α is the modulus's leading term.
        self.cover = cover = _like(base, [*self.symbols, self.root_name, *self._bound], 0)
        """The rational functions with α as a symbol, in which the values of elements lie."""
        self._place, self._degree = len(self.symbols), len(modulus) - 1
        self.zero, self.one = A(self, cover.zero), A(self, cover.one)
        self.root = A(self, cover.symbol(self.root_name))
        lifted = [self._lift(c).value for c in modulus]
        self._modulus = cover.from_coefficients(lifted, self.root_name).top
        self.absolute = Extension(
            base, self, self.root, self._degree, self._lift, self._coordinates
        )

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, NumberField) and self.__reduce__() == other.__reduce__()
        )

    def __hash__(self) -> int:
        return hash(self.modulus)

    def __reduce__(self) -> tuple[Any, ...]:
        return NumberField, (self.base, self.modulus, self.root_name)

    def __repr__(self) -> str:
        return f"{self.base!r} with {self.cover.polynomial(self._modulus)!r} = 0"

    def _lift(self, f: F) -> A:
        base, cover = self.base, self.cover
        sources = [base.symbols.index(s) if s != self.root_name else -1 for s in cover.symbols]

        def moved(a: Poly) -> Poly:
            terms = base.polynomials.terms(a)
            return cover.polynomials.from_terms(
                {tuple(m[i] if i >= 0 else 0 for i in sources): c for m, c in terms}
            )

        return A(self, cover.coprime(moved(f.top), moved(f.bottom)))

    def _coordinates(self, f: A) -> list[F]:
        base, sources = self.base, list(map(self.cover.symbols.index, self.base.symbols))

        def parts(a: Poly, size: int) -> list[Poly]:
            terms: list[dict[Any, Any]] = [{} for _ in range(size)]
            for m, c in self.cover.polynomials.terms(a):
                terms[m[self._place]][tuple(int(m[i]) for i in sources)] = c
            return list(map(base.polynomials.from_terms, terms))

        bottom = parts(f.value.bottom, 1)[0]
        return [base.reduced(top, bottom) for top in parts(f.value.top, self._degree)]

    def reduced(self, value: F) -> A:
        """Return the element for a fraction whose denominator is free of α."""
        if self.cover.polynomials.degrees(value.top)[self._place] >= self._degree:
            value = self.cover.reduced(value.top % self._modulus, value.bottom)
        return A(self, value)

    def is_rational(self, a: Poly) -> bool:
        """Return whether α does not occur in a polynomial of the cover."""
        return self.cover.polynomials.degrees(a)[self._place] <= 0

    def rationalised(self, a: Poly) -> tuple[Poly, Poly]:
        """Return (b, n) with a·b = n free of α. Unless a is free of α, n is its norm up to sign.

        Faddeev and LeVerrier's recurrence, with Euler's formula for the traces.
        """
        ring, m = self.cover.polynomials, self._modulus
        if self.is_rational(a):
            return ring.one, a
        slope = ring.derivative(m, self._place)
        highest = ring.generator(self._place) ** (self._degree - 1)
        b = ring.one
        for k in range(1, self._degree):
            tick()
            b = a * b % m
            b = b - ring.quotient(b * slope % m // highest, ring.constant(k))
        return b, a * b % m

    def variables(self, a: Poly) -> list[str]:
        """Return the `symbols` that occur in a polynomial of the cover."""
        degrees = self.cover.polynomials.degrees(a)
        return [name for name, degree in zip(self.symbols, degrees, strict=False) if degree > 0]

    def polynomial(self, a: Poly) -> A:
        """Return a reduced polynomial of the cover as an element."""
        return A(self, self.cover.polynomial(a))

    def integer(self, value: int) -> A:
        return A(self, self.cover.integer(value))

    def symbol(self, name: str) -> A:
        return A(self, self.cover.symbol(self.symbols[self.symbols.index(name)]))

    def derivative(self, f: A, name: str) -> A:
        return A(self, self.cover.derivative(f.value, name))

    def substitute(self, f: A, name: str, value: A) -> A:
        cover = self.cover

        def composed(g: A, a: Poly) -> A:
            if cover.degree(g.value, self.root_name) <= 1:
                return self.reduced(cover.substitute(cover.polynomial(a), name, g.value))
            total = self.zero
            for c in reversed(self.coefficients(self.polynomial(a), name)):
                total = total * g + c
            return total

        if below := composed(value, f.value.bottom):
            return composed(value, f.value.top) / below
        # The rational denominator may vanish where the true one does not.
        top, bottom = (part.value for part in self.split(f))
        scale = self.polynomial(bottom.bottom) / self.polynomial(top.bottom)
        return scale * composed(value, top.top) / composed(value, bottom.top)

    def split(self, f: A) -> tuple[A, A]:
        top, bottom = f.value.top, f.value.bottom
        if not self.variables(bottom):
            return f, self.one
        below = self.polynomial(bottom)
        if not self.is_rational(top):
            below = below / self.gcd(self.polynomial(top), below)
        below = below / self.unit(below)
        return f * below, below

    def gcd(self, a: A, b: A) -> A:
        return divisors.gcd(self, a, b)

    def unit(self, a: A) -> A:
        for name in self.variables(a.value.top):
            a = self.coefficients(a, name)[-1]
        return a

    def coefficients(self, a: A, name: str) -> list[A]:
        cover, bottom = self.cover, a.value.bottom
        parts = cover.polynomials.coefficients(a.value.top, self.symbols.index(name))
        return [A(self, cover.reduced(part, bottom)) for part in parts]

    def degree(self, a: A, name: str) -> int:
        return self.cover.degree(a.value, name)

    def depends_on(self, f: A, name: str) -> bool:
        return self.cover.depends_on(f.value, name)

    def size(self, f: A) -> int:
        return self.cover.size(f.value)

    def check_product(self, *powers: tuple[A, int]) -> None:
        self.cover.check_product(*((f.value, k) for f, k in powers))

    def dot(self, pairs: Iterable[tuple[A, A]]) -> A:
        return self.reduced(self.cover.dot((a.value, b.value) for a, b in pairs))

    def text(self, f: A) -> str:
        """Return f as a polynomial in α over a denominator that is free of α."""
        return self.cover.text(f.value)

    def pretty(self, f: A) -> str:
        top, bottom = (part.value for part in self.split(f))
        return self.cover.pretty(top / bottom)

    def factor(self, a: A) -> tuple[A, list[tuple[A, int]]]:
        """See `Factoring`."""
        return divisors.factor(self, a)

    def adjoin(self, polynomial: Sequence[A]) -> Extension:
        """See `Adjoining`."""
        from .adjoining import tower

        return tower(self, polynomial)

    def relations(self, rows: Sequence[Sequence[A]]) -> list[Relation[A]]:
        """See `Solving`. A row and its multiples by α, α², … are rows over the base."""
        d, flat = self._degree, []
        for row in rows:
            for j in range(d):
                row = [f * self.root for f in row] if j else row
                entries = (c for f in row for c in self._coordinates(f))
                flat.append({k: c for k, c in enumerate(entries) if c})
        found = []
        for last, weights in relations(self.base, flat):
            if last % d == 0:
                numbers = sorted({k // d for k in weights})
                parts = (
                    [weights.get(i * d + j, self.base.zero) for j in range(d)] for i in numbers
                )
                values = self.primitive(map(self.absolute.element, parts))[0]
                found.append(Relation(last // d, dict(zip(numbers, values, strict=True))))
        return found

    def prefers_images(self, rank: int, entries: Iterable[A]) -> bool:
        """See `Solving`. Elimination would have to divide by algebraic functions."""
        return True

    @cached_property
    def _residues(self) -> tuple[int, list[int]]:
        """A prime, and values of α and the parameters in the modulus at which it vanishes."""
        random, prime = Random(0), 2**60
        while True:
            prime = int(gmpy2.next_prime(prime))
            point = {name: random.randrange(prime) for name in self._bound}
            values = [point.get(name, 0) for name in self.base.symbols]
            finite = _like(self.base, ["t"], prime)
            image = finite.from_terms(
                {
                    (k,): self.base.polynomials.evaluate(c.top, values, prime)
                    for k, c in enumerate(self.modulus)
                }
            )
            first = finite.factor(image)[1][0][0]
            if finite.degree(first, "t") == 1:
                return prime, [-finite.sample(first, [0]) % prime, *point.values()]

    def sampling_prime(self) -> int:
        """See `Sampling`."""
        return self._residues[0]

    def sample(self, f: A, point: Sequence[int]) -> int:
        """See `Sampling`."""
        ring, (prime, constants) = self.cover.polynomials, self._residues
        top, bottom = (
            ring.evaluate(a, [*point, *constants], prime) for a in (f.value.top, f.value.bottom)
        )
        if not bottom:
            raise ZeroDivisionError("the sample point is a pole")
        return top * pow(bottom, -1, prime) % prime


def _like(base: FractionField, symbols: Sequence[str], characteristic: int) -> FractionField:
    """Return a field on the same backend."""
    backend: Any = type(base)
    field: FractionField = backend(symbols, characteristic)
    return field
