"""The job `hyperexponential`: the solutions h·v, with rational v and rational ∂h/h."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, Self

from . import dense
from .algebraic_notation import (
    conjugate,
    constant_data,
    constant_from_data,
    constant_sections,
    spelt,
    square_root,
)
from .connection import Connection, equations
from .constants import are_independent
from .dense import Matrix
from .extensions import Embedding
from .fields import E, Field
from .jobs import Job
from .module import Module
from .partial import PartialSystem, as_partial
from .partial_notation import algebra_data, monomial_text
from .results import Result, Section
from .term_notation import closed_form, product_text


@dataclass(frozen=True, repr=False)
class HyperexponentialTerm(Generic[E]):
    """A class of similar solutions: h·v, for every v in the span of `vectors` over the constants.

    h solves `line`, a system of size 1. If the field has an algebraic constant, each root of
    its minimal polynomial gives another class. `embed` maps the problem's field into this one.
    """

    line: Module[E]
    vectors: Matrix[E]
    embed: Embedding

    @property
    def field(self) -> Field[E]:
        """The coefficients: the problem's, with the algebraic constant that this class needs."""
        return self.line.field

    @property
    def certificates(self) -> dict[str, E]:
        """θh/h for each operator as it was stated, by its generator."""
        return {name: A[0][0] for name, A in self.line.systems.items()}

    @property
    def conjugates(self) -> int:
        """How many classes this one stands for."""
        return self.embed.degree

    def solves(self, system: PartialSystem[Any]) -> bool:
        """Return whether the vectors are independent, and each h·v is a solution."""
        embed, field = self.embed, self.field
        rows = [{monomial: embed(c) for monomial, c in row.items()} for row in system.rows]
        return (
            self.line.is_fully_integrable()
            and are_independent(field, self.line.algebra.variables, self.vectors)
            and not any(
                self.line.evaluated(row, dense.transposed([v]))[0]
                for v in self.vectors
                for row in rows
            )
        )

    def closed_form(self) -> str | None:
        """Return h as a formula, or None if only its certificates describe it."""
        found = self._factors()
        return found and product_text(self.field, *found)

    def formulas(self, name: str = "h") -> tuple[str, ...]:
        """Return the solutions. Without a closed form, the equations of `name` come last."""
        lines: list[str] = []
        for number, term in enumerate(self._written_out()):
            algebra, h = term.line.algebra, name + "c" * number
            found = term._factors()
            rational, factors = found or (
                self.field.one,
                [(monomial_text(algebra, h, algebra.origin), 1)],
            )
            for v in term.vectors:
                texts = [product_text(self.field, rational * c, factors) for c in v]
                lines.append(texts[0] if len(v) == 1 else f"[{', '.join(texts)}]")
            lines += () if found else equations(term.line, [h])
        return spelt(self.field, lines)

    def _factors(self) -> tuple[E, list[tuple[str, int]]] | None:
        return closed_form(self.line.rings, [A[0][0] for A in self.line.matrices])

    def _written_out(self) -> Iterator[HyperexponentialTerm[E]]:
        yield self
        if self.conjugates == 2 and square_root(self.field):
            *matrices, vectors = (
                dense.entrywise(lambda f: conjugate(self.field, f), A)
                for A in (*self.line.matrices, self.vectors)
            )
            yield replace(self, line=Module(self.line.algebra, tuple(matrices)), vectors=vectors)

    def __repr__(self) -> str:
        return "\n".join(self.formulas())


@dataclass(frozen=True, repr=False, eq=False)
class HyperexponentialSolutions(Result, Generic[E]):
    """The hyperexponential solutions of the homogeneous system, in dissimilar classes.

    They are all, unless `undecided` names a limit that stopped the search.
    """

    job = "hyperexponential"
    system: PartialSystem[E]
    terms: tuple[HyperexponentialTerm[Any], ...]
    undecided: tuple[str, ...] = ()

    @property
    def dimension(self) -> int:
        """The dimension of their span, over the algebraic closure of the constants."""
        return sum(term.conjugates * len(term.vectors) for term in self.terms)

    def verify(self) -> bool:
        """Substitute every solution. That none is missing is not checked."""
        return all(term.solves(self.system) for term in self.terms)

    def data(self) -> dict[str, Any]:
        """Return `dimension` and `terms`, and whether they are `complete`."""
        terms = [
            {
                "certificates": {g: term.field.text(r) for g, r in term.certificates.items()},
                **constant_data(term.embed),
                "closed_form": term.closed_form(),
                "vectors": dense.texts(term.field, term.vectors),
            }
            for term in self.terms
        ]
        return {
            **algebra_data(self.system.algebra),
            "unknowns": list(self.system.unknowns),
            "dimension": self.dimension,
            "terms": terms,
            **undecided_data(self.undecided),
        }

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], E]) -> Self:
        """Undo `data`."""
        system, terms = as_partial(problem), []
        for stated in data["terms"]:
            embed, reader = constant_from_data(system.field, stated, read)
            algebra = system.algebra.over(embed.field, embed)
            matrices = [[[reader(stated["certificates"][g])]] for g in algebra.generators]
            line = Module.from_systems(algebra, matrices)
            vectors = dense.from_texts(stated["vectors"], reader)
            terms.append(HyperexponentialTerm(line, vectors, embed))
        return cls(system, tuple(terms), tuple(data.get("undecided", ())))

    def sections(self) -> list[Section]:
        """Return a basis, with conjugates beyond square roots set apart."""
        algebra, names = self.system.algebra, self.system.unknowns
        unknowns = ", ".join(monomial_text(algebra, name, algebra.origin) for name in names)
        unknowns = f"[{unknowns}]" if len(names) > 1 else unknowns
        if not self.terms:
            absent = "none was found" if self.undecided else "the homogeneous system has none"
            summary = f"Hyperexponential solutions other than zero: {absent}."
            return [Section(summary), *undecided_sections(self.undecided)]
        groups: dict[tuple[Section, ...], list[str]] = {}
        for k, term in enumerate(self.terms, 1):
            groups.setdefault(tuple(constant_sections(term.embed)), []).extend(
                term.formulas(f"h{k}")
            )
        span = "that were found span" if self.undecided else "span"
        sections = [
            Section(
                f"The hyperexponential solutions of the homogeneous system {span} "
                f"a space of dimension {self.dimension}."
            )
        ]
        for k, (definition, lines) in enumerate(groups.items()):
            prose = "It goes on with" if k else f"A basis for {unknowns} is"
            prose += ", for each root:" if definition else ":"
            sections += [Section(prose, tuple(lines)), *definition]
        return sections + undecided_sections(self.undecided)


def undecided_data(undecided: Sequence[str]) -> dict[str, Any]:
    """Return the JSON keys that say whether a search ran to its end."""
    return {"complete": not undecided, "undecided": list(undecided)}


def undecided_sections(undecided: Sequence[str]) -> list[Section]:
    """Return what a search left open."""
    return [Section(f"Undecided: {sentence}.") for sentence in undecided]


HYPEREXPONENTIAL: Job[[Connection[Any]], HyperexponentialSolutions[Any]] = Job(
    HyperexponentialSolutions.job
)
