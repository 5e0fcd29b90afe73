"""The jobs `series` and `laurent`: all formal solutions at a point, cut at an order."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import factorial
from typing import Any, Self

from .dense import Vector
from .fields import E
from .jobs import Job
from .linear import rank
from .newton_basis import NewtonBasis
from .notation import power_text
from .places import Expansion, Place
from .results import Section
from .solutions import SolutionSpace, list_text
from .standard_form import Equations, plain_ring
from .system import System


def expansion_basis(place: Place[E]) -> str:
    """Name the basis of the series at a place: powers, unless σ moves the point."""
    ring = place.ring
    if place.point is None or ring.sigma(place.t) / place.t == ring.field.derivative(
        ring.sigma_x, ring.variable
    ):
        return "powers"
    return "binomials" if ring.sigma_x == ring.x + ring.field.one else "q-factorials"


@dataclass(frozen=True, repr=False, eq=False)
class Series(SolutionSpace[E]):
    """Formal solutions, each cut before the index `order`.

    coefficients[i][j][n] belongs to solution i, unknown j and element n of `expansion`.
    valuations[i] is the index at which solution i begins. If that is `order` or more, the
    solution still counts, though it is cut to zero. It is None if the unknowns are zero.
    """

    place: Place[E]
    order: int
    coefficients: tuple[Expansion[E], ...]
    particular_coefficients: Expansion[E] | None
    valuations: tuple[int | None, ...]

    @cached_property
    def expansion(self) -> str:
        """The basis of the series: "powers", "binomials" or "q-factorials"."""
        return expansion_basis(self.place)

    @cached_property
    def basis(self) -> tuple[Vector[E], ...]:
        """The cut series of each solution, as rational functions."""
        return tuple(map(self._summed, self.coefficients))

    @cached_property
    def particular(self) -> Vector[E] | None:
        """The cut series of a solution with the right side; None if there is none."""
        y = self.particular_coefficients
        return None if y is None else self._summed(y)

    @cached_property
    def _newton(self) -> NewtonBasis[E]:
        ring = self.system.ring
        assert self.place.point is not None
        return NewtonBasis(plain_ring(ring.field, ring.variable, ring.sigma_x), self.place.point)

    def _summed(self, y: Expansion[E]) -> Vector[E]:
        if self.expansion == "powers":
            return tuple(map(self.place.element, y))
        if self.expansion == "binomials":
            integer = self.system.ring.field.integer
            y = tuple({n: c / integer(factorial(n)) for n, c in entry.items()} for entry in y)
        return tuple(map(self._newton.polynomial, y))

    def verify(self) -> bool:
        """Check that the series solve the system as far as they go, and are independent.

        That each goes on for ever, and that there are no others, is not checked.
        """
        if self.system.functions or not self._has_constant_multipliers():
            return False
        field = self.system.ring.field
        forms = [
            {(j, n): c for j, entry in enumerate(y) for n, c in entry.items()}
            | {(-1, k): c for k, c in enumerate(constants) if c}
            for y, constants in self._weighted(self.coefficients, self.particular_coefficients)
        ]
        if self.kind == "series" and any(n < 0 for form in forms for _, n in form):
            return False
        hidden = sum(
            v is not None and v >= self.order and not form
            for v, form in zip(self.valuations, forms, strict=False)
        )
        equations = Equations.of(self.system, self.right_sides)
        return rank(field, forms) + hidden == len(forms) and all(
            self._is_small(form, residual)
            for y, constants in self._weighted(self.basis, self.particular)
            for form, residual in zip(
                equations.forms, equations.residuals(y, constants), strict=True
            )
        )

    def _is_small(self, form: dict[tuple[int, int], E], residual: E) -> bool:
        """Return whether the terms that were cut off can account for the value of a form."""
        ring, place = self.system.ring, self.place
        if not residual:
            return True
        if self.expansion == "powers":
            return place.valuation(residual) >= self.order + place.loss(
                form, ring.sigma_is_identity
            )
        reach = max((k for j, k in form if j >= 0), default=0)
        nodes = map(self._newton.node, range(self.order - reach))
        return not any(ring.field.substitute(residual, ring.variable, node) for node in nodes)

    def _listed(self, y: Expansion[E], show: Callable[[E], str]) -> list[list[str]]:
        zero = self.system.ring.field.zero
        return [[show(entry.get(n, zero)) for n in range(self.order)] for entry in y]

    def data(self) -> dict[str, Any]:
        """Return `basis` and `particular`; in a factorial basis their coefficients too."""
        text, own = self.system.ring.field.text, self.particular_coefficients

        def texts(y: Expansion[E]) -> list[str]:
            if self.expansion == "powers":
                return [self.place.series_text(entry, text) for entry in y]
            return list(map(text, self._summed(y)))

        data = self._shared_data() | {
            "point": self.place.text,
            "order": self.order,
            "expansion": self.expansion,
            "valuations": list(self.valuations),
            "basis": list(map(texts, self.coefficients)),
            "particular": None if own is None else texts(own),
        }
        if self.expansion != "powers":
            data["coefficients"] = [self._listed(y, text) for y in self.coefficients]
            data["particular_coefficients"] = None if own is None else self._listed(own, text)
        return data

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`."""
        ring, field = problem.ring, problem.ring.field
        place = Place.from_text(ring, data["point"], read)
        name = expansion_basis(place)

        def entry(text: str) -> dict[int, E]:
            if name == "powers" or place.point is None:
                return place.coefficients(read(text))
            basis = NewtonBasis(plain_ring(field, ring.variable, ring.sigma_x), place.point)
            return scaled_for(name, place, dict(enumerate(basis.coefficients(read(text)))))

        own = data["particular"]
        return cls(
            place=place,
            order=data["order"],
            coefficients=tuple(tuple(map(entry, y)) for y in data["basis"]),
            particular_coefficients=None if own is None else tuple(map(entry, own)),
            valuations=tuple(data["valuations"]),
            **cls._shared_parts(problem, data, read),
        )

    def sections(self) -> list[Section]:
        """Return the cut series, and say how to read them."""
        place, pretty = self.place, self.system.ring.field.pretty

        def texts(y: Expansion[E]) -> list[str]:
            if self.expansion == "powers":
                return [place.series_text(entry, pretty) for entry in y]
            return list(map(list_text, self._listed(y, pretty)))

        own, x = self.particular_coefficients, self.system.ring.variable
        name = "Laurent series" if self.kind == "laurent" else "power series"
        if self.expansion == "powers":
            note = f"Each series is cut before {power_text(place.t_text, self.order) or 'its constant term'}."
        else:
            name = "factorial series"
            element = (
                f"binomial({place.t_text}, k)"
                if self.expansion == "binomials"
                else f"the product of {x} - q^i*({place.text}) over 0 <= i < k,"
            )
            note = f"Each list holds the coefficients of {element} for k = 0 to {self.order - 1}."
            if self.kind == "laurent":
                note += " This basis has no negative index, so no series in it has a pole."
        what = f"{name} solution"
        sections = self._described(
            what,
            list(map(texts, self.coefficients)),
            None if own is None else texts(own),
            place.text,
        )
        for number, v in enumerate(self.valuations, 1):
            if v is not None and v >= self.order:
                note += f" Solution {number} is not zero, but begins at order {v}."
        if self.coefficients or (own is not None and any(self.system.rhs)):
            sections.append(Section(note))
        return sections


def scaled_for(expansion: str, place: Place[E], coefficients: Mapping[int, E]) -> dict[int, E]:
    """Return the nonzero coefficients in the named basis, from those in the `NewtonBasis`."""
    integer = place.ring.field.integer
    if expansion == "binomials":
        return {n: c * integer(factorial(n)) for n, c in coefficients.items() if c}
    return {n: c for n, c in coefficients.items() if c}


class PowerSeries(Series[E]):
    """All solutions without a negative index."""

    job = "series"


class LaurentSeries(Series[E]):
    """All solutions with finitely many negative powers."""

    job = "laurent"


SeriesJob = Job[[System[Any], Place[Any], int, Sequence[Sequence[Any]]], Series[Any]]
SERIES: SeriesJob = Job(PowerSeries.job)
LAURENT: SeriesJob = Job(LaurentSeries.job)
