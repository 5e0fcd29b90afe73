"""Regular solutions of a differential system, one class of exponents modulo 1 at a time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import factorial
from typing import Generic

from ...core.block_determinant import block_determinants
from ...core.control import tick
from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.forms import Form
from ...core.indices import Indices, factors_in
from ...core.newton_basis import NewtonBasis
from ...core.places import Place
from ...core.recurrences import LEADING
from ...core.regular import RegularSolution, RegularSolutions
from ...core.standard_form import MULTIPLIER, Equations
from ...core.system import System
from ..eg.shearing import Shearing
from .local import Local
from .preparation import square_equations
from .residues import Residues, taylor
from .spaces import sorted_out


def regular_solutions(
    system: System[E], place: Place[E], order: int, right_sides: Sequence[Sequence[E]] = ()
) -> RegularSolutions[E]:
    """Return all solutions t^λ·Σ log(t)^k·(Laurent series), with λ algebraic over the constants."""
    if not system.ring.sigma_is_identity:
        raise DeclinedError("regular solutions belong to differential systems")
    field = system.ring.field
    equations = square_equations(system, right_sides).in_variable(place.x, place.t)
    basis = NewtonBasis(equations.ring, field.zero)
    rows, seeds = basis.induced(equations)
    forms, solutions = [], {}
    for p, dimension in _exponent_classes(equations, basis).items():
        if p == basis.ring.x:
            found = _Class(basis.indices, rows, equations.width, p).solve(seeds, dimension, order)
        elif dimension:
            found = _Class(basis.indices, rows, equations.width, p).solve([], dimension, order)
        else:
            continue
        for form, solution in found:
            forms.append(form)
            solutions[id(form)] = solution
    homogeneous, own, shared = sorted_out(field, forms, right_sides)
    particular = None if own is None else solutions[id(own)]
    return RegularSolutions(
        system, place, order, tuple(solutions[id(y)] for y in homogeneous), particular, **shared
    )


def _exponent_classes(equations: Equations[E], basis: NewtonBasis[E]) -> dict[E, int]:
    """Map a minimal polynomial for each class of exponents to the dimension that belongs to a root.

    With a regular leading matrix, that is the number of roots of its determinant in the
    class. Multiplying a row brings in one solution a root, and cancelling takes one away.
    """
    field, indices, m = basis.field, basis.indices, equations.width
    forms = [{t: c for t, c in form.items() if t[0] != MULTIPLIER} for form in equations.forms]
    system = Shearing(indices, list(map(basis.recurrence, forms)), m, LEADING).eliminated()
    determinants = block_determinants(field, [system.part(i) for i in system.rows])
    signed = [(a, 1) for a in (*determinants, *system.cancelled)]
    signed += [(weights[row], -1) for row, weights in system.steps]
    classes = {indices.x: 0}
    for a, sign in signed:
        for p, multiplicity in factors_in(field, field.split(a)[0], indices.variable):
            p = next((s for s in classes if indices.distance(s, p) is not None), p)
            classes[p] = classes.get(p, 0) + sign * multiplicity
    return classes


class _Class(Generic[E]):
    """The solutions whose exponents differ by integers from a root α of p.

    Their coefficients beside α^i·log(t)^k/k! solve a larger recurrence over the constants,
    in which n + α + N stands for n, and N lowers k.
    """

    def __init__(self, indices: Indices[E], rows: Sequence[Form[E]], width: int, p: E) -> None:
        self.indices, self.field, self.rows, self.width = indices, indices.field, rows, width
        self.residues = Residues(self.field, indices.variable, p)
        coefficients = self.field.coefficients(p, indices.variable)
        self.polynomial = tuple(c / coefficients[-1] for c in coefficients)

    def solve(
        self, seeds: Sequence[Form[E]], dimension: int, order: int
    ) -> list[tuple[Form[E], RegularSolution[E]]]:
        """Return a basis over the constants with α, each element as the sweep holds it and as a result.

        More logarithms are allowed until the known dimension is reached. A right side
        needs at most one more, since ∂/∂log(t) takes its solution to a homogeneous one.
        """
        d, complete = self.residues.degree, False
        for logs in count(1):
            tick("allowing logarithms", logs)
            local = self._local(logs, seeds)
            last, found = local.settle(), local.sweep.solutions
            forced = sum(any(j == MULTIPLIER for j, _ in y) for y in found)
            if len(found) - forced == dimension * d:
                if complete or forced == len(seeds):
                    break
                complete = True
        latest = max((_first(y)[0] for y in local.solutions(last)), default=last)
        found = local.solutions(latest + order - 1)
        # The pivots come in runs beside 1, α, α², …, and the first of a run spans it over α.
        return [(y, self._solution(y, logs, order)) for y in found if not _first(y)[1] % d]

    def _column(self, logs: int, k: int, j: int, i: int) -> int:
        return ((logs - 1 - k) * self.width + j) * self.residues.degree + i

    def _local(self, logs: int, seeds: Sequence[Form[E]]) -> Local[E]:
        m, d, x = self.width, self.residues.degree, self.indices.variable
        more = (logs * d - 1) * m
        forms: list[Form[E]] = []
        for row in self.rows:
            parts: dict[tuple[int, int], Form[E]] = {
                (k, i): {} for k in range(logs) for i in range(d)
            }
            for (j, offset), c in row.items():
                if j >= m:
                    parts[0, 0].update({(j + more, offset): c} if seeds else {})
                    continue
                for s, derivative in zip(range(logs), taylor(self.field, c, x), strict=False):
                    for (i, h), entry in self.residues.at_root(derivative).items():
                        for k in range(logs - s):
                            parts[k, i][self._column(logs, k + s, j, h), offset] = entry
            forms += parts.values()
        moved = [{(j + more * (j >= 0), n): c for (j, n), c in seed.items()} for seed in seeds]
        return Local(self.indices, forms, moved, m + more, LEADING)

    def _solution(self, y: Form[E], logs: int, order: int) -> RegularSolution[E]:
        field, d, first = self.field, self.residues.degree, _first(y)[0]

        def entry(k: int, j: int, i: int) -> dict[int, E]:
            column, scale = self._column(logs, k, j, i), field.integer(factorial(k))
            return {n: y[t] / scale for n in range(order) if (t := (column, first + n)) in y}

        parts = [
            [tuple(entry(k, j, i) for j in range(self.width)) for k in range(logs)]
            for i in range(d)
        ]
        used = max((k for part in parts for k, vector in enumerate(part) if any(vector)), default=0)
        exponent, polynomial = field.integer(first), self.polynomial
        if d == 1:
            exponent, polynomial = exponent - polynomial[0], (field.zero, field.one)
        return RegularSolution(
            exponent, polynomial, tuple(tuple(part[: used + 1]) for part in parts)
        )


def _first(y: Form[E]) -> tuple[int, int]:
    """Return the index and the column at which a solution begins."""
    return min(((n, j) for j, n in y if j != MULTIPLIER), default=(0, 0))
