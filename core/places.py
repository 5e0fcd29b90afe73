"""The point at which a series is expanded, and its local variable."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from .fields import E, Field
from .forms import Form
from .notation import is_sum, power_text
from .ring import OreRing

INFINITY = "infinity"
Expansion = tuple[Mapping[int, E], ...]
"""For each unknown, the nonzero coefficients of a series by their index."""


def sparse_polynomial(field: Field[E], base: E, coefficients: Mapping[int, E]) -> E:
    """Return Σ coefficients[k]·base^k."""
    numerators, common = field.over_common_denominator(coefficients.values())
    terms = sorted(zip(coefficients, numerators, strict=True), key=lambda term: term[0])

    def halves(part: list[tuple[int, E]]) -> E:
        """Return the sum over base to the least power."""
        if len(part) == 1:
            return part[0][1]
        low, high = part[: len(part) // 2], part[len(part) // 2 :]
        return halves(low) + halves(high) * base ** (high[0][0] - low[0][0])

    return halves(terms) * base ** terms[0][0] / common if terms else field.zero


def joined(pieces: Iterable[str]) -> str:
    """Return the sum of terms, of which those that begin with a minus sign are products."""
    text = "".join(f" - {p[1:]}" if p[0] == "-" else f" + {p}" for p in pieces)
    return "0" if not text else text[3:] if text[1] == "+" else f"-{text[3:]}"


def times(coefficient: str, factor: str) -> str:
    """Return a product as a term for `joined`. The factor may be empty."""
    if " " in coefficient and is_sum(coefficient):
        coefficient = f"({coefficient})"
    if factor and coefficient in ("1", "-1"):
        return coefficient[:-1] + factor
    return f"{coefficient}*{factor}" if factor else coefficient


@dataclass(frozen=True)
class Place(Generic[E]):
    """A constant `point` a, with the local variable t = x − a; or None, for infinity and t = 1/x."""

    ring: OreRing[E]
    point: E | None

    @staticmethod
    def from_text(ring: OreRing[E], text: str, read: Callable[[str], E]) -> Place[E]:
        """Undo `text`."""
        return Place(ring, None if text == INFINITY else read(text))

    @property
    def text(self) -> str:
        """The point."""
        return INFINITY if self.point is None else self.ring.field.text(self.point)

    @cached_property
    def t(self) -> E:
        """The local variable in terms of x."""
        return self.ring.field.one / self.ring.x if self.point is None else self.ring.x - self.point

    @cached_property
    def x(self) -> E:
        """x in terms of the local variable, for which the same symbol is used."""
        return self.t if self.point is None else self.ring.x + self.point

    @cached_property
    def t_text(self) -> str:
        """The local variable, as the base of a power."""
        name, text = self.ring.variable, self.ring.field.text
        if self.point is None:
            return f"(1/{name})"
        return f"({joined([name, times(text(-self.point), '')])})" if self.point else name

    def valuation(self, f: E) -> int:
        """Return the power of t with which a nonzero function begins."""
        top, bottom = self._parts(f)
        return min(top) - min(bottom)

    def coefficients(self, f: E) -> dict[int, E]:
        """Return the terms of a polynomial in t and 1/t."""
        top, bottom = self._parts(f)
        if len(bottom) > 1:
            raise ValueError("a series must be a sum of powers of its local variable")
        ((shift, divisor),) = bottom.items()
        return {k - shift: c / divisor for k, c in top.items()}

    def _parts(self, f: E) -> list[dict[int, E]]:
        field, name = self.ring.field, self.ring.variable
        sign = -1 if self.point is None else 1
        parts = field.split(field.substitute(f, name, self.x) if self.point else f)
        return [
            {sign * k: c for k, c in enumerate(field.coefficients(a, name)) if c} for a in parts
        ]

    def element(self, coefficients: Mapping[int, E]) -> E:
        """Undo `coefficients`."""
        return sparse_polynomial(self.ring.field, self.t, coefficients)

    def series_text(self, coefficients: Mapping[int, E], show: Callable[[E], str]) -> str:
        """Return Σ coefficients[k]·t^k term by term, by rising k."""
        base, sign = (self.ring.variable, -1) if self.point is None else (self.t_text, 1)
        pieces = []
        for k in sorted(coefficients):
            text, power = show(coefficients[k]), power_text(base, abs(k))
            pieces.append(times(text, power) if sign * k >= 0 else f"{times(text, '')}/{power}")
        return joined(pieces)

    def loss(self, form: Form[E], differential: bool) -> int:
        """Return the least power of t by which a form in d/dx or σ can multiply a series."""
        step = (1 if self.point is None else -1) if differential else 0
        terms = (self.valuation(c) + step * k for (j, k), c in form.items() if j >= 0)
        return min(terms, default=0)
