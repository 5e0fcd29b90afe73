"""The search for all hyperexponential solutions of one scalar equation.

Solutions whose certificates lie in the field are found by combining local choices. Any other
has conjugates, so it is sought only where the multiplicities leave room for two or more, and
roots are adjoined one at a time (Cluzeau and van Hoeij, AAECC 17, 2006).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import factorial, gcd
from typing import Any, NamedTuple

from ...core.certificates import divisor_of, joined, monic
from ...core.control import tick
from ...core.errors import LimitError
from ...core.extensions import Extension, adjoin, trivial
from .fuchs import combinations
from .places import Choice, Equation, Fork, Place
from .polynomials import polynomial_parts

Undecided = list[str]
"""Where a search records the limits that made it skip a part."""


class Solution(NamedTuple):
    """The solutions h·P, for each P of the `polynomials`, where ∂h = certificate·h."""

    extension: Extension
    certificate: Any
    polynomials: list[Any]


def solutions(
    equation: Equation[Any], places: Sequence[Place[Any]], degree: int, undecided: Undecided
) -> Iterator[Solution]:
    """Yield every class whose field of definition has at most this degree, up to conjugacy.

    A class may come more than once, and over a larger field than it needs.
    """
    analysed = []
    for place in places:
        analysed.append(place := equation.analysed(place))
        if not place.choices and not any(len(f.polynomial) - 1 <= degree for f in place.forks):
            return
    search = _Search(equation, trivial(equation.ring.field), undecided)
    yield from search.explore(analysed, equation.order, degree)


@dataclass(frozen=True)
class _Search:
    """The search over one field. `known` holds the polynomials of each certificate tried."""

    equation: Equation[Any]
    extension: Extension
    undecided: Undecided
    known: dict[Any, list[Any]] = field(default_factory=dict)

    def explore(self, places: list[Place[Any]], room: int, degree: int) -> Iterator[Solution]:
        """Search where the places allow at most `room` independent solutions."""
        used: Counter[tuple[int, int]] = Counter()
        for numbers in combinations(self.equation, places):
            chosen = [place.choices[k] for place, k in zip(places, numbers, strict=True)]
            if any(used[i, k] >= chosen[i].multiplicity for i, k in enumerate(numbers)):
                continue
            found = yield from self._guarded(self._solve(chosen))
            for key in enumerate(numbers):
                used[key] += found
            if (room := room - found) <= 0:
                return
        if min(room, degree) > 1:
            total = room + sum(used[0, k] for k in range(len(places[0].choices)))
            yield from self._branch(places, used, total, min(room, degree))

    def _solve(self, chosen: list[Choice[Any]]) -> Iterator[Solution]:
        ring, bound = self.equation.ring, self.equation.degree_bound([c.exponent for c in chosen])
        if bound is not None and bound >= 0:
            r = reduce(lambda a, b: joined(ring, a, b), (c.part for c in chosen))
            if r not in self.known:
                tick("trying local exponents", len(self.known))
                self.known[r] = polynomial_parts(self.equation, r, bound)
            if self.known[r]:
                yield Solution(self.extension, r, self.known[r])

    def _guarded(self, found: Iterator[Solution]) -> Generator[Solution, None, int]:
        """Pass solutions on and count them. A limit other than the timeout ends only this part."""
        count = 0
        try:
            for solution in found:
                count += len(solution.polynomials)
                yield solution
        except LimitError as error:
            tick()
            self.undecided.append(str(error))
        return count

    def _branch(
        self, places: list[Place[Any]], used: Counter[tuple[int, int]], room: int, degree: int
    ) -> Iterator[Solution]:
        """Find the classes that need a larger field, of at most this degree."""
        forks = [[f for f in p.forks if len(f.polynomial) - 1 <= degree] for p in places]
        open_places = [i for i, p in enumerate(places) if forks[i] or self._may_split(p, degree)]
        if not open_places:
            return
        plans = []
        for i, place in enumerate(places):
            if self._size(place) == 1:
                # Conjugate classes make the same choice here, so it needs room for two.
                ways: list[Choice[Any] | Fork[Any]] = [
                    *(c for k, c in enumerate(place.choices) if c.multiplicity - used[i, k] > 1),
                    *forks[i],
                ]
                largest = max((way.multiplicity for way in ways), default=0)
                if forks[i] or largest < room:
                    plans.append((largest, i, ways))
        if not plans:
            i = min(open_places, key=lambda i: self._size(places[i]))
            yield from self._split(places, i, used, room, degree)
            return
        _, i, ways = min(plans, key=lambda plan: plan[:2])
        for way in ways:
            yield from self._guarded(self._follow(places, i, way, room, degree))

    def _follow(
        self, places: list[Place[Any]], i: int, way: Choice[Any] | Fork[Any], room: int, degree: int
    ) -> Iterator[Solution]:
        room = min(room, way.multiplicity)
        if isinstance(way, Choice):
            fixed = places[i]._replace(choices=(way,), forks=())
            yield from self.explore([*places[:i], fixed, *places[i + 1 :]], room, degree)
            return
        step = adjoin(self.equation.ring.field, way.polynomial)
        search, place = self._over(step), places[i]
        polynomial = place.polynomial and step.embed(place.polynomial)
        fixed = search.equation.analysed(Place(polynomial, (*map(step.embed, way.path), step.root)))
        if fixed.choices or fixed.forks:
            others = search._embedded(step, [*places[:i], *places[i + 1 :]])
            yield from search.explore([fixed, *others], room, degree // step.degree)

    def _split(
        self,
        places: list[Place[Any]],
        i: int,
        used: Counter[tuple[int, int]],
        room: int,
        degree: int,
    ) -> Iterator[Solution]:
        """Adjoin one root of a place, at which a class may then differ from the other roots."""
        place, ring, size = places[i], self.equation.ring, self._size(places[i])
        step = adjoin(ring.field, monic(ring.field, place.polynomial, ring.variable))
        search = self._over(step)
        pieces = search._embedded(step, [place])
        if len(pieces) == 2 and not place.forks and size > degree:
            # The Galois group is doubly transitive. By Fisher's inequality, a class that tells
            # the roots apart would have as many conjugates as there are roots.
            settled = [*places[:i], place._replace(settled=True), *places[i + 1 :]]
            yield from self._branch(settled, used, room, degree)
            return
        others = search._embedded(step, [*places[:i], *places[i + 1 :]])
        yield from search.explore(others + pieces, room, degree)

    def _size(self, place: Place[Any]) -> int:
        ring = self.equation.ring
        return 1 if place.polynomial is None else ring.field.degree(place.polynomial, ring.variable)

    def _may_split(self, place: Place[Any], degree: int) -> bool:
        """Return whether the roots of a place can part ways over a field of at most this degree."""
        several = len(place.choices) > 1 and not place.settled
        return several and gcd(self._size(place), factorial(degree)) > 1

    def _over(self, step: Extension) -> _Search:
        return _Search(self.equation.over(step), self.extension.then(step), self.undecided)

    def _embedded(self, step: Extension, places: Sequence[Place[Any]]) -> list[Place[Any]]:
        """Return the places of the ground field as places of this one."""
        ring, embed, found = self.equation.ring, step.embed, []
        for old in places:
            place = old._replace(
                polynomial=old.polynomial and embed(old.polynomial),
                prefix=tuple(map(embed, old.prefix)),
                choices=tuple(
                    c._replace(part=embed(c.part), exponent=embed(c.exponent)) for c in old.choices
                ),
            )
            factors = [place.polynomial]
            if self._size(place) > 1 and (old.forks or (len(old.choices) > 1 and not old.settled)):
                factors = list(divisor_of(ring.field, place.polynomial, ring.variable))
            if old.forks or len(factors) > 1:
                found += [self.equation.analysed(place._replace(polynomial=p)) for p in factors]
            else:
                found.append(place)
        return found
