"""Laurent–Ore modules of finite dimension, given by their connection matrices.

The constructions are those of Wu's thesis, sections 2.2 and 4.1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from operator import add, neg, sub
from typing import Any, Generic

from . import dense
from .dense import Matrix, Rows, entrywise, product, transposed
from .errors import DoesNotExistError, InputError
from .fields import E, Field
from .laurent import LaurentAlgebra, Row
from .linear import sparse
from .ring import OreRing
from .system import System


@dataclass(frozen=True, repr=False)
class Module(Generic[E]):
    """The module with a basis y on which the plain operators act by ∂ᵢy = matrices[i]·y.

    An element a·y is the row a. A solution of these equations is a column, and a map out
    of the module. The constructor takes on trust that they are fully integrable.
    """

    algebra: LaurentAlgebra[E]
    matrices: tuple[Matrix[E], ...]

    @staticmethod
    def from_systems(algebra: LaurentAlgebra[E], systems: Sequence[Rows[E]]) -> Module[E]:
        """Return the module with θᵢy = systems[i]·y, for the operators as they were stated."""
        pairs = zip(systems, algebra.scales, strict=True)
        one = algebra.field.one
        return Module(algebra, tuple(_affine(A, one / a, -b / a, one) for A, (a, b) in pairs))

    @staticmethod
    def from_texts(
        algebra: LaurentAlgebra[E], texts: Mapping[str, Any], read: Callable[[str], E]
    ) -> Module[E]:
        """Undo `texts`."""
        systems = [dense.from_texts(texts[name], read) for name in algebra.generators]
        return Module.from_systems(algebra, systems)

    def texts(self) -> dict[str, list[list[str]]]:
        """Return `systems` as it stands in JSON and in problem files."""
        return {name: dense.texts(self.field, A) for name, A in self.systems.items()}

    @property
    def systems(self) -> dict[str, Matrix[E]]:
        """The matrix of each operator as it was stated, by its generator."""
        parts = zip(self.algebra.generators, self.matrices, self.algebra.scales, strict=True)
        return {name: _affine(A, a, b, self.field.one) for name, A, (a, b) in parts}

    @property
    def field(self) -> Field[E]:
        """The coefficients."""
        return self.algebra.field

    @property
    def rings(self) -> tuple[OreRing[E], ...]:
        """The plain operators: a derivation if `sigma_is_identity`, and otherwise θ = σ."""
        return self.algebra.rings

    @property
    def dimension(self) -> int:
        """The size of the matrices."""
        return len(self.matrices[0])

    def __repr__(self) -> str:
        lines = (f"{name}: {dense.matrix_text(self.field, A)}" for name, A in self.systems.items())
        return "\n".join(lines)

    def ordinary(self, i: int) -> System[E]:
        """Return the system of the plain operator number i alone."""
        forms = [
            {(r, 1): self.field.one} | {(j, 0): -c for j, c in row.items()}
            for r, row in enumerate(sparse(self.matrices[i]))
        ]
        return System.from_forms(self.rings[i], forms, [f"y{j + 1}" for j in range(len(forms))])

    def step(self, i: int, rows: Rows[E]) -> Matrix[E]:
        """Return ∂ᵢ of elements: δ(a) + a·A, or σ(a)·A."""
        ring, A = self.rings[i], self.matrices[i]
        if ring.sigma_is_identity:
            return entrywise(add, entrywise(ring.delta, rows), product(self.field, rows, A))
        return product(self.field, entrywise(ring.sigma, rows), A)

    def step_back(self, i: int, rows: Rows[E]) -> Matrix[E]:
        """Return σᵢ⁻¹ of elements."""
        images = product(self.field, rows, self._inverses[i])
        return entrywise(lambda c: self.rings[i].sigma(c, -1), images)

    @cached_property
    def _inverses(self) -> dict[int, Matrix[E]]:
        return {i: dense.inverse(self.field, self.matrices[i]) for i in self.algebra.shifts}

    def evaluated(self, row: Row[E], elements: Rows[E]) -> tuple[E, ...]:
        """Return the element that a row of operators gives, with elements[j] for its y_j."""
        images = [(self.field.zero,) * self.dimension]
        for j, powers in row:
            image: Rows[E] = [elements[j]]
            for i, power in enumerate(powers):
                for _ in range(abs(power)):
                    image = self.step(i, image) if power > 0 else self.step_back(i, image)
            images.append(tuple(image[0]))
        return product(self.field, [[self.field.zero, *row.values()]], images)[0]

    def defects(self) -> Iterator[tuple[int, int, Matrix[E]]]:
        """Yield (i, j, K) with (∂ᵢ∂ⱼ − ∂ⱼ∂ᵢ)y = K·y, for each pair i < j where K is not zero."""
        for i, j in combinations(range(len(self.matrices)), 2):
            first, second = self.step(i, self.matrices[j]), self.step(j, self.matrices[i])
            if first != second:
                yield i, j, entrywise(sub, first, second)

    def is_fully_integrable(self) -> bool:
        """Return whether no defect is left and the matrix of each shift is invertible."""
        return next(self.defects(), None) is None and all(
            dense.has_independent_rows(self.field, self.matrices[i]) for i in self.algebra.shifts
        )

    def is_solution(self, vector: Sequence[E]) -> bool:
        """Return whether a column of coefficients solves the equations."""
        column = transposed([vector])
        return all(
            entrywise(ring.theta, column) == product(self.field, A, column)
            for ring, A in zip(self.rings, self.matrices, strict=True)
        )

    def maps_to(self, other: Module[E], P: Rows[E]) -> bool:
        """Return whether a ↦ a·P is a homomorphism, so that P·z is a solution if z solves `other`."""
        return len(P) == self.dimension and all(
            other.step(i, P) == product(self.field, A, P) for i, A in enumerate(self.matrices)
        )

    def span(self, rows: Rows[E]) -> Matrix[E]:
        """Return the basis, in reduced echelon form, of the submodule that elements generate."""
        rows = self._elements(rows)
        basis: Matrix[E] = ()
        while len(larger := dense.echelon(self.field, [*basis, *rows])[0]) > len(basis):
            basis = larger
            if len(basis) == self.dimension:
                break
            rows = [row for i in range(len(self.matrices)) for row in self.step(i, basis)]
        return basis

    def submodule(self, rows: Rows[E]) -> Module[E]:
        """Return the submodule with this basis: the system that u = rows·y solves.

        With as many rows as the dimension, this is a change of basis.
        """
        rows = self._elements(rows)
        size, count = len(rows), len(self.matrices)
        images = [row for i in range(count) for row in self.step(i, rows)]
        try:
            stacked = dense.coordinates(self.field, rows, images)
        except DoesNotExistError:
            raise DoesNotExistError(self._why_no_basis(rows)) from None
        return Module(self.algebra, tuple(stacked[i * size : (i + 1) * size] for i in range(count)))

    def _why_no_basis(self, rows: Rows[E]) -> str:
        if dense.has_independent_rows(self.field, rows):
            return "the rows span no submodule, as an operator leads out of their span; see `span`"
        return "the rows are linearly dependent, so they are no basis"

    def projection(self, rows: Rows[E]) -> tuple[Module[E], list[int], Matrix[E]]:
        """Return (N, kept, P) for the quotient N by the submodule that elements generate.

        N has the basis z = (y_j for j in kept), and y = P·z where rows·y = 0.
        """
        field, basis = self.field, self.span(rows)
        pivots = {min(row): row for row in sparse(basis)}
        kept = [j for j in range(self.dimension) if j not in pivots]
        P = tuple(
            tuple(-pivots[i].get(j, field.zero) if i in pivots else unit[j] for j in kept)
            for i, unit in enumerate(dense.identity(field, self.dimension))
        )
        matrices = (product(field, [A[j] for j in kept], P) for A in self.matrices)
        return Module(self.algebra, tuple(matrices)), kept, P

    def quotient(self, rows: Rows[E]) -> Module[E]:
        """Return the quotient by the submodule that elements generate."""
        return self.projection(rows)[0]

    def gauge(self, T: Rows[E]) -> Module[E]:
        """Return the system of u, where y = T·u: T⁻¹·(A·T − δT), and σ(T)⁻¹·A·T.

        T may have fewer columns than rows, if they span the solutions of a quotient.
        """
        if len(T) != self.dimension or len({len(row) for row in T}) > 1:
            raise InputError(f"a gauge matrix needs {self.dimension} rows of one length")
        T, matrices = entrywise(self.rings[0].element, T), []
        for ring, A in zip(self.rings, self.matrices, strict=True):
            right = product(self.field, A, T)
            if ring.sigma_is_identity:
                right = entrywise(sub, right, entrywise(ring.delta, T))
            left = transposed(entrywise(ring.sigma, T))
            try:
                matrices.append(transposed(dense.coordinates(self.field, left, transposed(right))))
            except DoesNotExistError:
                raise DoesNotExistError(
                    "the gauge matrix is not invertible, nor do its columns span solutions"
                ) from None
        return Module(self.algebra, tuple(matrices))

    def twist(self, certificates: Sequence[E]) -> Module[E]:
        """Return the system of u, where y = h·u and ∂ᵢh = certificates[i]·h for the plain ∂ᵢ."""
        h = Module(self.algebra, tuple(((self.rings[0].element(r),),) for r in certificates))
        if len(certificates) != len(self.matrices) or not h.is_fully_integrable():
            raise InputError("a twist needs one certificate for each operator, all of one function")
        return self.tensor(h.dual())

    def dual(self) -> Module[E]:
        """Return the dual, whose matrices are −Aᵀ and (A⁻¹)ᵀ: Wu's associated system."""
        matrices = (
            self._inverses[i] if i in self.algebra.shifts else entrywise(neg, A)
            for i, A in enumerate(self.matrices)
        )
        return Module(self.algebra, tuple(map(transposed, matrices)))

    def direct_sum(self, other: Module[E]) -> Module[E]:
        """Return the direct sum, with block-diagonal matrices."""
        left, right = ((self.field.zero,) * part.dimension for part in (self, other))
        matrices = (
            (*(row + right for row in A), *(left + row for row in B))
            for A, B in self._beside(other)
        )
        return Module(self.algebra, tuple(matrices))

    def tensor(self, other: Module[E]) -> Module[E]:
        """Return the tensor product, with the basis y₁⊗z₁, y₁⊗z₂, …"""
        left, right = (dense.identity(self.field, part.dimension) for part in (self, other))
        matrices = (
            dense.kronecker(A, B)
            if i in self.algebra.shifts
            else entrywise(add, dense.kronecker(A, right), dense.kronecker(left, B))
            for i, (A, B) in enumerate(self._beside(other))
        )
        return Module(self.algebra, tuple(matrices))

    def hom(self, other: Module[E]) -> Module[E]:
        """Return Hom(self, other). Its element P, flattened by rows, is the map a ↦ a·P."""
        return self.dual().tensor(other)

    def exterior_power(self, degree: int) -> Module[E]:
        """Return ∧^degree, with the basis in the order of `itertools.combinations`."""
        if degree < 0:
            raise InputError(f"an exterior power needs a degree of 0 or more, not {degree}")
        field, units = self.field, dense.identity(self.field, self.dimension)
        subsets = list(combinations(range(self.dimension), degree))

        def image(i: int, subset: tuple[int, ...]) -> tuple[E, ...]:
            A = self.matrices[i]
            if i in self.algebra.shifts:
                terms = [[A[j] for j in subset]]
            else:
                terms = [[A[j] if j == k else units[j] for j in subset] for k in subset]
            minors = [dense.wedge(field, term) for term in terms]
            return tuple(field.sum(m[s] for m in minors if s in m) for s in subsets)

        count = len(self.matrices)
        return Module(
            self.algebra, tuple(tuple(image(i, s) for s in subsets) for i in range(count))
        )

    def over(self, field: Field[E], convert: Callable[[E], E]) -> Module[E]:
        """Return the same module over a larger field, into which `convert` maps."""
        matrices = tuple(entrywise(convert, A) for A in self.matrices)
        return Module(self.algebra.over(field, convert), matrices)

    def require_same_algebra(self, other: Module[E]) -> None:
        """Raise InputError unless the two have the same operators and field."""
        if other.algebra != self.algebra:
            raise InputError(f"modules over different algebras: {self.algebra} and {other.algebra}")

    def _beside(self, other: Module[E]) -> Iterator[tuple[Matrix[E], Matrix[E]]]:
        self.require_same_algebra(other)
        return zip(self.matrices, other.matrices, strict=True)

    def _elements(self, rows: Rows[E]) -> Matrix[E]:
        if any(len(row) != self.dimension for row in rows):
            raise InputError(f"an element of this module is a row of length {self.dimension}")
        return entrywise(self.rings[0].element, rows)


def _affine(A: Rows[E], a: E, b: E, one: E) -> Matrix[E]:
    """Return a·A + b·I."""
    if a == one and not b:
        return tuple(map(tuple, A))
    return tuple(
        tuple(a * c + b if i == j else a * c for j, c in enumerate(row)) for i, row in enumerate(A)
    )
