"""Carrying initial values from a system's unknowns to combinations of them."""

from __future__ import annotations

from typing import Generic

from .errors import DoesNotExistError, InputError
from .fields import E
from .forms import Form
from .notation import applied_text
from .quotient import Quotient
from .system import System


class Point(Generic[E]):
    """A system at one value of its variable. Raises DoesNotExistError where it is singular."""

    def __init__(self, system: System[E], value: E) -> None:
        self.ring, self.value = system.ring, value
        if self.ring.field.depends_on(value, self.ring.variable):
            raise InputError(f"the point must not depend on {self.ring.variable}")
        self.quotient = Quotient(system)
        for j, order in self.quotient.orders.items():
            self.at(self.quotient.rule(j), applied_text(self.ring, system.unknowns[j], order))

    def __str__(self) -> str:
        return f"{self.ring.variable} = {self.ring.field.text(self.value)}"

    def powers(self, name: str, form: Form[E], count: int) -> list[Form[E]]:
        """Return form, θ(form), … here, as combinations of the states' values."""
        form, found = self.quotient.reduce(form), []
        for k in range(count):
            form = self.quotient.step(form) if k else form
            found.append(self.at(form, applied_text(self.ring, name, k)))
        return found

    def at(self, form: Form[E], meaning: str) -> Form[E]:
        """Return a form with its coefficients evaluated here."""
        try:
            return {term: value for term, c in form.items() if (value := self._value_of(c))}
        except ZeroDivisionError:
            raise self.singular(meaning) from None

    def singular(self, meaning: str) -> DoesNotExistError:
        """Return the error for a quantity that has no value here."""
        return DoesNotExistError(
            f"{self} is a singular point: the formula for {meaning} has a pole there, "
            "so initial values cannot be carried over; choose another point"
        )

    def is_ordinary_for(self, equation: Form[E], column: int) -> bool:
        """Return whether an equation can be solved here for its highest term in one unknown."""
        ring, (a, _) = self.ring, self.ring.action
        leading = equation[max(term for term in equation if term[0] == column)]
        ratios = [c / leading for c in equation.values()]
        # D stands still at a zero of δ(x), as Euler's does at 0, or at a fixed point of σ.
        speed = a if ring.sigma_is_identity else a * (ring.sigma_x - ring.x)
        try:
            for c in [*ratios, ring.field.one / speed] if speed else ratios:
                self._value_of(c)
        except ZeroDivisionError:
            return False
        return True

    def _value_of(self, c: E) -> E:
        return self.ring.field.substitute(c, self.ring.variable, self.value)
