"""The independent pieces of work, which threads, a cluster or a checkpoint can supply."""

from __future__ import annotations

from dataclasses import dataclass, field
from threading import Event
from typing import TYPE_CHECKING, Any

from ...core.control import tick
from .interpolation import Level, PrimeSolver
from .packed_matrix import PackedMatrix
from .points import Points
from .words import packed, unpacked

if TYPE_CHECKING:
    from .workers import Workers

_POINTS_A_TASK = (256, 8, 1)


@dataclass
class Images:
    """Computes an image from its key: (prime,), or (prime, values of the outermost symbol…)."""

    matrix: PackedMatrix
    plan: tuple[Level, ...]
    seed: int
    stop: Event = field(default_factory=Event)
    residues: dict[int, bytes] = field(default_factory=dict)

    def __call__(self, key: tuple[int, ...]) -> bytes:
        p, *points = key
        solver, top = (
            PrimeSolver(self.matrix, self.plan, p, self.seed, self.stop),
            len(self.matrix.symbols) - 1,
        )
        if not points:
            return solver.answer(top, self.matrix.modulo(p))
        if p not in self.residues:
            self.residues[p] = self.matrix.modulo(p)
        return solver.inner_answers(top, self.residues[p], packed(points))

    def __reduce__(self) -> tuple[Any, ...]:
        return Images, (self.matrix, self.plan, self.seed)


def first_image(
    matrix: PackedMatrix, p: int, seed: int, workers: Workers
) -> tuple[bytes, tuple[Level, ...]]:
    """Return the answer modulo one prime, and the plan that was learnt on the way."""
    solver, top = PrimeSolver(matrix, (), p, seed, Event()), len(matrix.symbols) - 1
    slices = [matrix.modulo(p)]
    for level in range(top, 0, -1):
        slices[:0] = solver.specialised(
            level, slices[0], Points(p, f"{seed} {level}").take(seed, seed + 1)
        )
    for level in range(top):

        def inner(points: bytes, level: int = level) -> bytes:
            tick("finding the degrees")
            return solver.inner_answers(level, slices[level], points)

        solver.learn(level, inner)
    images = Images(matrix, tuple(solver.plan), seed, residues={p: slices[top]})
    batch, done = _POINTS_A_TASK[min(top, 2)], 0

    def outer(points: bytes) -> bytes:
        nonlocal done
        values = unpacked(points)
        keys = [(p, *values[i : i + batch]) for i in range(0, len(values), batch)]
        parts = []
        for key, part in workers.map(images, keys):
            done += len(key) - 1
            tick("solving at points", done)
            parts.append(part)
        return b"".join(parts)

    return solver.learn(top, outer), tuple(solver.plan)
