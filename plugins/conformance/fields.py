"""The conformance suite for coefficient fields.

In a plugin's tests:

    from oresmith.plugins.conformance.fields import check_field

    def test_my_field():
        check_field(MyField)
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any, Generic

from ...core.errors import DeclinedError, UnableError
from ...core.fields import E, Factoring, Field, Sampling, Solving, Terms
from ...core.linear import relations, sparse
from ...core.ring import OreRing
from ..registry import FieldFactory

_ROUNDS = 4


def check_field(
    factory: FieldFactory,
    *,
    characteristics: Iterable[int] = (0, 2, 7, 2**31 - 1, 2**89 - 1),
    symbols: Iterable[Sequence[str]] = (("x",), ("x", "q")),
    constants: Callable[[Field[Any]], Iterable[Any]] = lambda field: (),
    seed: int = 0,
) -> None:
    """Raise AssertionError, naming the law, unless the factory's fields meet the protocols.

    Narrow `characteristics` and `symbols` to what the plugin supports. `constants` gives
    any constants beyond the integers, such as an algebraic number, to mix into the samples.
    """
    for characteristic, names in product(characteristics, list(symbols)):
        field = factory(tuple(names), characteristic)
        suite = _Suite(field, list(constants(field)), Random(seed))
        suite.require(field.symbols == tuple(names), "`symbols` are those asked for")
        suite.require(field.characteristic == characteristic, "`characteristic` is that asked for")
        for _ in range(_ROUNDS):
            suite.run()


class _Suite(Generic[E]):
    def __init__(self, field: Field[E], constants: list[E], random: Random) -> None:
        self.field, self.random = field, random
        self.generators = [*map(field.symbol, field.symbols), *constants]
        self.operands: list[tuple[E, str]] = []

    def require(self, holds: object, law: str) -> None:
        if not holds:
            samples = ", ".join(text for _, text in self.operands[-4:])
            raise AssertionError(f"{self.field!r} breaks the law: {law} (last samples: {samples})")

    def raises(self, action: Callable[[], object], law: str) -> None:
        try:
            action()
        except ZeroDivisionError:
            return
        self.require(False, f"{law} raises ZeroDivisionError")

    def polynomial(self) -> E:
        """Return a random nonzero polynomial."""
        field, random, total = self.field, self.random, self.field.zero
        while not total:
            for _ in range(3):
                term = field.integer(random.randint(-5, 5))
                for generator in random.choices(self.generators, k=random.randint(0, 2)):
                    term = term * generator
                total = total + term
        return field.split(total)[0]

    def element(self) -> E:
        """Return a random nonzero element, and remember its text."""
        f = self.polynomial() / self.polynomial()
        self.operands.append((f, self.field.text(f)))
        return f

    def run(self) -> None:
        a, b, c = self.element(), self.element(), self.element()
        self.arithmetic(a, b, c)
        self.calculus(a, b)
        self.fractions(a, b, c)
        self.ore_rules(a, b)
        self.optional_protocols(a)
        self.linear_algebra()
        unchanged = all(self.field.text(f) == text for f, text in self.operands)
        self.require(unchanged, "operations leave their operands unchanged")

    def arithmetic(self, a: E, b: E, c: E) -> None:
        field, require = self.field, self.require
        zero, one = field.zero, field.one
        require(a + b == b + a and a * b == b * a, "+ and * commute")
        require((a + b) + c == a + (b + c) and (a * b) * c == a * (b * c), "+ and * associate")
        require(a * (b + c) == a * b + a * c, "* distributes over +")
        require(a + zero == a and a * one == a and a * zero == zero, "zero and one are neutral")
        require(a - b == a + -b and a - a == zero and a / b * b == a, "- and / undo + and *")
        require(a and one and not zero and not a - a and a + one != a, "only zero is false")
        require(a**3 == a * a * a and a**0 == one and a**-2 * a * a == one, "** repeats *")
        require(
            hash(a * b / b) == hash(a) and hash(a - a) == hash(zero), "equal elements hash alike"
        )
        require(field.text(a * b / b) == field.text(a), "equal elements print alike")
        require(field.text(a + one) != field.text(a), "different elements print differently")
        require(field.integer(3) == one + one + one, "integer(3) is 1 + 1 + 1")
        require(field.integer(-(10**30)) == -(field.integer(10) ** 30), "integers may be long")
        require(not field.integer(field.characteristic), "the characteristic is zero in the field")
        require(field.sum([a, b, c]) == a + b + c and field.sum([]) == zero, "sum adds")
        require(field.dot([(a, b), (b, c), (zero, a)]) == a * b + b * c, "dot adds products")
        require(pickle.loads(pickle.dumps(a)) == a, "elements survive pickling")
        self.raises(lambda: a / zero, "division by zero")

    def calculus(self, a: E, b: E) -> None:
        field, require = self.field, self.require
        for name in field.symbols:
            x, d = field.symbol(name), field.derivative
            require(d(x, name) == field.one and not d(field.integer(5), name), "x' = 1 and 5' = 0")
            require(d(a + b, name) == d(a, name) + d(b, name), "the derivative is additive")
            require(d(a * b, name) == d(a, name) * b + a * d(b, name), "Leibniz's rule")
            require(field.depends_on(field.one / x, name), "1/x depends on x")
            require(not field.depends_on(field.one, name), "1 does not depend on x")
            for value in (x + field.one, x * x, field.one / x):
                sa, sb, both = (field.substitute(f, name, value) for f in (a, b, a * b + a))
                require(field.substitute(x, name, value) == value, "substitute replaces the symbol")
                require(both == sa * sb + sa, "substitute respects + and *")
        name = field.symbols[0]
        pole = field.one / field.symbol(name)
        self.raises(lambda: field.substitute(pole, name, field.zero), "substituting a pole")

    def fractions(self, a: E, b: E, c: E) -> None:
        field, require = self.field, self.require
        top, bottom = field.split(a)
        require(
            top / bottom == a and field.gcd(top, bottom) == field.one, "split gives lowest terms"
        )
        require(field.gcd(bottom, field.zero) == bottom, "a denominator is normal")
        require(field.gcd(-top, field.zero) == field.gcd(field.zero, top), "the gcd is normal")
        g = self.polynomial()
        require(field.gcd(top * g, bottom * g) * field.unit(g) == g, "gcd finds a common factor")
        require(field.quotient(top * g, g) == top, "quotient divides")
        for name in field.symbols:
            parts = field.coefficients(top, name)
            require(
                field.from_coefficients(parts, name) == top, "coefficients rebuild a polynomial"
            )
            require(
                parts[-1] and field.degree(top, name) == len(parts) - 1, "degree fits coefficients"
            )
            require(not any(field.depends_on(p, name) for p in parts), "coefficients are free of x")
            require(field.degree(field.zero, name) == -1, "zero has degree -1")
        values, scale = field.primitive([a, b, c])
        require(values == [scale * f for f in (a, b, c)], "primitive scales its arguments")
        require(field.primitive([f * g for f in (a, b, c)])[0] == values, "primitive is canonical")

    def ore_rules(self, a: E, b: E) -> None:
        field, name = self.field, self.field.symbols[0]
        x, one = field.symbol(name), field.one
        for sigma_x, delta_x in [
            (x, x),
            (x + one, one),
            (x * field.symbol(field.symbols[-1]), field.zero),
        ]:
            ring = OreRing(field, name, sigma_x, delta_x, field.zero)
            leibniz = ring.sigma(a) * ring.delta(b) + ring.delta(a) * b
            self.require(ring.delta(a * b) == leibniz, "δ(ab) = σ(a)·δ(b) + δ(a)·b")

    def optional_protocols(self, a: E) -> None:
        field, require = self.field, self.require
        top = field.split(a)[0]
        if isinstance(field, Terms):
            require(field.from_terms(field.terms(top)) == top, "from_terms undoes terms")
            require(field.as_fraction(field.one) == Fraction(1), "as_fraction knows 1")
            require(field.as_fraction(self.generators[0]) is None, "a symbol is no number")
        if isinstance(field, Sampling):
            p = field.sampling_prime()
            point, g = [self.random.randrange(p) for _ in field.symbols], self.polynomial()
            u, v, w = (field.sample(f, point) for f in (top, g, top * g + g))
            require(w == (u * v + v) % p, "sample respects + and *")
        if isinstance(field, Factoring):
            x = self.generators[0]
            try:
                rest, factors = field.factor(top * x * x)
            except UnableError:
                return
            require(dict(factors).get(x, 0) >= 2, "factor finds a planted factor")
            for factor, multiplicity in factors:
                rest = rest * factor**multiplicity
            require(rest == top * x * x, "the factors multiply out")

    def linear_algebra(self) -> None:
        field = self.field
        rows = [[self.polynomial() for _ in range(2)] for _ in range(3)]
        found = relations(field, sparse(rows), "fraction-free")
        self.require(found, "three rows of length two are dependent")
        for _, weights in found:
            sums = (field.dot((w, rows[i][j]) for i, w in weights.items()) for j in range(2))
            self.require(not any(sums), "a relation among rows holds")
        if isinstance(field, Solving):
            try:
                self.require(field.relations(rows) == found, "`relations` agrees with elimination")
            except DeclinedError:
                return
