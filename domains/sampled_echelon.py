"""Elimination on the image of sparse rows at one point of a finite field.

Where the characteristic has too few points, the point lies in an extension field.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from math import prod
from random import Random
from typing import TYPE_CHECKING, Any

import flint

from .flint_polynomials import Univariate
from .polynomials import Poly
from .rational_function import RationalFunction as F

if TYPE_CHECKING:
    from .flint_field import FlintField

_LEAST_SIZE = 4000
_MORE_POINTS_A_SEED = 16


class SampledEchelon:
    """See `Echelon`. A row is held as a polynomial, whose degree is then its last column."""

    def __init__(self, field: FlintField, seed: int) -> None:
        p, degree, random = field.sampling_prime(), 1, Random(seed)
        while field.characteristic and p**degree < _LEAST_SIZE * _MORE_POINTS_A_SEED**seed:
            degree += 1
        self._value: Callable[[F], Any]
        self._vector: Callable[[list[Any]], Poly]
        self.vanishing: Poly
        """A monic polynomial over F_p whose roots are the first coordinate and its conjugates."""
        dense = Univariate(1, p).dense
        if degree == 1:
            point = [random.randrange(min(p, 2**30)) for _ in field.symbols]
            self._value = lambda f: field.sample(f, point)
            self._vector, self.vanishing = dense, dense([-point[0], 1])
        else:
            self._value = extended = _ExtensionPoint(field, degree, random)
            self._vector, self.vanishing = _extension(p, degree)[1], extended.vanishing
        self._rows: dict[int, Poly] = {}

    def add(self, row: Mapping[int, F]) -> int | None:
        """See `Echelon`."""
        values = [0] * (max(row, default=-1) + 1)
        for j, c in row.items():
            values[j] = self._value(c)
        vector = self._vector(values)
        while (last := vector.degree()) in self._rows:
            vector -= self._rows[last] * vector[last]
        if last < 0:
            return None
        self._rows[last] = vector * (1 / vector[last])
        return int(last)


@cache
def _extension(p: int, degree: int) -> tuple[Any, Any]:
    """Return the field with p^degree elements, and its polynomials."""
    context = flint.fq_default_ctx(p, degree)
    return context, flint.fq_default_poly_ctx(context)


class _ExtensionPoint:
    """Evaluates at a random point of an extension field."""

    def __init__(self, field: FlintField, degree: int, random: Random) -> None:
        self._ring, p = field.polynomials, field.characteristic
        self._context, self._dense = _extension(p, degree)
        self._point = [
            self._context([random.randrange(p) for _ in range(degree)]) for _ in field.symbols
        ]
        conjugates = (self._dense([-(self._point[0] ** p**k), 1]) for k in range(degree))
        norm = prod(conjugates, start=self._dense([1]))
        self.vanishing = flint.nmod_poly([int(c) for c in norm.coeffs()], p)
        self._known: dict[tuple[int, ...], Any] = {}

    def __call__(self, f: F) -> Any:
        top = self._polynomial(f.top)
        return top if f.bottom is self._ring.one else top / self._polynomial(f.bottom)

    def _polynomial(self, a: Poly) -> Any:
        terms = self._ring.terms(a % self.vanishing if self._ring.count == 1 else a)
        return sum((self._monomial(m) * c for m, c in terms), self._context.zero())

    def _monomial(self, exponents: tuple[int, ...]) -> Any:
        if exponents not in self._known:
            powers = (a ** int(k) for a, k in zip(self._point, exponents, strict=True))
            self._known[exponents] = prod(powers)
        return self._known[exponents]
