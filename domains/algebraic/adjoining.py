"""Making number fields. Each is a simple extension of the plain rational functions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import isqrt

from ...core.control import tick
from ...core.errors import DeclinedError, LimitError
from ...core.extensions import Embedding, Extension
from ...core.linear import relations, solved, sparse
from ..fraction_field import FractionField
from ..rational_function import RationalFunction as F
from .element import AlgebraicFunction as A
from .field import NumberField

_GREATEST_TOWER = 48
_TRIAL_DIVISORS = 1000


def simple(base: FractionField, polynomial: Sequence[F]) -> Extension:
    """Adjoin a root of an irreducible polynomial. A quadratic one gives a plain square root."""
    if base.characteristic:
        raise DeclinedError("algebraic constants need characteristic 0")
    values = base.primitive(polynomial)[0]
    d, lead = len(values) - 1, values[-1]
    # The field's own α is offset + scale·root.
    if d == 2:
        square, rest = _square_part(base, values[1] ** 2 - 4 * values[0] * lead)
        modulus = [-rest, base.zero, base.one]
        offset, scale = values[1] / square, 2 * lead / square
    else:
        modulus = [c * lead ** (d - 1 - k) for k, c in enumerate(values)]
        offset, scale = base.zero, lead
    field = NumberField(base, modulus)
    plain = field.absolute

    def coordinates(f: A) -> list[F]:
        parts = plain.coordinates(f)
        parts[0] += offset * parts[1]
        return [c * scale**k for k, c in enumerate(parts)]

    root = (field.root - plain.embed(offset)) / plain.embed(scale)
    return Extension(base, field, root, d, plain.embed, coordinates)


def _square_part(base: FractionField, a: F) -> tuple[F, F]:
    """Return (s, r) with a = s²·r. Only a large square integer can be left in r."""
    constant, factors = base.factor(a)
    number, root = abs(int(base.as_fraction(constant) or 0)), 1
    for p in range(2, _TRIAL_DIVISORS):
        while number % (p * p) == 0:
            number, root = number // (p * p), root * p
    square = base.integer(root * isqrt(number) if isqrt(number) ** 2 == number else root)
    for factor, power in factors:
        square *= factor ** (power // 2)
    return square, a / square**2


def tower(ground: NumberField, polynomial: Sequence[A]) -> Extension:
    """Adjoin a root t to base(α), through a primitive element t + s·α.

    All but finitely many integers s give one. Elements of ground[t] are lists here.
    """
    base, below, zero = ground.base, ground.absolute, ground.zero
    tail = [c / polynomial[-1] for c in polynomial[:-1]]
    e, size = len(tail), len(tail) * below.degree
    if size > _GREATEST_TOWER:
        raise LimitError(f"a number field of degree {size} passes the limit of {_GREATEST_TOWER}")
    one, alpha = [ground.one, *[zero] * (e - 1)], [ground.root, *[zero] * (e - 1)]
    for s in count():
        powers = [one]
        for _ in range(size):
            tick()
            last = powers[-1]
            triples = zip([zero, *last], tail, last, strict=False)
            powers.append([a - last[-1] * c + s * ground.root * b for a, c, b in triples])
        rows = ([c for f in row for c in below.coordinates(f)] for row in [*powers, alpha])
        found = relations(base, sparse(rows))
        if found[0].row == size:
            break
    highest, in_powers = (solved(base, relation) for relation in found)
    whole = simple(base, [*(-highest.get(k, base.zero) for k in range(size)), base.one])
    image = whole.element([in_powers.get(k, base.zero) for k in range(size)])

    def coordinates(f: A) -> list[A]:
        weights = list(map(below.embed, whole.coordinates(f)))
        return [
            ground.dot(zip(weights, column, strict=False)) for column in zip(*powers, strict=True)
        ]

    root = whole.root - s * image
    return Extension(
        ground, whole.field, root, e, Embedding(ground, whole.field, image), coordinates
    )
