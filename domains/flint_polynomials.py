"""python-flint's six polynomial types, behind two classes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from .polynomials import Monomial, Number, Poly, Polynomials

_WORD = 2**64
_LONG = 8
_SPARSE = 1000


@cache
def flint_polynomials(count: int, characteristic: int) -> FlintPolynomials:
    """Return the ring in `count` symbols. The characteristic must be 0 or a prime."""
    return (Univariate if count == 1 else Multivariate)(count, characteristic)


class FlintPolynomials(Polynomials):
    """What the dense and the sparse types share."""

    def gcd(self, a: Poly, b: Poly) -> Poly:
        return a.gcd(b)

    def divided(self, a: Poly, b: Poly) -> Poly | None:
        try:
            return a / b
        except DomainError:
            return None

    def leading(self, a: Poly) -> Number:
        return int(a.leading_coefficient()) if self.characteristic else a.leading_coefficient()

    def factors(self, a: Poly) -> Iterable[tuple[Poly, int]]:
        return list(a.factor()[1])

    def digits(self, number: Number) -> str:
        return str(flint.fmpz(number))


class Univariate(FlintPolynomials):
    """Dense polynomials in one symbol."""

    def __init__(self, count: int, characteristic: int) -> None:
        self.dense: Callable[[list[Any]], Poly]
        if not characteristic:
            self.dense = flint.fmpz_poly
        elif characteristic < _WORD:
            self.dense = lambda values: flint.nmod_poly(values, characteristic)
        else:
            self.dense = flint.fmpz_mod_poly_ctx(characteristic)
        super().__init__(count, characteristic)

    def constant(self, value: int) -> Poly:
        return self.dense([value])

    def terms(self, a: Poly) -> Iterable[tuple[Monomial, Number]]:
        values = list(map(int, a.coeffs())) if self.characteristic else a.coeffs()
        return [((k,), values[k]) for k in reversed(range(len(values))) if values[k]]

    def from_terms(self, terms: Mapping[Monomial, Number]) -> Poly:
        values = [0] * (max(terms, default=(0,))[0] + 1)
        for (k,), c in terms.items():
            values[k] = c
        return self.dense(values)

    def quotient(self, a: Poly, b: Poly) -> Poly:
        return a // b

    def power(self, a: Poly, exponent: int) -> Poly:
        # FLINT expands (0 + c·x)^n by the binomial theorem, with every binomial coefficient.
        if len(a) == 2 and a[0] == 0:
            return (a.right_shift(1) ** exponent).left_shift(exponent)
        return a**exponent

    def degrees(self, a: Poly) -> Sequence[int]:
        return (a.degree(),)

    def bits(self, a: Poly) -> int:
        return self.characteristic.bit_length() if self.characteristic else int(a.height_bits())

    def derivative(self, a: Poly, position: int) -> Poly:
        return a.derivative()

    def compose(self, a: Poly, position: int, value: Poly) -> Poly:
        step = value.degree()
        if step > 0 and len(a) * step > _SPARSE and not value.truncate(step):
            # A monomial keeps the number of terms, but FLINT would fill in every power.
            c = value[step]
            return self.from_terms({(k * step,): term * c**k for (k,), term in self.terms(a)})
        return a.compose(value) if self.characteristic else a(value)

    def coefficients(self, a: Poly, position: int) -> list[Poly]:
        return [self.dense([c]) for c in a.coeffs()]

    def evaluate(self, a: Poly, point: Sequence[int], prime: int) -> int:
        return int((a if self.characteristic else flint.nmod_poly(a, prime))(point[0]))

    def text(self, a: Poly, names: Sequence[str]) -> str:
        if len(a) < _LONG:
            return super().text(a, names)
        values = (
            a.coeffs() if self.characteristic < _WORD else map(flint.fmpz, map(int, a.coeffs()))
        )
        terms = zip(map(str, values), _powers(names[0], len(a).bit_length()), strict=False)
        pieces = [
            f" - {c[1:]}{power}" if c[0] == "-" else f" + {c}{power}"
            for c, power in terms
            if c != "0"
        ]
        for i, piece in enumerate(pieces):
            if piece.startswith("1*", 3):
                pieces[i] = piece[:3] + piece[5:]
        pieces[-1] = pieces[-1][3:] if pieces[-1][1] == "+" else "-" + pieces[-1][3:]
        return "".join(reversed(pieces))


class Multivariate(FlintPolynomials):
    """Sparse polynomials in several symbols."""

    def __init__(self, count: int, characteristic: int) -> None:
        self._names = tuple(f"v{position}v" for position in range(count))
        self.context: Any
        if not characteristic:
            self.context = flint.fmpz_mpoly_ctx.get(self._names, "lex")
        elif characteristic < _WORD:
            self.context = flint.nmod_mpoly_ctx.get(self._names, modulus=characteristic)
        else:
            self.context = flint.fmpz_mod_mpoly_ctx.get(self._names, modulus=characteristic)
        super().__init__(count, characteristic)

    def constant(self, value: int) -> Poly:
        return self.context.constant(value % self.characteristic if self.characteristic else value)

    def generator(self, position: int) -> Poly:
        return self.context.gen(position)

    def terms(self, a: Poly) -> Iterable[tuple[Monomial, Number]]:
        values = map(int, a.coeffs()) if self.characteristic else a.coeffs()
        return zip(a.monoms(), values, strict=True)

    def from_terms(self, terms: Mapping[Monomial, Number]) -> Poly:
        if p := self.characteristic:
            terms = {monomial: c % p for monomial, c in terms.items()}
        return self.context.from_dict({monomial: c for monomial, c in terms.items() if c})

    def quotient(self, a: Poly, b: Poly) -> Poly:
        # Negation is much cheaper than a division by -1.
        return -a if len(b) == 1 and b == -self.one else a / b

    def degrees(self, a: Poly) -> Sequence[int]:
        return tuple(map(int, a.degrees()))

    def bits(self, a: Poly) -> int:
        if self.characteristic:
            return self.characteristic.bit_length()
        return int(flint.fmpz_poly(a.coeffs()).height_bits())

    def derivative(self, a: Poly, position: int) -> Poly:
        return a.derivative(position)

    def compose(self, a: Poly, position: int, value: Poly) -> Poly:
        images = list(self.context.gens())
        images[position] = value
        return a.compose(*images)

    def factors(self, a: Poly) -> Iterable[tuple[Poly, int]]:
        # The sparse types over Z and F_p overflow when they sort factors with long coefficients.
        if not self.characteristic:
            rational = flint.fmpq_mpoly(a, flint.fmpq_mpoly_ctx.get(self._names, "lex"))
            return [
                (self.from_terms({m: c.p for m, c in p.to_dict().items()}), k)
                for p, k in rational.factor()[1]
            ]
        # In characteristic p, only one symbol occurs.
        degrees, dense = self.degrees(a), flint_polynomials(1, self.characteristic)
        units = [int(d > 0) for d in degrees]
        narrow = dense.from_terms({(int(sum(monomial)),): c for monomial, c in self.terms(a)})
        return [
            (self.from_terms({tuple(e * u for u in units): c for (e,), c in dense.terms(p)}), k)
            for p, k in dense.factors(narrow)
        ]

    def evaluate(self, a: Poly, point: Sequence[int], prime: int) -> int:
        return int(a(*point)) % prime

    def text(self, a: Poly, names: Sequence[str]) -> str:
        if self.characteristic or not all(re.fullmatch(r"[A-Za-z]\w*", n, re.ASCII) for n in names):
            return super().text(a, names)
        return str(a.project_to_context(_named(tuple(names)), dict(enumerate(range(self.count)))))


@cache
def _named(names: tuple[str, ...]) -> Any:
    return flint.fmpz_mpoly_ctx.get(names, "lex")


@cache
def _powers(name: str, bits: int) -> list[str]:
    return ["", f"*{name}", *(f"*{name}^{k}" for k in range(2, 1 << bits))]
