"""Coefficients as functions of an integer index n: polynomials in n, or in q^n."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import log
from random import Random
from typing import Generic

from .errors import DeclinedError
from .extensions import absolute
from .fields import E, Factoring, Field, Terms
from .forms import CONSTANT, Form


def rational_value(field: Field[E], f: E) -> Fraction | None:
    """Return f as a rational number, or None if it is none."""
    if isinstance(field, Terms):
        return field.as_fraction(f)
    text = field.text(f)
    return Fraction(text) if re.fullmatch(r"-?\d+(/\d+)?", text) else None


def factors_in(field: Field[E], a: E, name: str) -> list[tuple[E, int]]:
    """Return the irreducible factors of a polynomial that hold the symbol, with multiplicities."""
    if field.degree(a, name) < 1:
        return []
    if not isinstance(field, Factoring):
        raise DeclinedError("this backend cannot factor polynomials")
    return [(p, k) for p, k in field.factor(a)[1] if field.degree(p, name) > 0]


@dataclass(frozen=True)
class Specialization(Generic[E]):
    """A map that puts integers for the parameters. It keeps every identity that it is defined on."""

    field: Field[E]
    values: dict[str, E]

    def __call__(self, f: E) -> E:
        for name, value in self.values.items():
            f = self.field.substitute(f, name, value)
        return f


def specializations(field: Field[E], variable: str) -> Iterator[Specialization[E]]:
    """Yield seeded specializations of every symbol but the variable, without end."""
    random, bound = Random(0), 1000
    while True:
        names = (name for name in field.symbols if name != variable)
        yield Specialization(field, {s: field.integer(random.randint(2, bound)) for s in names})
        bound *= 2


@dataclass(frozen=True)
class Indices(Generic[E]):
    """The variable read as n, or as q^n if `q` is given, in characteristic 0.

    A nonzero polynomial then vanishes at finitely many n, which EG-eliminations rely on.
    In a recurrence, the term (j, k) of a form is the value of sequence j at n + k.
    """

    field: Field[E]
    variable: str
    q: E | None = None

    @cached_property
    def x(self) -> E:
        """The variable."""
        return self.field.symbol(self.variable)

    def point(self, n: int) -> E:
        """Return what the variable stands for at an index."""
        return self.field.integer(n) if self.q is None else self.q**n

    def value(self, f: E, n: int) -> E:
        """Return f at an index."""
        return self.field.substitute(f, self.variable, self.point(n))

    def moved(self, k: int) -> E:
        """Return the variable at n + k."""
        return self.x + self.point(k) if self.q is None else self.x * self.point(k)

    def shift(self, f: E, k: int) -> E:
        """Return f at n + k."""
        return self.field.substitute(f, self.variable, self.moved(k)) if k else f

    def shifted(self, form: Form[E], k: int) -> Form[E]:
        """Return a recurrence at n + k."""
        if not k:
            return form
        substitute, moved = self.field.substitute, self.moved(k)
        return {
            (j, i + k) if j >= 0 else CONSTANT: substitute(c, self.variable, moved)
            for (j, i), c in form.items()
        }

    def instance(self, form: Form[E], n: int) -> Form[E]:
        """Return a recurrence at one index. Its term (j, i) is the value of sequence j at i."""
        substitute, point = self.field.substitute, self.point(n)
        return {
            (j, n + k) if j >= 0 else CONSTANT: value
            for (j, k), c in form.items()
            if (value := substitute(c, self.variable, point))
        }

    def index_of(self, value: E) -> int | None:
        """Return the n at which the variable has this constant value, if there is one."""
        if (plain := absolute(self.field)).degree > 1:
            lowered, q = plain.lowered(value), self.q and plain.lowered(self.q)
            if self.q is not None and q is None:
                raise DeclinedError("q must not be an algebraic number")
            return (
                None
                if lowered is None
                else Indices(plain.ground, self.variable, q).index_of(lowered)
            )
        if self.q is None:
            number = rational_value(self.field, value)
            return int(number) if number is not None and number.denominator == 1 else None
        heights = self._heights(self.q, value) if value else None
        if heights is None:
            return None
        k = round(heights[1] / heights[0])
        return next((n for n in (k, -k) if self.q**n == value), None)

    def _heights(self, q: E, value: E) -> tuple[float, float] | None:
        """Measure q and the value in a way that makes q^n measure |n| times as much as q."""
        field = self.field
        for name in field.symbols:
            if field.depends_on(q, name):
                a, b = (sum(field.degree(p, name) for p in field.split(f)) for f in (q, value))
                return a, b
        base, number = rational_value(field, q), rational_value(field, value)
        if base is None:
            raise DeclinedError("q must be rational, or depend on a parameter")
        if number is None:
            return None
        height, other = (log(abs(r.numerator) * r.denominator) for r in (base, number))
        return height, other

    def specialized(self) -> Iterator[tuple[Specialization[E], Indices[E]]]:
        """Yield specializations that keep q off 0 and the roots of unity, with these indices there."""
        field = self.field
        for special in specializations(field, self.variable):
            if self.q is None:
                yield special, self
                continue
            top, bottom = map(special, field.split(self.q))
            if top and bottom and top not in (bottom, -bottom):
                yield special, Indices(field, self.variable, top / bottom)

    def roots(self, f: E) -> list[int]:
        """Return the indices at which a nonzero function vanishes, in ascending order."""
        field, a = self.field, self.field.split(f)[0]
        if field.degree(a, self.variable) < 1:
            return []
        images = ((special(a), there) for special, there in self.specialized())
        image, there = next(pair for pair in images if pair[0])
        found = []
        for p, _ in factors_in(field, field.split(image)[0], self.variable):
            if field.degree(p, self.variable) == 1:
                low, high = field.coefficients(p, self.variable)
                n = there.index_of(-low / high)
                if n is not None and not self.value(a, n):
                    found.append(n)
        return sorted(found)

    def distance(self, p: E, s: E) -> int | None:
        """Return the k for which s is a constant multiple of p at n + k, if there is one.

        Both are irreducible, and neither is the variable itself if that stands for q^n.
        """
        field = self.field
        a, b = field.coefficients(p, self.variable), field.coefficients(s, self.variable)
        d = len(a) - 1
        if len(a) != len(b):
            return None
        if self.q is None:
            multiple = self.index_of(b[-2] / b[-1] - a[-2] / a[-1])
        else:
            multiple = self.index_of(b[-1] / b[0] * a[0] / a[-1])
        if multiple is None or multiple % d:
            return None
        k = multiple // d
        return None if field.depends_on(self.shift(p, k) / s, self.variable) else k
