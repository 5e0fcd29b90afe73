"""Holds an algorithm for the Popov or the Hermite form to the one right answer.

Each problem is a planted form times a random unimodular matrix, so no other algorithm is
trusted. An algorithm may decline problems, but not all of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from random import Random
from typing import Any

from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.forms import Form
from ...core.matrix import OreMatrix
from ...core.normal_forms import HermiteForm, NormalForm, PopovForm, Shift
from ...core.polynomial import OrePolynomial
from ...core.ring import OreRing
from ..discovery import installed

_RINGS = [
    ("differential", 0, ("x",)),
    ("differential", 2, ("x",)),
    ("shift", 11, ("x",)),
    ("difference", 0, ("x", "a")),
    ("q-shift", 0, ("x", "q")),
]
_SHAPES = [(1, 1, 1), (2, 2, 2), (3, 3, 3), (2, 3, 2), (3, 2, 2), (3, 3, 2), (2, 2, 0)]
"""Height, width and rank."""


def check_popov(
    algorithm: Callable[[OreMatrix[Any], Shift], NormalForm[Any]], backend: str = "flint"
) -> None:
    """Raise AssertionError unless the function is a right algorithm for the job `popov`."""
    _check(PopovForm, algorithm, backend)


def check_hermite(
    algorithm: Callable[[OreMatrix[Any]], NormalForm[Any]], backend: str = "flint"
) -> None:
    """Raise AssertionError unless the function is a right algorithm for the job `hermite`."""
    _check(HermiteForm, lambda matrix, _: algorithm(matrix), backend)


def random_unimodular(ring: OreRing[E], size: int, random: Random) -> OreMatrix[E]:
    """Return a product of row operations, with a denominator in it."""
    rows = list(OreMatrix.identity(ring, size).rows)
    for _ in range(size if size > 1 else 0):
        i, j = random.sample(range(size), 2)
        factor = _operator(ring, random)
        rows[i] = tuple(a + factor * b for a, b in zip(rows[i], rows[j], strict=True))
    rows[0] = tuple(a.scaled(ring.x / (ring.x + ring.field.one)) for a in rows[0])
    random.shuffle(rows)
    return OreMatrix(ring, rows)


def _check(
    kind: type[NormalForm[Any]],
    algorithm: Callable[[OreMatrix[Any], Shift], NormalForm[Any]],
    backend: str,
) -> None:
    random, taken = Random(0), 0
    for number, (ring, (height, width, rank)) in enumerate(product(_rings(backend), _SHAPES)):
        shift = tuple(random.randint(-2, 2) * (number % 2) for _ in range(width))
        rows = _planted(kind, ring, width, rank, shift, random)
        form = OreMatrix.from_forms(ring, rows + [{}] * (height - rank), range(width))
        matrix = random_unimodular(ring, height, random) * form
        try:
            result = algorithm(matrix, shift)
        except DeclinedError:
            continue
        taken += 1
        place = f"for this matrix of {ring!r}"
        place += f", with the shift {shift}:\n{matrix}" if kind is PopovForm else f":\n{matrix}"
        if not isinstance(result, kind):
            raise AssertionError(f"the result is no {kind.__name__} {place}")
        if result.form != form:
            raise AssertionError(f"the form is\n{result.form}\ninstead of\n{form}\n{place}")
        if result.matrix != matrix or not result.verify():
            raise AssertionError(f"the transformation or the shift of the result is wrong {place}")
    if not taken:
        raise AssertionError("the algorithm declines every problem")


def _rings(backend: str) -> Iterator[OreRing[Any]]:
    for name, characteristic, symbols in _RINGS:
        field = installed().field(backend, symbols, characteristic)
        values = installed().operator(name)(field.symbol("x"), {"q": field.symbol(symbols[-1])})
        sigma, delta, theta = (field.integer(v) if isinstance(v, int) else v for v in values)
        yield OreRing(field, "x", sigma, delta, theta, name)


def _planted(
    kind: type[NormalForm[Any]],
    ring: OreRing[E],
    width: int,
    rank: int,
    shift: Shift,
    random: Random,
) -> list[Form[E]]:
    """Return rows with random pivots, and with some of the terms that the form allows."""
    order = kind.term_order(shift)
    orders = {j: random.randint(0, 2) for j in sorted(random.sample(range(width), rank))}
    allowed = [(j, k) for j in range(width) for k in range(orders.get(j, 2))]
    return [
        {pivot: ring.field.one}
        | {t: c for t in allowed if order(t) < order(pivot) and (c := _coefficient(ring, random))}
        for pivot in orders.items()
    ]


def _coefficient(ring: OreRing[E], random: Random) -> E:
    field = ring.field
    symbol = field.symbol(random.choice(field.symbols))
    return field.integer(random.randint(-2, 2)) + field.integer(random.randint(0, 1)) * symbol


def _operator(ring: OreRing[E], random: Random) -> OrePolynomial[E]:
    return ring.polynomial(_coefficient(ring, random) for _ in range(2))
