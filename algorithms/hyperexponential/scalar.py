"""Hyperexponential solutions of one equation in one unknown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...core.certificates import divisor_of, is_shift
from ...core.dense import Matrix
from ...core.errors import DeclinedError
from ...core.ring import OreRing
from .classes import Class, descended, normalised
from .differential import DifferentialEquation
from .places import Equation, Place
from .recurrences import QRecurrence, Recurrence
from .search import Undecided, solutions
from .valuations import finite_places


def kind_of(ring: OreRing[Any]) -> type[Equation[Any]]:
    """Return the solver for a plain operator, or decline."""
    field = ring.field
    if field.characteristic:
        raise DeclinedError("hyperexponential solutions and factors need characteristic 0")
    if ring.sigma_is_identity and ring.delta_x == field.one:
        return DifferentialEquation
    if is_shift(ring):
        return Recurrence
    q = ring.sigma_x / ring.x
    if ring.sigma_is_identity or field.depends_on(q, ring.variable):
        raise DeclinedError(
            f"the operator must be made from d/d{ring.variable}, a shift or a q-shift"
        )
    if q == -field.one:
        raise DeclinedError("q must not be a root of unity")
    return QRecurrence


def places_of(ring: OreRing[Any], A: Matrix[Any], inverse: Matrix[Any]) -> list[Place[Any]]:
    """Return the singular places of ∂y = A·y, with infinity first. A derivation needs no inverse."""
    field = ring.field
    if ring.sigma_is_identity:
        denominator = field.over_common_denominator(c for row in A for c in row)[1]
        return [Place(None), *map(Place, divisor_of(field, denominator, ring.variable))]
    origin = [] if is_shift(ring) else [Place(ring.x)]
    return [Place(None), *origin, *finite_places(ring, A, inverse)]


def companion_places(ring: OreRing[Any], a: Sequence[Any]) -> list[Place[Any]]:
    """Return the singular places of an equation. For a shift, a[0] is not zero."""
    field, n = ring.field, len(a) - 1
    units = tuple(tuple(field.one if i == j else field.zero for j in range(n)) for i in range(n))
    A = (*units[1:], tuple(-c / a[n] for c in a[:n]))
    inverse = () if ring.sigma_is_identity else (tuple(-c / a[0] for c in a[1:]), *units[:-1])
    return places_of(ring, A, inverse)


def scalar_classes(
    ring: OreRing[Any],
    coefficients: Sequence[Any],
    places: Sequence[Place[Any]],
    variables: Sequence[str],
    degree: int,
    undecided: Undecided,
) -> Iterator[Class]:
    """Yield each class with a field of at most this degree, once, up to conjugacy.

    The coefficients are polynomials. No algebraic function of the `variables` is allowed.
    """
    seen, room = set(), len(coefficients) - 1
    equation = kind_of(ring)(ring, tuple(coefficients))
    for extension, r, polynomials in solutions(equation, places, degree, undecided):
        found = normalised([ring], extension, [r], [[p] for p in polynomials])
        if (key := found.key()) not in seen:
            seen.add(key)
            if least := descended(found, len(key) - 1, ring.variable, variables):
                yield least
            if not (room := room - (len(key) - 1) * len(polynomials)):
                return
