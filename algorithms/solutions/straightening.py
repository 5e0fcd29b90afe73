"""The change of variable that turns a Möbius map σ into t + 1 or q·t."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.dense import Vector
from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.indices import factors_in
from ...core.ring import OreRing


def straightening(ring: OreRing[E], polynomial: bool = False) -> tuple[E, E]:
    """Return x in terms of t, and t in terms of x; both linear if `polynomial` is set."""
    field, name, x, one = ring.field, ring.variable, ring.x, ring.field.one
    if ring.sigma_is_identity:
        return x, x
    shown = f"sigma({name}) = {field.text(ring.sigma_x)}"
    if ring.inverse_sigma_x is None:
        raise DeclinedError(f"{shown} has no inverse, so there is no bound on degrees and poles")
    old = new = x
    if field.depends_on(field.split(ring.sigma_x)[1], name):
        if polynomial:
            raise DeclinedError(f"{shown} does not keep polynomials")
        p, _ = factors_in(field, field.split(ring.sigma_x - x)[0], name)[0]
        low, high, *higher = field.coefficients(p, name)
        if higher:
            raise DeclinedError(f"{shown} has no rational fixed point")
        old, new = one / x - low / high, one / (x + low / high)
    image = field.substitute(ring.sigma(new), name, old)
    slope, offset = field.derivative(image, name), field.substitute(image, name, field.zero)
    if slope == one:
        return field.substitute(old, name, offset * x), new / offset
    centre = offset / (one - slope)
    return field.substitute(old, name, x + centre), new - centre


def in_old_variable(ring: OreRing[E], vectors: Sequence[Vector[E]], new: E) -> list[Vector[E]]:
    """Put `new` for the variable."""
    if new == ring.x:
        return list(vectors)
    return [tuple(ring.field.substitute(f, ring.variable, new) for f in y) for y in vectors]
