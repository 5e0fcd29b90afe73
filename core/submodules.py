"""The job `submodules`: all submodules of given dimensions, in families."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Self

from . import dense
from .algebraic_notation import (
    constant_data,
    constant_from_data,
    constant_sections,
    spelt,
    square_root,
)
from .connection import Connection
from .dense import Matrix
from .errors import DoesNotExistError, InputError
from .extensions import Embedding, absolute
from .fields import E
from .hyperexponential import undecided_data, undecided_sections
from .jobs import Job
from .module import Module
from .notation import sum_text
from .partial_notation import algebra_data
from .plucker import Quadric, cleared, contractions, plucker_conditions
from .results import Result, Section


@dataclass(frozen=True, repr=False)
class SubmoduleFamily(Generic[E]):
    """The submodules of one dimension whose Plücker coordinates are Σ c_a·vectors[a].

    The constants c are not all zero, and make every one of the `conditions` vanish. With one
    vector, that is a single submodule. `module` is over the field that the family needs, into
    which `embed` maps.
    """

    module: Module[E]
    dimension: int
    vectors: Matrix[E]
    conditions: tuple[Quadric[E], ...]
    embed: Embedding

    def member(self, *constants: Any) -> Matrix[E]:
        """Return the basis, in reduced echelon form, of the submodule for these constants."""
        field = self.module.field
        if len(constants) != len(self.vectors):
            raise InputError(f"this family needs {len(self.vectors)} constants")
        c = [field.integer(a) if isinstance(a, int) else a for a in constants]
        (w,) = dense.product(field, [c], self.vectors)
        rows = dense.echelon(field, contractions(field, self.module.dimension, self.dimension, w))[
            0
        ]
        if len(rows) != self.dimension:
            raise DoesNotExistError("these constants are all zero, or fail the conditions")
        return rows

    def is_stable(self) -> bool:
        """Return whether each operator multiplies all the vectors by one scalar."""
        power, field = self.module.exterior_power(self.dimension), self.module.field
        flat = dense.flattened(self.vectors)
        images = (dense.flattened(power.step(i, self.vectors)) for i in range(len(power.matrices)))
        return any(flat) and not any(dense.has_independent_rows(field, [flat, v]) for v in images)

    def condition_texts(self) -> list[str]:
        """Return the conditions as polynomials in the constants."""
        c, field = self._names(), self.module.field
        return [
            sum_text(
                field, ((k, f"{c[a]}^2" if a == b else f"{c[a]}*{c[b]}") for (a, b), k in q.items())
            )
            for q in self.conditions
        ]

    def _names(self) -> list[str]:
        letter, taken = "c", absolute(self.module.field).ground.symbols
        while any(name.rstrip("0123456789") == letter != name for name in taken):
            letter += "c"
        return [f"{letter}{a + 1}" for a in range(len(self.vectors))]

    def sections(self) -> list[Section]:
        """Return the rows that span the submodule, or the general member of the family."""
        field, n, d = self.module.field, self.module.dimension, self.dimension
        note, definition = "", constant_sections(self.embed)
        if self.embed.degree == 2 and (root := square_root(field)):
            note = f", and likewise with -{root} for {root}"
        if len(self.vectors) == 1:
            rows = [cleared(field, row) for row in self.member(1)]
            text = dense.matrix_text(field, rows)
            return [
                Section(f"Dimension {d}, spanned by the rows{note}:", spelt(field, [text])),
                *definition,
            ]
        names = self._names()
        parts = [contractions(field, n, d, w) for w in self.vectors]
        lines = [
            ", ".join(
                sum_text(field, zip(entry, names, strict=True)) for entry in zip(*row, strict=True)
            )
            for row in zip(*parts, strict=True)
            if any(dense.flattened(row))
        ]
        prose = f"Dimension {d}, for constants {', '.join(names)} not all zero, spanned by the rows"
        matrix = "[" + ", ".join(f"[{line}]" for line in lines) + "]"
        sections = [Section(f"{prose}{note}:", spelt(field, [matrix]))]
        if self.conditions:
            equations = (f"{text} = 0" for text in self.condition_texts())
            sections.append(Section("The constants must satisfy:", spelt(field, equations)))
        return sections + definition

    def __repr__(self) -> str:
        return "\n".join(line for section in self.sections() for line in section.formulas)


@dataclass(frozen=True, repr=False, eq=False)
class Submodules(Result, Generic[E]):
    """The submodules of these `dimensions` over the algebraic closure of the constants.

    A row a stands for a·z, in the unknowns z of the `connection`. The families are all, unless
    `undecided` names a limit that stopped the search.
    """

    job = "submodules"
    connection: Connection[E]
    dimensions: tuple[int, ...]
    families: tuple[SubmoduleFamily[Any], ...]
    undecided: tuple[str, ...] = ()

    def verify(self) -> bool:
        """Check that each family's lines are submodules of the exterior power."""
        return self.connection.verify() and all(
            family.is_stable()
            and family.conditions
            == plucker_conditions(family.module, family.dimension, family.vectors)
            for family in self.families
        )

    def data(self) -> dict[str, Any]:
        """Return `families`, and the `connection` in whose unknowns they are written."""
        families = []
        for family in self.families:
            field, single = family.module.field, len(family.vectors) == 1
            families.append(
                {
                    "dimension": family.dimension,
                    **constant_data(family.embed),
                    "vectors": dense.texts(field, family.vectors),
                    "conditions": family.condition_texts(),
                    "rows": dense.texts(field, family.member(1)) if single else None,
                }
            )
        return {
            **algebra_data(self.connection.system.algebra),
            "searched": list(self.dimensions),
            "families": families,
            "connection": self.connection.connection_data(),
            **undecided_data(self.undecided),
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`. The conditions are worked out anew from the vectors."""
        connection, families = Connection.from_data(problem, data["connection"], read), []
        for stated in data["families"]:
            embed, reader = constant_from_data(connection.system.field, stated, read)
            module = connection.module.over(embed.field, embed)
            d, vectors = stated["dimension"], dense.from_texts(stated["vectors"], reader)
            families.append(
                SubmoduleFamily(
                    module,
                    d,
                    vectors,
                    plucker_conditions(module, d, vectors),
                    embed,
                )
            )
        undecided = tuple(data.get("undecided", ()))
        return cls(connection, tuple(data["searched"]), tuple(families), undecided)

    def sections(self) -> list[Section]:
        """Return the families by dimension."""
        connection, names = self.connection, ", ".join(self.connection.unknowns)
        sections = [Section(f"The module has dimension {connection.dimension}.")]
        if self.families:
            sections += [] if connection.is_unchanged else connection.connection_sections()
            sections.append(Section(f"Each row holds the coefficients of {names}."))
            sections += [part for family in self.families for part in family.sections()]
        found = {family.dimension for family in self.families}
        if absent := ", ".join(str(d) for d in self.dimensions if d not in found):
            verb = "was found" if self.undecided else "exists"
            sections.append(Section(f"No submodule of dimension {absent} {verb}."))
        return sections + undecided_sections(self.undecided)


SUBMODULES: Job[[Connection[Any], Sequence[int]], Submodules[Any]] = Job(Submodules.job)
