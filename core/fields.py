"""What a coefficient field must offer, and what it may offer besides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Generic, NamedTuple, Protocol, Self, TypeVar, runtime_checkable


class Element(Protocol):
    """An immutable, hashable value with plain operators. Zero is false."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __bool__(self) -> bool: ...


E = TypeVar("E", bound=Element)
Multiplier = Callable[[Sequence[E]], dict[tuple[int, int], E]]
"""Takes a coefficient for each of some sparse rows, and returns the rows' combination."""


class Field(ABC, Generic[E]):
    """The rational functions in `symbols`, as fractions of a ring of polynomials.

    The field does not know which symbol is the variable; an Ore ring chooses that.
    A "polynomial" is an element with denominator one. Over Q its coefficients are
    integers, so 1/2 has the denominator 2.

    A subclass writes the abstract methods. The others have defaults, which it may
    replace by faster ones.
    """

    symbols: tuple[str, ...]
    characteristic: int
    zero: E
    one: E

    @abstractmethod
    def integer(self, value: int) -> E:
        """Return the image of an integer."""

    @abstractmethod
    def symbol(self, name: str) -> E:
        """Return one of `symbols` as an element."""

    @abstractmethod
    def derivative(self, f: E, name: str) -> E:
        """Return the partial derivative."""

    @abstractmethod
    def substitute(self, f: E, name: str, value: E) -> E:
        """Replace a symbol by a value. Raise ZeroDivisionError at a pole."""

    @abstractmethod
    def split(self, f: E) -> tuple[E, E]:
        """Return coprime polynomials (a, b) with f = a/b, and b normal as in `gcd`."""

    @abstractmethod
    def gcd(self, a: E, b: E) -> E:
        """Return the greatest common divisor of two polynomials, in normal form.

        Normal means that the lexicographically leading coefficient is positive (over
        the integers) or one (over a field). So gcd(a, 0) is the normal multiple of a.
        """

    @abstractmethod
    def coefficients(self, a: E, name: str) -> list[E]:
        """Return a polynomial's coefficients in one symbol, lowest first; [] for zero."""

    @abstractmethod
    def text(self, f: E) -> str:
        """Return f, expanded, in the syntax of problem files."""

    def pretty(self, f: E) -> str:
        """Return f in the same syntax for a person to read: factored, where that is cheap."""
        return self.text(f)

    def size(self, f: E) -> int:
        """Return a cheap measure of how large f is, for choosing pivots."""
        return len(self.text(f))

    def check_product(self, *powers: tuple[E, int]) -> None:
        """Raise LimitError if a product of these (base, exponent) is too large to form."""

    def fraction(self, value: Fraction) -> E:
        """Return the image of a rational number."""
        return self.integer(value.numerator) / self.integer(value.denominator)

    def from_coefficients(self, coefficients: Sequence[E], name: str) -> E:
        """Return Σ coefficients[k]·name^k."""
        x = self.symbol(name)
        return self.sum(c * x**k for k, c in enumerate(coefficients) if c)

    def degree(self, a: E, name: str) -> int:
        """Return a polynomial's degree in one symbol; -1 for zero."""
        return len(self.coefficients(a, name)) - 1

    def depends_on(self, f: E, name: str) -> bool:
        """Return whether the symbol occurs in f."""
        return any(self.degree(part, name) > 0 for part in self.split(f))

    def quotient(self, a: E, b: E) -> E:
        """Return a/b for polynomials, where b is known to divide a."""
        return a / b

    def sum(self, terms: Iterable[E]) -> E:
        """Add in a balanced tree, so that long sums stay near linear in cost."""
        level = list(terms)
        while len(level) > 1:
            pairs = zip(level[::2], level[1::2], strict=False)
            level = [a + b for a, b in pairs] + level[len(level) & ~1 :]
        return level[0] if level else self.zero

    def dot(self, pairs: Iterable[tuple[E, E]]) -> E:
        """Return the sum of the products of the pairs."""
        return self.sum(a * b for a, b in pairs)

    def multiplier(
        self, rows: Sequence[Mapping[tuple[int, int], E]], general: Multiplier[E]
    ) -> Multiplier[E]:
        """Return `general`, or a faster equal of it for rows that are combined many times."""
        return general

    def lcm(self, a: E, b: E) -> E:
        """Return a least common multiple of two nonzero polynomials."""
        return a * self.quotient(b, self.gcd(a, b))

    def content(self, polynomials: Iterable[E]) -> E:
        """Return the gcd of polynomials; zero if all are zero."""
        divisor = self.zero
        for a in sorted(filter(None, polynomials), key=self.size):
            divisor = self.gcd(divisor, a)
            if divisor == self.one:
                break
        return divisor

    def over_common_denominator(self, values: Iterable[E]) -> tuple[list[E], E]:
        """Return (numerators, d) with values[i] = numerators[i]/d, for the least d."""
        parts = [self.split(f) for f in values]
        denominators = dict.fromkeys(b for _, b in parts)
        common = self.one
        for b in sorted(denominators, key=self.size, reverse=True):
            common = self.lcm(common, b)
        if common == self.one:
            return [a for a, _ in parts], common
        cofactors = {b: self.quotient(common, b) for b in denominators}
        return [a * cofactors[b] for a, b in parts], common

    def primitive(self, values: Iterable[E]) -> tuple[list[E], E]:
        """Return (P, s) with P = s·values: coprime polynomials, the last nonzero one normal."""
        numerators, common = self.over_common_denominator(values)
        numerators, divisor = self.without_content(numerators)
        if not divisor:
            return numerators, self.one
        unit = self.unit(next(filter(None, reversed(numerators))))
        if unit != self.one:
            numerators = [self.quotient(a, unit) for a in numerators]
        return numerators, common / (divisor * unit)

    def without_content(self, polynomials: list[E]) -> tuple[list[E], E]:
        """Return the polynomials divided by their `content`, and that content."""
        divisor = self.content(polynomials)
        if divisor and divisor != self.one:
            polynomials = [self.quotient(a, divisor) for a in polynomials]
        return polynomials, divisor

    def unit(self, a: E) -> E:
        """Return the unit by which a nonzero polynomial differs from its normal multiple."""
        return self.quotient(a, self.gcd(a, self.zero))


