"""Hyperexponential solutions and factoring.

Every function takes an ordinary or a partial problem, a module, or one operator L for the
equation L·y = 0. Right sides are ignored, and shifts count as invertible.
"""

from __future__ import annotations

from typing import Any

from ..core.connection import Connection
from ..core.errors import InputError, LimitError
from ..core.factorization import FACTOR, Factorization
from ..core.forms import from_operators
from ..core.hyperexponential import (
    HYPEREXPONENTIAL,
    HyperexponentialSolutions,
    HyperexponentialTerm,
)
from ..core.polynomial import OrePolynomial
from ..core.submodules import SUBMODULES, SubmoduleFamily, Submodules
from ..core.system import System
from ..plugins.discovery import installed
from .modules import ModuleProblem
from .modules import dimension as connection_of

__all__ = [
    "Factorization",
    "HyperexponentialSolutions",
    "HyperexponentialTerm",
    "SubmoduleFamily",
    "Submodules",
    "exponential_solutions",
    "factor",
    "factor_operator",
    "hyperexponential_solutions",
    "hypergeometric_solutions",
    "q_hypergeometric_solutions",
    "submodules",
]

Given = ModuleProblem | OrePolynomial[Any]


def _connection(given: Given, backend: str | None) -> Connection[Any]:
    if isinstance(given, OrePolynomial):
        given = System.from_forms(given.ring, [from_operators([given])], ["y"])
    return connection_of(given, backend=backend)


def hyperexponential_solutions(
    problem: Given, *, algorithm: str = "auto", backend: str | None = None
) -> HyperexponentialSolutions[Any]:
    """Return all solutions h·v with rational v and rational θh/h, over the algebraic closure.

    If a limit or the timeout stops the search, the result's `undecided` says so.

    >>> hyperexponential_solutions(["y'' - 2*y = 0"]).terms[0]
    exp(-x*sqrt(2))
    exp(x*sqrt(2))
    """
    return installed().run(HYPEREXPONENTIAL, algorithm, _connection(problem, backend))


def exponential_solutions(
    equation: Given, *, backend: str | None = None
) -> HyperexponentialSolutions[Any]:
    """Return the solutions of one differential equation for which y′/y is rational."""
    return hyperexponential_solutions(equation, algorithm="exponential", backend=backend)


def hypergeometric_solutions(
    equation: Given, *, backend: str | None = None
) -> HyperexponentialSolutions[Any]:
    """Return the solutions of one recurrence for which y(n + 1)/y(n) is rational."""
    return hyperexponential_solutions(equation, algorithm="hypergeometric", backend=backend)


def q_hypergeometric_solutions(
    equation: Given, *, backend: str | None = None
) -> HyperexponentialSolutions[Any]:
    """Return the solutions of one q-difference equation for which y(q·x)/y(x) is rational."""
    return hyperexponential_solutions(equation, algorithm="q-hypergeometric", backend=backend)


def factor(
    problem: Given, *, algorithm: str = "auto", backend: str | None = None
) -> Factorization[Any]:
    """Return a block-triangular form whose blocks are irreducible over the algebraic closure.

    If a limit or the timeout stops the search, the result's `undecided` names the open blocks.
    """
    return installed().run(FACTOR, algorithm, _connection(problem, backend))


def factor_operator(operator: OrePolynomial[Any]) -> tuple[OrePolynomial[Any], ...]:
    """Return monic irreducible operators whose product, from left to right, is operator.monic().

    They are over a number field if they need one. Raises LimitError if that is not proved.
    """
    if not isinstance(operator, OrePolynomial):
        raise InputError(f"expected an operator, not {type(operator).__name__}; see ore_operator")
    if not operator:
        raise InputError("the zero operator has no factorization")
    result = factor(operator)
    if result.undecided:
        raise LimitError(f"undecided: {result.undecided[0]}")
    return result.operator_factors


def submodules(
    problem: Given,
    dimension: int | None = None,
    *,
    algorithm: str = "auto",
    backend: str | None = None,
) -> Submodules[Any]:
    """Return the families of submodules of one dimension, by default of every proper one."""
    connection = _connection(problem, backend)
    n = connection.module.dimension
    if dimension is not None and not (isinstance(dimension, int) and 0 < dimension <= n):
        raise InputError(
            f"the dimension of a submodule must be an integer from 1 to {n}, not {dimension!r}"
        )
    dimensions = range(1, n) if dimension is None else [dimension]
    return installed().run(SUBMODULES, algorithm, connection, dimensions)
