"""The job `terms`: values of the sequences that a recurrence system and initial values fix."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Self

from .descriptions import ring_data
from .fields import E
from .forms import CONSTANT, Term
from .indices import Indices
from .jobs import Job
from .results import Result, Section
from .standard_form import Equations, recurrence_indices
from .system import System


def value_text(indices: Indices[E], name: str, index: int) -> str:
    """Return one value of a sequence: f(3), or f(q^3) if the variable stands for q^n."""
    return f"{name}({indices.field.text(indices.point(index))})"


@dataclass(frozen=True, repr=False, eq=False)
class SequenceTerms(Result, Generic[E]):
    """values[name][i] is that unknown at the index start + i.

    The equations hold from `start` on. `initial` maps (column, index) to the given values.
    """

    job = "terms"
    system: System[E]
    start: int
    initial: Mapping[Term, E]
    values: Mapping[str, tuple[E, ...]]

    def verify(self) -> bool:
        """Check the initial values, and each equation wherever it meets only these terms."""
        system, field = self.system, self.system.ring.field
        known = {CONSTANT: field.one} | {
            (j, n): c
            for j, name in enumerate(system.unknowns)
            for n, c in enumerate(self.values[name], self.start)
        }
        indices, count = recurrence_indices(system.ring), len(self.values[system.unknowns[0]])
        instances = (
            indices.instance(form, n)
            for form in Equations.of(system).forms
            for n in range(self.start, self.start + count)
        )
        return all(known.get(term, c) == c for term, c in self.initial.items()) and not any(
            field.dot((c, known[term]) for term, c in form.items())
            for form in instances
            if form.keys() <= known.keys()
        )

    def data(self) -> dict[str, Any]:
        """Return `terms`, a list for each unknown, with `start` and `initial`."""
        names, text = self.system.unknowns, self.system.ring.field.text
        return {
            **ring_data(self.system.ring),
            "unknowns": list(names),
            "start": self.start,
            "initial": [
                {"unknown": names[j], "index": n, "value": text(c)}
                for (j, n), c in self.initial.items()
            ],
            "terms": [list(map(text, self.values[name])) for name in names],
        }

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        initial = {
            (problem.column_of(keys["unknown"]), keys["index"]): read(keys["value"])
            for keys in data["initial"]
        }
        rows = zip(problem.unknowns, data["terms"], strict=True)
        return cls(problem, data["start"], initial, {y: tuple(map(read, row)) for y, row in rows})

    def sections(self) -> list[Section]:
        """Return an equation for each term."""
        indices, pretty = recurrence_indices(self.system.ring), self.system.ring.field.pretty
        return [
            Section(
                "",
                tuple(
                    f"{value_text(indices, name, n)} = {pretty(c)}"
                    for n, c in enumerate(values, self.start)
                ),
            )
            for name, values in self.values.items()
        ]


TERMS: Job[[System[Any], int, int, Mapping[Term, Any]], SequenceTerms[Any]] = Job(SequenceTerms.job)
