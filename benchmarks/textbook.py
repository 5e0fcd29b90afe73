"""The textbook method for `scalar`, straight on FLINT's polynomials: the speed to beat.

    python -m benchmarks.textbook PROBLEM.json

It takes a `system` of polynomials (differential, shift or q-shift) whose first unknown is
cyclic, and prints the CPU seconds of the computation alone: no reading, no removal of
common factors, no printing.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import oresmith

Poly = Any


def krylov(
    matrix: list[list[Poly]], sigma: Callable[[Poly], Poly], delta: Callable[[Poly], Poly]
) -> list[list[Poly]]:
    """Return the rows that give y, Dy, ..., D^n y."""
    zero = matrix[0][0] * 0
    rows = [[zero + 1] + [zero] * (len(matrix) - 1)]
    for _ in matrix:
        moved, row = list(map(sigma, rows[-1])), list(map(delta, rows[-1]))
        for factor, line in zip(moved, matrix, strict=True):
            row = [total + factor * entry for total, entry in zip(row, line, strict=True)]
        rows.append(row)
    return rows


def kernel_vector(equations: list[list[Poly]]) -> list[Poly]:
    """Return Cramer's solution of n equations in n + 1 unknowns, by Bareiss's elimination."""
    triangle, divisor = [], equations[0][0] ** 0
    while equations:
        pivot, *tail = equations.pop(next(i for i, row in enumerate(equations) if row[0]))
        equations = [
            [(a * pivot - first * b) / divisor for a, b in zip(rest, tail, strict=True)]
            for first, *rest in equations
        ]
        triangle.append((divisor := pivot, tail))
    solution = [divisor]
    for pivot, tail in reversed(triangle):
        solution.insert(0, -sum(a * b for a, b in zip(tail, solution, strict=True)) / pivot)
    return solution


def least_equation(system: Any) -> Callable[[], list[Poly]]:
    """Return the computation, with everything that is not timed already done."""
    ring = system.ring
    polynomials, image = ring.field.polynomials, ring.sigma_x.top
    matrix = [[-entry.coefficient(0).top for entry in row] for row in system.matrix.rows]
    if ring.sigma_is_identity:
        maps = (lambda f: f, lambda f: polynomials.derivative(f, 0))
    else:
        maps = (lambda f: polynomials.compose(f, 0, image), lambda f: polynomials.zero)
    return lambda: kernel_vector([list(c) for c in zip(*krylov(matrix, *maps), strict=True)])


if __name__ == "__main__":
    compute = least_equation(oresmith.load(sys.argv[1]))
    start = time.process_time()
    order = len(compute()) - 1
    print(f"{time.process_time() - start:.3f} s, order {order}")