@runtime_checkable
class Factoring(Protocol[E]):
    """A field that can factor its polynomials."""

    def factor(self, a: E) -> tuple[E, list[tuple[E, int]]]:
        """Return (c, [(p, k), ...]) with a = c·∏ p^k, for a nonzero polynomial.

        c is free of symbols. Each p is irreducible and normal, and the order is the
        same on every backend. Raise UnableError where factoring is not available.
        """


@runtime_checkable
class Terms(Protocol[E]):
    """A field whose polynomials have integer coefficients (residues in characteristic p)."""

    def terms(self, a: E) -> dict[tuple[int, ...], int]:
        """Return a polynomial as {exponents of the symbols: nonzero coefficient}."""

    def from_terms(self, terms: Mapping[tuple[int, ...], int]) -> E:
        """Undo `terms`."""

    def as_fraction(self, f: E) -> Fraction | None:
        """Return f as a rational number (or its residue), or None if a symbol occurs."""


E_contra = TypeVar("E_contra", bound=Element, contravariant=True)


@runtime_checkable
class Sampling(Protocol[E_contra]):
    """A field that can be reduced modulo a prime, at a point."""

    def sampling_prime(self) -> int:
        """Return the characteristic, or a fixed large prime in characteristic 0."""

    def sample(self, f: E_contra, point: Sequence[int]) -> int:
        """Return f(point) modulo `sampling_prime`. Raise ZeroDivisionError at a pole."""


class Relation(NamedTuple, Generic[E]):
    """Σ coefficients[i]·rows[i] = 0, which expresses rows[row] by earlier independent rows.

    The coefficients are coprime polynomials, keyed by row number in ascending order,
    with zeros left out. The last is that of `row`, and it is normal.
    """

    row: int
    coefficients: dict[int, E]


@runtime_checkable
class Solving(Protocol[E]):
    """A field with a linear solver that works by modular images."""

    def relations(self, rows: Sequence[Sequence[E]]) -> list[Relation[E]]:
        """Return a proved `Relation` for each row that depends on the rows before it.

        Raise DeclinedError if the method cannot work here, as with too few points.
        """

    def prefers_images(self, rank: int, entries: Iterable[E]) -> bool:
        """Return whether `relations` should beat elimination on a matrix of this kind."""
