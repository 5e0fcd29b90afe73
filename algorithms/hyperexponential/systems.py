"""Hyperexponential solutions of a fully integrable system, one operator at a time.

This is the recursion of Li, Singer, Wu and Zheng (ISSAC 2006), with Wu's reduction of each
ordinary system to the least equations of its unknowns.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any

from ...core import dense
from ...core.certificates import joined
from ...core.control import tick
from ...core.dense import Matrix, Rows, Vector, entrywise, transposed
from ...core.errors import DeclinedError, DoesNotExistError
from ...core.extensions import Embedding, Extension
from ...core.factorization import diagonal_block
from ...core.fields import Field
from ...core.laurent import LaurentAlgebra
from ...core.linear import first_relation
from ...core.module import Module
from ...core.structure import components
from ..modules.chains import continued
from ..modules.rational import rational_basis
from ..solutions.straightening import straightening
from .classes import Class, normalised
from .scalar import kind_of, places_of, scalar_classes
from .search import Undecided


def straightened(
    module: Module[Any],
) -> tuple[Module[Any], Callable[[Extension, Rows[Any]], Matrix[Any]]]:
    """Return the module in variables that each σ sends to x + 1 or q·x, and the way back.

    Declines operators that the solvers do not know.
    """
    algebra, field, matrices = module.algebra, module.field, module.matrices
    if len(algebra.variables) < len(algebra.rings):
        raise DeclinedError("each operator must have a variable of its own")
    rings, changes = [], {}
    for ring in algebra.rings:
        x, (old, new) = ring.variable, straightening(ring)
        if any(field.depends_on(ring.sigma_x, name) for name in algebra.variables if name != x):
            raise DeclinedError(f"sigma({x}) must be free of the other variables")
        if new != ring.x:
            changes[x] = new
            ring = replace(ring, sigma_x=field.substitute(ring.sigma(new), x, old))
            matrices = tuple(_substituted(field, A, x, old) for A in matrices)
        kind_of(ring)
        rings.append(ring)

    def back(extension: Extension, rows: Rows[Any]) -> Matrix[Any]:
        for x, new in changes.items():
            rows = _substituted(extension.field, rows, x, extension.embed(new))
        return tuple(map(tuple, rows))

    if changes:
        module = Module(LaurentAlgebra(tuple(rings), algebra.generators), matrices)
    return module, back


def _substituted(field: Field[Any], rows: Rows[Any], x: str, value: Any) -> Matrix[Any]:
    return entrywise(lambda f: field.substitute(f, x, value), rows)


def module_classes(module: Module[Any], degree: int, undecided: Undecided) -> Iterator[Class]:
    """Yield each class of solutions whose field has at most this degree, once, up to conjugacy."""
    if not module.dimension:
        return
    straight, back = straightened(module)
    for extension, certificates, vectors in _classes(
        straight, module.algebra.variables, degree, undecided
    ):
        yield normalised(
            module.rings, extension, back(extension, [certificates])[0], back(extension, vectors)
        )


def extended(module: Module[Any], extension: Extension) -> Module[Any]:
    """Return a module over an extension of its field."""
    return module if extension.degree == 1 else module.over(extension.field, extension.embed)


def visible_blocks(module: Module[Any]) -> list[list[int]]:
    """Return the groups of unknowns in an order that makes the system block lower triangular."""
    span = range(module.dimension)
    return components({i: [j for j in span if any(A[i][j] for A in module.matrices)] for i in span})


def restricted(module: Module[Any], numbers: Sequence[int]) -> Module[Any]:
    """Return the module for some of the operators."""
    rings = tuple(module.rings[i] for i in numbers)
    algebra = LaurentAlgebra(rings, tuple(module.algebra.generators[i] for i in numbers))
    return Module(algebra, tuple(module.matrices[i] for i in numbers))


def _classes(
    module: Module[Any], variables: Sequence[str], degree: int, undecided: Undecided
) -> Iterator[Class]:
    """Solve for one operator, put y = h·V·c, and solve the other operators' system for c."""
    numbers = range(len(module.rings))
    i = min(numbers, key=lambda i: not module.rings[i].sigma_is_identity)
    others = [j for j in numbers if j != i]
    for first in _ordinary_classes(restricted(module, [i]), variables, degree, undecided):
        if not others:
            yield first
            continue
        try:
            induced = extended(restricted(module, others), first.extension).gauge(
                transposed(first.vectors)
            )
        except DoesNotExistError:
            continue  # Another operator moves this class to a different one.
        reduced, scales = _free_of(induced, module.rings[i].variable)
        left = degree // first.extension.degree
        for step, rest, weights in _classes(reduced, variables, left, undecided):
            rings = reduced.rings
            certificates = [
                joined(ring, step.embed(s), t)
                for ring, s, t in zip(rings, scales, rest, strict=True)
            ]
            certificates.insert(i, step.embed(first.certificates[0]))
            vectors = dense.product(step.field, weights, entrywise(step.embed, first.vectors))
            yield Class(first.extension.then(step), tuple(certificates), vectors)


