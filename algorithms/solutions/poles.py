"""Bounds on the poles of a differential system's rational solutions, at factors of any degree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice, pairwise
from math import prod
from typing import Generic

from ...core.block_determinant import bareiss_determinant, diagonal_blocks
from ...core.control import tick
from ...core.fields import E
from ...core.forms import Form
from ...core.indices import Indices, factors_in, specializations
from ...core.newton_basis import NewtonBasis
from ...core.quotient import Quotient
from ...core.recurrences import LEADING
from ...core.standard_form import MULTIPLIER, Equations, cleared, plain_ring
from .local import sweep_of
from .residues import Residues


def differential_poles(equations: Equations[E], known: E | None = None) -> list[tuple[E, int]]:
    """Return irreducible polynomials with the greatest order of a pole at each.

    Once the system is solved for its highest derivatives, a pole lies at one of its
    denominators' factors. Only those of the polynomial `known` are looked at, if it is given.
    """
    solved = _SolvedSystem(Quotient(equations.as_system()), known)
    poles = []
    for number, p in enumerate(solved.singular):
        tick("bounding poles", number, len(solved.singular))
        order = solved.pole_order(p)
        poles.append((p, pole_order_at_zero(_at_root(equations, p)) if order is None else order))
    return poles


def pole_order_at_zero(equations: Equations[E]) -> int:
    """Return a bound from the leading matrix of the induced recurrence (Lemma 5)."""
    basis = NewtonBasis(equations.ring, equations.ring.field.zero)
    return max(0, -(sweep_of(equations, basis, LEADING).first() or 0))


def _at_root(equations: Equations[E], p: E) -> Equations[E]:
    """Move a root α of p to 0. Each unknown and each equation splits into its parts beside α^i."""
    field = equations.ring.field
    residues = Residues(field, equations.ring.variable, p)
    d, forms = residues.degree, []
    for form in equations.forms:
        parts: list[Form[E]] = [{} for _ in range(d)]
        for (j, k), c in form.items():
            for (row, column), entry in residues.at_root(c).items():
                if j != MULTIPLIER:
                    parts[row][j * d + column, k] = entry
                elif not column:
                    parts[row][j, k] = entry
        forms += [cleared(field, part) for part in parts]
    return replace(equations, forms=tuple(forms), width=equations.width * d)


class _SolvedSystem(Generic[E]):
    """The equations D^r(y_j) = rules[j], with r = orders[j] and lower derivatives on the right."""

    def __init__(self, quotient: Quotient[E], known: E | None) -> None:
        self.field, self.variable = quotient.ring.field, quotient.ring.variable
        self.orders = orders = quotient.orders
        self.rules = {
            j: {(i, k): c for (i, k), c in quotient.rule(j).items() if i in orders or not k}
            for j in orders
        }
        bottoms = dict.fromkeys(
            self.field.split(c)[1] for r in self.rules.values() for c in r.values()
        )
        self._factors = {b: self._factored(b, known) for b in bottoms}
        self.singular = list(
            dict.fromkeys(p for factors in self._factors.values() for p in factors)
        )

    def _factored(self, b: E, known: E | None) -> dict[E, int]:
        field = self.field
        if known is None:
            return dict(factors_in(field, b, self.variable))
        found = {}
        for p, _ in factors_in(field, field.gcd(b, known), self.variable):
            found[p] = 0
            while field.depends_on(field.gcd(b, p), self.variable):
                b, found[p] = field.quotient(b, p), found[p] + 1
        return found

    def _pole(self, c: E, p: E) -> int:
        return self._factors[self.field.split(c)[1]].get(p, 0)

    def pole_order(self, p: E) -> int | None:
        """Return a bound at p if the leading matrix there needs no elimination, or else None.

        Each y_i is taken to begin with t^(ν + orders[i]) in the local variable t: the shift of
        unknowns of §4. If no term of a rule then begins before t^ν, the determinant of
        those that begin there has ν as a root, unless a right side begins at t^ν or before.
        """
        field, orders = self.field, self.orders
        place = {j: i for i, j in enumerate(j for j in orders if orders[j])}
        slope = field.derivative(p, self.variable)
        rows, least = [], 0
        for j in place:
            row = {(j, orders[j]): -(slope ** orders[j])}
            for (i, k), c in self.rules[j].items():
                pole = self._pole(c, p)
                if i not in orders:
                    least = min(least, -pole)
                elif pole > orders[i] - k:
                    return None
                elif pole == orders[i] - k:
                    row[i, k] = c * p**pole * slope**k
            rows.append(cleared(field, row))
        columns = list(place)
        for numbers, block in diagonal_blocks([{place[i]: 1 for i, _ in row} for row in rows]):
            roots = self._indicial_roots([rows[i] for i in numbers], [columns[i] for i in block], p)
            least = min([least, *roots])
        poles = {j: max(0, -least - orders[j]) for j in place}
        given = (
            self._pole(c, p) + (poles[i] + k if poles.get(i) else 0)
            for j in orders
            if not orders[j]
            for (i, k), c in self.rules[j].items()
        )
        return max([0, *poles.values(), *given])

    def _indicial_roots(self, rows: list[Form[E]], columns: list[int], p: E) -> list[int]:
        """Return integers among which are all ν where a diagonal block is singular modulo p."""
        if len(rows) == 1 and sum(i == columns[0] for i, _ in rows[0]) == 1:
            return [-self.orders[columns[0]]]
        first, second = islice(filter(None, self._indicial_images(rows, columns, p)), 2)
        return Indices(self.field, self.variable).roots(self.field.gcd(first, second))

    def _indicial_images(self, rows: list[Form[E]], columns: list[int], p: E) -> Iterator[E]:
        """Yield the determinant modulo p, a polynomial in ν, with integers for x and the parameters."""
        field, x, orders = self.field, self.variable, self.orders
        basis = NewtonBasis(plain_ring(field, x, field.symbol(x) + field.one), field.zero)
        points = count(1009, 1013)
        for special in specializations(field, x):
            modulus = special(p)
            if field.degree(modulus, x) < field.degree(p, x):
                continue
            residues = Residues(field, x, modulus)
            reduced = [
                cleared(
                    field,
                    {t: residues.reduce(special(c)) for t, c in row.items() if t[0] in columns},
                )
                for row in rows
            ]
            values = []
            for nu in range(sum(orders[j] for j in columns) + 1):
                matrix = [[self._entry(row, j, nu) for j in columns] for row in reduced]
                values.append(residues.reduce(bareiss_determinant(field, matrix)))
            for point in islice(points, 1 if special.values else 2):
                differences = [basis.indices.value(value, point) for value in values]
                coefficients = {}
                for k in range(len(values)):
                    coefficients[k] = differences[0]
                    pairs = pairwise(differences)
                    differences = [(b - a) / field.integer(k + 1) for a, b in pairs]
                yield field.split(basis.polynomial(coefficients))[0]

    def _entry(self, row: Form[E], j: int, nu: int) -> E:
        power = nu + self.orders[j]
        return self.field.dot(
            (self.field.integer(prod(range(power - k + 1, power + 1))), row[j, k])
            for k in range(self.orders[j] + 1)
            if (j, k) in row
        )
