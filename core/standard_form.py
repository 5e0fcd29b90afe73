"""A system rewritten in d/dx, or in the substitution σ itself, with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic

from .errors import DeclinedError, InputError
from .fields import E, Field
from .forms import Form, combination, stepped
from .indices import Indices
from .ring import OreRing
from .system import System

MULTIPLIER = -1
"""The term (MULTIPLIER, i) stands for the constant c_i. c_0 multiplies the system's own right side."""


def cleared(field: Field[E], form: Form[E]) -> Form[E]:
    """Return a form times the common denominator of its coefficients."""
    return dict(zip(form, field.over_common_denominator(form.values())[0], strict=True))


def plain_ring(field: Field[E], variable: str, sigma_x: E) -> OreRing[E]:
    """Return the ring whose D is d/dx if σ is the identity, and σ otherwise."""
    x = field.symbol(variable)
    if sigma_x == x:
        return OreRing(field, variable, x, field.one, field.zero, "differential")
    name = "shift" if sigma_x == x + field.one else "custom"
    name = name if field.depends_on(sigma_x / x, variable) else "q-shift"
    return OreRing(field, variable, sigma_x, field.zero, field.one, name)


@dataclass(frozen=True)
class Equations(Generic[E]):
    """Forms that are zero, in `width` unknowns and `multipliers` constants, over a `plain_ring`."""

    ring: OreRing[E]
    forms: tuple[Form[E], ...]
    width: int
    multipliers: int

    @staticmethod
    def of(system: System[E], right_sides: Sequence[Sequence[E]] = ()) -> Equations[E]:
        """Return matrix·y = c_0·rhs + Σ c_i·right_sides[i − 1]. Given functions stay as columns."""
        ring, field = system.ring, system.ring.field
        if field.characteristic:
            raise DeclinedError(
                f"in characteristic {field.characteristic} an indicial polynomial has "
                "infinitely many integer roots or none, so no answer could be called complete"
            )
        if ring.name.startswith("q-") and ring.sigma_is_identity:
            raise DeclinedError("q = 1 is a root of unity: it makes every function a constant")
        if any(len(f) != len(system.rhs) for f in right_sides):
            raise InputError(f"each right side must have {len(system.rhs)} entries")
        plain = plain_ring(field, ring.variable, ring.sigma_x)
        forms = [
            form | {(MULTIPLIER, k): -f[i] for k, f in enumerate(right_sides, 1) if f[i]}
            for i, form in enumerate(system.forms)
        ]
        raw = Equations(plain, tuple(forms), len(system.unknowns), 1 + len(right_sides))
        return raw.substituted(field.one, *ring.action)

    def substituted(self, factor: E, scale: E, rest: E) -> Equations[E]:
        """Put factor·y for each y and scale·D + rest for D, and clear the denominators."""
        ring, field = self.ring, self.ring.field
        if (factor, scale, rest) == (field.one, field.one, field.zero):
            return replace(self, forms=tuple(cleared(field, form) for form in self.forms))

        def step(form: Form[E]) -> Form[E]:
            return combination(field, [(scale, stepped(ring, form)), (rest, form)])

        # Each row is divided by the factor, which keeps its coefficients small.
        powers = [{(0, 0): factor}]
        for _ in range(max((k for form in self.forms for j, k in form if j >= 0), default=0)):
            powers.append(step(powers[-1]))
        powers = [{term: c / factor for term, c in power.items()} for power in powers]
        forms = []
        for form in self.forms:
            parts = (
                (c, {(j, i): a for (_, i), a in powers[k].items()})
                if j >= 0
                else (c, {(j, k): field.one / factor})
                for (j, k), c in form.items()
            )
            forms.append(cleared(field, combination(field, parts)))
        return replace(self, forms=tuple(forms))

    def in_variable(self, old: E, new: E) -> Equations[E]:
        """Change the variable from x to t, where x = old(t) and t = new(x)."""
        if old == self.ring.x:
            return self
        field, x = self.ring.field, self.ring.variable
        forms = tuple({t: field.substitute(c, x, old) for t, c in f.items()} for f in self.forms)
        ring = plain_ring(field, x, field.substitute(self.ring.sigma(new), x, old))
        scale = field.one / field.derivative(old, x) if ring.sigma_is_identity else field.one
        return replace(self, ring=ring, forms=forms).substituted(field.one, scale, field.zero)

    def residuals(self, vector: Sequence[E], constants: Sequence[E]) -> list[E]:
        """Return the value of each form at these unknowns and multipliers."""
        field, powers = self.ring.field, [[f] for f in vector]

        def value(j: int, k: int) -> E:
            if j == MULTIPLIER:
                return constants[k]
            while len(powers[j]) <= k:
                powers[j].append(self.ring.theta(powers[j][-1]))
            return powers[j][k]

        return [field.dot((c, value(*term)) for term, c in form.items()) for form in self.forms]

    def as_system(self) -> System[E]:
        """Return these equations with the multipliers as given functions."""
        forms = [
            {(self.width + k, 0) if j == MULTIPLIER else (j, k): c for (j, k), c in form.items()}
            for form in self.forms
        ]
        unknowns = [f"y{j + 1}" for j in range(self.width)]
        constants = [f"c{k}" for k in range(self.multipliers)]
        return System.from_forms(self.ring, forms, unknowns, constants)


def indices_of(ring: OreRing[E]) -> Indices[E]:
    """Return the indices of the recurrences that belong to a ring, or decline its σ."""
    field, x = ring.field, ring.variable
    if ring.sigma_x in (ring.x, ring.x + field.one):
        return Indices(field, x)
    q = ring.sigma_x / ring.x
    if field.depends_on(q, x):
        raise DeclinedError(
            f"sigma({x}) must be {x}, {x} + 1 or q*{x} for this job, not {field.text(ring.sigma_x)}"
        )
    if q == -field.one:
        raise DeclinedError(
            f"q = -1 is a root of unity: {x}^2 is a constant, and nothing bounds a degree"
        )
    return Indices(field, x, q)


def recurrence_indices(ring: OreRing[E]) -> Indices[E]:
    """Return the indices of a system that is itself a recurrence, or decline it."""
    if ring.sigma_is_identity:
        raise DeclinedError(f"it needs a recurrence, but the operator is {ring.name}")
    return indices_of(ring)
