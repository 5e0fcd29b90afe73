"""Generalised exponents of a differential equation, from its Newton polygons.

At a place with the local parameter t, a solution is exp(∫ e/t dt) times a power series, for a
polynomial e in 1/t (van der Put and Singer, section 4.1). A path lists the terms c/t^s of e
as s, c, from the highest s down to 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from math import factorial

from ...core.certificates import monic
from ...core.control import tick
from ...core.extensions import Extension, adjoin
from ...core.fields import E, Field
from ...core.ring import OreRing
from .places import (
    Choice,
    Equation,
    Fork,
    Place,
    edges,
    is_allowed,
    root_classes,
    roots,
    shift_ring,
)

Local = dict[tuple[int, int], E]
"""The operator Σ c·t^j·θ^i as {(i, j): c}, where θ = t·d/dt. Terms that cannot matter are cut."""


class DifferentialEquation(Equation[E]):
    """An equation in d/dx."""

    def behaviours(self, place: Place[E]) -> Iterator[Choice[E] | Fork[E]]:
        field, x, p = self.ring.field, self.ring.variable, place.polynomial
        residues = None if p is None else adjoin(field, monic(field, p, x))
        ring = shift_ring(field if residues is None else residues.field, x)
        for found in _exponents(ring, self._local(residues), (), place.prefix, None):
            if isinstance(found, Fork):
                yield found
                continue
            terms, multiplicity = found
            if p is None or residues is None:
                part = field.sum(-c * self.ring.x ** (s - 1) for s, c in terms.items() if s)
                yield Choice(part, terms[0], multiplicity)
            else:
                yield self._traced(p, residues, terms, multiplicity)

    def _local(self, residues: Extension | None) -> Local[E]:
        """Return the operator at the root of an extension, or at infinity."""
        field, x, n = self.ring.field, self.ring.variable, self.order
        if residues is None:
            values = [field.coefficients(a, x) for a in self.coefficients]
            terms = {(i, i - k): c for i, a in enumerate(values) for k, c in enumerate(a) if c}
        else:
            field, terms = residues.field, {}
            series = [_taylor(residues, a, x) for a in self.coefficients]
            known = [0] * (n + 1)

            def expand(i: int, last: int) -> None:
                for k in range(known[i], last + i + 1):
                    known[i] = k + 1
                    if c := next(series[i]):
                        terms[i, k - i] = c

            while not terms:
                expand(n, known[n] - n)
            for i in range(n):
                expand(i, known[n] - 1 - n)
            for i, last in enumerate(_reach(terms, n)):
                expand(i, last)
        reach, sign = _reach(terms, n), -1 if residues is None else 1
        return _collected(
            field,
            (
                ((k, j), field.integer(weight * sign**k), c)
                for (i, j), c in terms.items()
                if j <= reach[i]
                for k, weight in enumerate(_falling(i))
            ),
        )

    def _traced(
        self, p: E, residues: Extension, terms: dict[int, E], multiplicity: int
    ) -> Choice[E]:
        """Return the sum of the conjugates of Σ c/(x − root)^(s + 1)."""
        field, x = self.ring.field, self.ring.variable
        values = monic(field, p, x)
        p = field.from_coefficients(values, x)
        slope = residues.element([c * field.integer(k) for k, c in enumerate(values)][1:])
        part = field.zero
        for s, c in terms.items():
            f = field.from_coefficients(residues.coordinates(c * slope), x) / p
            for k in range(s):
                f = field.derivative(f, x) / field.integer(-1 - k)
            part = part + f
        return Choice(part, residues.coordinates(terms[0] * slope)[-1], multiplicity)

    def twisted(self, r: E) -> list[E]:
        field, x, n = self.ring.field, self.ring.variable, self.order
        u, w = field.split(r)
        slope, zero = field.derivative(w, x), field.zero
        powers = [[field.one]]  # w^i·(D + r)^i
        for i in range(n):
            tick()
            last, factor = powers[-1], u - field.integer(i) * slope
            pairs = zip([*last, zero], [zero, *last], strict=True)
            powers.append([w * (field.derivative(c, x) + b) + factor * c for c, b in pairs])
        scaled = [a * w ** (n - i) for i, a in enumerate(self.coefficients)]
        return [field.dot((scaled[i], powers[i][k]) for i in range(k, n + 1)) for k in range(n + 1)]


def _taylor(residues: Extension, a: E, x: str) -> Iterator[E]:
    field, f, k = residues.field, residues.embed(a), 0
    while True:
        tick()
        yield field.substitute(f, x, residues.root) / field.integer(factorial(k))
        f, k = field.derivative(f, x), k + 1


def _reach(terms: Local[E], n: int) -> list[int]:
    """Return, for each power of θ, the highest power of t that can bear on an exponent."""
    top = min(j for i, j in terms if i == n)
    steepest = max([0, *((top - j) // (n - i) for i, j in terms if i < n)])
    return [top + i * steepest for i in range(n + 1)]


@cache
def _falling(i: int) -> tuple[int, ...]:
    """Return the coefficients of θ(θ − 1)…(θ − i + 1), which is t^i·(d/dt)^i."""
    if not i:
        return (1,)
    last = _falling(i - 1)
    return tuple(b - (i - 1) * a for a, b in zip([*last, 0], [0, *last], strict=True))


def _collected(field: Field[E], products: Iterator[tuple[tuple[int, int], E, E]]) -> Local[E]:
    pairs: dict[tuple[int, int], list[tuple[E, E]]] = {}
    for key, a, b in products:
        pairs.setdefault(key, []).append((a, b))
    return {key: c for key, parts in pairs.items() if (c := field.dot(parts))}


def _exponents(
    ring: OreRing[E], L: Local[E], path: tuple[E, ...], prefix: tuple[E, ...], below: int | None
) -> Iterator[tuple[dict[int, E], int] | Fork[E]]:
    """Yield each e of degree less than `below` as {s: c}, with the least constant in its class."""
    field, heights = ring.field, {}
    for i, j in sorted(L, reverse=True):
        heights[i] = j

    def edge_polynomial(columns: list[int]) -> E:
        return field.sum(L[i, heights[i]] * ring.x**i for i in columns)

    if is_allowed(field, 0, path, prefix):
        lowest = min(heights.values())
        indicial = edge_polynomial([i for i, j in heights.items() if j == lowest])
        for found in root_classes(ring, indicial, (*path, field.zero), prefix, least=True):
            yield found if isinstance(found, Fork) else ({0: found[0]}, found[1])
    for s, columns in edges(heights):
        if s < 1 or (below is not None and s >= below) or not is_allowed(field, s, path, prefix):
            continue
        step = (*path, field.integer(s))
        for found in roots(ring, edge_polynomial(columns), step, prefix):
            if isinstance(found, Fork):
                yield found
                continue
            c, multiplicity = found
            moved = _substituted(field, L, s, c, multiplicity * s)
            for rest in _exponents(ring, moved, (*step, c), prefix, s):
                yield rest if isinstance(rest, Fork) else ({s: c} | rest[0], rest[1])


def _substituted(field: Field[E], L: Local[E], s: int, c: E, width: int) -> Local[E]:
    """Put θ + c/t^s for θ, keeping the terms within `width` of the edge of slope s."""
    last = min(j - i * s for i, j in L) + width
    powers: list[Local[E]] = [{(0, 0): field.one}]
    for n in range(1, max(i for i, _ in L) + 1):
        tick()
        products = (
            (key, factor, a)
            for (i, j), a in powers[-1].items()
            for key, factor in [
                ((i + 1, j), field.one),
                ((i, j), field.integer(j)),
                ((i, j - s), c),
            ]
            if key[1] + (n - key[0]) * s <= width
        )
        powers.append(_collected(field, products))
    return _collected(
        field,
        (
            ((k, j + m), a, b)
            for (i, j), a in L.items()
            if j - i * s <= last
            for (k, m), b in powers[i].items()
            if j + m - k * s <= last
        ),
    )
