"""Partial systems and their modules."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..core.connection import DIMENSION, Connection
from ..core.eigenring import EIGENRING, Eigenring
from ..core.equivalence import EQUIVALENCE, Equivalence
from ..core.errors import UnableError
from ..core.groebner import GroebnerBasis
from ..core.laurent_operator import LaurentOperator
from ..core.module import Module
from ..core.partial import PartialSystem, as_partial
from ..core.partial_scalar import PartialEquation
from ..core.partial_solutions import PARTIAL_SOLVE, PartialSolutions
from ..plugins.discovery import installed
from ..problems import Problem, as_any_system

__all__ = [
    "Connection",
    "Eigenring",
    "Equivalence",
    "LaurentOperator",
    "Module",
    "PartialEquation",
    "PartialSolutions",
    "PartialSystem",
    "dimension",
    "eigenring",
    "equivalence",
    "fundamental_matrix",
    "groebner_basis",
    "laurent_operators",
    "module",
]

ModuleProblem = Problem | PartialSystem[Any] | Module[Any]
"""A problem in one operator or in several, or a module."""


def _partial(problem: ModuleProblem, backend: str | None) -> PartialSystem[Any]:
    return as_partial(problem if isinstance(problem, Module) else as_any_system(problem, backend))


def dimension(
    problem: ModuleProblem, *, algorithm: str = "auto", backend: str | None = None
) -> Connection[Any]:
    """Return the linear dimension of the homogeneous system, and its integrable connection."""
    return installed().run(DIMENSION, algorithm, _partial(problem, backend))


def module(problem: ModuleProblem, *, backend: str | None = None) -> Module[Any]:
    """Return the module of formal solutions. Raises DoesNotExistError if it has infinite dimension."""
    return problem if isinstance(problem, Module) else dimension(problem, backend=backend).module


def eigenring(
    problem: ModuleProblem, *, algorithm: str = "auto", backend: str | None = None
) -> Eigenring[Any]:
    """Return a basis of the eigenring, and the direct sum into which it splits the system."""
    return installed().run(EIGENRING, algorithm, dimension(problem, backend=backend))


def equivalence(
    first: ModuleProblem,
    second: ModuleProblem,
    *,
    algorithm: str = "auto",
    backend: str | None = None,
) -> Equivalence[Any]:
    """Return a gauge transformation between the modules of two systems, or a false result."""
    modules = (module(first, backend=backend), module(second, backend=backend))
    return installed().run(EQUIVALENCE, algorithm, *modules)


def solve_partial(
    problem: ModuleProblem, kind: str, *, algorithm: str = "auto"
) -> PartialSolutions[Any]:
    """Return the "polynomial" or the "rational" solutions of a partial system."""
    if kind not in ("polynomial", "rational"):
        raise UnableError(
            f"{kind} solutions are found in one operator only; with the key `operators`, "
            "the kinds are polynomial, rational and hyperexponential"
        )
    system = _partial(problem, None)
    connection = dimension(system.without_rhs())
    return installed().run(PARTIAL_SOLVE, algorithm, system, connection, kind == "polynomial")


def fundamental_matrix(
    problem: ModuleProblem, blocks: Sequence[Any] = (), *, backend: str | None = None
) -> Any:
    """Return a SymPy matrix whose columns are a basis of all solutions of the homogeneous system.

    Without `blocks`, the module's irreducible factors must have size 1. Otherwise the system
    must be block triangular as it stands, up to the order of its unknowns, and `blocks` holds a
    fundamental matrix for each diagonal block above size 1. Raises UnableError if neither holds.
    """
    from ..bridge.fundamental import fundamental

    return fundamental(dimension(problem, backend=backend), blocks)


def groebner_basis(
    problem: ModuleProblem, *, laurent: bool = True, backend: str | None = None
) -> tuple[tuple[LaurentOperator[Any], ...], ...]:
    """Return the reduced Gröbner basis of the rows of a system, as a matrix of operators.

    With `laurent` false it is over the Ore algebra, in which no shift is inverted.
    """
    system = _partial(problem, backend)
    algebra, width = system.algebra, len(system.unknowns)
    return tuple(
        tuple(
            LaurentOperator(algebra, {(0, e): c for (j, e), c in row.items() if j == column})
            for column in range(width)
        )
        for row in GroebnerBasis(algebra, width, system.rows, laurent=laurent).rows()
    )


def laurent_operators(
    texts: Sequence[str], problem: ModuleProblem, *, backend: str | None = None
) -> tuple[LaurentOperator[Any], ...]:
    """Return operators, written as in `matrix`, in a problem's algebra. Its equations may be left out."""
    from ..reading.partial import read_operators

    if isinstance(problem, Mapping) and not problem.keys() & {
        "system",
        "systems",
        "matrix",
        "equations",
    }:
        problem = {**problem, "matrix": [[0]]}
    return read_operators(texts, _partial(problem, backend).algebra)
