"""The job `partial-solve`: the rational or polynomial solutions of a partial system."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Literal, Self

from . import dense
from .connection import Connection
from .constants import are_independent, is_polynomial
from .dense import Matrix, Vector
from .fields import E
from .jobs import Job
from .partial import PartialSystem, as_partial
from .partial_notation import algebra_data
from .results import Result, Section

Kind = Literal["polynomial", "rational"]


@dataclass(frozen=True, repr=False, eq=False)
class PartialSolutions(Result, Generic[E]):
    """All solutions of one kind: `particular` plus the span of `basis` over the constants.

    `particular` is None if no solution of this kind fits the right sides.
    """

    job = "partial-solve"
    system: PartialSystem[E]
    kind: Kind
    basis: Matrix[E]
    particular: Vector[E] | None

    def verify(self) -> bool:
        """Substitute every solution, and check its kind and that the basis is independent."""
        system, variables = self.system, self.system.algebra.variables
        entries = [*dense.flattened(self.basis), *(self.particular or ())]
        return (
            not any(any(system.left_sides(vector)) for vector in self.basis)
            and (self.particular is None or system.left_sides(self.particular) == system.rhs)
            and are_independent(system.field, variables, self.basis)
            and (
                self.kind == "rational"
                or all(is_polynomial(system.field, variables, f) for f in entries)
            )
        )

    def data(self) -> dict[str, Any]:
        """Return `basis` and `particular`, with what is needed to read them."""
        field = self.system.field
        return {
            **algebra_data(self.system.algebra),
            "kind": self.kind,
            "unknowns": list(self.system.unknowns),
            "basis": dense.texts(field, self.basis),
            "particular": self.particular and list(map(field.text, self.particular)),
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`."""
        particular = None if data["particular"] is None else tuple(map(read, data["particular"]))
        basis = dense.from_texts(data["basis"], read)
        return cls(as_partial(problem), data["kind"], basis, particular)

    def sections(self) -> list[Section]:
        """Return the basis, and the particular solution if there are right sides."""
        field, kind, forced = self.system.field, self.kind, any(self.system.rhs)
        names = f"[{', '.join(self.system.unknowns)}]"
        system = "the homogeneous system" if forced else "the system"
        if self.basis:
            lines = tuple(dense.vector_text(field, vector) for vector in self.basis)
            sections = [Section(f"A basis of the {kind} solutions {names} of {system}:", lines)]
        else:
            prose = f"No nonzero solution of {system} is {kind}; it may have others."
            sections = [Section(prose)]
        if self.particular is None:
            sections.append(Section(f"No solution with the right sides is {kind}."))
        elif forced:
            line = dense.vector_text(field, self.particular)
            sections.append(Section(f"A {kind} solution with the right sides:", (line,)))
        return sections


PARTIAL_SOLVE: Job[[PartialSystem[Any], Connection[Any], bool], PartialSolutions[Any]] = Job(
    PartialSolutions.job
)
"""Takes a system, the connection of its `without_rhs()`, and whether only polynomials count."""