def _free_of(module: Module[Any], x: str) -> tuple[Module[Any], list[Any]]:
    """Return a module that is free of x, and the certificates by which this one is its twist.

    Integrability with the operator in x leaves x only in a scalar, so a value for x removes it.
    """
    field = module.field
    for value in count():
        with suppress(ZeroDivisionError):
            matrices = [_substituted(field, A, x, field.integer(value)) for A in module.matrices]
            scales = []
            for ring, A, B in zip(module.rings, module.matrices, matrices, strict=True):
                j = next(j for j, c in enumerate(A[0]) if c or ring.sigma_is_identity)
                scales.append(A[0][j] - B[0][j] if ring.sigma_is_identity else A[0][j] / B[0][j])
            break
    return Module(module.algebra, tuple(matrices)), scales


def _ordinary_classes(
    module: Module[Any], variables: Sequence[str], degree: int, undecided: Undecided
) -> Iterator[Class]:
    """Yield the classes for one operator. Each is a class of the least equation of some unknown."""
    (ring,), blocks = module.rings, visible_blocks(module)
    tried: list[Class] = []
    seen, room = set(), module.dimension
    for k, block in enumerate(blocks):
        part = diagonal_block(module, block)
        inverse = () if ring.sigma_is_identity else transposed(part.dual().matrices[0])
        places = places_of(ring, part.matrices[0], inverse)
        for coefficients, rows in least_equations(part):
            for found in scalar_classes(ring, coefficients, places, variables, degree, undecided):
                if len(rows) == module.dimension:
                    yield _from_cyclic_vector(module, rows, found)
                    continue
                if any(_are_similar(module, found, other) for other in tried):
                    continue
                tried.append(found)
                # Only over the ground field is it certain that no earlier block has this class.
                first = k if found.extension.degree == 1 and not undecided else 0
                support = [j for later in blocks[first:] for j in later]
                if vectors := _twisted_solutions(module, support, found):
                    found = normalised([ring], found.extension, found.certificates, vectors)
                    if (key := found.key()) not in seen:
                        seen.add(key)
                        yield found
                        if not (room := room - found.extension.degree * len(vectors)):
                            return


def least_equations(module: Module[Any]) -> Iterator[tuple[list[Any], list[Vector[Any]]]]:
    """Yield the least equation of each unknown where those before it are zero, with y, ∂y, …"""
    field, rows = module.field, list[Vector[Any]]()
    for unit in dense.identity(field, module.dimension):
        start = len(rows)
        tick("finding a scalar equation", start, module.dimension)
        rows.append(unit)
        relation = first_relation(field, continued(module, 0, rows))
        rows.pop()
        assert relation is not None
        numbers = range(start, relation.row + 1)
        if len(numbers) > 1:
            weights = [relation.coefficients.get(k, field.zero) for k in numbers]
            yield field.primitive(weights)[0] if start else weights, rows[start:]
        if len(rows) == module.dimension:
            return


def _from_cyclic_vector(module: Module[Any], rows: list[Vector[Any]], found: Class) -> Class:
    """Return the solutions y with rows·y = (u, ∂u, …), for the scalar solutions u."""
    extension, (r,) = found.extension, found.certificates
    line = Module(extended(module, extension).algebra, (((r,),),))
    jets = [found.vectors]
    for _ in rows[1:]:
        jets.append(line.step(0, jets[-1]))
    sides = transposed([dense.flattened(jet) for jet in jets])
    vectors = dense.coordinates(
        extension.field, transposed(entrywise(extension.embed, rows)), sides
    )
    return normalised(module.rings, extension, found.certificates, vectors)


def _twisted_solutions(module: Module[Any], support: list[int], found: Class) -> Matrix[Any]:
    """Return the rational vectors v, zero outside some last blocks, for which h·v is a solution."""
    twisted = extended(diagonal_block(module, support), found.extension).twist(found.certificates)
    entries = (dict(zip(support, v, strict=True)) for v in rational_basis(twisted))
    return tuple(
        tuple(v.get(j, twisted.field.zero) for j in range(module.dimension)) for v in entries
    )


def _are_similar(module: Module[Any], found: Class, other: Class) -> bool:
    """Return whether two classes over one field differ by a rational factor."""
    if Embedding.of(found.extension) != Embedding.of(other.extension):
        return False
    if found.certificates == other.certificates:
        return True
    algebra = module.algebra.over(found.extension.field, found.extension.embed)
    line = Module(algebra, ((found.certificates,),))
    return bool(rational_basis(line.twist(other.certificates)))
