"""Uncoupling by the first unknown."""

from oresmith.core.control import tick
from oresmith.core.errors import DeclinedError
from oresmith.core.fields import E
from oresmith.core.forms import CONSTANT
from oresmith.core.linear import relations, solved
from oresmith.core.quotient import Quotient
from oresmith.core.system import System
from oresmith.core.uncoupling import Uncoupling


def by_first_unknown(system: System[E]) -> Uncoupling[E]:
    """Return one equation for y, the first unknown, and every other unknown in terms of y.

    In a system of dimension n, y is cyclic if y, θy, …, θⁿ⁻¹y are independent. Then θⁿy and
    all the unknowns are combinations of those and of the terms on the right sides.
    """
    field, quotient = system.ring.field, Quotient(system)
    if quotient.free:
        raise DeclinedError("the system is under-determined")
    n, count = len(quotient.states), len(system.unknowns)
    powers = [quotient.unknown(0)]
    for k in range(n):
        tick("applying D", k, n)
        powers.append(quotient.step(powers[-1]))

    rows = [*powers, *map(quotient.unknown, range(count))]
    given = sorted({term for row in rows for term in row} - {*quotient.states})
    first, *others = relations(field, [*({term: field.one} for term in given), *rows])
    if first.row != len(given) + n:
        raise DeclinedError(f"{system.unknowns[0]} is not cyclic")

    # In the new system y is column 0, and the given functions follow it.
    terms = [term if term == CONSTANT else (term[0] - count + 1, term[1]) for term in given]
    terms += [(0, k) for k in range(n + 1)]
    equation = {terms[i]: c for i, c in first.coefficients.items()}
    back = [{terms[i]: c for i, c in solved(field, relation).items()} for relation in others]
    y = {(0, 0): field.one}
    return Uncoupling.from_forms(quotient, system.unknowns[:1], [equation], [y], lambda: back)
