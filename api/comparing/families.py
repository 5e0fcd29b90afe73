"""Seeded problems of any size."""

from __future__ import annotations

from dataclasses import dataclass, fields
from random import Random
from typing import Any

from ..core.errors import InputError
from ..reading.limits import check_size

KINDS = {
    "system": "a dense first-order system",
    "matrix": "a dense operator matrix whose rows all have the same pivot",
    "planted": "a dense system with known rational solutions",
}


@dataclass(frozen=True)
class Family:
    """Random problems of one kind, with integers up to `bound` and this `degree` in x.

    With a `parameter`, every integer is replaced by a linear function of it. `order` is the
    greatest order of a matrix, and `solutions` is the number that are planted.
    """

    kind: str
    operator: str = "differential"
    characteristic: int = 0
    parameter: str | None = None
    degree: int = 2
    order: int = 4
    bound: int = 9
    solutions: int = 2
    seed: int = 1

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"no family is named {self.kind!r}; there are {', '.join(KINDS)}")
        for name in ("degree", "order", "bound", "solutions"):
            if getattr(self, name) < 0:
                raise InputError(f"a family's {name} must not be negative")
        if self.kind == "planted" and self.operator not in ("differential", "shift"):
            raise InputError("solutions are planted only for the differential and shift operators")

    def __str__(self) -> str:
        changed = [f for f in fields(self)[1:] if getattr(self, f.name) != f.default]
        return ",".join([self.kind, *(f"{f.name}={getattr(self, f.name)}" for f in changed)])

    @classmethod
    def parse(cls, text: str) -> Family:
        """Undo `str`: read a text such as "system,operator=shift,degree=3"."""
        kind, *pairs = (part.strip() for part in text.split(","))
        defaults = {f.name: f.default for f in fields(cls)[1:]}
        options: dict[str, Any] = {}
        for name, _, value in (pair.partition("=") for pair in pairs):
            if name not in defaults:
                raise InputError(f"a family has no option {name!r}; it has {', '.join(defaults)}")
            if isinstance(defaults[name], int) and not (value.isascii() and value.isdigit()):
                raise InputError(f"a family's {name} must be a whole number, not {value!r}")
            options[name] = int(value) if isinstance(defaults[name], int) else value
        return cls(kind, **options)

    def problem(self, size: int) -> dict[str, Any]:
        """Return the keys of the problem with this many unknowns."""
        check_size(size, "unknowns")
        least = max(1, self.solutions) if self.kind == "planted" else 1
        if size < least:
            raise InputError(f"the sizes of the family {self} start at {least}")
        draw, span = _Draw(self), range(size)
        if self.kind == "system":
            rows = [[draw.polynomial(self.parameter) for _ in span] for _ in span]
        elif self.kind == "matrix":
            orders = [max(1, (j + 1) * self.order // size) for j in span]
            rows = [[draw.operator(order) for order in orders] for _ in span]
        else:
            rows = draw.planted(size)
        return {
            "operator": self.operator,
            "characteristic": self.characteristic,
            "parameters": [self.parameter] if self.parameter else [],
            "matrix" if self.kind == "matrix" else "system": rows,
        }


class _Draw:
    """The random entries of one problem."""

    def __init__(self, family: Family) -> None:
        self.family, self.between = family, Random(family.seed).randint

    def polynomial(self, parameter: str | None = None) -> str:
        bound, terms = self.family.bound, []
        for k in range(self.family.degree + 1):
            number = self.between(-bound, bound)
            slope = f" + ({self.between(-bound, bound)})*{parameter}" if parameter else ""
            terms.append(f"({number}{slope})*x^{k}")
        return " + ".join(terms)

    def operator(self, order: int) -> str:
        parameter = self.family.parameter
        return " + ".join(f"({self.polynomial(parameter)})*D^{k}" for k in range(order + 1))

    def planted(self, size: int) -> list[list[str]]:
        """Draw all but the first columns of A, and solve θy = A·y for those.

        Of the first `solutions` entries of the solution j, only entry j is not zero. So
        that solution fixes column j.
        """
        count = self.family.solutions
        drawn = [[self.polynomial() for _ in range(count, size)] for _ in range(size)]
        solved: list[list[str]] = [[] for _ in range(size)]
        for j in range(count):
            a, b = self.between(1, 9), self.between(-9, -1)
            below = [a * a * b, a * (a + 2 * b), 2 * a + b, 1]  # (x + a)²(x + b)
            above = [[self.between(-9, 9) for _ in range(4)] + [self.between(1, 9)] for _ in drawn]
            above = [top if i == j or i >= count else [0, 0] for i, top in enumerate(above)]
            y = [f"{_at(top)}/{_at(below)}" for top in above]
            for row, known, top in zip(solved, drawn, above, strict=True):
                rest = "".join(f" - ({c})*{v}" for c, v in zip(known, y[count:], strict=True))
                row.append(f"({self._theta(top, below)}{rest})/({y[j]})")
        return [left + right for left, right in zip(solved, drawn, strict=True)]

    def _theta(self, top: list[int], below: list[int]) -> str:
        if self.family.operator == "shift":
            return f"{_at(top, '(x+1)')}/{_at(below, '(x+1)')}"
        rise, fall = ([k * c for k, c in enumerate(p)][1:] for p in (top, below))
        return f"({_at(rise)}*{_at(below)} - {_at(top)}*{_at(fall)})/{_at(below)}^2"


def _at(coefficients: list[int], point: str = "x") -> str:
    return "(" + " + ".join(f"({c})*{point}^{k}" for k, c in enumerate(coefficients)) + ")"
