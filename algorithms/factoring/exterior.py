"""Submodules of dimension d, as decomposable lines in the exterior power ∧ᵈM (Wu, section 4.3)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb
from typing import Any

from ...core import dense
from ...core.connection import Connection
from ...core.dense import Matrix
from ...core.errors import LimitError
from ...core.extensions import Embedding, Extension
from ...core.module import Module
from ...core.plucker import Quadric, plucker_conditions
from ...core.submodules import SubmoduleFamily, Submodules
from ..hyperexponential.classes import Class
from ..hyperexponential.search import Undecided
from ..hyperexponential.systems import extended, module_classes
from .points import common_zero, isolated_zeros

_LARGEST_POWER = 130


def exterior_powers(connection: Connection[Any], dimensions: Sequence[int]) -> Submodules[Any]:
    """Return every family of submodules of these dimensions."""
    module, open_questions = connection.module, []
    families: list[SubmoduleFamily[Any]] = []
    for d in dimensions:
        undecided = Undecided()
        try:
            for found in lines(module, d, comb(module.dimension, d), undecided):
                families += _families(module, d, found)
        except LimitError as error:
            undecided.append(str(error))
        open_questions += [
            f"whether there are other submodules of dimension {d} ({why})"
            for why in dict.fromkeys(undecided)
        ]
    return Submodules(connection, tuple(dimensions), tuple(families), tuple(open_questions))


def _families(module: Module[Any], d: int, found: Class) -> Iterator[SubmoduleFamily[Any]]:
    """Yield the submodules in a class: one by one if they are finitely many, or else as a family."""
    larger, vectors = extended(module, found.extension), found.vectors
    quadrics = plucker_conditions(larger, d, vectors)
    points = isolated_zeros(larger.field, module.algebra.variables[0], len(vectors), quadrics)
    if points is None:
        yield SubmoduleFamily(larger, d, vectors, quadrics, Embedding.of(found.extension))
    for point in points or ():
        extension, element = _element(found, *point)
        yield SubmoduleFamily(extended(module, extension), d, element, (), Embedding.of(extension))


def lines(module: Module[Any], d: int, degree: int, undecided: Undecided) -> Iterator[Class]:
    """Yield the classes of lines in ∧ᵈM that are submodules, over fields of at most this degree."""
    if (size := comb(module.dimension, d)) > _LARGEST_POWER:
        raise LimitError(f"an exterior power of size {size} passes the limit of {_LARGEST_POWER}")
    yield from module_classes(module.dual().exterior_power(d), degree, undecided)


def decomposable(
    module: Module[Any], found: Class, quadrics: Sequence[Quadric[Any]]
) -> tuple[Extension, Matrix[Any]] | None:
    """Return one decomposable element of a class, as a matrix of one row, or None."""
    x = module.algebra.variables[0]
    zero = common_zero(found.extension.field, x, len(found.vectors), quadrics)
    return zero and _element(found, *zero)


def _element(found: Class, step: Extension, point: list[Any]) -> tuple[Extension, Matrix[Any]]:
    element = dense.product(step.field, [point], dense.entrywise(step.embed, found.vectors))
    return found.extension.then(step), element
