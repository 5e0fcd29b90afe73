"""Rational solutions in one operator, through scalar equations for a few of the unknowns.

A gauge transformation of high degree makes EG-eliminations swell, while the modular solver
finds these equations at a cost that follows their own size.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...core import dense
from ...core.control import tick
from ...core.dense import Matrix, Vector
from ...core.fields import E, Field, Solving
from ...core.laurent import LaurentAlgebra
from ...core.linear import Method, first_relation, sparse
from ...core.module import Module
from ...core.ring import OreRing
from ...core.sampled_span import SampledSpan
from ...core.structure import components
from ...core.system import System
from ..solutions.rational import rational_solutions


def in_one_operator(ring: OreRing[E], A: Matrix[E]) -> Matrix[E]:
    """Return a basis of the rational solutions of θy = A·y, for a plain operator.

    Groups of unknowns that no equation couples are solved apart.
    """
    if ring.sigma_is_identity and ring.delta_x != ring.field.one:
        A = dense.entrywise(lambda c: c / ring.delta_x, A)
    algebra, span, basis = LaurentAlgebra((ring,), ("D",)), range(len(A)), []
    for group in coupled_groups([A]):
        block = tuple(tuple(A[j][k] for k in group) for j in group)
        for vector in _by_chains(Module(algebra, (block,))):
            entries = dict(zip(group, vector, strict=True))
            basis.append(tuple(entries.get(j, ring.field.zero) for j in span))
    return tuple(basis)


def coupled_groups(matrices: Sequence[Matrix[E]]) -> list[list[int]]:
    """Return the finest groups of unknowns between which no matrix has an entry."""
    span = range(len(matrices[0]))
    return components({j: {k for A in matrices for k in span if A[j][k] or A[k][j]} for j in span})


def _by_chains(module: Module[E]) -> Matrix[E]:
    """Return a basis of the rational solutions of a module with one operator.

    The elements y_j, ∂y_j, … are appended to the rows K until one depends on them. That is an
    equation for y_j, whose right side comes from the values K·y of the solutions so far.
    """
    field, ring, n = module.field, module.rings[0], module.dimension
    # The scalar equations have apparent singularities, which need no study.
    poles = dense.denominator(field, module.matrices[0]) if ring.sigma_is_identity else None
    # The degrees in K grow with n, so images pay from half the usual size on.
    entries = dense.flattened(module.matrices[0])
    pays = isinstance(field, Solving) and field.prefers_images(2 * n, [*entries, ring.sigma_x])
    method: Method = "modular" if pays and not field.characteristic else "auto"
    K: list[Vector[E]] = []
    values: Matrix[E] = ()
    untried = dict(enumerate(dense.identity(field, n)))
    while len(K) < n:
        tick("uncoupling", len(K), n)
        start, covered = len(K), _pivots(field, K)
        K.append(untried.pop(min(untried, key=lambda j: j in covered)))
        relation = first_relation(field, continued(module, 0, K), method)
        assert relation is not None
        weights = [relation.coefficients.get(k, field.zero) for k in range(len(K))]
        K.pop()
        if len(K) == start:
            continue
        form = {(0, k): c for k, c in enumerate(weights[start:]) if c}
        sides = [[-field.dot(zip(weights, v, strict=False))] for v in values]
        found = rational_solutions(System.from_forms(ring, [form], ["y"]), sides, poles=poles)
        earlier = dense.product(field, found.multipliers, values)
        chains = [list(z) for z in found.basis]
        for chain in chains:
            while len(chain) < len(K) - start:
                chain.append(ring.theta(chain[-1]))
        padding = () if values else (field.zero,) * start
        values = tuple((*v, *padding, *chain) for v, chain in zip(earlier, chains, strict=True))
    return dense.coordinates(field, dense.transposed(K), values, method) if values else ()


def continued(module: Module[E], i: int, rows: list[Vector[E]]) -> Iterator[dict[int, E]]:
    """Yield the rows, and then ∂ of the last again and again, appending each."""
    yield from sparse(rows)
    while True:
        rows += module.step(i, rows[-1:])
        yield from sparse(rows[-1:])


def _pivots(field: Field[E], rows: Sequence[Vector[E]]) -> list[int]:
    """Return columns such that a unit row in any other is independent of the rows, if that is cheap."""
    return SampledSpan.holding(field, sparse(rows)).pivots if SampledSpan.works_over(field) else []
