"""Fundamental matrices of block-triangular systems, in SymPy (Wu, sections 2.2.3 and 2.3).

Each is integrated along a path from an ordinary point, one variable after another. That
this solves every equation is what integrability says.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import sympy

from ..algorithms.modules.rational import homomorphisms
from ..algorithms.modules.splitting import summands
from ..core import dense
from ..core.connection import Connection
from ..core.dense import Matrix, Rows, Vector
from ..core.errors import DeclinedError, InputError, LimitError, UnableError
from ..core.extensions import Algebraic, absolute
from ..core.fields import Field
from ..core.module import Module
from ..core.structure import components
from ..jobs.factoring import factor
from .base_points import paths_of
from .outward import element_to_sympy
from .quadratures import Derivation, Shift, at_base, with_merged_gammas

_GREATEST_SIZE_TO_SPLIT = 6


def fundamental(connection: Connection[Any], known: Sequence[Any]) -> Any:
    """Return a fundamental matrix in the original unknowns. See `fundamental_matrix`."""
    module, field = connection.module, connection.system.field
    if field.characteristic:
        raise UnableError("a fundamental matrix in SymPy needs characteristic 0")
    if len(module.algebra.variables) < len(module.rings):
        raise UnableError("a fundamental matrix needs each operator to have its own variable")
    if not module.dimension:
        return sympy.zeros(len(connection.system.unknowns), 0)
    T = connection.to_original
    if not known:
        module, T = _triangular(module, T)
        if 1 < module.dimension <= _GREATEST_SIZE_TO_SPLIT:
            with suppress(DeclinedError):
                module, T = _split(module, T)
    Y = _matrix(module.field, T) * _by_variation_of_constants(module, known)
    return Y.applyfunc(lambda f: f if f.is_Add else _tidied(f))


def _triangular(module: Module[Any], T: Matrix[Any]) -> tuple[Module[Any], Matrix[Any]]:
    """Return a lower triangular system in u, and the new T of y = T·u."""
    blocks = _visible_blocks(module)
    if len(blocks) == module.dimension:
        units = dense.identity(module.field, module.dimension)
        return _in_basis(module, T, [units[j] for [j] in blocks])
    form = factor(module)
    if form.undecided:
        raise LimitError(f"no triangular form was found: {form.undecided[0]}")
    if max(form.blocks) > 1:
        raise UnableError(
            f"the system has an irreducible factor of size {max(form.blocks)}, which integrals and "
            "sums do not solve; give a block-triangular form, with that block's solutions in `blocks`"
        )
    field = form.triangular.field
    lifted = dense.entrywise(absolute(field).embed, T)
    return form.triangular, dense.product(field, lifted, form.transform)


def _split(module: Module[Any], T: Matrix[Any]) -> tuple[Module[Any], Matrix[Any]]:
    """Separate the summands of a triangular system, which spares needless integrals and sums.

    A summand stays triangular in a basis whose rows end in different columns.
    """
    rows: list[Vector[Any]] = []
    for part in summands(module, homomorphisms(module, module)):
        backward = dense.echelon(module.field, [row[::-1] for row in part.rows])[0]
        rows += (row[::-1] for row in reversed(backward))
    return _in_basis(module, T, rows)


def _in_basis(
    module: Module[Any], T: Matrix[Any], rows: Rows[Any]
) -> tuple[Module[Any], Matrix[Any]]:
    return module.submodule(rows), dense.coordinates(module.field, rows, T)


def _matrix(field: Field[Any], rows: Rows[Any]) -> Any:
    return sympy.Matrix([[_element(field, c) for c in row] for row in rows])


def _element(field: Field[Any], f: Any) -> Any:
    """Return an element, with one explicit root for a number field's generator."""
    if not isinstance(field, Algebraic):
        return sympy.factor(element_to_sympy(field, f))
    ground, t = field.absolute.ground, sympy.Dummy()
    modulus, value = (
        sympy.Add(*(_element(ground, c) * t**k for k, c in enumerate(coefficients)))
        for coefficients in (field.modulus, field.absolute.coordinates(f))
    )
    if len(field.modulus) > 3 and modulus.free_symbols == {t}:
        return sympy.together(value.subs(t, sympy.CRootOf(modulus, 0)))
    if not (roots := sympy.roots(modulus, t, multiple=True)):
        raise UnableError("the solutions need an algebraic function that SymPy cannot write")
    return sympy.together(value.subs(t, roots[-1]))


