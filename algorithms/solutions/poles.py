"""Bounds on the poles of a differential system's rational solutions, at factors of any degree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice, pairwise, product
from math import prod
from typing import Generic

from ...core.block_determinant import bareiss_determinant, diagonal_blocks
from ...core.control import tick
from ...core.fields import E
from ...core.forms import CONSTANT, Form
from ...core.indices import Indices, factors_in, specializations
from ...core.newton_basis import NewtonBasis
from ...core.quotient import Quotient
from ...core.recurrences import LEADING
from ...core.standard_form import Equations, cleared, plain_ring
from ...core.structure import components
from .local import Local
from .residues import Residues

Poles = list[tuple[E, int]]
"""Irreducible polynomials, each with the order of a pole."""


def differential_poles(equations: Equations[E], known: E | None = None) -> Poles[E]:
    """Return irreducible polynomials with the greatest order of a pole at each.

    Once the system is solved for its highest derivatives, a pole lies at one of its
    denominators' factors. Only those of the polynomial `known` are looked at, if it is given.
    """
    solved = _SolvedSystem(Quotient(equations.as_system()), known)
    poles = []
    for number, p in enumerate(solved.singular):
        tick("bounding poles", number, len(solved.singular))
        poles.append((p, solved.pole_order(p)))
    return poles


def pole_order_at_zero(equations: Equations[E]) -> int:
    """Return a bound from the leading matrix of the induced recurrence (Lemma 5)."""
    basis = NewtonBasis(equations.ring, equations.ring.field.zero)
    return max(0, -(Local.of(equations, basis, LEADING).sweep.first() or 0))


class _SolvedSystem(Generic[E]):
    """The equations D^r(y_j) = rules[j], with r = orders[j] and lower derivatives on the right."""

    def __init__(self, quotient: Quotient[E], known: E | None) -> None:
        self.ring = quotient.ring
        self.field, self.variable = quotient.ring.field, quotient.ring.variable
        self.orders = orders = quotient.orders
        self.rules = {
            j: {(i, k): c for (i, k), c in quotient.rule(j).items() if i in orders or not k}
            for j in orders
        }
        self._blocks = components({j: {i for i, _ in self.rules[j] if i in orders} for j in orders})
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

    def pole_order(self, p: E) -> int:
        """Return a bound at p, block by block. Earlier unknowns are part of a block's right side."""
        poles: dict[int, int] = {}
        for block in self._blocks:
            outer = (
                self._pole(c, p) + (poles[i] + k if poles.get(i) else 0)
                for j in block
                for (i, k), c in self.rules[j].items()
                if i not in block
            )
            given = max(outer, default=0)
            exponents = self._exponents(block, p) if self.orders[block[0]] else []
            if exponents is None:
                poles |= dict.fromkeys(block, pole_order_at_zero(self._at_root(block, p, given)))
            else:
                least = min([-given, *exponents])
                poles |= {j: max(0, -least - self.orders[j]) for j in block}
        return max(poles.values())

    def _at_root(self, block: list[int], p: E, given: int) -> Equations[E]:
        """Return a block with a root α of p moved to 0, and right sides with a pole of this order.

        Each unknown and each equation splits into its parts beside 1, α, α², … Only the first
        power of a right side enters the bound, so a monomial stands for it.
        """
        field, residues = self.field, Residues(self.field, self.variable, p)
        d, forms = residues.degree, []
        for j in block:
            inner = {(block.index(i), k): c for (i, k), c in self.rules[j].items() if i in block}
            side = residues.x ** (max(self._pole(c, p) for c in inner.values()) - given)
            parts: list[Form[E]] = [{CONSTANT: side} for _ in range(d)]
            inner[block.index(j), self.orders[j]] = -field.one
            for (i, k), c in cleared(field, inner).items():
                for (row, column), entry in residues.at_root(c).items():
                    parts[row][i * d + column, k] = entry
            forms += [cleared(field, part) for part in parts]
        return Equations(self.ring, tuple(forms), len(forms), 1)

    def _exponents(self, block: list[int], p: E) -> list[int] | None:
        """Return every ν with which a solution of a block can begin before its right side does.

        Each y_i is taken to begin with t^(ν + orders[i]) in the local variable t: the shift of
        unknowns of §4. If no term of a rule then begins before t^ν, the determinant of
        those that begin there has ν as a root. Otherwise return None.
        """
        field, orders = self.field, self.orders
        slope, rows = field.derivative(p, self.variable), []
        place = {j: i for i, j in enumerate(block)}
        for j in block:
            row = {(j, orders[j]): -(slope ** orders[j])}
            for (i, k), c in self.rules[j].items():
                if i in place and (pole := self._pole(c, p)) >= orders[i] - k:
                    if pole > orders[i] - k:
                        return None
                    row[i, k] = c * p**pole * slope**k
            rows.append(cleared(field, row))
        return [
            nu
            for numbers, columns in diagonal_blocks([{place[i]: 1 for i, _ in r} for r in rows])
            for nu in self._indicial_roots(
                [rows[i] for i in numbers], [block[i] for i in columns], p
            )
        ]

    def _indicial_roots(self, rows: list[Form[E]], columns: list[int], p: E) -> list[int]:
        """Return integers among which are all ν where a diagonal block is singular modulo p."""
        if len(rows) == 1 and sum(i == columns[0] for i, _ in rows[0]) == 1:
            return [-self.orders[columns[0]]]
        if len(rows) > 1 and (trace := self._rank_one(rows, columns, p)) is not None:
            j = columns[0]
            row = cleared(self.field, {(j, 1): -self.field.one, (j, 0): trace})
            return [-1, *self._indicial_roots([row], [j], p)]
        first, second = islice(filter(None, self._indicial_images(rows, columns, p)), 2)
        return Indices(self.field, self.variable).roots(self.field.gcd(first, second))

    def _rank_one(self, rows: list[Form[E]], columns: list[int], p: E) -> E | None:
        """Return the trace of a first-order block's residue at p, if that residue has rank 1.

        So it is at most apparent singularities, where p is largest.
        """
        field, zero = self.field, self.field.zero
        if any(self.orders[j] > 1 for j in columns):
            return None
        top = rows[0]
        pivot = next((j, 0) for j in columns if (j, 0) in top)
        for row, j in product(rows[1:], columns):
            minor = row.get((j, 0), zero) * top[pivot] - row.get(pivot, zero) * top.get(
                (j, 0), zero
            )
            if field.depends_on(field.split(minor / p)[1], self.variable):
                return None
        return -field.sum(
            row.get((j, 0), zero) / row[j, k]
            for row in rows
            for j, k in row
            if k == 1 and j in columns
        )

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
