"""Wu's LinearReduction (section 2.5), with the defects among the first relations."""

from __future__ import annotations

from ...core import dense
from ...core.connection import Connection
from ...core.control import tick
from ...core.dense import Matrix
from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.module import Module
from ...core.partial import PartialSystem


def linear_reduction(system: PartialSystem[E]) -> Connection[E]:
    """Return the connection of a first-order system, in some of its own unknowns."""
    given = system.first_order
    if given is None:
        raise DeclinedError("it takes only one first-order system for each operator")
    units = tuple(map(system.algebra.unknown, range(given.dimension)))
    start = Connection(system, given, dense.identity(system.field, given.dimension), units)
    return reduced(start, tuple(row for _, _, K in given.defects() for row in K))


def reduced(start: Connection[E], relations: Matrix[E] = ()) -> Connection[E]:
    """Eliminate the relations·z = 0, then those of singular shifts, until none is left.

    The defects of `start` must be among the relations. Each round lowers the size.
    """
    field, module = start.system.field, start.module
    P, z = start.to_original, start.from_original
    while relations := relations or _hidden_relations(module):
        tick("eliminating relations", len(P) - len(z))
        module, kept, step = module.projection(relations)
        P, z, relations = dense.product(field, P, step), tuple(z[j] for j in kept), ()
    return Connection(start.system, module, P, z)


def _hidden_relations(module: Module[E]) -> Matrix[E]:
    """If v·A = 0 for the matrix of a shift σ, then σ⁻¹(v)·y = 0."""
    return tuple(
        tuple(module.rings[i].sigma(c, -1) for c in v)
        for i in module.algebra.shifts
        for v in dense.left_kernel(module.field, module.matrices[i])
    )
