"""The job `regular`: the solutions t^λ·(series and logarithms) of a differential system."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any, Generic, NamedTuple, Self

from .fields import E
from .forms import Form, combination
from .indices import Indices
from .jobs import Job
from .linear import rank
from .notation import is_sum, power_text
from .places import Expansion, Place, joined, times
from .results import Section
from .solutions import SolutionSpace
from .standard_form import MULTIPLIER, Equations
from .system import System


class RegularSolution(NamedTuple, Generic[E]):
    """t^(α + exponent)·Σ α^i·log(t)^k·parts[i][k], in the local variable t.

    α is any root of the monic `minimal_polynomial`, given lowest term first, and each root
    gives a solution. For an exponent among the constants, α is 0 and there is one part.
    """

    exponent: E
    minimal_polynomial: tuple[E, ...]
    parts: tuple[tuple[Expansion[E], ...], ...]

    @property
    def is_algebraic(self) -> bool:
        """Whether the exponent lies outside the constants."""
        return len(self.parts) > 1


@dataclass(frozen=True, repr=False, eq=False)
class RegularSolutions(SolutionSpace[E]):
    """All regular solutions at a place. Each series begins at t^0 or later and is cut before t^order."""

    job = "regular"
    place: Place[E]
    order: int
    basis: tuple[RegularSolution[E], ...]
    particular: RegularSolution[E] | None

    @property
    def dimension(self) -> int:
        """The dimension over the algebraic closure of the constants."""
        return sum(len(y.parts) for y in self.basis)

    @cached_property
    def root_name(self) -> str:
        """The name under which α is printed."""
        taken = {*self.system.ring.field.symbols, *self.system.names}
        return next(name for k in count() if (name := f"alpha{k or ''}") not in taken)

    def verify(self) -> bool:
        """Check that the series solve the system as far as they go, and are independent.

        That each goes on for ever, and that there are no others, is not checked.
        """
        if self.system.functions or not self._has_constant_multipliers():
            return False
        equations = Equations.of(self.system, self.right_sides)
        classes: dict[object, list[dict[tuple[int, ...], E]]] = {}
        for y, constants in self._weighted(self.basis, self.particular):
            if not self._solves(equations, y, constants):
                return False
            terms: dict[tuple[int, ...], E] = {
                (i, k, j, n): c
                for i, part in enumerate(y.parts)
                for k, vector in enumerate(part)
                for j, entry in enumerate(vector)
                for n, c in entry.items()
            }
            terms |= {(-1, k): c for k, c in enumerate(constants) if c}
            classes.setdefault((y.exponent, y.minimal_polynomial), []).append(terms)
        return all(rank(self.system.ring.field, rows) == len(rows) for rows in classes.values())

    def _solves(
        self, equations: Equations[E], y: RegularSolution[E], constants: Sequence[E]
    ) -> bool:
        place, ring, field = self.place, equations.ring, equations.ring.field
        shift = Indices(field, ring.variable).index_of(y.exponent)
        if any(constants) and (y.is_algebraic or shift is None):
            return False
        # A form {(i, k): f} is t^(α + exponent)·Σ α^i·log(t)^k·f.
        derivatives = [
            [
                {
                    (i, k): place.element(vector[j])
                    for i, part in enumerate(y.parts)
                    for k, vector in enumerate(part)
                }
            ]
            for j in range(equations.width)
        ]

        def value(j: int, k: int) -> Form[E]:
            if j == MULTIPLIER:
                return {(0, 0): constants[k] / place.t ** (shift or 0)}
            while len(derivatives[j]) <= k:
                derivatives[j].append(self._derivative(y, derivatives[j][-1]))
            return derivatives[j][k]

        return all(
            place.valuation(f) >= self.order + place.loss(form, differential=True)
            for form in equations.forms
            for f in combination(field, ((c, value(*term)) for term, c in form.items())).values()
        )

    def _derivative(self, y: RegularSolution[E], form: Form[E]) -> Form[E]:
        field, x, t = self.system.ring.field, self.system.ring.variable, self.place.t
        slope = field.derivative(t, x) / t
        parts = [(field.one, {term: field.derivative(f, x) for term, f in form.items()})]
        for (i, k), f in form.items():
            raised = {(i + 1, k): field.one}
            if i + 1 == len(y.parts):
                raised = {(h, k): -c for h, c in enumerate(y.minimal_polynomial[:-1])}
            lowered = {(i, k): y.exponent} | ({(i, k - 1): field.integer(k)} if k else {})
            parts += [(f * slope, raised), (f * slope, lowered)]
        return combination(field, parts)

    def _texts(self, y: RegularSolution[E], show: Callable[[E], str]) -> dict[str, Any]:
        """Return one solution as it stands in JSON."""
        alpha, parts = self.root_name, []
        for part in y.parts:
            parts.append([[self.place.series_text(entry, show) for entry in v] for v in part])
        if not y.is_algebraic:
            return {"exponent": show(y.exponent), "series": parts[0]}

        def in_alpha(texts: Sequence[str]) -> str:
            return joined(times(s, power_text(alpha, i)) for i, s in enumerate(texts) if s != "0")

        coefficients = list(map(show, y.minimal_polynomial))
        return {
            "exponent": in_alpha([show(y.exponent), "1"]),
            "series": [
                list(map(in_alpha, zip(*vs, strict=True))) for vs in zip(*parts, strict=True)
            ],
            "minimal_polynomial": in_alpha(coefficients),
            "rational_parts": {
                "exponent": show(y.exponent),
                "minimal_polynomial": coefficients,
                "series": parts,
            },
        }

    def data(self) -> dict[str, Any]:
        """Return each solution as an exponent, and the series beside each power of the logarithm."""
        text, own = self.system.ring.field.text, self.particular
        return self._shared_data() | {
            "point": self.place.text,
            "order": self.order,
            "root": self.root_name,
            "basis": [self._texts(y, text) for y in self.basis],
            "particular": None if own is None else self._texts(own, text),
        }

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        place = Place.from_text(problem.ring, data["point"], read)

        def solution(keys: Mapping[str, Any]) -> RegularSolution[E]:
            plain = {**keys, "minimal_polynomial": ["0", "1"], "series": [keys["series"]]}
            keys = keys.get("rational_parts", plain)
            parts = tuple(
                tuple(tuple(place.coefficients(read(text)) for text in v) for v in part)
                for part in keys["series"]
            )
            polynomial = tuple(map(read, keys["minimal_polynomial"]))
            return RegularSolution(read(keys["exponent"]), polynomial, parts)

        own = data["particular"]
        return cls(
            place=place,
            order=data["order"],
            basis=tuple(map(solution, data["basis"])),
            particular=None if own is None else solution(own),
            **cls._shared_parts(problem, data, read),
        )

    def sections(self) -> list[Section]:
        """Return each solution as a vector of formulas, and the roots that they use."""
        pretty, t = self.system.ring.field.pretty, self.place.t_text
        logarithm = f"log{t}" if t[0] == "(" else f"log({t})"

        def formulas(y: RegularSolution[E]) -> list[str]:
            keys, entries = self._texts(y, pretty), []
            exponent = keys["exponent"]
            power = power_text(t, int(exponent)) if exponent.isdigit() else f"{t}^({exponent})"
            for series in zip(*keys["series"], strict=True):
                pieces = [(s, power_text(logarithm, k)) for k, s in enumerate(series) if s != "0"]
                text = joined(times(s, factor) if factor else f"+{s}" for s, factor in pieces)
                entries.append(_product(power, text.removeprefix("+")))
            return entries

        own = None if self.particular is None else formulas(self.particular)
        sections = self._described(
            "regular solution", list(map(formulas, self.basis)), own, self.place.text
        )
        for number, y in enumerate(self.basis, 1):
            if y.is_algebraic:
                prose = f"Solution {number} stands for {len(y.parts)}, one for each root of:"
                sections.append(
                    Section(prose, (f"{self._texts(y, pretty)['minimal_polynomial']} = 0",))
                )
        if self.basis or (own is not None and any(self.system.rhs)):
            sections.append(Section(f"Each series is cut before {power_text(t, self.order)}."))
        return sections


def _product(power: str, series: str) -> str:
    if not power or series == "0":
        return series
    if series == "1":
        return power
    return f"{power}*({series})" if is_sum(series) or series[0] == "-" else f"{power}*{series}"


REGULAR: Job[[System[Any], Place[Any], int, Sequence[Sequence[Any]]], RegularSolutions[Any]] = Job(
    RegularSolutions.job
)
