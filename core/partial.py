"""Linear systems in several commuting operators."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic

from .errors import InputError
from .fields import E, Field
from .laurent import LaurentAlgebra, Row, raised, row_sum
from .linear import sparse
from .module import Module
from .notation import Mathematics
from .partial_notation import row_text
from .system import System


@dataclass(frozen=True, repr=False)
class PartialSystem(Mathematics, Generic[E]):
    """The equations rows[i] = rhs[i], where each row is in the plain operators of `algebra`."""

    algebra: LaurentAlgebra[E]
    rows: tuple[Row[E], ...]
    rhs: tuple[E, ...]
    unknowns: tuple[str, ...]

    @staticmethod
    def from_module(module: Module[E], unknowns: Sequence[str] = ()) -> PartialSystem[E]:
        """Return the equations ∂ᵢy = Aᵢ·y, operator by operator."""
        origin, field = module.algebra.origin, module.field
        rows = tuple(
            {(r, raised(origin, i)): field.one} | {(j, origin): -c for j, c in row.items()}
            for i, A in enumerate(module.matrices)
            for r, row in enumerate(sparse(A))
        )
        names = tuple(unknowns) or tuple(f"y{j + 1}" for j in range(module.dimension))
        return PartialSystem(module.algebra, rows, (field.zero,) * len(rows), names)

    @staticmethod
    def from_ordinary(system: System[E]) -> PartialSystem[E]:
        """Return a system in one operator, without its right sides."""
        algebra, field = LaurentAlgebra((system.ring,), ("D",)), system.ring.field
        powers = [algebra.unknown(0)]
        for _ in range(system.matrix.order()):
            powers.append(algebra.theta(0, powers[-1]))
        rows = tuple(
            row_sum(
                field,
                ((c, {(j, e): a for (_, e), a in powers[k].items()}) for (j, k), c in form.items()),
            )
            for form in system.matrix.forms()
        )
        return PartialSystem(algebra, rows, (field.zero,) * len(rows), system.unknowns)

    @property
    def field(self) -> Field[E]:
        """The coefficients."""
        return self.algebra.field

    @cached_property
    def first_order(self) -> Module[E] | None:
        """The matrices Aᵢ, if the left sides say ∂ᵢy = Aᵢ·y. They need not be integrable."""
        origin, zero, n = self.algebra.origin, self.field.zero, len(self.unknowns)
        solved = {}
        for row in self.rows:
            leading = [monomial for monomial in row if monomial[1] != origin]
            if len(leading) != 1:
                return None
            scale = -self.field.one / row[leading[0]]
            solved[leading[0]] = tuple(row.get((j, origin), zero) * scale for j in range(n))
        wanted = [[(j, raised(origin, i)) for j in range(n)] for i in range(len(origin))]
        if len(solved) < len(self.rows) or set(solved) != {m for part in wanted for m in part}:
            return None
        return Module(self.algebra, tuple(tuple(solved[m] for m in part) for part in wanted))

    def without_rhs(self) -> PartialSystem[E]:
        """Return a homogeneous system: if need be, with a last unknown that stands for the constant 1."""
        if not any(self.rhs):
            return self
        algebra, field, n = self.algebra, self.field, len(self.unknowns)
        constant = algebra.unknown(n)
        rows = [
            row_sum(field, [(field.one, row), (-value, constant)])
            for row, value in zip(self.rows, self.rhs, strict=True)
        ]
        for i, ring in enumerate(algebra.rings):
            parts = [(field.one, algebra.stepped(i, constant)), (-ring.theta_one, constant)]
            rows.append(row_sum(field, parts))
        zeros = (field.zero,) * len(rows)
        return replace(self, rows=tuple(rows), rhs=zeros, unknowns=(*self.unknowns, "1"))

    def left_sides(self, vector: Sequence[E]) -> tuple[E, ...]:
        """Return the value of each row at a column of coefficients."""
        return tuple(self.algebra.applied(row, vector) for row in self.rows)

    def column_of(self, unknown: str) -> int:
        """Return the position of an unknown."""
        if unknown not in self.unknowns:
            choices = ", ".join(self.unknowns)
            raise InputError(f"no unknown is named {unknown!r}; there are {choices}")
        return self.unknowns.index(unknown)

    def __repr__(self) -> str:
        return "\n".join(
            f"{row_text(self.algebra, row, self.unknowns)} = {self.field.pretty(value)}"
            for row, value in zip(self.rows, self.rhs, strict=True)
        )


def as_partial(problem: PartialSystem[E] | System[E] | Module[E]) -> PartialSystem[E]:
    """Return any system as a partial one. An ordinary system loses its right sides."""
    if isinstance(problem, System):
        return PartialSystem.from_ordinary(problem)
    return PartialSystem.from_module(problem) if isinstance(problem, Module) else problem
