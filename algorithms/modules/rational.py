"""Rational and polynomial solutions in several operators.

The recursion on the operators is that of Barkatou, Cluzeau, El Bacha and Weil (ISSAC 2012),
and of Li, Singer, Wu and Zheng (ISSAC 2006).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import sub

from ...core import dense
from ...core.connection import Connection
from ...core.constants import canonical_basis, expanded
from ...core.control import tick
from ...core.dense import Matrix, Rows
from ...core.errors import DeclinedError, InconsistentError
from ...core.fields import E, Field
from ...core.module import Module
from ...core.partial import PartialSystem
from ...core.partial_solutions import Kind, PartialSolutions
from .chains import coupled_groups, in_one_operator
from .lines import on_lines

_LEAST_SIZE_FOR_LINES = 3


def rational_basis(module: Module[E], operators: Iterable[int] | None = None) -> Matrix[E]:
    """Return the `canonical_basis` of the rational solutions for some operators (all by default)."""
    chosen = _ordered(module, operators)
    found = None
    if len(chosen) > 1 and module.dimension >= _LEAST_SIZE_FOR_LINES:
        loosest = min(chosen, key=lambda i: _largest_group(module, [i]))
        if 2 * _largest_group(module, [loosest]) < _largest_group(module, chosen):
            # Its small systems are cheap even with the other variables in them.
            chosen.sort(key=lambda i: i != loosest)
        else:
            with suppress(DeclinedError):
                found = on_lines(module, chosen)
    if found is None:
        found = one_after_another(module, chosen)
    variables = list(dict.fromkeys(module.rings[i].variable for i in sorted(chosen)))
    return canonical_basis(module.field, variables, found)


def _largest_group(module: Module[E], operators: Sequence[int]) -> int:
    return max(map(len, coupled_groups([module.matrices[i] for i in operators])))


def _ordered(module: Module[E], operators: Iterable[int] | None = None) -> list[int]:
    """Put the shifts first: they cost least, and may leave little to the derivations."""
    chosen = range(len(module.rings)) if operators is None else operators
    return sorted(chosen, key=lambda i: i not in module.algebra.shifts)


def one_after_another(module: Module[E], chosen: Sequence[int]) -> Matrix[E]:
    """Return a basis, solving for each operator over the field of the other variables.

    If the columns of V are a basis for one operator, then y = V·c, where c is free of
    that operator's variable and solves the smaller system that the gauge V gives.
    """
    field, done = module.field, set[str]()
    basis = dense.identity(field, module.dimension)
    for number, i in enumerate(chosen, 1):
        if not basis:
            break
        tick(f"solving for {module.algebra.generators[i]}", number, len(chosen))
        ring = module.rings[i]
        if ring.variable in done:
            # c is already free of the variable, so ∂c = A·c is a linear condition.
            units = dense.identity(field, module.dimension)
            difference = dense.entrywise(
                sub, module.matrices[i], dense.entrywise(ring.theta, units)
            )
            found = dense.left_kernel(field, dense.transposed(difference))
        else:
            found = in_one_operator(ring, module.matrices[i])
        done.add(ring.variable)
        basis = dense.product(field, found, basis)
        if found and number < len(chosen):
            module = module.gauge(dense.transposed(found))
    return basis


def homomorphisms(source: Module[E], target: Module[E]) -> tuple[Matrix[E], ...]:
    """Return a basis of the maps a ↦ a·P from one module to another.

    For each, y = P·z takes the solutions z of `target` to solutions y of `source`.
    """
    basis = rational_basis(source.tensor(target.dual()))
    return tuple(dense.reshaped(vector, target.dimension) for vector in basis)


def by_lines(
    system: PartialSystem[E], connection: Connection[E], polynomial: bool
) -> PartialSolutions[E]:
    """Return all solutions of one kind, from the lines through a point."""
    return _solutions(system, connection, polynomial, on_lines)


def by_recursion(
    system: PartialSystem[E], connection: Connection[E], polynomial: bool
) -> PartialSolutions[E]:
    """Return all solutions of one kind, solving for one operator after another."""
    return _solutions(system, connection, polynomial, one_after_another)


def _solutions(
    system: PartialSystem[E],
    connection: Connection[E],
    polynomial: bool,
    solver: Callable[[Module[E], Sequence[int]], Matrix[E]],
) -> PartialSolutions[E]:
    field, variables, n = system.field, system.algebra.variables, len(system.unknowns)
    module, P = connection.module, connection.to_original
    forced = any(system.rhs)
    if forced and not any(P[n]):
        raise InconsistentError("the system is inconsistent: its equations imply 0 = 1")
    # The constant that multiplies the right sides goes first, so only one echelon row has it.
    vectors = dense.product(
        field, solver(module, _ordered(module)), dense.transposed(P[n:] + P[:n])
    )
    kind: Kind = "polynomial" if polynomial else "rational"
    if polynomial:
        vectors = _polynomial_part(field, variables, vectors)
    basis = canonical_basis(field, variables, vectors)
    if not forced:
        return PartialSolutions(system, kind, basis, (field.zero,) * n)
    particular = next((tuple(c / v[0] for c in v[1:]) for v in basis if v[0]), None)
    homogeneous = canonical_basis(field, variables, [v[1:] for v in basis if not v[0]])
    return PartialSolutions(system, kind, homogeneous, particular)


def _polynomial_part(field: Field[E], variables: tuple[str, ...], basis: Rows[E]) -> Matrix[E]:
    """Return a basis of the polynomial vectors in the span: those with no proper part."""
    parts = [[_proper_part(field, f, name) for f in v for name in variables] for v in basis]
    return dense.product(field, dense.left_kernel(field, expanded(field, variables, parts)), basis)


def _proper_part(field: Field[E], f: E, name: str) -> E:
    """Return f less its polynomial part in one symbol."""
    top, bottom = field.split(f)
    rest, divisor = field.coefficients(top, name), field.coefficients(bottom, name)
    while len(rest) >= len(divisor):
        factor = rest.pop() / divisor[-1]
        for k, c in enumerate(divisor[:-1], len(rest) - len(divisor) + 1):
            rest[k] = rest[k] - factor * c
    return field.from_coefficients(rest, name) / bottom
