"""The polynomial part P of a solution h·P, once h and a bound for the degree are chosen."""

from __future__ import annotations

from ...core import dense
from ...core.constants import expanded
from ...core.fields import E
from ...core.forms import from_operators
from ...core.linear import relations, sparse
from ...core.system import System
from .places import Equation

# Above this degree, the recurrence of the coefficients beats a dense ansatz.
_LARGEST_ANSATZ = 60
_SPARE_EQUATIONS = 2


def polynomial_parts(equation: Equation[E], r: E, degree: int) -> list[E]:
    """Return a basis of the polynomials P for which h·P is a solution, where ∂h = r·h."""
    ring, field, x = equation.ring, equation.ring.field, equation.ring.variable
    operator = ring.polynomial(equation.twisted(r))
    if degree > _LARGEST_ANSATZ:
        from ..solutions.polynomial import polynomial_solutions

        system = System.from_forms(ring, [from_operators([operator])], ["P"])
        return [vector[0] for vector in polynomial_solutions(system).basis]
    images, _ = field.over_common_denominator(operator(ring.x**k) for k in range(degree + 1))
    rows = [field.coefficients(image, x) for image in images]
    # The highest coefficients make a nearly triangular system, which leaves few candidates.
    lowest = max(map(len, rows)) - degree - 1 - _SPARE_EQUATIONS
    highest = [row[max(lowest, 0) :] for row in reversed(rows)]
    candidates = [
        field.from_coefficients([found.get(degree - k, field.zero) for k in range(degree + 1)], x)
        for _, found in relations(field, sparse(highest))
    ]
    kernel = dense.left_kernel(field, expanded(field, [x], [[operator(P)] for P in candidates]))
    return [field.dot(zip(weights, candidates, strict=True)) for weights in kernel]
