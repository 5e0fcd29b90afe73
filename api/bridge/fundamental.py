"""Fundamental matrices of block-triangular systems, in SymPy (Wu, sections 2.2.3 and 2.3).

Each is integrated along a path from an ordinary point, one variable after another. That
this solves every equation is what integrability says.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import sympy

from ..core.errors import InputError, UnableError
from ..core.module import Module
from ..core.structure import components
from .quadratures import Derivation, Shift, at_base, with_merged_gammas


def visible_blocks(module: Module[Any]) -> list[list[int]]:
    """Return the unknowns of each diagonal block, after those that it depends on."""
    span = range(module.dimension)
    return components({i: {j for A in module.matrices for j in span if A[i][j]} for i in span})


def by_variation_of_constants(
    module: Module[Any], convert: Callable[[Any], Any], known: Sequence[Any] = ()
) -> Any:
    """Return a fundamental matrix, given one for each visible block larger than 1 by 1.

    If Y solves the unknowns before a block, and Z the block alone, then Z·C goes under Y,
    where δC = Z⁻¹·B·Y or σC − C = (A·Z)⁻¹·B·Y for the block's rows (B, A) of the system.
    """
    blocks = visible_blocks(module)
    supplied = iter(_checked(known, [len(block) for block in blocks if len(block) > 1]))
    matrices = [
        sympy.Matrix([[convert(c / ring.action[0]) for c in row] for row in A])
        for ring, A in zip(module.rings, module.matrices, strict=True)
    ]
    paths = _paths(module, convert, matrices, blocks)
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
    h = _tidied(sympy.Mul(*legs))
    return h.as_independent(*(path.x for path in paths), as_Add=False)[1]


def _on_leg(f: Any, paths: Sequence[Derivation | Shift], i: int) -> Any:
    """Return f where the variables before number i are at their bases."""
    for path in paths[:i]:
        f = at_base(f, path)
    return f


def _tidied(f: Any) -> Any:
    """Factor the rational part of a product, and gather its powers."""
    rational, others = sympy.sift(
        sympy.Mul.make_args(sympy.factor_terms(with_merged_gammas(f))),
        lambda factor: bool(factor.is_rational_function()),
        binary=True,
    )
    return sympy.powsimp(sympy.factor(sympy.Mul(*rational)) * sympy.Mul(*others), combine="exp")


def _paths(
    module: Module[Any],
    convert: Callable[[Any], Any],
    matrices: Sequence[Any],
    blocks: Sequence[list[int]],
) -> list[Derivation | Shift]:
    """Return a path for each operator, from a point beyond every pole and every singular shift."""
    if len(module.algebra.variables) < len(matrices):
        raise UnableError("a fundamental matrix needs each operator to have its own variable")
    bad = {sympy.denom(entry) for A in matrices for entry in A}
    for i in module.algebra.shifts:
        bad |= {sympy.numer(sympy.cancel(matrices[i][b, b].det())) for b in blocks}
    paths: list[Derivation | Shift] = []
    for ring in module.rings:
        x, image = convert(ring.x), convert(ring.sigma_x)
        roots = [root for p in bad for root in _linear_roots(p, x)]
        base = sympy.Integer(max([0, *(sympy.floor(r) + 1 for r in roots if r.is_Rational)]))
        if ring.sigma_is_identity:
            paths.append(Derivation(x, base))
        elif not (step := sympy.cancel(image - x)).has(x):
            paths.append(
                Shift(x, base if step == 1 else _off_orbits(roots, step, False), step, False)
            )
        elif not (step := sympy.cancel(image / x)).has(x) and step != -1:
            paths.append(Shift(x, _off_orbits(roots, step, True), step, True))
        else:
            raise UnableError(f"no sums or products are written for the shift {x} -> {image}")
        bad = {p.subs(x, paths[-1].base) for p in bad}
    return paths


def _linear_roots(p: Any, x: Any) -> list[Any]:
    """Return the roots of the factors that are linear in x."""
    factors = (factor.as_base_exp()[0] for factor in sympy.Mul.make_args(sympy.factor(p)))
    return [-f.subs(x, 0) / f.diff(x) for f in factors if f.has(x) and sympy.degree(f, x) == 1]


def _off_orbits(roots: Sequence[Any], step: Any, geometric: bool) -> Any:
    """Return the first of 1, 1/2, 1/3, 1/5, … from which the shift reaches no root."""

    def reaches(base: Any, root: Any) -> bool:
        if not geometric:
            return bool(sympy.cancel((root - base) / step).is_Integer)
        ratio = sympy.cancel(root / base)
        return any(sympy.cancel(step**j - ratio) == 0 for j in range(_exponent_bound(ratio) + 1))

    base = sympy.S.One
    while any(reaches(base, root) for root in roots):
        base = sympy.Rational(1, sympy.nextprime(base.q))
    return base


def _exponent_bound(f: Any) -> int:
    """Return a bound on the j for which f is a j-th power: a degree, or a length in bits."""
    parts = f.as_numer_denom()
    if f.is_Rational:
        return max(int(part).bit_length() for part in parts)
    return (
        max(int(sympy.total_degree(part, *f.free_symbols)) for part in parts)
        if f.free_symbols
        else 0
    )