def _visible_blocks(module: Module[Any]) -> list[list[int]]:
    """Return the unknowns of each diagonal block, after those that it depends on."""
    span = range(module.dimension)
    return components({i: {j for A in module.matrices for j in span if A[i][j]} for i in span})


def _by_variation_of_constants(module: Module[Any], known: Sequence[Any]) -> Any:
    """Return a fundamental matrix, given one for each visible block larger than 1 by 1.

    If Y solves the unknowns before a block, and Z the block alone, then Z·C goes under Y,
    where δC = Z⁻¹·B·Y or σC − C = (A·Z)⁻¹·B·Y for the block's rows (B, A) of the system.
    """
    blocks = _visible_blocks(module)
    supplied = iter(_checked(known, [len(block) for block in blocks if len(block) > 1]))
    matrices = [_matrix(module.field, A) for A in module.matrices]
    images = _matrix(module.field, [(ring.x, ring.sigma_x) for ring in module.rings]).tolist()
    paths = paths_of(module, images, matrices, blocks)
    Y, before = sympy.zeros(0, 0), list[int]()
    for block in blocks:
        diagonal = [A[block, block] for A in matrices]
        Z = next(supplied) if len(block) > 1 else sympy.Matrix([_term(paths, diagonal)])
        C = sympy.zeros(len(block), len(before))
        for i, path in enumerate(paths):
            divisor = diagonal[i] * Z if isinstance(path, Shift) else Z
            G = (
                divisor.adjugate()
                / divisor.det(method="berkowitz")
                * matrices[i][block, before]
                * Y
            )
            C += G.applyfunc(lambda g, i=i: paths[i].additive(_tidied(_on_leg(g, paths, i))))
        Y = Y.row_join(sympy.zeros(len(before), len(block))).col_join((Z * C).row_join(Z))
        before += block
    return Y[[before.index(j) for j in range(len(before))], :]


def _checked(known: Sequence[Any], sizes: list[int]) -> list[Any]:
    if not all(isinstance(Z, sympy.MatrixBase) for Z in known):
        raise InputError("blocks must be a list of SymPy matrices")
    if [Z.shape for Z in known] != [(size, size) for size in sizes]:
        raise InputError(
            f"blocks needs a square matrix for each diagonal block above size 1: of sizes {sizes}"
        )
    return list(known)


def _term(paths: Sequence[Derivation | Shift], matrices: Sequence[Any]) -> Any:
    """Return the solution of a system of size 1, without a constant factor."""
    legs = (p.multiplicative(_on_leg(matrices[i][0], paths, i)) for i, p in enumerate(paths))
    h = sympy.expand_power_exp(_tidied(sympy.Mul(*legs)))
    return sympy.powsimp(
        h.as_independent(*(path.x for path in paths), as_Add=False)[1], combine="exp"
    )


def _on_leg(f: Any, paths: Sequence[Derivation | Shift], i: int) -> Any:
    """Return f where the variables before number i are at their bases."""
    for path in paths[:i]:
        f = at_base(f, path)
    return f


def _tidied(f: Any) -> Any:
    """Factor the rational part of a product, and gather its powers."""
    rational, others = sympy.sift(
        sympy.Mul.make_args(sympy.factor_terms(with_merged_gammas(f))),
        lambda part: bool(part.is_rational_function()),
        binary=True,
    )
    product = sympy.Mul(*rational)
    # With an algebraic number in it, only `cancel` sees every common factor.
    product = sympy.factor(
        sympy.cancel(product, extension=True) if product.free_symbols else product
    )
    return sympy.powsimp(product * sympy.Mul(*others), combine="exp")
