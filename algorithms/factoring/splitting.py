"""One proper submodule, found the cheap way if there is one, or the proof that there is none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import comb
from typing import Any, NamedTuple

from ...core import dense
from ...core.certificates import divisor_of, monic
from ...core.control import tick
from ...core.dense import Matrix, Rows
from ...core.errors import LimitError, UnableError
from ...core.extensions import Extension, adjoin, trivial
from ...core.linear import first_relation, sparse
from ...core.module import Module
from ...core.plucker import contractions, plucker_conditions
from ..hyperexponential.search import Undecided
from ..hyperexponential.systems import (
    extended,
    least_equations,
    restricted,
    straightened,
    visible_blocks,
)
from ..modules.rational import homomorphisms, rational_basis
from .exterior import decomposable, lines
from .slopes import possible_dimensions


class Submodule(NamedTuple):
    """The submodule that the rows span, over an extension of the module's field."""

    extension: Extension
    rows: Rows[Any]


def proper_submodule(
    module: Module[Any], shortcuts: bool, undecided: Undecided
) -> Submodule | None:
    """Return a submodule other than 0 and M, over the module's own field if possible.

    None proves that there is none over the algebraic closure, unless `undecided` has grown.
    """
    straight, back = straightened(module)
    for extension, rows in (_cheap_first if shortcuts else _exterior_only)(straight, undecided):
        rows = back(extension, rows)
        if extension.degree > 1:
            # The coordinates of the rows span the sum of the conjugate submodules.
            parts = [
                part for row in rows for part in zip(*map(extension.coordinates, row), strict=True)
            ]
            if len(total := dense.echelon(module.field, parts)[0]) < module.dimension:
                return Submodule(trivial(module.field), total)
        return Submodule(extension, rows)
    return None


def _cheap_first(module: Module[Any], undecided: Undecided) -> Iterator[Submodule]:
    """Try each method in the order of the size of the system that it has to solve."""
    n, field, own = module.dimension, module.field, trivial(module.field)
    if len(blocks := visible_blocks(module)) > 1:
        yield Submodule(own, [dense.identity(field, n)[j] for j in blocks[0]])
    equations = []
    for i in range(len(module.rings)):
        chains = least_equations(restricted(module, [i]))
        first, rows = next(chains)
        if len(rows) < n and len(spanned := module.span(rows)) < n:
            yield Submodule(own, spanned)
        equations.append([first, *(coefficients for coefficients, _ in chains)])
    rational, algebraic = possible_dimensions(module, equations)
    with _optional():
        if 1 in rational and (solutions := rational_basis(module.dual())):
            yield Submodule(own, solutions[:1])
        if n - 1 in rational and (solutions := rational_basis(module)):
            yield Submodule(own, dense.left_kernel(field, dense.transposed(solutions[:1])))
    yield from _exterior(
        module, [d for d in rational | algebraic if comb(n, d) <= n * n], algebraic, undecided
    )
    if undecided or any(comb(n, d) > n * n for d in rational | algebraic):
        with _optional():
            yield from _eigenspaces(module)
            algebraic = set()
    yield from _exterior(
        module, [d for d in rational | algebraic if comb(n, d) > n * n], algebraic, undecided
    )


def _exterior_only(module: Module[Any], undecided: Undecided) -> Iterator[Submodule]:
    n = module.dimension
    return _exterior(module, range(1, n), {d for d in range(1, n) if n % d == 0}, undecided)


@contextmanager
def _optional() -> Iterator[None]:
    """Go on to the next method if a shortcut is unable, unless time is up."""
    try:
        yield
    except UnableError:
        tick()


def _eigenspaces(module: Module[Any]) -> Iterator[Submodule]:
    """Yield an eigenspace of an endomorphism that is no scalar, if there is one."""
    field, x, candidates = module.field, module.algebra.variables[0], []
    for P in homomorphisms(module, module):
        relation = first_relation(
            field, (sparse([dense.flattened(A)])[0] for A in _powers(module, P))
        )
        assert relation is not None
        if relation.row > 1:
            polynomial = field.sum(
                c * field.symbol(x) ** k for k, c in relation.coefficients.items()
            )
            candidates.append((monic(field, next(iter(divisor_of(field, polynomial, x))), x), P))
    if candidates:
        polynomial, P = min(candidates, key=lambda candidate: len(candidate[0]))
        step = adjoin(field, polynomial)
        unit = dense.identity(step.field, module.dimension)
        singular = dense.entrywise(lambda a, b: step.embed(a) - step.root * b, P, unit)
        yield Submodule(step, dense.left_kernel(step.field, singular))


def _powers(module: Module[Any], P: Matrix[Any]) -> Iterator[Matrix[Any]]:
    power = dense.identity(module.field, module.dimension)
    while True:
        yield power
        power = dense.product(module.field, power, P)


def _exterior(
    module: Module[Any], dimensions: Iterable[int], algebraic: set[int], undecided: Undecided
) -> Iterator[Submodule]:
    """Search exterior powers, over larger fields too for the dimensions in `algebraic`.

    A module with no submodule over its own field is a sum of conjugate simple ones over the
    closure. So a larger field is needed only for a d that divides n, and has degree at most n/d.
    """
    n = module.dimension
    for d in sorted(dimensions, key=lambda d: (comb(n, d), d)):
        reasons = Undecided()
        try:
            tick(f"searching for submodules of dimension {d} in {n}")
            for found in lines(module, d, n // d if d in algebraic else 1, reasons):
                field = found.extension.field
                # The least subspace whose exterior power holds a stable line is a submodule.
                for w in found.vectors:
                    if len(rows := dense.echelon(field, contractions(field, n, d, w))[0]) < n:
                        yield Submodule(found.extension, rows)
                quadrics = plucker_conditions(extended(module, found.extension), d, found.vectors)
                if point := decomposable(module, found, quadrics):
                    extension, (w,) = point
                    yield Submodule(extension, contractions(extension.field, n, d, w))
        except LimitError as error:
            tick()
            reasons.append(str(error))
        undecided += (f"dimension {d}: {why}" for why in dict.fromkeys(reasons))
