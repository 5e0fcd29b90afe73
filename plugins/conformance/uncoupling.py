"""The conformance suite for algorithms of the job `uncouple`.

In a plugin's tests:

    from oresmith.plugins.conformance.uncoupling import check_uncoupling

    def test_my_algorithm():
        check_uncoupling(my_algorithm)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from random import Random
from typing import Any, Generic

from ...core.errors import DeclinedError, InconsistentError
from ...core.fields import E
from ...core.forms import CONSTANT, Form, stepped
from ...core.matrix import OreMatrix
from ...core.ring import OreRing
from ...core.system import System
from ...core.transformation import Transformation
from ...core.uncoupling import UNCOUPLE, Uncoupling
from ..discovery import installed

Algorithm = Callable[[System[Any]], Uncoupling[Any]]

OPERATORS = (
    "differential",
    "euler",
    "shift",
    "difference",
    "q-shift",
    "q-difference",
    "q-derivative",
    "mahler",
    "identity",
    "custom",
)

# Matrices A of θy = A·y + r. A letter is a random coefficient, the same wherever it stands.
_PATTERNS = {
    "one equation": ["a"],
    "dense": ["abc", "def", "ghi"],
    "zero": ["..", ".."],
    "diagonal": ["a..", ".b.", "..a"],
    "pivot far right": ["...a", "b.1.", ".c..", "..d1"],
    "triangular": ["a..", "bc.", "1de"],
    "interleaved blocks": ["a.1..", ".b.c.", "d....", ".1...", "....e"],
    "a split, then a block with a far pivot": ["a....", "1...b", "..c..", "d.1..", ".1.e."],
    "a row below a block": [".1..", "ab..", "1cd.", ".1.e"],
    "nilpotent": ["....", "1...", "a...", "..1."],
}


def check_uncoupling(
    algorithm: Algorithm | str,
    *,
    operators: Iterable[str] = OPERATORS,
    characteristics: Iterable[int] = (0, 3),
    backend: str = "flint",
    seed: int = 0,
) -> None:
    """Raise AssertionError, naming the system, unless the algorithm uncouples them all.

    `algorithm` is a function or a registered name. It may decline a system with a reason,
    but not every one. Each system has a planted solution and a known dimension.
    """

    def run(system: System[Any]) -> Uncoupling[Any]:
        if isinstance(algorithm, str):
            return installed().run(UNCOUPLE, algorithm, system)
        return algorithm(system)

    answered = False
    for operator, characteristic in product(operators, list(characteristics)):
        cases = _Cases(_ring(operator, characteristic, backend), Random(seed))
        for name, forms, width, dimension in cases.homogeneous():
            system, solution = cases.planted(forms, width)
            try:
                answered |= _check(run, system, solution, dimension)
            except AssertionError as error:
                raise AssertionError(f"{error}, on {name!r} in {system.ring}:\n{system}") from None
        try:
            run(cases.inconsistent())
        except (InconsistentError, DeclinedError):
            continue
        raise AssertionError(f"an inconsistent system in {cases.ring} raises no InconsistentError")
    _require(answered, "the algorithm declines every system")


def _ring(operator: str, characteristic: int, backend: str) -> OreRing[Any]:
    field = installed().field(backend, ["x", "q"] if characteristic == 2 else ["x"], characteristic)
    x, one = field.symbol("x"), field.one
    q = field.integer(2) or field.symbol("q")
    options = {"q": q, "radix": 2, "sigma": x / (x + one), "delta": x * x, "theta1": one}
    parts = installed().operator(operator)(x, options)
    sigma, delta, theta = (field.integer(p) if isinstance(p, int) else p for p in parts)
    return OreRing(field, "x", sigma, delta, theta, operator)


def _check(run: Algorithm, system: System[E], solution: list[E], dimension: int | None) -> bool:
    """Return whether the algorithm answered. `solution` holds the unknowns, then the given function."""
    before = [dict(form) for form in system.forms]
    try:
        result = run(system)
    except DeclinedError as reason:
        _require(str(reason), "it declines without a reason")
        return False
    _require(isinstance(result, Uncoupling), "the result is no Uncoupling")
    _require(list(system.forms) == before, "the input was changed")
    _require(result.system == system, "the result is for another system")
    names = [*result.uncoupled.names, *system.ring.field.symbols]
    _require(len(set(names)) == len(names), "two unknowns, functions or symbols share a name")
    _require(
        sorted({*result.places} - {-1}) == [*result.places], "the equations are not triangular"
    )
    if dimension is None:
        _require(len(result.free) == 1, "exactly one unknown should be free")
    else:
        found = (len(result.free), sum(result.orders))
        _require(
            found == (0, dimension), f"the orders {result.orders} should add up to {dimension}"
        )
    n = len(system.unknowns)
    new = _mapped(result.from_original, solution) + solution[n:]
    residuals = _values(system.ring, result.uncoupled.forms, new)
    _require(not any(residuals), "a solution of the system does not solve the new equations")
    _require(_mapped(result.to_original, new) == solution[:n], "to_original gives another solution")
    _require(result.verify(), "the two maps are not inverse to each other on all solutions")
    _require(run(system).uncoupled == result.uncoupled, "a second run gives another answer")
    return True


def _mapped(transformation: Transformation[E], functions: Sequence[E]) -> list[E]:
    return _values(transformation.source.ring, transformation.forms, functions)


def _values(ring: OreRing[E], forms: Sequence[Form[E]], functions: Sequence[E]) -> list[E]:
    images = OreMatrix.from_forms(ring, forms, range(len(functions)))(functions)
    return [f + form.get(CONSTANT, ring.field.zero) for f, form in zip(images, forms, strict=True)]


def _require(condition: object, complaint: str) -> None:
    if not condition:
        raise AssertionError(complaint)


class _Cases(Generic[E]):
    def __init__(self, ring: OreRing[E], random: Random) -> None:
        self.ring, self.field, self.random = ring, ring.field, random

    def coefficient(self) -> E:
        """Return a small rational function that is not constant."""
        value = self.ring.x + self.field.integer(self.random.randint(-3, 3))
        return self.random.choice([value, -value, self.field.one / value])

    def homogeneous(self) -> Iterator[tuple[str, list[Form[E]], int, int | None]]:
        """Yield a name, equations, the number of unknowns, and the dimension if it is finite."""
        one, c = self.field.one, self.coefficient
        for name, pattern in _PATTERNS.items():
            values = {letter: c() for letter in "abcdefghi"} | {"1": one}
            rows = [
                {(i, 1): one} | {(j, 0): -values[a] for j, a in enumerate(row) if a != "."}
                for i, row in enumerate(pattern)
            ]
            yield name, rows, len(rows), len(rows)
        second = {(0, 2): c(), (0, 0): one, (1, 0): c()}
        yield "second order", [second, {(1, 1): one, (0, 1): c()}], 2, 3
        yield "a constraint", [second, {(1, 0): one, (0, 1): c()}], 2, 2
        yield "algebraic", [{(0, 0): c(), (1, 0): one}, {(1, 0): c()}], 2, 0
        yield "under-determined", [{(0, 1): one, (1, 1): c(), (2, 0): one}, second], 3, None

    def planted(self, forms: list[Form[E]], width: int) -> tuple[System[E], list[E]]:
        """Add right sides, with a given function, so that a random vector is a solution.

        The last equation follows from the first. A name is z1, as a new unknown's might be.
        """
        solution = [self.coefficient() for _ in range(width + 1)]
        forced = [form | {(width, i % 2): self.coefficient()} for i, form in enumerate(forms)]
        values = _values(self.ring, forced, solution)
        rows = [f | ({CONSTANT: -v} if v else {}) for f, v in zip(forced, values, strict=True)]
        names = ["z1", *(f"y{j}" for j in range(2, width + 1))]
        rows.append(stepped(self.ring, rows[0]))
        return System.from_forms(self.ring, rows, names, ["f"]), solution

    def inconsistent(self) -> System[E]:
        """Return θy = 1 beside θy = x."""
        rows = [{(0, 1): self.field.one, CONSTANT: -c} for c in (self.field.one, self.ring.x)]
        return System.from_forms(self.ring, rows, ["y"])
