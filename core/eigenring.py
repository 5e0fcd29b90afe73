"""The job `eigenring`: the endomorphisms of a module, and the direct sum that they reveal."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Self

from . import dense
from .connection import Connection, equations
from .constants import are_independent
from .dense import Matrix
from .fields import E
from .jobs import Job
from .module import Module
from .partial import PartialSystem
from .partial_notation import algebra_data
from .results import Result, Section


class Summand(NamedTuple, Generic[E]):
    """A direct summand, whose basis u = rows·z solves `module`.

    `absolute` says that it is proved indecomposable over the algebraic closure of the
    constants. Otherwise it splits once a root of `polynomial` (constant coefficients, lowest
    first) is adjoined.
    """

    rows: Matrix[E]
    module: Module[E]
    absolute: bool
    polynomial: tuple[E, ...]


@dataclass(frozen=True, repr=False, eq=False)
class Eigenring(Result, Generic[E]):
    """A basis, over the constants, of the matrices P for which P·z is a solution whenever z is.

    z holds the unknowns of `connection`, whose module is the direct sum of the `summands`.
    """

    job = "eigenring"
    connection: Connection[E]
    basis: tuple[Matrix[E], ...]
    summands: tuple[Summand[E], ...]

    @property
    def system(self) -> PartialSystem[E]:
        """The system that was given."""
        return self.connection.system

    @property
    def dimension(self) -> int:
        """The dimension over the constants."""
        return len(self.basis)

    @property
    def transform(self) -> Matrix[E]:
        """The invertible W for which u = W·z solves the block-diagonal system."""
        return tuple(row for summand in self.summands for row in summand.rows)

    def verify(self) -> bool:
        """Check the connection, each endomorphism, their independence, and the direct sum."""
        module, field = self.connection.module, self.system.field
        vectors = [dense.flattened(P) for P in self.basis]
        return (
            self.connection.verify()
            and all(module.maps_to(module, P) for P in self.basis)
            and are_independent(field, module.algebra.variables, vectors)
            and all(part.module.maps_to(module, part.rows) for part in self.summands)
            and len(self.transform) == module.dimension
            and dense.has_independent_rows(field, self.transform)
        )

    def data(self) -> dict[str, Any]:
        """Return `dimension`, `basis` and `summands`, with the connection that they refer to."""
        field = self.system.field
        return {
            **algebra_data(self.system.algebra),
            "dimension": self.dimension,
            "basis": [dense.texts(field, P) for P in self.basis],
            "summands": [
                {
                    "rows": dense.texts(field, rows),
                    "systems": module.texts(),
                    "absolute": absolute,
                    "polynomial": list(map(field.text, polynomial)),
                }
                for rows, module, absolute, polynomial in self.summands
            ],
            "connection": self.connection.connection_data(),
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`."""
        connection = Connection[E].from_data(problem, data["connection"], read)
        summands = (
            Summand(
                dense.from_texts(part["rows"], read),
                Module.from_texts(connection.system.algebra, part["systems"], read),
                part["absolute"],
                tuple(map(read, part["polynomial"])),
            )
            for part in data["summands"]
        )
        basis = tuple(dense.from_texts(P, read) for P in data["basis"])
        return cls(connection, basis, tuple(summands))

    def sections(self) -> list[Section]:
        """Return the basis, and then the summands."""
        connection, field = self.connection, self.system.field
        if not self.basis:
            return [Section("The module is zero, so its eigenring has dimension 0.")]
        names = f"[{', '.join(connection.unknowns)}]"
        return [
            Section(
                f"The eigenring has dimension {self.dimension}. A basis, acting on {names}:",
                tuple(dense.matrix_text(field, P) for P in self.basis),
            ),
            *([] if connection.is_unchanged else connection.connection_sections()),
            *self._splitting(),
        ]

    def _splitting(self) -> list[Section]:
        connection = self.connection
        if len(self.summands) == 1:
            return [self._verdict("The system", self.summands[0])]
        names = connection.fresh_names("u", len(self.transform))
        rows = connection.combinations(self.transform)
        sections = [
            Section(
                f"The system splits into {len(self.summands)} summands, in the unknowns:",
                connection.definitions(names, rows, connection.unknowns),
            )
        ]
        for number, part in enumerate(self.summands, 1):
            own, names = names[: len(part.rows)], names[len(part.rows) :]
            sections.append(Section(f"Summand {number}:", equations(part.module, own)))
            if len(own) > 1:
                sections.append(self._verdict("It", part))
        return sections

    def _verdict(self, subject: str, part: Summand[E]) -> Section:
        if part.absolute:
            return Section(f"{subject} is indecomposable, though it may still be reducible.")
        field, x = self.system.field, self.system.algebra.variables[0]
        return Section(
            f"{subject} splits further once the constants hold a root {x} of:",
            (field.text(field.from_coefficients(part.polynomial, x)),),
        )


EIGENRING: Job[[Connection[Any]], Eigenring[Any]] = Job(Eigenring.job)
