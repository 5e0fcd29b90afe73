"""The job `uncouple`: an equivalent system in which each equation brings in one unknown."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Generic, Self

from .descriptions import conditions_data, conditions_from_data, forcing_data, remarks, ring_data
from .fields import E
from .forms import CONSTANT, Form, difference, scaled
from .jobs import Job
from .matrix import OreMatrix
from .notation import equation_text
from .quotient import Quotient
from .results import Lazy, Result, Section
from .system import System
from .transformation import Transformation


@dataclass(frozen=True, repr=False, eq=False)
class Uncoupling(Result, Generic[E]):
    """The triangular system `uncoupled`, whose solutions match those of `system` one to one.

    `redundant` counts the equations that followed from the others. `conditions` are
    forms in the given functions that the system forces to be zero.
    """

    job = "uncouple"
    system: System[E]
    uncoupled: System[E]
    from_original: Transformation[E]
    _to_original: Lazy[Transformation[E]]
    redundant: int = 0
    conditions: tuple[Form[E], ...] = ()

    @staticmethod
    def from_forms(
        quotient: Quotient[E],
        unknowns: Sequence[str],
        equations: Sequence[Form[E]],
        from_original: Sequence[Form[E]],
        to_original: Callable[[], Sequence[Form[E]]],
    ) -> Uncoupling[E]:
        """Assemble a result. `to_original` is called only when someone asks for that map.

        The forms of `equations` and `to_original` have the new unknowns and then the
        given functions as their columns; those of `from_original` have the old ones.
        """
        system = quotient.system
        uncoupled = System.from_forms(system.ring, equations, unknowns, system.functions)
        return Uncoupling(
            system,
            uncoupled,
            Transformation(uncoupled.unknowns, system, tuple(from_original)),
            Lazy(lambda: Transformation(system.unknowns, uncoupled, tuple(to_original()))),
            quotient.redundant,
            tuple(quotient.conditions),
        )

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names of the new unknowns."""
        return self.uncoupled.unknowns

    @property
    def equations(self) -> OreMatrix[E]:
        """The triangular matrix of the new system."""
        return self.uncoupled.matrix

    @property
    def rhs(self) -> tuple[E, ...]:
        """The rational right sides of the new system."""
        return self.uncoupled.rhs

    @property
    def to_original(self) -> Transformation[E]:
        """The original unknowns in terms of the new ones, computed on demand."""
        return self._to_original()

    @property
    def places(self) -> tuple[int, ...]:
        """For each equation, the position of the unknown that it brings in."""
        return tuple(
            max((j for j, entry in enumerate(row) if entry), default=-1)
            for row in self.equations.rows
        )

    @property
    def orders(self) -> tuple[int, ...]:
        """For each equation, its order in the unknown that it brings in."""
        return tuple(self.equations[place].order() for place in enumerate(self.places))

    @property
    def free(self) -> tuple[str, ...]:
        """The new unknowns that no equation brings in: they may be any function."""
        places = set(self.places)
        return tuple(name for j, name in enumerate(self.unknowns) if j not in places)

    def companion(self) -> System[E]:
        """Return the uncoupled equations as a first-order system with a companion block for each.

        Its unknowns z, z_1, z_2, … are z, θz, θ²z, … for each new unknown z.
        """
        new, one = self.uncoupled, self.system.ring.field.one
        sizes = {j: max(order, 1) for j, order in zip(self.places, self.orders, strict=True)}
        terms = [(j, k) for j in range(len(new.names)) for k in range(sizes.get(j, 1))]
        column = {term: i for i, term in enumerate(terms)} | {CONSTANT: CONSTANT[0]}

        def lowered(j: int, k: int) -> tuple[int, int]:
            power = min(k, sizes.get(j, 1) - 1)
            return column[j, power], k - power

        rows: list[Form[E]] = []
        for j, order, form in zip(self.places, self.orders, new.forms, strict=True):
            rows += ({(column[j, k], 1): one, lowered(j, k + 1): -one} for k in range(order - 1))
            rows.append(scaled(one / form[j, order], {lowered(*t): c for t, c in form.items()}))
        joint, taken = "_", {*new.names, *new.ring.field.symbols}
        while any(f"{new.names[j]}{joint}{k}" in taken for j, k in terms if k):
            joint += "_"
        names = [f"{new.names[j]}{joint}{k}" if k else new.names[j] for j, k in terms]
        unknowns = names[: len(names) - len(new.functions)]
        return System.from_forms(new.ring, rows, unknowns, new.functions)

    def verify(self) -> bool:
        """Check the shape, and that the two maps are inverse bijections of the solutions."""
        if any(a >= b for a, b in pairwise((-1, *self.places))):
            return False
        old, new = self.system, self.uncoupled
        shift = len(new.unknowns) - len(old.unknowns)
        conditions = [
            {
                term if term == CONSTANT else (term[0] + shift, term[1]): c
                for term, c in form.items()
            }
            for form in self.conditions
        ]
        bound = System.from_forms(new.ring, [*new.forms, *conditions], new.unknowns, new.functions)
        forth, back = self.from_original.forms, self.to_original.forms
        return _maps_into(old, bound, forth, back) and _maps_into(bound, old, back, forth)

    def data(self) -> dict[str, Any]:
        """Return the new system and both transformations."""
        system = self.system
        return {
            **ring_data(system.ring),
            "original_unknowns": list(system.unknowns),
            "unknowns": list(self.unknowns),
            "free": list(self.free),
            "redundant": self.redundant,
            "equations": self.equations.texts(),
            "rhs": [system.ring.field.text(value) for value in self.rhs],
            **forcing_data(system, self.uncoupled.forcing.texts()),
            "to_original": self.to_original.data(),
            "from_original": self.from_original.data(),
            **conditions_data(system, self.conditions),
        }

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        ring, unknowns, functions = problem.ring, tuple(data["unknowns"]), problem.functions
        matrix = OreMatrix.from_texts(ring, data["equations"], read, len(unknowns))
        given = data.get("forcing", [[]] * matrix.height)
        forcing = OreMatrix.from_texts(ring, given, read, len(functions))
        new = System(matrix, tuple(map(read, data["rhs"])), unknowns, forcing, functions)
        back = Transformation.from_data(problem.unknowns, new, data["to_original"], read)
        return cls(
            problem,
            new,
            Transformation.from_data(unknowns, problem, data["from_original"], read),
            Lazy(lambda: back),
            data.get("redundant", 0),
            conditions_from_data(problem, data, read),
        )

    def sections(self) -> list[Section]:
        """Return the equations, the two changes of unknowns, and what was left over."""
        new = self.uncoupled
        rows = zip(new.forms, self.places, strict=True)
        equations = tuple(equation_text(new.ring, form, new.names, [j]) for form, j in rows)
        parts = [
            Section("Uncoupled equations, to be solved in turn:", equations),
            Section("The new unknowns are:", self.from_original.formulas()),
            Section("The original unknowns follow from:", self.to_original.formulas()),
        ]
        sections = [part for part in parts if part.formulas]
        if self.free:
            sections.append(Section(f"Free to be any function: {', '.join(self.free)}."))
        if self.redundant:
            subject = "equation follows" if self.redundant == 1 else "equations follow"
            sections.append(Section(f"{self.redundant} {subject} from the others."))
        lines = (line for part in parts for line in part.formulas)
        return sections + remarks(self.system, self.conditions, lines)


def _maps_into(
    source: System[E], target: System[E], there: Sequence[Form[E]], back: Sequence[Form[E]]
) -> bool:
    """Return whether `there` sends solutions of source to ones of target, and `back` undoes it."""
    if (len(there), len(back)) != (len(target.unknowns), len(source.unknowns)):
        return False
    quotient, field = Quotient(source), source.ring.field
    substitute = quotient.substitution([quotient.reduce(form) for form in there])
    return all(quotient.implies(substitute(form)) for form in target.forms) and all(
        quotient.implies(difference(field, substitute(form), quotient.unknown(j)))
        for j, form in enumerate(back)
    )


UNCOUPLE: Job[[System[Any]], Uncoupling[Any]] = Job(Uncoupling.job)
