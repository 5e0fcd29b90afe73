"""From a partial system to an ordinary one that says the same about one unknown in one operator."""

from __future__ import annotations

from ...core.errors import DoesNotExistError
from ...core.fields import E
from ...core.forms import CONSTANT, Form, difference
from ...core.groebner import graded
from ...core.laurent import Monomial, Row
from ...core.partial import PartialSystem
from ...core.partial_scalar import consequences
from ...core.system import System


def restricted(system: PartialSystem[E], column: int, i: int) -> System[E]:
    """Return a system in operator i whose first unknown has the same equations as y_column.

    If the standard monomials are finitely many, they are its other unknowns.
    """
    algebra, field, n = system.algebra, system.field, len(system.unknowns)
    basis = consequences(system)
    if basis.unbounded():
        return _by_elimination(system, column, i)
    states = [monomial for monomial in basis.standard_monomials() if monomial[0] < n]
    terms = {monomial: (j, 0) for j, monomial in enumerate(states, 1)}

    def form(row: Row[E]) -> Form[E]:
        return {terms.get(monomial, CONSTANT): c for monomial, c in basis.reduce(row).items()}

    forms = [difference(field, {(0, 0): field.one}, form(algebra.unknown(column)))]
    for j, state in enumerate(states, 1):
        image = form(algebra.theta(i, {state: field.one}))
        forms.append(difference(field, {(j, 1): field.one}, image))
    return System.from_forms(algebra.stated[i], forms, [f"z{j}" for j in range(len(forms))])


def _by_elimination(system: PartialSystem[E], column: int, i: int) -> System[E]:
    """Use an order in which the monomials ∂ᵢ^k(y_column) come before all others."""
    algebra, n = system.algebra, len(system.unknowns)

    def foreign(monomial: Monomial) -> tuple[int, int]:
        j, powers = monomial
        return j != column, sum(powers) - powers[i]

    basis = consequences(system, lambda monomial: (*foreign(monomial), *graded(monomial)))
    for row in basis.rows():
        if not any(foreign(basis.leading(row))):
            form = {(0, e[i]) if j < n else CONSTANT: c for (j, e), c in row.items()}
            plain = System.from_forms(algebra.rings[i], [form], ["z0"])
            stated = plain.matrix.converted(algebra.stated[i]).forms()[0]
            constant = {CONSTANT: form[CONSTANT]} if CONSTANT in form else {}
            return System.from_forms(algebra.stated[i], [stated | constant], ["z0"])
    raise DoesNotExistError(
        f"{system.unknowns[column]} has no equation in {algebra.generators[i]} alone: "
        "the system is under-determined"
    )
