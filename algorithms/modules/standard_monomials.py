"""The integrable connection from a Gröbner basis (Wu, sections 2.4.4 and 3.2)."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.connection import Connection
from ...core.dense import Matrix
from ...core.errors import DeclinedError
from ...core.fields import E
from ...core.groebner import GroebnerBasis
from ...core.laurent import Row
from ...core.module import Module
from ...core.partial import PartialSystem
from .linear_reduction import reduced


def laurent_groebner(system: PartialSystem[E]) -> Connection[E]:
    """Return the connection on the standard monomials over the Laurent–Ore algebra."""
    basis = GroebnerBasis(system.algebra, len(system.unknowns), system.rows)
    return Connection(system, None) if basis.unbounded() else on_standard_monomials(system, basis)


def ore_groebner(system: PartialSystem[E]) -> Connection[E]:
    """Return the connection from a basis over the Ore algebra, and then invert the shifts."""
    basis = GroebnerBasis(system.algebra, len(system.unknowns), system.rows, laurent=False)
    if not basis.unbounded():
        return reduced(on_standard_monomials(system, basis))
    if system.algebra.shifts:
        raise DeclinedError("the dimension is infinite as long as the shifts are not inverted")
    return Connection(system, None)


def on_standard_monomials(system: PartialSystem[E], basis: GroebnerBasis[E]) -> Connection[E]:
    """Return how the operators act on the standard monomials, of which there are finitely many."""
    algebra, field, monomials = system.algebra, system.field, basis.standard_monomials()

    def matrix(rows: Iterable[Row[E]]) -> Matrix[E]:
        forms = map(basis.reduce, rows)
        return tuple(tuple(form.get(m, field.zero) for m in monomials) for form in forms)

    z = tuple({monomial: field.one} for monomial in monomials)
    matrices = (matrix(algebra.stepped(i, row) for row in z) for i in range(len(algebra.rings)))
    y = map(algebra.unknown, range(basis.width))
    return Connection(system, Module(algebra, tuple(matrices)), matrix(y), z)
