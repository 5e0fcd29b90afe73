"""Greatest common divisors and factors of polynomials over a number field."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING

from ...core.control import tick
from .element import AlgebraicFunction as A

if TYPE_CHECKING:
    from .field import NumberField


def gcd(field: NumberField, a: A, b: A) -> A:
    """Return the monic gcd. It divides the gcd of the norms, which is mostly small."""
    if not a or not b:
        return _monic(field, a or b) if a or b else a
    ring, first, second = field.cover.polynomials, a.value.top, b.value.top
    if not field.variables(first) or not field.variables(second):
        return field.one
    visible = ring.gcd(first, second)
    first, second = ring.quotient(first, visible), ring.quotient(second, visible)
    divisor = field.one
    if field.variables(first) and field.variables(second):
        norms = (field.rationalised(p)[1] for p in (first, second))
        divisor = field.polynomial(ring.gcd(*norms))
        for p in (first, second):
            divisor = _euclid(field, field.polynomial(p), divisor)
    return _monic(field, divisor * field.polynomial(visible))


def _monic(field: NumberField, a: A) -> A:
    return a / field.unit(a)


def _euclid(field: NumberField, a: A, b: A) -> A:
    """Return a gcd of nonzero polynomials, by Euclid in one symbol and Gauss's lemma."""
    if not (names := field.variables(b.value.top)):
        return field.one
    name = min(names, key=lambda name: field.degree(b, name))
    u, v = field.coefficients(a, name), field.coefficients(b, name)
    content = field.content([*u, *v])
    while len(v) > 1:
        v = [c / v[-1] for c in v]
        while len(u) >= len(v):
            tick()
            lead, start = u.pop(), len(u) + 1 - len(v)
            u[start:] = [c - lead * d for c, d in zip(u[start:], v, strict=False)]
            while u and not u[-1]:
                u.pop()
        u, v = v, u
    return content if v else content * field.from_coefficients(field.primitive(u)[0], name)


def factor(field: NumberField, a: A) -> tuple[A, list[tuple[A, int]]]:
    """Return the constant and the monic irreducible factors, with their multiplicities."""
    found: dict[A, int] = {}
    for part, power in field.cover.factor(field.cover.polynomial(a.value.top))[1]:
        for p in _irreducibles(field, A(field, part)):
            p = _monic(field, p)
            found[p] = found.get(p, 0) + power

    def rank(p: A) -> tuple[list[int], str]:
        return [field.degree(p, name) for name in field.symbols], field.text(p)

    return field.unit(a), [(p, found[p]) for p in sorted(found, key=rank)]


def _irreducibles(field: NumberField, a: A) -> Iterator[A]:
    """Yield the irreducible factors, each as often as it divides."""
    if not (names := field.variables(a.value.top)):
        return
    name = min(names, key=lambda name: field.degree(a, name))
    divisor = field.content(field.coefficients(a, name))
    if divisor == field.one:
        if field.degree(a, name) == 1:
            yield a
            return
        divisor = gcd(field, a, field.derivative(a, name))
    if divisor == field.one:
        yield from _trager(field, a, name)
    else:
        yield from _irreducibles(field, divisor)
        yield from _irreducibles(field, a / divisor)


def _trager(field: NumberField, a: A, name: str) -> Iterator[A]:
    """Factor a polynomial that is primitive and squarefree in one symbol.

    All but finitely many shifts make its norm squarefree, and then the factors of the norm
    are the norms of the factors (Trager, SYMSAC 1976).
    """
    cover, x = field.cover, field.symbol(name)
    for step in count():
        tick()
        moved = field.substitute(a, name, x + step * field.root).value.top
        if field.is_rational(moved):
            continue
        norm = cover.polynomial(field.rationalised(moved)[1])
        factors = [(p, k) for p, k in cover.factor(norm)[1] if cover.degree(p, name) > 0]
        if all(k == 1 for _, k in factors):
            break
    for p, _ in factors[:-1]:
        divisor = _euclid(field, field.substitute(A(field, p), name, x - step * field.root), a)
        yield divisor
        a = a / divisor
    yield a
