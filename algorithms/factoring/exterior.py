"""Submodules of dimension d, as decomposable lines in the exterior power ∧ᵈM (Wu, section 4.3)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb
from typing import Any

from ...core import dense
from ...core.connection import Connection
from ...core.dense import Matrix
from ...core.errors import LimitError
from ...core.extensions import Extension
from ...core.module import Module
from ...core.plucker import Quadric, plucker_conditions
from ...core.submodules import SubmoduleFamily, Submodules
from ..hyperexponential.classes import Class
from ..hyperexponential.search import Undecided
from ..hyperexponential.systems import extended, module_classes
from .points import common_zero

_LARGEST_POWER = 130


def exterior_powers(connection: Connection[Any], dimensions: Sequence[int]) -> Submodules[Any]:
    """Return every family of submodules of these dimensions."""
    module, families, open_questions = connection.module, [], []
    for d in dimensions:
        undecided = Undecided()
        try:
            for found in lines(module, d, comb(module.dimension, d), undecided):
                larger = extended(module, found.extension)
                quadrics = plucker_conditions(larger, d, found.vectors)
                if not quadrics or decomposable(module, found, quadrics):
                    families.append(SubmoduleFamily(larger, d, found.vectors, quadrics))
        except LimitError as error:
            undecided.append(str(error))
        open_questions += [
            f"whether there are other submodules of dimension {d} ({why})"
            for why in dict.fromkeys(undecided)
        ]
    return Submodules(connection, tuple(dimensions), tuple(families), tuple(open_questions))


def lines(module: Module[Any], d: int, degree: int, undecided: Undecided) -> Iterator[Class]:
    """Yield the classes of lines in ∧ᵈM that are submodules, over fields of at most this degree."""
    if (size := comb(module.dimension, d)) > _LARGEST_POWER:
        raise LimitError(f"an exterior power of size {size} passes the limit of {_LARGEST_POWER}")
    yield from module_classes(module.dual().exterior_power(d), degree, undecided)


def decomposable(
    module: Module[Any], found: Class, quadrics: Sequence[Quadric[Any]]
) -> tuple[Extension, Matrix[Any]] | None:
    """Return one decomposable element of a class, as a matrix of one row, or None."""
    x, vectors = module.algebra.variables[0], found.vectors
    if (zero := common_zero(found.extension.field, x, len(vectors), quadrics)) is None:
        return None
    step, point = zero
    element = dense.product(step.field, [point], dense.entrywise(step.embed, vectors))
    return found.extension.then(step), element
