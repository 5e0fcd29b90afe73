"""The least equation of one unknown, from the first relation among y, θy, θ²y, …"""

from __future__ import annotations

from collections.abc import Iterator

from ...core.control import tick
from ...core.errors import DoesNotExistError
from ...core.fields import E, Solving
from ...core.forms import CONSTANT, Form, combination, operator_on
from ...core.linear import Method, first_relation
from ...core.quotient import Quotient
from ...core.scalar import ScalarEquation
from ...core.structure import dependencies, reachable
from ...core.system import System


def modular(system: System[E], unknown: str) -> ScalarEquation[E]:
    """Return the least equation, solving for its coefficients by modular images."""
    return _least_equation(system, unknown, "modular")


def fraction_free(system: System[E], unknown: str) -> ScalarEquation[E]:
    """Return the least equation, solving for its coefficients by Bareiss elimination."""
    return _least_equation(system, unknown, "fraction-free")


def modular_pays(system: System[E], unknown: str) -> bool:
    """Judge by the part of the system that the unknown depends on."""
    field = system.ring.field
    used = reachable(dependencies(system.forms, len(system.unknowns)), system.column_of(unknown))
    columns = [[row[j] for row in system.matrix.rows if row[j]] for j in used]
    order = sum(max((entry.order() for entry in column), default=0) for column in columns)
    entries = [c for column in columns for entry in column for c in entry.coefficients]
    return isinstance(field, Solving) and field.prefers_images(
        order, [*entries, system.ring.sigma_x]
    )


def _least_equation(system: System[E], unknown: str, method: Method) -> ScalarEquation[E]:
    """Find the first relation among the reduced forms of y, θy, θ²y, …

    If y has an equation, these span a space that holds no form in the free unknowns
    alone. Its dimension is then at most the number of states, which ends the search.
    """
    ring, field, n = system.ring, system.ring.field, len(system.unknowns)
    quotient = Quotient(system)
    powers: list[Form[E]] = []

    def homogeneous_parts() -> Iterator[Form[E]]:
        for k in range(len(quotient.states) + 1):
            tick(f"applying D to {unknown}", k)
            powers.append(quotient.step(powers[-1]) if k else quotient.unknown(column))
            yield {term: c for term, c in powers[-1].items() if 0 <= term[0] < n}

    column = system.column_of(unknown)
    relation = first_relation(field, homogeneous_parts(), method)
    if relation is None:
        raise DoesNotExistError(_why_none(quotient, column, powers[-1]))
    weights = relation.coefficients
    right_parts = [{t: c for t, c in power.items() if not 0 <= t[0] < n} for power in powers]
    right = combination(field, ((c, right_parts[k]) for k, c in weights.items()))
    return ScalarEquation(
        system,
        unknown,
        operator=ring.polynomial(weights.get(k, field.zero) for k in range(relation.row + 1)),
        rhs=right.get(CONSTANT, field.zero),
        forcing=tuple(operator_on(ring, right, j) for j in range(n, len(system.names))),
        conditions=tuple(quotient.conditions),
    )


def _why_none(quotient: Quotient[E], column: int, power: Form[E]) -> str:
    names = quotient.system.unknowns
    if column in quotient.free:
        cause = "it may be any function"
    else:
        met = [names[j] for j in quotient.free if any(j == i for i, _ in power)]
        cause = f"it depends on {', '.join(met)}, which may be any function"
    return (
        f"{names[column]} has no equation of its own: the system is under-determined, and {cause}"
    )
