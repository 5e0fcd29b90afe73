"""Rational solutions in several operators, from those on the lines through one point.

At an ordinary point, a rational solution is finite and is fixed by its value. That value
starts a rational solution on each line parallel to an axis, so the values that do so on
every line bound the dimension. If each of them extends to a solution, the bound is met and
the basis is complete. Only systems in one variable are solved on the way.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import count
from operator import neg

from ...core import dense
from ...core.control import tick
from ...core.dense import Matrix, Rows, Vector
from ...core.errors import DeclinedError, LimitError
from ...core.fields import E, Field
from ...core.indices import factors_in
from ...core.module import Module
from ...core.ring import OreRing
from ...core.standard_form import indices_of
from .chains import in_one_operator

_POINTS = 4
_WIDEST_SPREAD = 200


class _SpecialPointError(Exception):
    """The point is singular, or the lines through it are not like nearly all others."""


def on_lines(module: Module[E], operators: Sequence[int]) -> Matrix[E]:
    """Return a basis of the rational solutions for these operators, or decline."""
    field, rings = module.field, [module.rings[i] for i in operators]
    variables = [ring.variable for ring in rings]
    if field.characteristic:
        raise DeclinedError("it needs characteristic 0")
    if not module.dimension:
        return ()
    for ring in rings:
        others = [x for x in variables if x != ring.variable]
        indices_of(ring)
        if len(others) + 1 < len(rings) or any(
            field.depends_on(ring.theta(ring.x), x) for x in others
        ):
            raise DeclinedError("it needs each operator to have a variable of its own")
    # Different prime denominators keep the point off the orbits of the usual singularities.
    primes = (p for p in count(5) if all(p % d for d in range(2, p)))
    for attempt in range(_POINTS):
        values = [field.fraction(Fraction(2 + attempt, next(primes))) for _ in rings]
        try:
            return _through(module, operators, dict(zip(variables, values, strict=True)))
        except (_SpecialPointError, ZeroDivisionError):
            continue
        except LimitError as error:
            tick()  # A timeout goes on up. A limit on sizes may be the fault of the point.
            raise DeclinedError(str(error)) from None
    raise DeclinedError("no point was found whose lines show the solutions")


def _through(module: Module[E], operators: Sequence[int], point: dict[str, E]) -> Matrix[E]:
    field = module.field
    for i in operators:
        _require_ordinary(module.rings[i], dense.denominator(field, module.matrices[i]), point)
    starts = dense.identity(field, module.dimension)
    found = {}
    for number, i in enumerate(operators):
        tick("solving on lines", number, len(operators))
        ring = module.rings[i]
        others = {x: a for x, a in point.items() if x != ring.variable}
        basis = in_one_operator(ring, _at(field, module.matrices[i], others))
        values = _at(field, basis, point)
        common = dense.left_kernel(field, values + dense.entrywise(neg, starts))
        if not common:
            return ()
        starts = dense.echelon(
            field, dense.product(field, [w[: len(basis)] for w in common], values)
        )[0]
        found[i] = (basis, values)
    solutions = starts
    for i in reversed(operators):
        ring, (basis, values) = module.rings[i], found[i]
        on_line = dense.product(field, dense.coordinates(field, values, starts), basis)
        if i == operators[-1]:
            solutions = on_line
            continue
        fixed = [module.rings[j].variable for j in operators[: operators.index(i)]]
        A = _at(field, module.matrices[i], {x: point[x] for x in fixed})
        solutions = _extended(ring, A, point, solutions, on_line)
    return solutions


def _at(field: Field[E], rows: Rows[E], point: Mapping[str, E]) -> Matrix[E]:
    for name, value in point.items():
        tick()
        rows = [[field.substitute(c, name, value) if c else c for c in row] for row in rows]
    return tuple(map(tuple, rows))


def _on_line(ring: OreRing[E], f: E, point: Mapping[str, E]) -> E:
    """Return the numerator of f on the line along the ring's variable."""
    others = {x: a for x, a in point.items() if x != ring.variable}
    return ring.field.split(_at(ring.field, [[f]], others)[0][0])[0]


