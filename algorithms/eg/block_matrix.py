"""A regular matrix of functions of n, as diagonal blocks that can be solved in turn."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Generic

from ...core.block_determinant import bareiss_determinant, diagonal_blocks
from ...core.fields import E
from ...core.indices import Indices
from ...core.linear import rank, relations

Inverse = list[tuple[E, dict[int, E]]]
"""For each column, (d, w) such that Σ w[i]·(row i) is −d times that unit row."""


class Block(Generic[E]):
    """A diagonal block, with the numbers of its rows and columns."""

    def __init__(
        self,
        indices: Indices[E],
        matrix: Sequence[Mapping[int, E]],
        rows: list[int],
        columns: list[int],
    ) -> None:
        self.indices, self.field, self.rows, self.columns = indices, indices.field, rows, columns
        self._entries = [{j: matrix[i][j] for j in columns if j in matrix[i]} for i in rows]

    def singular(self) -> list[int]:
        """Return the indices at which the block is singular."""
        field, value = self.field, self.indices.value
        if len(self.rows) == 1:
            return self.indices.roots(self._entries[0][self.columns[0]])
        for special, there in self.indices.specialized():
            image = [
                [special(row.get(j, field.zero)) for j in self.columns] for row in self._entries
            ]
            if determinant := bareiss_determinant(field, image):
                roots = there.roots(determinant)
                break

        def is_singular(n: int) -> bool:
            rows = [{j: value(c, n) for j, c in row.items()} for row in self._entries]
            return rank(field, rows) < len(rows)

        return list(filter(is_singular, roots)) if special.values else roots

    @cached_property
    def _inverse(self) -> Inverse[E]:
        found = relations(self.field, self._entries + [{j: self.field.one} for j in self.columns])
        return [
            (weights[number], {self.rows[i]: w for i, w in weights.items() if i != number})
            for number, weights in found
        ]

    def inverse_at(self, n: int) -> Inverse[E] | None:
        """Return the inverse at an index, or None if the block is singular there."""
        value = self.indices.value
        rows = [(value(d, n), {i: value(c, n) for i, c in w.items()}) for d, w in self._inverse]
        return rows if all(d for d, _ in rows) else None


class BlockMatrix(Generic[E]):
    """The blocks in `levels`. The rows of a block meet only its own columns and earlier levels."""

    def __init__(self, indices: Indices[E], matrix: Sequence[Mapping[int, E]]) -> None:
        self.levels: list[list[Block[E]]] = []
        level_of: dict[int, int] = {}
        for rows, columns in diagonal_blocks(matrix):
            level = 1 + max(level_of.get(j, -1) for i in rows for j in matrix[i])
            level_of.update(dict.fromkeys(columns, level))
            if level == len(self.levels):
                self.levels.append([])
            self.levels[level].append(Block(indices, matrix, rows, columns))

    def singular(self) -> set[int]:
        """Return the indices at which the matrix is singular."""
        return {n for level in self.levels for block in level for n in block.singular()}
