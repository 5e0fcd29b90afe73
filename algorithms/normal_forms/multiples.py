"""The rows D^k·M_i, which turn a matrix M of operators into a matrix over the field."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Generic

from ...core.control import tick
from ...core.errors import DeclinedError
from ...core.fields import E, Relation
from ...core.forms import Form, Term, combination, scaled, stepped
from ...core.linear import solved
from ...core.matrix import OreMatrix
from ...core.row_basis import TermOrder
from .parts import relations_by_parts

Multiple = tuple[int, int]
"""(i, k) names the row D^k·M_i."""


class Multiples(Generic[E]):
    """The multiples of a matrix's rows, after each row is cleared of denominators."""

    def __init__(self, matrix: OreMatrix[E]) -> None:
        self.ring, self.field = matrix.ring, matrix.ring.field
        self._rows: list[list[Form[E]]] = []
        self._scales: list[list[Form[E]]] = []
        for i, form in enumerate(matrix.forms()):
            entries, scale = self.field.primitive(form.values())
            self._rows.append([dict(zip(form, entries, strict=True))])
            self._scales.append([{(i, 0): scale}])

    def __getitem__(self, multiple: Multiple) -> Form[E]:
        return self._power(self._rows, multiple)

    def _power(self, table: list[list[Form[E]]], multiple: Multiple) -> Form[E]:
        i, k = multiple
        while len(table[i]) <= k:
            tick()
            table[i].append(stepped(self.ring, table[i][-1]))
        return table[i][k]

    def combined(self, weights: Mapping[Multiple, E], skipped: Collection[Term] = ()) -> Form[E]:
        """Return the combination of the multiples, without the terms that are `skipped`."""
        tick()
        parts = (
            (w, {term: c for term, c in self[multiple].items() if term not in skipped})
            for multiple, w in weights.items()
        )
        return combination(self.field, parts)

    def unscaled(self, weights: Mapping[Multiple, E], divisor: E) -> Form[E]:
        """Return the row u with u·M = (the combination of the multiples)/divisor."""
        tick()
        parts = ((w, self._power(self._scales, multiple)) for multiple, w in weights.items())
        return scaled(self.field.one / divisor, combination(self.field, parts))

    def solve(
        self, taken: Sequence[Multiple], columns: Collection[Term], pivots: Sequence[Term]
    ) -> list[tuple[dict[Multiple, E], E]] | None:
        """Return, for each pivot, weights whose combination is d·pivot in these columns, and d.

        Return None unless there is exactly one such combination for each.
        """
        rows = [{t: c for t, c in self[multiple].items() if t in columns} for multiple in taken]
        units = [{pivot: -self.field.one} for pivot in pivots]
        found = relations_by_parts(self.field, rows + units)
        if [relation.row for relation in found] != [len(rows) + i for i in range(len(pivots))]:
            return None
        return [
            (weights_of(relation, taken), relation.coefficients[relation.row]) for relation in found
        ]

    def echelon(
        self, taken: Iterable[Multiple], order: TermOrder
    ) -> tuple[list[Term], list[Form[E]]]:
        """Return the pivots of the reduced row echelon form, and its last row for each column.

        That form expresses every other column by the pivot columns before it.
        """
        columns: dict[Term, dict[int, E]] = {}
        for number, multiple in enumerate(taken):
            for term, c in self[multiple].items():
                columns.setdefault(term, {})[number] = c
        terms = sorted(columns, key=order, reverse=True)
        found = relations_by_parts(self.field, [columns[term] for term in terms])
        others = {terms[relation.row] for relation in found}
        profile = [term for term in terms if term not in others]
        rows = {pivot: {pivot: self.field.one} for pivot in least_in_columns(profile)}
        for relation in found:
            wanted = {
                i: c
                for i, c in relation.coefficients.items()
                if terms[i] in rows or i == relation.row
            }
            for i, c in solved(self.field, Relation(relation.row, wanted)).items():
                rows[terms[i]][terms[relation.row]] = c
        return profile, list(rows.values())


def weights_of(relation: Relation[E], taken: Sequence[Multiple]) -> dict[Multiple, E]:
    """Return the coefficients that a relation gives to the multiples, which are its first rows."""
    return {taken[i]: c for i, c in relation.coefficients.items() if i < len(taken)}


def least_in_columns(terms: Iterable[Term]) -> list[Term]:
    """Return the term of least order in each column that has one, from left to right."""
    return sorted(dict(sorted(terms, reverse=True)).items())


def require_square(matrix: OreMatrix[E]) -> None:
    """Decline a matrix that is not square."""
    if matrix.height != matrix.width:
        raise DeclinedError(
            f"it needs a nonsingular matrix, and this one is {matrix.height} by {matrix.width}"
        )


def require_full_rank(matrix: OreMatrix[E], pivots: Collection[object]) -> None:
    """Decline a square matrix in which too few pivots were found."""
    if len(pivots) < matrix.height:
        raise DeclinedError("it needs a nonsingular matrix, and this one is singular")
