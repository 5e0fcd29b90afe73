"""The job `factor`: a block-triangular form with irreducible blocks."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Generic, Self

from . import dense
from .algebraic_notation import constant_data, constant_from_data, constant_sections, spelt
from .connection import Connection, equations
from .dense import Matrix
from .extensions import Embedding
from .fields import E
from .hyperexponential import undecided_data, undecided_sections
from .jobs import Job
from .linear import first_relation, sparse
from .module import Module
from .notation import generator_note
from .partial_notation import algebra_data, monomial_text, row_text
from .polynomial import OrePolynomial
from .results import Result, Section


def diagonal_block(module: Module[E], numbers: Sequence[int]) -> Module[E]:
    """Return the module on some rows and columns of a block-triangular one."""
    matrices = (tuple(tuple(A[i][j] for j in numbers) for i in numbers) for A in module.matrices)
    return Module(module.algebra, tuple(matrices))


@dataclass(frozen=True, repr=False, eq=False)
class Factorization(Result, Generic[E]):
    """The system `triangular` in u = basis·z, where z are the unknowns of the `connection`.

    It is block lower triangular, with `blocks` of these sizes, and may be over a larger field,
    into which `embed` maps.
    Each block is irreducible over the algebraic closure of the constants, unless `undecided`
    names it.
    """

    job = "factor"
    connection: Connection[E]
    triangular: Module[Any]
    basis: Matrix[Any]
    blocks: tuple[int, ...]
    embed: Embedding
    undecided: tuple[str, ...] = ()

    @property
    def dimensions(self) -> list[int]:
        """The sorted sizes of the blocks."""
        return sorted(self.blocks)

    @property
    def irreducible(self) -> bool | None:
        """Whether the module is irreducible; None if that is undecided. The zero module is not."""
        return None if len(self.blocks) == 1 and self.undecided else len(self.blocks) == 1

    @property
    def composition_factors(self) -> tuple[Module[Any], ...]:
        """The diagonal blocks."""
        return tuple(diagonal_block(self.triangular, numbers) for numbers in self._ranges)

    @cached_property
    def transform(self) -> Matrix[Any]:
        """The matrix T with y = T·u, for the unknowns y of the problem."""
        field = self.triangular.field
        rows = dense.entrywise(self.embed, self.connection.to_original)
        return dense.coordinates(field, self.basis, rows)

    @cached_property
    def operator(self) -> OrePolynomial[Any] | None:
        """The operator of a problem with one ordinary equation in one unknown, or else None."""
        system, embed = self.connection.system, self.embed
        if (len(system.algebra.rings), len(system.unknowns), len(system.rows)) != (1, 1, 1):
            return None
        algebra, row = self.triangular.algebra, system.algebra.shifted_up(system.rows[0])
        plain = algebra.rings[0]
        terms = (plain.term(embed(c), powers[0]) for (_, powers), c in row.items())
        return sum(terms, plain.zero).converted(algebra.stated[0])

    @cached_property
    def operator_factors(self) -> tuple[OrePolynomial[Any], ...]:
        """Monic operators whose product is the monic `operator`; none if there is no operator.

        There is one for each block. A shift that divides on the right is a factor too.
        """
        if self.operator is None:
            return ()
        algebra = self.triangular.algebra
        plain, stated = algebra.rings[0], algebra.stated[0]
        whole = self.operator.converted(plain)
        shifts = next(k for k, c in enumerate(whole.coefficients) if c) if algebra.shifts else 0
        # What annihilates σ^shifts(y) in a quotient of the module is a right factor.
        element = self.triangular.evaluated({(0, (shifts,)): plain.field.one}, self.transform)
        right = plain.generator.converted(stated).monic()
        factors, last = [right] * shifts, right**shifts
        for numbers in reversed(self._ranges):
            right = self._annihilator(element, numbers.start) * plain.generator**shifts
            right = right.converted(stated).monic()
            factors.insert(0, right.quo_rem(last)[0])
            last = right
        return tuple(factors)

    def _annihilator(self, element: Sequence[Any], start: int) -> OrePolynomial[Any]:
        """Return the least operator of a generator of the quotient by the unknowns before `start`."""
        quotient = diagonal_block(self.triangular, range(start, self.triangular.dimension))
        field, powers = quotient.field, [tuple(element[start:])]
        for _ in range(quotient.dimension):
            powers += quotient.step(0, powers[-1:])
        relation = first_relation(field, sparse(powers))
        assert relation is not None
        weights = (relation.coefficients.get(k, field.zero) for k in range(relation.row + 1))
        return quotient.rings[0].polynomial(weights)

    @property
    def _ranges(self) -> list[range]:
        return [range(a, b) for a, b in pairwise(accumulate(self.blocks, initial=0))]

    def verify(self) -> bool:
        """Check the change of basis and the shape. That the blocks are irreducible is not checked."""
        field, form = self.triangular.field, self.triangular
        module = self.connection.module.over(field, self.embed)
        return (
            self.connection.verify()
            and sum(self.blocks) == len(self.basis) == form.dimension == module.dimension
            and dense.has_independent_rows(field, self.basis)
            and all(
                module.step(i, self.basis) == dense.product(field, A, self.basis)
                and not any(any(A[r][numbers.stop :]) for numbers in self._ranges for r in numbers)
                for i, A in enumerate(form.matrices)
            )
        )

    def data(self) -> dict[str, Any]:
        """Return `irreducible`, `dimensions`, `transform` and `systems`, and what explains them."""
        field, factors = self.triangular.field, self.operator_factors
        return {
            **algebra_data(self.connection.system.algebra),
            **constant_data(self.embed),
            "irreducible": self.irreducible,
            "dimensions": self.dimensions,
            "blocks": list(self.blocks),
            "transform": dense.texts(field, self.transform),
            "systems": {g: dense.texts(field, A) for g, A in self.triangular.systems.items()},
            **({"factors": [factor.texts() for factor in factors]} if factors else {}),
            "basis": dense.texts(field, self.basis),
            "connection": self.connection.connection_data(),
            **undecided_data(self.undecided),
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`."""
        connection = Connection.from_data(problem, data["connection"], read)
        embed, reader = constant_from_data(connection.system.field, data, read)
        algebra = connection.system.algebra.over(embed.field, embed)
        matrices = [dense.from_texts(data["systems"][g], reader) for g in algebra.generators]
        return cls(
            connection,
            Module.from_systems(algebra, matrices),
            dense.from_texts(data["basis"], reader),
            tuple(data["blocks"]),
            embed,
            tuple(data.get("undecided", ())),
        )

    def sections(self) -> list[Section]:
        """Return the verdict, and the factors of an operator or else the triangular system."""
        field, size = self.triangular.field, self.triangular.dimension
        doubts = undecided_sections(self.undecided)
        remarks = constant_sections(self.embed) + doubts
        if not size and not self.operator_factors:
            return [Section("Only zero solves the homogeneous system, so it has no factors.")]
        if len(self.operator_factors) > 1 and self.operator is not None:
            kind = "factors" if doubts else "irreducible factors"
            lead = self.operator.leading_coefficient()
            texts = [field.pretty(lead)] * (lead != field.one) + [*map(repr, self.operator_factors)]
            prose = f"The operator is the product of these {kind}, from left to right:"
            if lead != field.one:
                prose = prose.replace("these", "a coefficient and these")
            sections = [
                Section(prose, spelt(field, texts)),
                Section(generator_note(self.operator.ring)),
            ]
            return sections + remarks
        if len(self.blocks) <= 1:
            verdict = "No factor was found." if doubts else "The system is irreducible."
            return [Section(f"{verdict} Its dimension is {size}."), *doubts]
        connection, algebra = self.connection, self.triangular.algebra
        u, sizes = connection.fresh_names("u", size), ", ".join(map(str, self.blocks))
        lines, count = equations(self.triangular, u), len(algebra.rings)
        kind = "blocks" if doubts else "irreducible blocks"
        sections = [Section(f"The system is reducible, with {kind} of sizes {sizes}.")]
        for k, numbers in enumerate(self._ranges, 1):
            block = (lines[i * size + r] for i in range(count) for r in numbers)
            sections.append(Section(f"Block {k}:", spelt(field, block)))
        old = (
            f"{monomial_text(algebra, y, algebra.origin)} = {row_text(algebra, row, u)}"
            for y, row in zip(
                connection.system.unknowns, connection.combinations(self.transform), strict=True
            )
        )
        return [*sections, Section("The original unknowns:", spelt(field, old)), *remarks]


FACTOR: Job[[Connection[Any]], Factorization[Any]] = Job(Factorization.job)
