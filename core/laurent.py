"""Laurent–Ore algebras: commuting operators over one field, with every shift inverted.

An operator θ, as the user states it, is a·∂ + b for a *plain* operator ∂: a derivation, or
an automorphism σ, called a shift. All computing is done in the plain operators.

A row {(j, e): c} is the sum of the terms c·∂₁^e₁···∂ₘ^eₘ(y_j), with no zero c. Only a shift
has negative powers. Functions here never change their arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Generic

from .control import tick
from .errors import InputError, UnableError
from .fields import E, Field
from .ring import OreRing

Powers = tuple[int, ...]
Monomial = tuple[int, Powers]
Row = dict[Monomial, E]


def row_sum(field: Field[E], parts: Iterable[tuple[E, Row[E]]]) -> Row[E]:
    """Return the sum of coefficient·row over the parts."""
    products: dict[Monomial, list[tuple[E, E]]] = {}
    for factor, row in parts:
        for monomial, c in row.items():
            products.setdefault(monomial, []).append((factor, c))
    return {monomial: c for monomial, pairs in products.items() if (c := field.dot(pairs))}


def raised(powers: Powers, i: int, step: int = 1) -> Powers:
    """Return the powers with `step` added to number i."""
    return (*powers[:i], powers[i] + step, *powers[i + 1 :])


@dataclass(frozen=True, repr=False)
class LaurentAlgebra(Generic[E]):
    """The algebra of the `stated` operators, which are named by `generators`.

    Raises InputError if two do not commute, and UnableError for one that is made neither
    from a derivation nor from an automorphism.
    """

    stated: tuple[OreRing[E], ...]
    generators: tuple[str, ...]

    def __post_init__(self) -> None:
        for ring, name in zip(self.stated, self.generators, strict=True):
            if ring.inverse_sigma_x is None:
                raise UnableError(
                    f"{name} ({ring.name}) has no inverse on rational functions, "
                    "and a module needs every shift to be invertible"
                )
            if not ring.action[0]:
                raise UnableError(f"{name} ({ring.name}) neither differentiates nor shifts")
        for i, j in combinations(range(len(self.stated)), 2):
            first, second = self.generators[i], self.generators[j]
            if not (_commute(self.rings[i], self.rings[j]) and self._stated_commute(i, j)):
                raise InputError(
                    f"the operators {self._described(i)} and {self._described(j)} do not "
                    f"commute: {first}*{second} is not {second}*{first}"
                )
            if self.rings[i] == self.rings[j]:
                raise InputError(
                    f"the operators {self._described(i)} and {self._described(j)} are "
                    "not independent: each can be written with the other"
                )

    def _described(self, i: int) -> str:
        return f"{self.generators[i]} ({self.stated[i].name} in {self.stated[i].variable})"

    def _stated_commute(self, i: int, j: int) -> bool:
        one = self.unknown(0)
        return self.theta(i, self.theta(j, one)) == self.theta(j, self.theta(i, one))

    def __repr__(self) -> str:
        operators = ", ".join(map(self._described, range(len(self.stated))))
        return f"<operators {operators} over {self.field!r}>"

    @property
    def field(self) -> Field[E]:
        """The coefficients."""
        return self.stated[0].field

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The symbols on which an operator acts. The others are constants."""
        return tuple(dict.fromkeys(ring.variable for ring in self.stated))

    @cached_property
    def rings(self) -> tuple[OreRing[E], ...]:
        """The plain operators. A derivation is d/dx, unless only its stated multiple commutes."""
        rings = [_plain(ring) for ring in self.stated]
        for i, ring in enumerate(rings):
            if ring.sigma_is_identity:
                simplest = replace(ring, delta_x=self.field.one, name="differential")
                if all(_commute(simplest, other) for other in rings[:i] + rings[i + 1 :]):
                    rings[i] = simplest
        return tuple(rings)

    @cached_property
    def shifts(self) -> tuple[int, ...]:
        """The numbers of the operators that are made from an automorphism."""
        return tuple(i for i, ring in enumerate(self.stated) if not ring.sigma_is_identity)

    @cached_property
    def scales(self) -> tuple[tuple[E, E], ...]:
        """For each operator, the (a, b) with θ = a·∂ + b."""
        pairs = zip(self.stated, self.rings, strict=True)
        return tuple((ring.action[0] / plain.action[0], ring.action[1]) for ring, plain in pairs)

    @property
    def origin(self) -> Powers:
        """The powers of the monomial 1."""
        return (0,) * len(self.stated)

    def index(self, generator: str) -> int:
        """Return the number of an operator."""
        if generator not in self.generators:
            raise InputError(
                f"no operator is named {generator!r}; there are {', '.join(self.generators)}"
            )
        return self.generators.index(generator)

    def unknown(self, column: int) -> Row[E]:
        """Return the row y_column."""
        return {(column, self.origin): self.field.one}

    def stepped(self, i: int, row: Row[E], step: int = 1) -> Row[E]:
        """Return ∂ᵢ·row. For a shift, `step` may be any power."""
        ring = self.rings[i]
        if not ring.sigma_is_identity:
            return {(j, raised(e, i, step)): ring.sigma(c, step) for (j, e), c in row.items()}
        result = {(j, raised(e, i)): c for (j, e), c in row.items()}
        for monomial, c in row.items():
            result[monomial] = result.get(monomial, self.field.zero) + ring.delta(c)
        return {monomial: c for monomial, c in result.items() if c}

    def theta(self, i: int, row: Row[E]) -> Row[E]:
        """Return θᵢ·row, for the operator as it was stated."""
        a, b = self.scales[i]
        return row_sum(self.field, [(a, self.stepped(i, row)), (b, row)])

    def moved(self, powers: Powers, row: Row[E]) -> Row[E]:
        """Return ∂^powers·row."""
        for i, power in enumerate(powers):
            for step in [power] if power and i in self.shifts else [1] * power:
                tick()
                row = self.stepped(i, row, step)
        return row

    def substituted(self, row: Row[E], images: Sequence[Row[E]]) -> Row[E]:
        """Return the row with images[j] in the place of y_j. For one column, that is a product."""
        return row_sum(self.field, ((c, self.moved(e, images[j])) for (j, e), c in row.items()))

    def applied(self, row: Row[E], vector: Sequence[E]) -> E:
        """Return the value of the row at y = vector."""
        pairs = []
        for (j, powers), c in row.items():
            f = vector[j]
            for ring, power in zip(self.rings, powers, strict=True):
                f = ring.sigma(f, power)
                for _ in range(power if ring.sigma_is_identity else 0):
                    f = ring.delta(f)
            pairs.append((c, f))
        return self.field.dot(pairs)

    def shifted_up(self, row: Row[E]) -> Row[E]:
        """Return the row, shifted just enough to have no negative power."""
        lowest = map(min, zip(self.origin, *(e for _, e in row), strict=True))
        return self.moved(tuple(-power for power in lowest), row)

    def over(self, field: Field[E], convert: Callable[[E], E]) -> LaurentAlgebra[E]:
        """Return the same operators over a larger field, into which `convert` maps."""
        rings = (
            OreRing(
                field,
                r.variable,
                convert(r.sigma_x),
                convert(r.delta_x),
                convert(r.theta_one),
                r.name,
            )
            for r in self.stated
        )
        return LaurentAlgebra(tuple(rings), self.generators)


def _plain(ring: OreRing[E]) -> OreRing[E]:
    field = ring.field
    if ring.sigma_is_identity:
        return replace(ring, theta_one=field.zero)
    name = "custom"
    if ring.sigma_x == ring.x + field.one:
        name = "shift"
    elif not field.depends_on(ring.sigma_x / ring.x, ring.variable):
        name = "q-shift"
    return replace(ring, delta_x=field.zero, theta_one=field.one, name=name)


def _commute(first: OreRing[E], second: OreRing[E]) -> bool:
    """Test two plain operators. Their products are fixed by their values at the variables."""
    return all(
        first.theta(second.theta(x)) == second.theta(first.theta(x)) for x in (first.x, second.x)
    )
