"""The algorithms of the job `hyperexponential`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core import dense
from ...core.connection import Connection
from ...core.errors import DeclinedError, LimitError
from ...core.extensions import Embedding
from ...core.hyperexponential import HyperexponentialSolutions, HyperexponentialTerm
from ...core.module import Module
from ...core.partial import PartialSystem
from .classes import Class, normalised
from .differential import DifferentialEquation
from .places import Equation
from .recurrences import QRecurrence, Recurrence
from .scalar import companion_places, kind_of, scalar_classes
from .search import Undecided
from .systems import module_classes


def exponential(connection: Connection[Any]) -> HyperexponentialSolutions[Any]:
    """Solve one differential equation, by its generalised exponents."""
    return _scalar(connection, DifferentialEquation, "differential equation")


def hypergeometric(connection: Connection[Any]) -> HyperexponentialSolutions[Any]:
    """Solve one recurrence, by its local types and the growth of valuations."""
    return _scalar(connection, Recurrence, "recurrence")


def q_hypergeometric(connection: Connection[Any]) -> HyperexponentialSolutions[Any]:
    """Solve one q-difference equation, by its local types and the growth of valuations."""
    return _scalar(connection, QRecurrence, "q-difference equation")


def recursive(connection: Connection[Any]) -> HyperexponentialSolutions[Any]:
    """Solve any system of finite dimension, one operator at a time."""
    module, undecided = connection.module, Undecided()

    def classes() -> Iterator[Class]:
        for found in module_classes(module, module.dimension, undecided):
            if not connection.is_unchanged:
                extension, certificates, vectors = found
                P = dense.entrywise(extension.embed, dense.transposed(connection.to_original))
                vectors = dense.product(extension.field, vectors, P)
                found = normalised(module.rings, extension, certificates, vectors)
            yield found

    return _collected(connection.system, classes(), undecided)


def _scalar(
    connection: Connection[Any], kind: type[Equation[Any]], noun: str
) -> HyperexponentialSolutions[Any]:
    system, undecided = connection.system, Undecided()
    algebra, field = system.algebra, system.field
    shape = len(algebra.rings), len(system.unknowns), len(system.rows)
    if shape != (1, 1, 1) or not system.rows[0] or kind_of(algebra.rings[0]) is not kind:
        raise DeclinedError(f"it takes one {noun} in one unknown")
    (ring,), (row,) = algebra.rings, system.rows
    if algebra.shifts:
        row = algebra.stepped(0, row, -min(row)[1][0])
    a = field.primitive(row.get((0, (k,)), field.zero) for k in range(max(row)[1][0] + 1))[0]

    def classes() -> Iterator[Class]:
        if order := len(a) - 1:
            places = companion_places(ring, a)
            yield from scalar_classes(ring, a, places, algebra.variables, order, undecided)

    return _collected(system, classes(), undecided)


def _collected(
    system: PartialSystem[Any], classes: Iterator[Class], undecided: Undecided
) -> HyperexponentialSolutions[Any]:
    """Return the classes in a fixed order. A limit keeps those that were found before it."""
    terms = []
    try:
        for extension, certificates, vectors in classes:
            algebra = system.algebra.over(extension.field, extension.embed)
            line = Module(algebra, tuple(((r,),) for r in certificates))
            terms.append(HyperexponentialTerm(line, vectors, Embedding.of(extension)))
    except LimitError as error:
        undecided.append(str(error))

    def rank(term: HyperexponentialTerm[Any]) -> tuple[int, int, str]:
        text = " ".join(map(term.field.text, term.certificates.values()))
        return term.conjugates, len(text), text

    reasons = (f"whether there are other solutions ({why})" for why in dict.fromkeys(undecided))
    return HyperexponentialSolutions(system, tuple(sorted(terms, key=rank)), tuple(reasons))
