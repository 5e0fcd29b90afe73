"""A composition series, by splitting diagonal blocks until each is proved irreducible."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ...core import dense
from ...core.connection import Connection
from ...core.dense import Matrix, Rows
from ...core.errors import LimitError
from ...core.extensions import Embedding, trivial
from ...core.factorization import Factorization, diagonal_block
from ...core.fields import Field
from ...core.module import Module
from ...core.plucker import cleared
from ..hyperexponential.search import Undecided
from ..hyperexponential.systems import extended, visible_blocks
from .splitting import Submodule, proper_submodule


def cheap_first(connection: Connection[Any]) -> Factorization[Any]:
    """Factor by block structure, rational solutions and the eigenring, then by exterior powers."""
    return _factored(connection, shortcuts=True)


def exterior_only(connection: Connection[Any]) -> Factorization[Any]:
    """Factor by exterior powers alone: Wu's FactorModule."""
    return _factored(connection, shortcuts=False)


@dataclass
class _Block:
    """A diagonal block. `waiting` is a submodule that needs a larger field."""

    size: int
    examined: bool = False
    waiting: Submodule | None = None
    doubts: Undecided = field(default_factory=list)


def _factored(connection: Connection[Any], shortcuts: bool) -> Factorization[Any]:
    """Split over each field as far as it goes before extending it, as proofs cost less there."""
    module, whole = connection.module, trivial(connection.module.field)
    groups = visible_blocks(module) if shortcuts else [list(range(module.dimension))]
    order, units = (
        [j for group in groups for j in group],
        dense.identity(module.field, module.dimension),
    )
    module, basis = diagonal_block(module, order), tuple(units[j] for j in order)
    blocks = [_Block(len(group)) for group in groups if group]
    try:
        while todo := _next_blocks(blocks):
            block = blocks[k := todo[0]]
            start = sum(earlier.size for earlier in blocks[:k])
            found = block.waiting or proper_submodule(
                diagonal_block(module, range(start, start + block.size)), shortcuts, block.doubts
            )
            if found is None or (found.extension.degree > 1 and not block.waiting):
                block.examined, block.waiting = True, found
                continue
            module, basis, size = _split(module, basis, start, found)
            whole = whole.then(found.extension)
            blocks[k : k + 1] = [_Block(size), _Block(block.size - size)]
            for other in blocks:
                if other.waiting and found.extension.degree > 1:
                    other.examined, other.waiting = False, None
    except LimitError as error:
        for k in _next_blocks(blocks):
            blocks[k].doubts.append(str(error))
    undecided = tuple(
        f"whether block {k}, of size {block.size}, is irreducible ({'; '.join(block.doubts)})"
        for k, block in enumerate(blocks, 1)
        if block.doubts
    )
    sizes = tuple(block.size for block in blocks)
    return Factorization(connection, module, basis, sizes, Embedding.of(whole), undecided)


def _next_blocks(blocks: list[_Block]) -> list[int]:
    """Return the blocks that are not yet examined, smallest first, and then those that wait."""
    todo = [k for k, b in enumerate(blocks) if b.size > 1 and (b.waiting or not b.examined)]
    return sorted(todo, key=lambda k: (blocks[k].examined, blocks[k].size))


def _split(
    module: Module[Any], basis: Matrix[Any], start: int, found: Submodule
) -> tuple[Module[Any], Matrix[Any], int]:
    """Change the basis of the block at `start`, so that it begins with that of a submodule."""
    extension, field = found.extension, found.extension.field
    rows, pivots = _simple_basis(field, found.rows)
    size, larger = len(rows[0]), extended(module, extension)
    block = [
        *rows,
        *(unit for j, unit in enumerate(dense.identity(field, size)) if j not in pivots),
    ]

    def padded(square: Rows[Any]) -> Rows[Any]:
        units = dense.identity(field, module.dimension)
        before, after = (field.zero,) * start, (field.zero,) * (module.dimension - start - size)
        return [
            *units[:start],
            *((*before, *row, *after) for row in square),
            *units[start + size :],
        ]

    change, inverse = padded(block), padded(dense.inverse(field, block))
    matrices = (
        dense.product(field, larger.step(i, change), inverse) for i in range(len(module.rings))
    )
    basis = dense.product(field, change, dense.entrywise(extension.embed, basis))
    return Module(larger.algebra, tuple(matrices)), basis, len(rows)


def _simple_basis(field: Field[Any], rows: Rows[Any]) -> tuple[Rows[Any], list[int]]:
    """Return polynomial rows in echelon form, with the pivots in the simplest columns."""
    columns = dense.transposed([cleared(field, row) for row in dense.echelon(field, rows)[0]])
    order = sorted(range(len(columns)), key=lambda j: max(map(field.size, columns[j])))
    reduced, pivots = dense.echelon(field, dense.transposed([columns[j] for j in order]))
    restored = ([row[order.index(j)] for j in range(len(order))] for row in reduced)
    return [cleared(field, row) for row in restored], [order[k] for k in pivots]