def _require_ordinary(ring: OreRing[E], denominator: E, point: Mapping[str, E]) -> None:
    """Require that the denominator vanishes nowhere on the point's orbit."""
    field, t, base = ring.field, ring.variable, point[ring.variable]
    d, indices = _on_line(ring, denominator, point), indices_of(ring)
    if not field.substitute(d, t, base):
        raise _SpecialPointError
    moved = ring.x + base if indices.q is None else ring.x * base
    if not ring.sigma_is_identity and indices.roots(field.substitute(d, t, moved)):
        raise _SpecialPointError


def _extended(
    ring: OreRing[E], A: Matrix[E], point: Mapping[str, E], starts: Matrix[E], on_line: Matrix[E]
) -> Matrix[E]:
    """Return the solutions of θy = A·y that are the `starts` where t is at its base.

    They are known `on_line` too, which shows their denominator and degree in t. Each solves
    the equations that its start solves: by integrability, what it leaves of one solves a
    system in t, and is zero at the base.
    """
    field, t = ring.field, ring.variable
    numerators, d = field.over_common_denominator(dense.flattened(A))
    N = dense.reshaped(tuple(numerators), len(A))
    tops, bottom = field.over_common_denominator(dense.flattened(on_line))
    D = _whole_denominator(ring, [p for p, _ in factors_in(field, d, t)], bottom, point)
    degree = max(field.degree(a, t) for a in tops) - field.degree(bottom, t) + field.degree(D, t)
    extended = []
    for number, start in enumerate(starts):
        tick("extending solutions", number, len(starts))
        extended.append(_newton_series(ring, N, d, D, point[t], start, degree))
    return tuple(extended)


def _whole_denominator(ring: OreRing[E], factors: list[E], seen: E, point: Mapping[str, E]) -> E:
    """Return the product of the factors, or of their shifts, that is `seen` on the line."""
    field, t, D = ring.field, ring.variable, ring.field.one
    for _ in range(1 if ring.sigma_is_identity else _WIDEST_SPREAD):
        # A pole of y at t comes from one of A at an earlier point, or lies at the fixed point 0.
        factors = [field.split(ring.sigma(p, -1))[0] for p in factors]
        for p in [*factors, ring.x]:
            image = _on_line(ring, p, point)
            while field.degree(shared := field.gcd(seen, image), t) == field.degree(p, t):
                seen, D = field.quotient(seen, shared), D * p
        if not field.degree(seen, t):
            return D
    raise _SpecialPointError


def _newton_series(
    ring: OreRing[E], N: Matrix[E], d: E, D: E, base: E, start: Vector[E], degree: int
) -> Vector[E]:
    """Return the solution z/D of d·θy = N·y, where z is a polynomial of this degree in t.

    z = Σ cⱼ·ωⱼ, with ωⱼ = (t − t₀)···(t − tⱼ₋₁) on the orbit tⱼ of the base, which a derivation
    does not move. It solves a·θz = B·z. R is what the sum so far leaves of that, over ωⱼ.
    """
    field, t = ring.field, ring.variable
    a, (image, derived), columns = d * D, ring.sigma_and_delta(D), dense.transposed(N)

    def B(c: Sequence[E]) -> list[E]:
        tops, bottom = field.over_common_denominator(c)
        pairs = zip(dense.product(field, [tops], columns)[0], tops, strict=True)
        return [(image * s + d * derived * top) / bottom for s, top in pairs]

    node, omega = base, field.one
    z = [field.substitute(D, t, base) * y for y in start]
    R = [a * ring.theta_one * c - b for c, b in zip(z, B(z), strict=True)]
    for _ in range(degree):
        if not any(R):
            break
        linear = ring.x - node
        e, omega = a * (ring.theta(omega * linear) / omega), omega * linear
        scale = -field.one / field.substitute(e, t, node)
        c = [field.substitute(r, t, node) * scale for r in R]
        z = [s + omega * f for s, f in zip(z, c, strict=True)]
        R = [(r + e * f) / linear - b for r, f, b in zip(R, c, B(c), strict=True)]
        node = field.substitute(ring.sigma_x, t, node)
    if any(R):
        raise _SpecialPointError
    return tuple(s / D for s in z)
