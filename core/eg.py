"""The job `eg`: an equivalent recurrence system with a regular leading or trailing matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Self

from .block_determinant import block_determinants
from .descriptions import forcing_data, ring_data
from .eg_request import Request
from .errors import InconsistentError
from .fields import E
from .forms import CONSTANT, Form, scaled
from .jobs import Job
from .linear import rank
from .places import Place
from .recurrences import Elimination, Row, Step
from .results import Result, Section
from .series import expansion_basis
from .standard_form import plain_ring
from .system import System


@dataclass(frozen=True, repr=False, eq=False)
class EliminatedSystem(Result, Generic[E]):
    """Recurrences and constraints that have exactly the solutions of `recurrence`.

    The coefficients of D^`shift` in `eliminated` are its leading or trailing matrix, whose
    rows are independent. A constraint is a form that is zero, and its term (j, i) is
    sequence j at the index i. `conditions` are recurrences in the given functions alone.
    `steps` are the row operations that were made.
    """

    job = "eg"
    request: Request[E]
    eliminated: System[E]
    shift: int
    constraints: tuple[Form[E], ...]
    conditions: tuple[Form[E], ...]
    steps: tuple[Step[E], ...]

    @classmethod
    def of(cls, request: Request[E], done: Elimination[E]) -> Self:
        """Shift the rows of a finished elimination into line, and give them a common start."""
        start = request.recurrence.start
        if any(form.keys() == {CONSTANT} for form, _ in done.conditions):
            raise InconsistentError("the system is inconsistent: its equations cancel to 0 = 1")

        def lift(rows: Sequence[Row[E]]) -> int:
            return max([0, *(-k for row in rows for _, k in row.form)])

        def aligned(row: Row[E], k: int) -> Form[E]:
            form = done.indices.shifted(row.form, k)
            if start is not None and row.start is not None:
                done.constrain(form, range(row.start - k, start))
                for n in range(start, row.start - k):
                    form = scaled(done.indices.x - done.indices.point(n), form)
            return form

        rows = [done.rows[i] for i in sorted(done.rows)]
        shift = lift(rows)
        forms = [aligned(row, shift) for row in rows]
        conditions = tuple(aligned(row, lift([row])) for row in done.conditions)
        if any(form.keys() == {CONSTANT} for form in done.constraints):
            raise InconsistentError("the system is inconsistent: at one index it says 0 = 1")
        system = _as_system(request, forms)
        return cls(request, system, shift, tuple(done.constraints), conditions, tuple(done.steps))

    @property
    def system(self) -> System[E]:
        """The problem."""
        return self.request.system

    @cached_property
    def recurrence(self) -> System[E]:
        """The recurrence system before the eliminations."""
        return _as_system(self.request, self.request.recurrence.forms)

    @property
    def rank(self) -> int:
        """The number of independent equations."""
        return self.eliminated.matrix.height

    def _extreme_matrix(self) -> list[dict[int, E]]:
        rows = self.eliminated.matrix.rows
        return [
            {j: c for j, a in enumerate(row) if (c := a.coefficient(self.shift))} for row in rows
        ]

    @cached_property
    def indicial(self) -> E | None:
        """The determinant of the regular matrix, in terms of the index of the values beside it.

        A solution without right side can begin (on the trailing side: end) only at a root, or
        before the rows start. It is None for fewer equations than unknowns.
        """
        field, indices = self.system.ring.field, self.request.recurrence.indices
        if self.rank < len(self.system.unknowns):
            return None
        rows = [
            dict(zip(row, field.over_common_denominator(row.values())[0], strict=True))
            for row in self._extreme_matrix()
        ]
        product = field.one
        for factor in block_determinants(field, rows):
            product = product * factor
        product, start = indices.shift(product, -self.shift), self.request.recurrence.start
        if self.request.point is not None and start is not None:
            # No row gives the first coefficients in the binomial basis.
            for n in range(start + self.shift):
                product = product * (indices.x - indices.point(n))
        coefficients = field.coefficients(field.split(product)[0], indices.variable)
        return field.from_coefficients(field.primitive(coefficients)[0], indices.variable)

    def verify(self) -> bool:
        """Check the rank, and that the steps, each of which keeps the solutions, lead here."""
        field, replay = self.system.ring.field, self.request.elimination()
        for row, weights in self.steps:
            polynomial = all(field.split(w)[1] == field.one for w in weights.values())
            if not (polynomial and weights.get(row) and weights.keys() <= replay.rows.keys()):
                return False
            replay.replace(row, weights)
        again = self.of(self.request, replay)
        return rank(field, self._extreme_matrix()) == self.rank and all(
            getattr(again, part) == getattr(self, part)
            for part in ("eliminated", "shift", "constraints", "conditions")
        )

    def data(self) -> dict[str, Any]:
        """Return `matrix`, `rhs` and `constraints`, with the steps and the indicial polynomial."""
        request, new, text = self.request, self.eliminated, self._text
        data = {
            **ring_data(self.system.ring),
            "recurrence_ring": ring_data(new.ring)["ring"],
            "side": request.side,
            "start": request.recurrence.start,
            "unknowns": list(new.unknowns),
            "unknown_shifts": list(request.shifts),
            "rank": self.rank,
            "shift": self.shift,
            **_system_data(new),
            "constraints": [self._constraint_data(form) for form in self.constraints],
            "conditions": _system_data(_as_system(request, self.conditions)),
            "indicial": None if self.indicial is None else text(self.indicial),
            "steps": [
                {"row": row, "weights": [[i, text(w)] for i, w in weights.items()]}
                for row, weights in self.steps
            ],
        }
        if request.point is not None:
            values = request.recurrence.values
            data["induced"] = {
                "point": text(request.point),
                "expansion": expansion_basis(Place(self.system.ring, request.point)),
                **_system_data(self.recurrence),
                "values": {
                    b: [[n, text(c)] for n, c in sorted(v.items())] for b, v in values.items()
                },
            }
        return data

    def _text(self, f: E) -> str:
        return self.system.ring.field.text(f)

    def _constraint_data(self, form: Form[E]) -> dict[str, Any]:
        names, zero = self.eliminated.names, self.system.ring.field.zero
        terms = [
            {"unknown": names[j], "index": n, "coefficient": self._text(c)}
            for (j, n), c in form.items()
            if j >= 0
        ]
        return {"terms": terms, "rhs": self._text(-form.get(CONSTANT, zero))}

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        point = read(data["induced"]["point"]) if "induced" in data else None
        start = data["start"] if point is None else None
        request = Request(problem, data["side"], start, point, any(data["unknown_shifts"]))
        names = [*problem.unknowns, *request.recurrence.functions]

        def constraint(keys: Mapping[str, Any]) -> Form[E]:
            terms = {
                (names.index(t["unknown"]), t["index"]): read(t["coefficient"])
                for t in keys["terms"]
            }
            return terms | ({CONSTANT: -value} if (value := read(keys["rhs"])) else {})

        return cls(
            request,
            _as_system(request, _forms(data, read)),
            data["shift"],
            tuple(map(constraint, data["constraints"])),
            tuple(_forms(data["conditions"], read)),
            tuple(Step(s["row"], {i: read(w) for i, w in s["weights"]}) for s in data["steps"]),
        )

    def sections(self) -> list[Section]:
        """Return the recurrences, the constraints, and what became of the other equations."""
        from .eg_text import described

        return described(self)


def _as_system(request: Request[E], forms: Sequence[Form[E]]) -> System[E]:
    indices = request.recurrence.indices
    ring = plain_ring(indices.field, indices.variable, indices.moved(1))
    return System.from_forms(ring, forms, request.system.unknowns, request.recurrence.functions)


def _system_data(system: System[E]) -> dict[str, Any]:
    return {
        "matrix": system.matrix.texts(),
        "rhs": list(map(system.ring.field.text, system.rhs)),
        **forcing_data(system, system.forcing.texts()),
    }


def _forms(data: Mapping[str, Any], read: Callable[[str], E]) -> list[Form[E]]:
    """Undo `_system_data`."""
    forms = []
    for i, (row, rhs) in enumerate(zip(data["matrix"], data["rhs"], strict=True)):
        given = data["forcing"][i] if "forcing" in data else []
        form = {(j, k): read(c) for j, a in enumerate(row) for k, c in enumerate(a)}
        form |= {(j, k): -read(c) for j, a in enumerate(given, len(row)) for k, c in enumerate(a)}
        forms.append({term: c for term, c in (form | {CONSTANT: -read(rhs)}).items() if c})
    return forms


EG: Job[[Request[Any]], EliminatedSystem[Any]] = Job(EliminatedSystem.job)
