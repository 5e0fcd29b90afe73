"""The job `dimension`: the module of formal solutions of a system, as an integrable connection."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Literal, NamedTuple, Self

from . import dense
from .dense import Matrix
from .errors import DoesNotExistError
from .fields import E
from .groebner import GroebnerBasis
from .jobs import Job
from .laurent import Row, row_sum
from .module import Module
from .partial import PartialSystem, as_partial
from .partial_notation import algebra_data, monomial_text, row_data, row_from_data, row_text
from .results import Result, Section


class Defect(NamedTuple, Generic[E]):
    """A failure of integrability: (first·second − second·first)y = K·y, and K has this entry.

    `row` and `column` count from 1.
    """

    first: str
    second: str
    row: int
    column: int
    value: E


def first_defect(module: Module[E]) -> Defect[E] | None:
    """Return the first nonzero entry of a defect, in terms of the stated operators."""
    algebra = module.algebra
    for i, j, K in module.defects():
        r, c = next((r, c) for r, row in enumerate(K) for c, entry in enumerate(row) if entry)
        scale = algebra.scales[i][0] * algebra.rings[i].sigma(algebra.scales[j][0])
        return Defect(algebra.generators[i], algebra.generators[j], r + 1, c + 1, scale * K[r][c])
    return None


@dataclass(frozen=True, repr=False, eq=False)
class Connection(Result, Generic[E]):
    """A fully integrable system in z with the solutions of the homogeneous `system` in y.

    y = to_original·z, and each z_i is the row from_original[i] in y. If the dimension is
    infinite there is no such system, and `reduced` is None.
    """

    job = "dimension"
    system: PartialSystem[E]
    reduced: Module[E] | None
    to_original: Matrix[E] = ()
    from_original: tuple[Row[E], ...] = ()

    @property
    def dimension(self) -> int | Literal["infinite"]:
        """The linear dimension."""
        return "infinite" if self.reduced is None else self.reduced.dimension

    @property
    def module(self) -> Module[E]:
        """The module of formal solutions. Raises DoesNotExistError if its dimension is infinite."""
        if self.reduced is None:
            raise DoesNotExistError(
                f"the module has infinite dimension, so no finite basis describes it: {self._cause()}"
            )
        return self.reduced

    @property
    def integrable(self) -> bool | None:
        """Whether a first-order system meets the compatibility conditions; None for any other."""
        return None if self.system.first_order is None else self.defect is None

    @cached_property
    def defect(self) -> Defect[E] | None:
        """Where a first-order system first fails the compatibility conditions."""
        given = self.system.first_order
        return None if given is None or self.is_unchanged else first_defect(given)

    @property
    def is_unchanged(self) -> bool:
        """Whether z is y, and the system was fully integrable as it stood."""
        given = self.system.first_order
        return given is not None and self.from_original == self._units and self.reduced == given

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names of z: those of y where z is a part of y, and new ones otherwise."""
        if all(row in self._units for row in self.from_original):
            return tuple(self.system.unknowns[min(row)[0]] for row in self.from_original)
        return self.fresh_names("z", len(self.from_original))

    def fresh_names(self, letter: str, count: int) -> tuple[str, ...]:
        """Return numbered names that the system does not use."""
        taken = {*self.system.unknowns, *self.system.field.symbols}
        while taken.intersection(names := tuple(f"{letter}{i + 1}" for i in range(count))):
            letter += letter[0]
        return names

    @cached_property
    def _units(self) -> tuple[Row[E], ...]:
        return tuple(map(self.system.algebra.unknown, range(len(self.system.unknowns))))

    @cached_property
    def _basis(self) -> GroebnerBasis[E]:
        return GroebnerBasis(self.system.algebra, len(self.system.unknowns), self.system.rows)

    def _cause(self) -> str:
        column, i = self._basis.unbounded() or (0, 0)
        name, generator = self.system.unknowns[column], self.system.algebra.generators[i]
        return f"{name} satisfies no equation in {generator} alone"

    def verify(self) -> bool:
        """Check that the two maps are homomorphisms, and inverse to each other."""
        system, module, P = self.system, self.reduced, self.to_original
        if module is None:
            return self._basis.unbounded() is not None
        if not module.is_fully_integrable():
            return False
        if self.is_unchanged:
            return dense.identity(system.field, module.dimension) == P
        field, z = system.field, self.from_original
        stated = [system.algebra.substituted(r, z) for r in PartialSystem.from_module(module).rows]
        recovered = [
            row_sum(field, [(-field.one, y), *zip(weights, z, strict=True)])
            for y, weights in zip(self._units, P, strict=True)
        ]
        return (
            not any(any(module.evaluated(row, P)) for row in system.rows)
            and tuple(module.evaluated(row, P) for row in z) == dense.identity(field, len(z))
            and not any(map(self._basis.reduce, stated + recovered))
        )

    def data(self) -> dict[str, Any]:
        """Return `dimension`, `integrable` with any `defect`, and the connection."""
        algebra = self.system.algebra
        keys = {**algebra_data(algebra), "dimension": self.dimension}
        if self.integrable is not None:
            keys["integrable"] = self.integrable
        if self.defect:
            keys["defect"] = self.defect._asdict() | {
                "value": algebra.field.text(self.defect.value)
            }
        return keys if self.reduced is None else keys | self.connection_data()

    def connection_data(self) -> dict[str, Any]:
        """Return the JSON keys of the system in z and of the two maps."""
        algebra, field = self.system.algebra, self.system.field
        return {
            "unknowns": list(self.unknowns),
            "systems": self.module.texts(),
            "to_original": dense.texts(field, self.to_original),
            "from_original": [row_data(algebra, row) for row in self.from_original],
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`, or `connection_data`."""
        system = as_partial(problem)
        if data.get("dimension") == "infinite":
            return cls(system, None)
        return cls(
            system,
            Module.from_texts(system.algebra, data["systems"], read),
            dense.from_texts(data["to_original"], read),
            tuple(row_from_data(terms, read) for terms in data["from_original"]),
        )

    def sections(self) -> list[Section]:
        """Return the dimension, the verdict on integrability, and the connection if it is news."""
        if self.reduced is None:
            return [Section(f"The linear dimension is infinite: {self._cause()}.")]
        sections = [Section(f"The linear dimension is {self.dimension}.")]
        if self.is_unchanged:
            return [*sections, Section("The system is fully integrable.")]
        if self.defect:
            first, second, row, column, value = self.defect
            prose = (
                f"The system is not integrable: {first}*{second} and {second}*{first} differ on "
                f"the unknowns by a matrix whose entry in row {row}, column {column} is:"
            )
            sections.append(Section(prose, (self.system.field.pretty(value),)))
        elif self.integrable:
            sections.append(Section("The system is integrable, but a shift has a singular matrix."))
        if not self.dimension:
            return [*sections, Section("Only zero solves the homogeneous system.")]
        return sections + self.connection_sections()

    def connection_sections(self) -> list[Section]:
        """Return the system in z and the two maps, leaving out what says y = y."""
        y, z = self.system.unknowns, self.unknowns
        new = self.definitions(z, self.from_original, y)
        old = self.definitions(y, self.combinations(self.to_original), z)
        return [
            Section("An equivalent, fully integrable system:", equations(self.module, z)),
            *([Section("Its unknowns:", new)] if new else []),
            *([Section("The original unknowns:", old)] if old else []),
        ]

    def combinations(self, matrix: Matrix[E]) -> list[Row[E]]:
        """Return the rows of a matrix of coefficients as rows of operators."""
        origin = self.system.algebra.origin
        return [{(j, origin): c for j, c in enumerate(row) if c} for row in matrix]

    def definitions(
        self, names: Sequence[str], rows: Sequence[Row[E]], others: Sequence[str]
    ) -> tuple[str, ...]:
        """Return the equations names[i] = rows[i], in the unknowns `others`, but for trivial ones."""
        algebra = self.system.algebra
        sides = (
            (monomial_text(algebra, name, algebra.origin), row_text(algebra, row, others))
            for name, row in zip(names, rows, strict=True)
        )
        return tuple(f"{left} = {right}" for left, right in sides if left != right)


def equations(module: Module[E], names: Sequence[str]) -> tuple[str, ...]:
    """Return the equations ∂ᵢy = Aᵢ·y of a module, for a person to read."""
    algebra, lines = module.algebra, []
    for row in PartialSystem.from_module(module).rows:
        left = {m: c for m, c in row.items() if any(m[1])}
        right = {m: -c for m, c in row.items() if not any(m[1])}
        lines.append(f"{row_text(algebra, left, names)} = {row_text(algebra, right, names)}")
    return tuple(lines)


DIMENSION: Job[[PartialSystem[Any]], Connection[Any]] = Job(Connection.job)
