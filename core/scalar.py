"""The job `scalar`: the equation of least order for one unknown."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Self

from .descriptions import conditions_data, conditions_from_data, forcing_data, remarks, ring_data
from .fields import E
from .forms import CONSTANT, Form, combination, from_operators
from .jobs import Job
from .linear import rank
from .notation import equation_text
from .polynomial import OrePolynomial
from .quotient import Quotient
from .results import Result, Section
from .system import System


@dataclass(frozen=True, repr=False, eq=False)
class ScalarEquation(Result, Generic[E]):
    """operator·unknown = rhs + Σ forcing[i]·system.functions[i], of least order.

    The operator's coefficients are coprime polynomials, and the leading one is normal.
    `conditions` are forms in the given functions that the system forces to be zero.
    """

    job = "scalar"
    system: System[E]
    unknown: str
    operator: OrePolynomial[E]
    rhs: E
    forcing: tuple[OrePolynomial[E], ...] = ()
    conditions: tuple[Form[E], ...] = ()

    @property
    def order(self) -> int:
        """The order of the equation."""
        return self.operator.order()

    def _form(self) -> Form[E]:
        left = from_operators([self.operator], self.system.column_of(self.unknown))
        given = from_operators((-a for a in self.forcing), len(self.system.unknowns))
        return left | given | ({CONSTANT: -self.rhs} if self.rhs else {})

    def verify(self) -> bool:
        """Check that the equation follows from the system, and that none of lower order does."""
        system, field = self.system, self.system.ring.field
        quotient, column = Quotient(system), system.column_of(self.unknown)
        powers = [quotient.unknown(column)]
        for _ in range(self.order):
            powers.append(quotient.step(powers[-1]))
        right = {term: c for term, c in self._form().items() if term[0] != column}
        left = zip(self.operator.coefficients, powers, strict=False)
        unknowns = range(len(system.unknowns))
        lower = [{t: c for t, c in power.items() if t[0] in unknowns} for power in powers[:-1]]
        return (
            quotient.implies(combination(field, [*left, (field.one, right)]))
            and rank(field, lower) == self.order
        )

    def data(self) -> dict[str, Any]:
        """Return `operator` and `rhs`, with what is needed to read them."""
        system = self.system
        return {
            **ring_data(system.ring),
            "unknown": self.unknown,
            "order": self.order,
            "operator": self.operator.texts(),
            "rhs": system.ring.field.text(self.rhs),
            **forcing_data(system, [a.texts() for a in self.forcing]),
            **conditions_data(system, self.conditions),
        }

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        ring = problem.ring
        return cls(
            problem,
            data["unknown"],
            ring.polynomial(map(read, data["operator"])),
            read(data["rhs"]),
            tuple(ring.polynomial(map(read, texts)) for texts in data.get("forcing", ())),
            conditions_from_data(problem, data, read),
        )

    def sections(self) -> list[Section]:
        """Return the equation, and any remarks that it needs."""
        system = self.system
        line = equation_text(
            system.ring, self._form(), system.names, [system.column_of(self.unknown)]
        )
        return [Section("", (line,)), *remarks(system, self.conditions, [line])]


SCALAR: Job[[System[Any], str], ScalarEquation[Any]] = Job(ScalarEquation.job)
