"""The least equation of one unknown of a partial system, in one of its operators."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Self

from .descriptions import ring_data
from .errors import InconsistentError
from .fields import E
from .groebner import GroebnerBasis, MonomialOrder, graded
from .laurent import Row, row_sum
from .linear import rank
from .partial import PartialSystem, as_partial
from .partial_notation import algebra_data, row_text
from .polynomial import OrePolynomial
from .results import Result, Section


def consequences(system: PartialSystem[E], order: MonomialOrder = graded) -> GroebnerBasis[E]:
    """Return the Gröbner basis of `system.without_rhs()` that never divides by a shift.

    The constant of the right sides comes last in the order. Raises InconsistentError.
    """
    n, whole = len(system.unknowns), system.without_rhs()
    basis = GroebnerBasis(
        system.algebra,
        len(whole.unknowns),
        whole.rows,
        laurent=False,
        order=lambda monomial: (monomial[0] < n, *order(monomial)),
    )
    if not basis.reduce(system.algebra.unknown(n)):
        raise InconsistentError("the system is inconsistent: its equations imply 0 = 1")
    return basis


@dataclass(frozen=True, repr=False, eq=False)
class PartialEquation(Result, Generic[E]):
    """operator·unknown = rhs, of least order in the operator named `generator`.

    The operator's coefficients are coprime polynomials, and the leading one is normal.
    """

    job = "partial-scalar"
    system: PartialSystem[E]
    unknown: str
    generator: str
    operator: OrePolynomial[E]
    rhs: E

    @property
    def order(self) -> int:
        """The order of the equation."""
        return self.operator.order()

    def _powers(self, tidy: Callable[[Row[E]], Row[E]]) -> list[Row[E]]:
        algebra = self.system.algebra
        powers = [tidy(algebra.unknown(self.system.column_of(self.unknown)))]
        for _ in range(self.order):
            powers.append(tidy(algebra.theta(algebra.index(self.generator), powers[-1])))
        return powers

    def verify(self) -> bool:
        """Check that the equation follows from the system, and that none of lower order does."""
        field, n = self.system.field, len(self.system.unknowns)
        powers = self._powers(consequences(self.system).reduce)
        left = row_sum(field, zip(self.operator.coefficients, powers, strict=False))
        right = row_sum(field, [(self.rhs, self.system.algebra.unknown(n))])
        lower = [{(j, *e): c for (j, e), c in row.items() if j < n} for row in powers[:-1]]
        return left == right and rank(field, lower) == self.order

    def data(self) -> dict[str, Any]:
        """Return `operator` and `rhs`, with what is needed to read them."""
        return {
            **algebra_data(self.system.algebra),
            **ring_data(self.operator.ring),
            "unknown": self.unknown,
            "generator": self.generator,
            "order": self.order,
            "operator": self.operator.texts(),
            "rhs": self.system.field.text(self.rhs),
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`."""
        system = as_partial(problem)
        ring = system.algebra.stated[system.algebra.index(data["generator"])]
        operator = ring.polynomial(map(read, data["operator"]))
        return cls(system, data["unknown"], data["generator"], operator, read(data["rhs"]))

    def sections(self) -> list[Section]:
        """Return the equation, in derivatives or shifted arguments."""
        system, field = self.system, self.system.field
        left = row_sum(field, zip(self.operator.coefficients, self._powers(dict), strict=False))
        line = f"{row_text(system.algebra, left, system.unknowns)} = {field.pretty(self.rhs)}"
        return [Section("", (line,))]
