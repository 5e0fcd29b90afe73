"""The bases in which an operator acts on series as a recurrence (Abramov, EG-eliminations, §3.1)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Generic

from .control import tick
from .fields import E
from .forms import Form, combination
from .ring import OreRing
from .standard_form import MULTIPLIER, Equations, indices_of


class NewtonBasis(Generic[E]):
    """J_0 = 1 and J_(n+1) = (x − σ^n(a))·J_n for every integer n, at a point a of a plain ring.

    These are the powers of x − a if σ fixes a, and falling factorials for the shift. The
    recurrences hold for every integer n, with zeros where a series has no term.
    """

    def __init__(self, ring: OreRing[E], point: E) -> None:
        self.ring, self.field, self.point = ring, ring.field, point
        self.indices = indices = indices_of(ring)
        one, x, q = self.field.one, ring.x, indices.q
        # σ^n(a), and the recurrence of D, as functions of the index.
        if ring.sigma_is_identity:
            self._node, self._action = point, {1: x + one}
        elif q is None:
            self._node, self._action = point + x, {0: one, 1: x + one}
        else:
            self._node, self._action = point * x, {0: x, 1: point * x * (q * x - one)}
        self.is_powers = self._node == point
        self._powers: list[Form[E]] = [{(0, 0): one}]
        self._shifted: dict[tuple[int, int], Form[E]] = {}

    def node(self, n: int) -> E:
        """Return σ^n(a)."""
        return self.indices.value(self._node, n)

    def coefficients(self, f: E) -> list[E]:
        """Return the coefficients of a polynomial in x."""
        field, x = self.field, self.ring.variable
        if self.is_powers:
            top, bottom = field.split(field.substitute(f, x, self.ring.x + self.point))
            return [c / bottom for c in field.coefficients(top, x)]
        found: list[E] = []
        while f:
            tick()
            node = self.node(len(found))
            found.append(field.substitute(f, x, node))
            f = (f - found[-1]) / (self.ring.x - node)
        return found

    def polynomial(self, coefficients: Mapping[int, E]) -> E:
        """Return Σ coefficients[n]·J_n, for n ≥ 0."""
        field, x = self.field, self.ring.x
        numerators, common = field.over_common_denominator(coefficients.values())
        scaled = dict(zip(coefficients, numerators, strict=True))

        def halves(low: int, high: int) -> tuple[E, E]:
            """Return the sum of the terms from low to high − 1, and J_high, both over J_low."""
            tick()
            if high - low == 1:
                return scaled.get(low, field.zero), x - self.node(low)
            middle = (low + high) // 2
            (first, left), (second, right) = halves(low, middle), halves(middle, high)
            return first + left * second, left * right

        return halves(0, max(scaled, default=0) + 1)[0] / common

    def recurrence(self, form: Form[E]) -> Form[E]:
        """Return what a form with polynomial coefficients does to the coefficients of series."""
        parts = (
            (b, {(j, i): c for (_, i), c in self._power(k, s).items()})
            for (j, k), a in form.items()
            for s, b in enumerate(self._multiplication(a))
            if b
        )
        return combination(self.field, parts)

    def induced(self, equations: Equations[E]) -> tuple[list[Form[E]], list[Form[E]]]:
        """Return the recurrences, and the values that each multiplier gives their right sides.

        The right side of row i is the given sequence in column width + i.
        """
        seeds = [{(MULTIPLIER, k): self.field.one} for k in range(equations.multipliers)]
        rows = []
        for i, form in enumerate(equations.forms):
            tick("inducing the recurrence", i, len(equations.forms))
            rows.append(self.recurrence({t: c for t, c in form.items() if t[0] != MULTIPLIER}))
            column = equations.width + i
            for k, seed in enumerate(seeds):
                if f := form.get((MULTIPLIER, k)):
                    rows[i][column, 0] = -self.field.one
                    seed.update({(column, n): c for n, c in enumerate(self.coefficients(-f)) if c})
        return rows, seeds

    def _multiplication(self, a: E) -> list[E]:
        """Return the b with (a·y)_n = Σ b[s]·y_(n−s): the divided differences of a at the nodes."""
        if self.is_powers:
            return self.coefficients(a)
        field, shift, node = self.field, self.indices.shift, self._node
        found = [field.substitute(a, self.ring.variable, node)]
        for s in range(1, field.degree(a, self.ring.variable) + 1):
            tick()
            found.append((found[-1] - shift(found[-1], -1)) / (node - shift(node, -s)))
        return found

    def _power(self, k: int, s: int) -> Form[E]:
        """Return the coefficient of D^k(y) at n − s."""
        while len(self._powers) <= k:
            last = self._powers[-1]
            parts = ((c, self.indices.shifted(last, i)) for i, c in self._action.items())
            self._powers.append(combination(self.field, parts))
        if (k, s) not in self._shifted:
            self._shifted[k, s] = self.indices.shifted(self._powers[k], -s)
        return self._shifted[k, s]
