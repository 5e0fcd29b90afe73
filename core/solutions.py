"""The jobs `polynomial` and `rational`, and what all spaces of solutions share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Self, TypeVar

from .dense import Vector
from .descriptions import ring_data
from .fields import E, Field
from .forms import Form
from .jobs import Job
from .linear import rank
from .results import Result, Section
from .system import System

T = TypeVar("T")


def list_text(entries: Sequence[str]) -> str:
    """Return texts as a list in the syntax of problem files."""
    return f"[{', '.join(entries)}]"


def coefficient_forms(
    field: Field[E], variable: str, vectors: Sequence[Sequence[E]]
) -> tuple[list[Form[E]], E]:
    """Return a denominator d and each vector as {(j, k): the coefficient of x^k in d·vector[j]}."""
    numerators, common = field.over_common_denominator(f for vector in vectors for f in vector)
    supply = iter(numerators)
    forms = [
        {
            (j, k): c
            for j in range(len(vector))
            for k, c in enumerate(field.coefficients(next(supply), variable))
            if c
        }
        for vector in vectors
    ]
    return forms, common


@dataclass(frozen=True, repr=False, eq=False)
class SolutionSpace(Result, Generic[E]):
    """The solutions of one kind of matrix·y = rhs + Σ c_i·right_sides[i], with constants c_i.

    They are a particular solution plus the span of a basis, which solves the system without
    `rhs`. `multipliers` holds the c of each element of the basis, `particular_multipliers`
    those of the particular solution, and `constants` their names.
    """

    system: System[E]
    right_sides: tuple[Vector[E], ...] = field(default=(), kw_only=True)
    multipliers: tuple[Vector[E], ...] = field(default=(), kw_only=True)
    particular_multipliers: Vector[E] | None = field(default=None, kw_only=True)
    constants: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def kind(self) -> str:
        """The kind of the solutions."""
        return self.job

    @property
    def dimension(self) -> int:
        """The number of elements of the basis."""
        return len(self.multipliers)

    def _weighted(self, basis: Sequence[T], particular: T | None) -> list[tuple[T, Vector[E]]]:
        """Pair each solution with its factors of `rhs` and of the `right_sides`."""
        ground = self.system.ring.field
        pairs = [(y, (ground.zero, *c)) for y, c in zip(basis, self.multipliers, strict=True)]
        if particular is not None:
            pairs.append((particular, (ground.one, *(self.particular_multipliers or ()))))
        return pairs

    def _has_constant_multipliers(self) -> bool:
        ring, rows = self.system.ring, (*self.multipliers, self.particular_multipliers or ())
        return not any(ring.field.depends_on(c, ring.variable) for row in rows for c in row)

    def _shared_data(self) -> dict[str, Any]:
        text = self.system.ring.field.text
        data = {
            **ring_data(self.system.ring),
            "kind": self.kind,
            "unknowns": list(self.system.unknowns),
            "dimension": self.dimension,
        }
        if not self.right_sides:
            return data
        own = self.particular_multipliers
        return data | {
            "constants": list(self.constants),
            "right_sides": [list(map(text, f)) for f in self.right_sides],
            "multipliers": [list(map(text, c)) for c in self.multipliers],
            "particular_multipliers": None if own is None else list(map(text, own)),
        }

    @staticmethod
    def _shared_parts(
        problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> dict[str, Any]:
        """Undo `_shared_data`."""
        sides = tuple(tuple(map(read, f)) for f in data.get("right_sides", ()))
        for name, f in zip(data.get("constants", ()), sides, strict=False):
            rhs = (a - read(name) * b for a, b in zip(problem.rhs, f, strict=True))
            problem = replace(problem, rhs=tuple(rhs))
        own = data.get("particular_multipliers", None if data["particular"] is None else ())
        rows = data.get("multipliers", [()] * len(data["basis"]))
        return {
            "system": problem,
            "right_sides": sides,
            "multipliers": tuple(tuple(map(read, c)) for c in rows),
            "particular_multipliers": None if own is None else tuple(map(read, own)),
            "constants": tuple(data.get("constants", ())),
        }

    def _described(
        self,
        what: str,
        basis: Sequence[Sequence[str]],
        particular: Sequence[str] | None,
        point: str = "",
    ) -> list[Section]:
        """Return the sections for solutions that are given as the texts of their entries."""
        system, pretty = self.system, self.system.ring.field.pretty
        constants = self.constants or [f"c{i + 1}" for i in range(len(self.right_sides))]
        names = list_text([*system.unknowns, *constants])
        forced = any(system.rhs)
        subject = "The system without its right side" if forced else "The system"
        if forced and constants:
            subject = "The system without the fixed part of its right side"
        lines = tuple(
            list_text([*y, *map(pretty, c)]) for y, c in zip(basis, self.multipliers, strict=True)
        )
        at = f" at {system.ring.variable} = {point}" if point else ""
        other = "Solutions of other kinds are not ruled out."
        if lines:
            prose = (
                f"{subject} has this basis of {what}s {names}{at}, of dimension {self.dimension}:"
            )
        else:
            prose = f"{subject} has no nonzero {what}{at}. {other}"
        sections = [Section(prose, lines)]
        if forced and particular is None:
            sections.append(Section(f"With its right side it has no {what}{at}. {other}"))
        elif forced and particular is not None:
            line = list_text([*particular, *map(pretty, self.particular_multipliers or ())])
            sections.append(Section(f"With its right side it has the solution {names}:", (line,)))
        return sections


@dataclass(frozen=True, repr=False, eq=False)
class Solutions(SolutionSpace[E]):
    """Solutions that are vectors of rational functions. `particular` is None if there is none."""

    basis: tuple[Vector[E], ...]
    particular: Vector[E] | None

    def verify(self) -> bool:
        """Check that these are solutions of this kind, and that the basis is independent.

        That there are no others rests on the algorithm's bounds, and is not checked.
        """
        system, ground, x = self.system, self.system.ring.field, self.system.ring.variable
        if system.functions or not self._has_constant_multipliers():
            return False
        sides = list(zip(system.rhs, *self.right_sides, strict=True))
        for y, c in self._weighted(self.basis, self.particular):
            if system.matrix(y) != [ground.dot(zip(c, row, strict=True)) for row in sides]:
                return False
            if self.kind == "polynomial" and any(
                ground.depends_on(ground.split(f)[1], x) for f in y
            ):
                return False
        whole = [(*y, *c) for y, c in self._weighted(self.basis, None)]
        return rank(ground, coefficient_forms(ground, x, whole)[0]) == len(whole)

    def data(self) -> dict[str, Any]:
        """Return `basis` and `particular`, with what is needed to read them."""
        text = self.system.ring.field.text
        return self._shared_data() | {
            "basis": [list(map(text, y)) for y in self.basis],
            "particular": None if self.particular is None else list(map(text, self.particular)),
        }

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        particular = data["particular"]
        return cls(
            basis=tuple(tuple(map(read, y)) for y in data["basis"]),
            particular=None if particular is None else tuple(map(read, particular)),
            **cls._shared_parts(problem, data, read),
        )

    def sections(self) -> list[Section]:
        """Return the basis and the particular solution, or say that there is none of this kind."""
        pretty = self.system.ring.field.pretty
        particular = None if self.particular is None else list(map(pretty, self.particular))
        basis = [list(map(pretty, y)) for y in self.basis]
        return self._described(f"{self.kind} solution", basis, particular)


class PolynomialSolutions(Solutions[E]):
    """All polynomial solutions."""

    job = "polynomial"


class RationalSolutions(Solutions[E]):
    """All rational solutions."""

    job = "rational"


POLYNOMIAL: Job[[System[Any], Sequence[Sequence[Any]]], Solutions[Any]] = Job(
    PolynomialSolutions.job
)
RATIONAL: Job[[System[Any], Sequence[Sequence[Any]]], Solutions[Any]] = Job(RationalSolutions.job)
