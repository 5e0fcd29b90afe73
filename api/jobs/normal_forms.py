"""Normal forms of operator matrices, and what can be read from them.

Each function takes an `OreMatrix` or a problem. A problem's matrix is D − A for a
`system`, and the left sides minus the right sides for `equations`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from operator import index
from typing import Any

from ..algorithms.normal_forms.shapes import easiest_shift
from ..core.errors import DoesNotExistError, InputError
from ..core.leading import is_row_reduced
from ..core.matrix import OreMatrix
from ..core.normal_forms import (
    HERMITE,
    POPOV,
    WEAK_POPOV,
    NormalForm,
    RowReducedForm,
    Shift,
)
from ..core.results import Lazy
from ..plugins.discovery import installed
from ..problems import Problem, as_system

__all__ = [
    "NormalForm",
    "determinant_degree",
    "hermite",
    "is_unimodular",
    "left_kernel",
    "matrix_gcrd",
    "matrix_inverse",
    "matrix_rank",
    "popov",
    "row_reduced",
    "weak_popov",
]

Matrix = OreMatrix[Any] | Problem


def popov(
    problem: Matrix,
    shift: Iterable[int] | None = None,
    *,
    transform: bool = True,
    algorithm: str = "auto",
    backend: str | None = None,
) -> NormalForm[Any]:
    """Return the Popov form. `shift[j]` is added to the orders in column j to choose pivots.

    The transformation is computed when it is used; `transform` says whether it is printed.
    """
    matrix = _matrix(problem, backend)
    result = installed().run(POPOV, algorithm, matrix, _shift(matrix, shift))
    return replace(result, with_transform=transform)


def hermite(
    problem: Matrix, *, transform: bool = True, algorithm: str = "auto", backend: str | None = None
) -> NormalForm[Any]:
    """Return the Hermite form. `transform` is as for `popov`."""
    result = installed().run(HERMITE, algorithm, _matrix(problem, backend))
    return replace(result, with_transform=transform)


def weak_popov(
    problem: Matrix,
    shift: Iterable[int] | None = None,
    *,
    transform: bool = True,
    algorithm: str = "auto",
    backend: str | None = None,
) -> NormalForm[Any]:
    """Return a weak Popov form, whose pivots are in distinct columns. It is not unique."""
    matrix = _matrix(problem, backend)
    result = installed().run(WEAK_POPOV, algorithm, matrix, _shift(matrix, shift))
    return replace(result, with_transform=transform)


def row_reduced(
    problem: Matrix,
    shift: Iterable[int] | None = None,
    *,
    transform: bool = True,
    algorithm: str = "auto",
    backend: str | None = None,
) -> NormalForm[Any]:
    """Return the matrix itself if it is row reduced with no zero row, or else a weak Popov form."""
    matrix = _matrix(problem, backend)
    shift = _shift(matrix, shift)
    if algorithm == "auto" and all(map(any, matrix.rows)) and is_row_reduced(matrix, shift):
        identity = Lazy(lambda: OreMatrix.identity(matrix.ring, matrix.height))
        return RowReducedForm(matrix, matrix, shift, identity, transform, algorithm="none")
    weak = weak_popov(matrix, shift, algorithm=algorithm)
    return RowReducedForm(
        matrix, weak.form, shift, Lazy(lambda: weak.transform), transform, algorithm=weak.algorithm
    )


def matrix_rank(problem: Matrix, *, algorithm: str = "auto", backend: str | None = None) -> int:
    """Return the greatest number of rows that are independent over the operators."""
    return _any_basis(_matrix(problem, backend), algorithm).rank


def left_kernel(
    problem: Matrix, *, algorithm: str = "auto", backend: str | None = None
) -> OreMatrix[Any]:
    """Return a basis of the rows u with u·M = 0. It has no row if those of M are independent.

    It is in Popov form, shifted by the orders of M's rows.
    """
    matrix = _matrix(problem, backend)
    basis = _any_basis(matrix, algorithm)
    rows = basis.transform.rows[basis.rank :] if basis.rank < matrix.height else ()
    return OreMatrix(matrix.ring, rows, matrix.height)


def determinant_degree(
    problem: Matrix, *, algorithm: str = "auto", backend: str | None = None
) -> int:
    """Return the degree in D of the Dieudonné determinant: the dimension of the system.

    Raises DoesNotExistError if the matrix is singular.
    """
    basis = _nonsingular(_matrix(problem, backend), algorithm, "degree of the determinant")
    return sum(order for _, order in basis.pivots)


def is_unimodular(problem: Matrix, *, algorithm: str = "auto", backend: str | None = None) -> bool:
    """Return whether the matrix is square and has an inverse whose entries are operators."""
    matrix = _matrix(problem, backend)
    if matrix.height != matrix.width:
        return False
    return _any_basis(matrix, algorithm).pivots == [(j, 0) for j in range(matrix.width)]


def matrix_inverse(
    problem: Matrix, *, algorithm: str = "auto", backend: str | None = None
) -> OreMatrix[Any]:
    """Return the inverse. Raises DoesNotExistError unless the matrix is unimodular."""
    matrix = _matrix(problem, backend)
    basis = _nonsingular(matrix, algorithm, "inverse")
    if degree := sum(order for _, order in basis.pivots):
        raise DoesNotExistError(f"the matrix has no inverse: its determinant has degree {degree}")
    if basis.form == OreMatrix.identity(matrix.ring, matrix.width):
        return basis.transform
    return popov(basis.form, basis.shift).transform * basis.transform


def matrix_gcrd(
    first: Matrix, *others: Matrix, algorithm: str = "auto", backend: str | None = None
) -> OreMatrix[Any]:
    """Return the greatest common right divisor of equally wide matrices.

    It is the nonzero rows of the Popov form of all their rows together.
    """
    matrices = [_matrix(problem, backend) for problem in (first, *others)]
    ring, width = matrices[0].ring, matrices[0].width
    for number, matrix in enumerate(matrices, 1):
        if matrix.ring != ring:
            raise InputError(
                f"matrix {number} is over {matrix.ring!r}, and the first over {ring!r}"
            )
        if matrix.width != width:
            raise InputError(f"matrix {number} has width {matrix.width}, and the first {width}")
    stacked = OreMatrix(ring, (row for matrix in matrices for row in matrix.rows), width)
    result = popov(stacked, algorithm=algorithm)
    return OreMatrix(ring, result.form.rows[: result.rank], width)


def _matrix(problem: Matrix, backend: str | None) -> OreMatrix[Any]:
    if not isinstance(problem, OreMatrix):
        return as_system(problem, backend).matrix
    field = problem.ring.field
    if backend not in (None, getattr(field, "backend", backend)):
        raise InputError(f"this matrix is already over {field}; give the backend when making it")
    return problem


def _shift(matrix: OreMatrix[Any], shift: Iterable[int] | None) -> Shift:
    if shift is None:
        return (0,) * matrix.width
    try:
        values = tuple(map(index, shift))
    except TypeError:
        raise InputError(f"the shift must be a list of integers, not {shift!r}") from None
    if len(values) != matrix.width:
        raise InputError(
            f"the shift needs one integer for each column: {matrix.width}, not {len(values)}"
        )
    return values


def _any_basis(matrix: OreMatrix[Any], algorithm: str) -> NormalForm[Any]:
    """Return a weak Popov form for the shift that takes least work."""
    named = {entry.name for entry in installed().entries(WEAK_POPOV.name)}
    form = weak_popov if algorithm in {"auto", *named} else popov
    return form(matrix, easiest_shift(matrix), algorithm=algorithm)


def _nonsingular(matrix: OreMatrix[Any], algorithm: str, wanted: str) -> NormalForm[Any]:
    if matrix.height != matrix.width:
        raise InputError(
            f"the {wanted} needs a square matrix, and this one is {matrix.height} by {matrix.width}"
        )
    basis = _any_basis(matrix, algorithm)
    if basis.rank < matrix.height:
        raise DoesNotExistError(
            f"the matrix is singular, of rank {basis.rank}, so it has no {wanted}"
        )
    return basis
