"""The eigenring, and the direct sum that its idempotents give (Wu, section 4.5).

The search runs on the values of the eigenring at one point, which are matrices of
constants with the same products.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import count, product
from operator import sub
from random import Random

from ...core import dense
from ...core.connection import Connection
from ...core.control import tick
from ...core.dense import Matrix
from ...core.eigenring import Eigenring, Summand
from ...core.errors import DeclinedError
from ...core.fields import E, Factoring, Field
from ...core.linear import first_relation, rank, sparse
from ...core.module import Module
from .rational import homomorphisms

_RANDOM_TRIES = 200


def by_rational_solutions(connection: Connection[E]) -> Eigenring[E]:
    """Return the eigenring, as the rational solutions of δP = A·P − P·A and σP = A·P·A⁻¹."""
    basis = homomorphisms(connection.module, connection.module)
    return Eigenring(connection, basis, summands(connection.module, basis))


def summands(module: Module[E], eigenring: Sequence[Matrix[E]]) -> tuple[Summand[E], ...]:
    """Return direct summands, smallest first, for a basis of the eigenring."""
    if not eigenring:
        return ()
    field, values = module.field, _at_a_point(module, eigenring)
    found: list[Summand[E]] = []
    waiting = [dense.identity(field, module.dimension)]
    while waiting:
        tick("splitting", len(found))
        e = waiting.pop()
        part, polynomial = _split(module, e, _corner(field, e, values))
        if part:
            waiting += [dense.entrywise(sub, e, part), part]
            continue
        [weights] = dense.coordinates(
            field, list(map(dense.flattened, values)), [dense.flattened(e)]
        )
        rows = dense.echelon(field, dense.combined(field, weights, eigenring))[0]
        rows = tuple(tuple(field.primitive(row[::-1])[0][::-1]) for row in rows)
        found.append(Summand(rows, module.submodule(rows), not polynomial, polynomial))
    return tuple(sorted(found, key=lambda s: (len(s.rows), [not c for c in s.rows[0]])))


def pairing_rank(field: Field[E], left: Sequence[Matrix[E]], right: Sequence[Matrix[E]]) -> int:
    """Return the rank of the form tr(P·Q), for maps P and Q between two modules, there and back.

    In characteristic 0 it is Σ m·n over the absolutely indecomposable modules, where m and
    n count each as a summand of the one and of the other.
    """
    return rank(field, sparse([dense.trace_of_product(field, P, Q) for Q in right] for P in left))


def _at_a_point(module: Module[E], matrices: Sequence[Matrix[E]]) -> list[Matrix[E]]:
    """Return the values at a point that is no pole, and at which they stay independent."""
    field, random = module.field, Random(0)
    for bound in count(1):
        point = [(x, field.integer(random.randint(0, bound))) for x in module.algebra.variables]

        def value(f: E, point: list[tuple[str, E]] = point) -> E:
            return reduce(lambda g, pair: field.substitute(g, *pair), point, f)

        tick()
        with suppress(ZeroDivisionError):
            values = [dense.entrywise(value, P) for P in matrices]
            if dense.has_independent_rows(field, list(map(dense.flattened, values))):
                break
    return values


def _corner(field: Field[E], e: Matrix[E], values: Sequence[Matrix[E]]) -> list[Matrix[E]]:
    """Return a basis of e·E·e, the eigenring of the summand on which the idempotent e projects."""
    spanning = [dense.product(field, dense.product(field, e, P), e) for P in values]
    return [spanning[i] for i in dense.independent(field, list(map(dense.flattened, spanning)))]


def _split(
    module: Module[E], e: Matrix[E], basis: Sequence[Matrix[E]]
) -> tuple[Matrix[E] | None, tuple[E, ...]]:
    """Return an idempotent below e, or else a polynomial whose roots would give one, if any would."""
    field, x = module.field, module.algebra.variables[0]
    semisimple = pairing_rank(field, basis, basis)
    if semisimple == 1:
        return None, ()
    if not isinstance(field, Factoring):
        raise DeclinedError("this backend cannot factor polynomials")
    needed: list[E] = []
    for tries, P in enumerate(_candidates(field, basis)):
        tick()
        powers, minimal = _minimal_polynomial(field, e, P, x)
        factors = [(p, k) for p, k in field.factor(minimal)[1] if field.degree(p, x) > 0]
        p, k = factors[0]
        if len(factors) > 1:
            weights = field.coefficients(p**k, x)
            return _projection(field, dense.combined(field, weights, powers[: len(weights)])), ()
        coefficients = field.coefficients(p, x)
        if len(coefficients) > max(len(needed), 2):
            needed = coefficients
        # With a root of full degree, the eigenring modulo its radical is a field.
        if needed and (len(needed) > semisimple or tries > len(basis) ** 2 + _RANDOM_TRIES):
            break
    return None, tuple(needed)


def _candidates(field: Field[E], basis: Sequence[Matrix[E]]) -> Iterator[Matrix[E]]:
    """Yield elements, first those that are likely to be singular."""
    flat = dense.echelon(field, list(map(dense.flattened, basis)))[0]
    sparsest = [dense.reshaped(row, len(basis[0])) for row in reversed(flat)]
    yield from basis
    yield from sparsest
    yield from (dense.product(field, P, Q) for P, Q in product(sparsest, basis))
    random = Random(0)
    for number in count():
        bound = 1 + number // 30
        weights = [field.integer(random.randint(-bound, bound)) for _ in basis]
        yield dense.combined(field, weights, sparsest if number % 2 else basis)


def _minimal_polynomial(
    field: Field[E], e: Matrix[E], P: Matrix[E], x: str
) -> tuple[list[Matrix[E]], E]:
    """Return e, P, P², … up to their first relation, and that relation as a polynomial in x."""
    powers = [e]

    def rows() -> Iterator[dict[int, E]]:
        while True:
            yield sparse([dense.flattened(powers[-1])])[0]
            powers.append(dense.product(field, powers[-1], P))

    relation = first_relation(field, rows())
    assert relation is not None
    weights = [relation.coefficients.get(k, field.zero) for k in range(relation.row + 1)]
    return powers, field.from_coefficients(weights, x)


def _projection(field: Field[E], G: Matrix[E]) -> Matrix[E]:
    """Return the projection on the rows of G along its left kernel, which is a polynomial in G."""
    image = dense.echelon(field, G)[0]
    change = dense.inverse(field, image + dense.left_kernel(field, G))
    return dense.product(field, [row[: len(image)] for row in change], image)
