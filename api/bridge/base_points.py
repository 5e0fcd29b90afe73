"""Choosing the ordinary point from which a fundamental matrix is integrated."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from ..core.errors import UnableError
from ..core.module import Module
from .quadratures import Derivation, Shift, exponent_bound, factors_with


def paths_of(
    module: Module[Any],
    images: Sequence[tuple[Any, Any]],
    matrices: Sequence[Any],
    blocks: Sequence[list[int]],
) -> list[Derivation | Shift]:
    """Return a path for each operator, from a point beyond every pole and every singular shift.

    `images` holds each x with σ(x), and `matrices` the module's, all in SymPy.
    """
    bad = {sympy.denom(entry) for A in matrices for entry in A}
    for i in module.algebra.shifts:
        bad |= {sympy.numer(sympy.cancel(matrices[i][b, b].det())) for b in blocks}
    paths: list[Derivation | Shift] = []
    for ring, (x, image) in zip(module.rings, images, strict=True):
        linear = (f for p in bad for f in factors_with(p, x) if sympy.degree(f, x) == 1)
        roots = [-f.subs(x, 0) / f.diff(x) for f in linear]
        base = sympy.Integer(max([0, *(sympy.floor(r) + 1 for r in roots if r.is_Rational)]))
        if ring.sigma_is_identity and ring.delta_x == module.field.one:
            paths.append(Derivation(x, base))
        elif (step := sympy.cancel(image - x)) != 0 and not step.has(x):
            paths.append(
                Shift(x, base if step == 1 else _off_orbits(roots, step, False), step, False)
            )
        elif not (step := sympy.cancel(image / x)).has(x) and step not in (1, -1):
            paths.append(Shift(x, _off_orbits(roots, step, True), step, True))
        else:
            raise UnableError(
                f"integrals, sums and products are not written for this operator in {x}"
            )
        bad = {p.subs(x, paths[-1].base) for p in bad}
    return paths


def _off_orbits(roots: Sequence[Any], step: Any, geometric: bool) -> Any:
    """Return the first of 1, 1/2, 1/3, 1/5, … from which the shift reaches no root."""

    def reaches(base: Any, root: Any) -> bool:
        if not geometric:
            return bool(sympy.cancel((root - base) / step).is_Integer)
        ratio = sympy.cancel(root / base)
        return any(sympy.cancel(step**j - ratio) == 0 for j in range(exponent_bound(ratio) + 1))

    base = sympy.S.One
    while any(reaches(base, root) for root in roots):
        base = sympy.Rational(1, sympy.nextprime(base.q))
    return base
