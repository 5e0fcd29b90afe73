"""The solution modulo one prime, by interpolating one symbol after another.

At every level the answer is a nonzero vector C of polynomials with G·C = 0, and this is
proved as follows. C is interpolated through N points, and at each it is a multiple of an
inner answer, so G·C vanishes there. It is accepted only if deg C + deg G < N.

Inner answers are known only up to a factor. Cramer's rule gives a polynomial choice of
it, which suits dense systems. Where the minors share a large divisor, as in real systems,
it is cheaper to scale one entry to 1 and to find the common denominator by rational
reconstruction. The first image tries both ways, and the `Level` that it leaves is the plan
for all others. An image that does not fit the plan is unlucky, and is replaced.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from threading import Event
from typing import NamedTuple

from ...core.control import tick
from .kernels import kernel
from .packed_matrix import PackedMatrix
from .points import Points, rounded
from .words import WORD, column, multipliers, packed, unpacked, used_rows

_FIRST_COUNT = 16
_GROWTH = 1.4
_CHEAP_COUNT = 500
_SPECIALISED_WORDS = 2**22


class UnluckyError(Exception):
    """Too many images failed: the pivots or the plan came from an unlucky choice."""


class Level(NamedTuple):
    """The shape of the answer in one symbol."""

    length: int
    """Its number of coefficients."""
    denominator_length: int
    """That of the denominator, or 0 if the inner answers are interpolated as they come."""
    valuation: int
    """In the second case, the power of the symbol that they share, and are divided by."""
    width: int
    """The words of the whole answer."""
    lead: int
    """Where the first entry has its leading coefficient."""
    scaled: bool
    """Whether this level or an inner one lost the scale of Cramer's rule."""


Evaluator = Callable[[bytes], bytes]
"""Returns the inner answers at some points; zeros stand for an unlucky one."""


class Samples:
    """Lucky points and the inner answers at them, for one level."""

    def __init__(self, solver: PrimeSolver, level: int, evaluator: Evaluator) -> None:
        self._evaluator, self._supply = evaluator, solver.points[level]
        self.width, self.lead = solver.inner_shape(level)
        self.points, self.values, self._tried = b"", b"", 0

    def extend(self, count: int) -> None:
        """Draw points until there are `count` lucky ones."""
        size = self.width * WORD
        while (have := len(self.points) // WORD) < count:
            if self._tried > 4 * have + count + _FIRST_COUNT:
                raise UnluckyError
            points = self._supply.take(self._tried, self._tried + count - have)
            self._tried += count - have
            values = self._evaluator(points)
            leads = unpacked(values)[self.lead :: self.width].tolist()
            if 0 in leads:
                points = packed(compress(unpacked(points), leads))
                values = b"".join(
                    values[i * size : (i + 1) * size] for i, a in enumerate(leads) if a
                )
            self.points += points
            self.values += values


class PrimeSolver:
    """Solves a packed matrix modulo one prime. `plan` has a `Level` for each level learnt."""

    def __init__(
        self, matrix: PackedMatrix, plan: Sequence[Level], p: int, seed: int, stop: Event
    ) -> None:
        self.matrix, self.plan, self.p, self._seed, self._stop = matrix, list(plan), p, seed, stop
        self.points = [Points(p, f"{seed} {p} {symbol}") for symbol in matrix.symbols]
        self._nodes: dict[int, tuple[bytes, bytes, bytes]] = {}

    def inner_shape(self, level: int) -> tuple[int, int]:
        """Return the width and the lead of the answers one level further in."""
        if level == 0:
            return self.matrix.solution_width, 0
        return self.plan[level - 1].width, self.plan[level - 1].lead

    def inner_answers(self, level: int, residues: bytes, points: bytes) -> bytes:
        """Give the symbol of this level each value in turn, and solve."""
        matrix = self.matrix
        tick()
        if self._stop.is_set():
            raise UnluckyError
        if level == 0:
            return kernel.solve(residues, matrix.offsets, matrix.rank, matrix.extra, points, self.p)
        inner = self.specialised(level, residues, points)
        return b"".join([self.answer(level - 1, part) for part in inner])

    def specialised(self, level: int, residues: bytes, points: bytes) -> Iterable[bytes]:
        """Yield the matrix at each value of this level's symbol."""
        width = self.matrix.sizes[level - 1]
        batch = max(1, _SPECIALISED_WORDS // width) * WORD
        for first in range(0, len(points), batch):
            values = kernel.evaluate(residues, width, points[first : first + batch], self.p)
            for at in range(0, len(values), width * WORD):
                yield values[at : at + width * WORD]

    def answer(self, level: int, residues: bytes) -> bytes:
        """Return the answer at this level by the plan, or zeros if it does not fit."""
        shape = self.plan[level]
        samples = Samples(self, level, lambda points: self.inner_answers(level, residues, points))
        try:
            samples.extend(self._needed(level, shape.length, shape.denominator_length))
        except UnluckyError:
            return bytes(shape.width * WORD)
        denominator = b""
        if shape.denominator_length:
            denominator, _ = self._denominator(level, samples, shape.denominator_length)
        if len(denominator) == shape.denominator_length * WORD:
            answer = self._interpolated(level, samples, denominator, shape.valuation)
            if answer.endswith(bytes(len(answer) - shape.width * WORD)):
                return answer[: shape.width * WORD]
        return bytes(shape.width * WORD)

    def learn(self, level: int, evaluator: Evaluator) -> bytes:
        """Return the answer at the next level from ever more points, and add it to the plan."""
        samples = Samples(self, level, evaluator)
        scaled = level > 0 and self.plan[level - 1].scaled
        bound, slack = self.matrix.minor_degrees[level] + 1, max(self.matrix.degrees[level], 1)
        enough = bound + slack
        count = min(_FIRST_COUNT + slack, enough)
        while True:
            samples.extend(count := rounded(count))
            if guess := self._guess(level, samples, scaled):
                length, denominator, valuation = guess
                needed = self._needed(level, length, len(denominator) // WORD)
                samples.extend(count := max(count, needed))
                answer = self._interpolated(level, samples, denominator, valuation)
                if used_rows(answer, samples.width) != length:
                    raise UnluckyError
                lead = used_rows(column(answer, samples.lead, samples.width), 1) - 1
                width, lead = length * samples.width, lead * samples.width + samples.lead
                scaled = scaled or bool(denominator)
                self.plan.append(
                    Level(length, len(denominator) // WORD, valuation, width, lead, scaled)
                )
                return answer[: width * WORD]
            if count > 2 * enough + _FIRST_COUNT:
                raise UnluckyError
            growth = 2 if level == 0 and count > _CHEAP_COUNT else _GROWTH
            grown = int(count * growth) + 1
            count = enough if count < enough and not scaled and grown * growth > enough else grown

    def _guess(self, level: int, samples: Samples, scaled: bool) -> tuple[int, bytes, int] | None:
        """Return the length, the denominator and the valuation, if one random combination shows them."""
        count, options = len(samples.points) // WORD, []
        spare = 1 if self.p >> 30 else 3
        if not scaled:
            combination = self._combined(level, samples, b"")
            length = used_rows(combination, 1)
            low = next((k for k, c in enumerate(unpacked(combination)) if c), 0)
            if length + spare <= count or count > self.matrix.minor_degrees[level]:
                options.append((length - low, b"", low))
        if not options or count <= _CHEAP_COUNT:
            denominator, gap = self._denominator(level, samples, 0)
            if gap > spare:
                options.append((count - gap - len(denominator) // WORD + 2, denominator, 0))
        return min(
            options, key=lambda o: self._needed(level, o[0], len(o[1]) // WORD), default=None
        )

    def _needed(self, level: int, length: int, denominator_length: int) -> int:
        """Return how many points determine an answer of this shape, and prove it."""
        return rounded(length + max(denominator_length - 1, self.matrix.degrees[level]))

    def _weights(self, level: int, points: bytes) -> tuple[bytes, bytes]:
        if self._nodes.get(level, [b""])[0] != points:
            self._nodes[level] = (points, *kernel.nodes(points, self.p))
        return self._nodes[level][1:]

    def _combined(self, level: int, samples: Samples, scales: bytes) -> bytes:
        """Interpolate one random combination of the entries, each point times its scale."""
        values = kernel.project(
            samples.values, multipliers(samples.width, self.p, self._seed), self.p
        )
        values = kernel.multiply(values, scales, self.p) if scales else values
        return kernel.interpolate(
            values, samples.points, *self._weights(level, samples.points), self.p
        )

    def _inverse_leads(self, samples: Samples) -> bytes:
        return kernel.invert(column(samples.values, samples.lead, samples.width), self.p)

    def _denominator(self, level: int, samples: Samples, length: int) -> tuple[bytes, int]:
        combination = self._combined(level, samples, self._inverse_leads(samples))
        return kernel.denominator(
            self._weights(level, samples.points)[1], combination, length, self.p
        )

    def _interpolated(
        self, level: int, samples: Samples, denominator: bytes, valuation: int
    ) -> bytes:
        """Interpolate all entries, with the lead scaled to the denominator or over x^valuation."""
        p, (weights, master) = self.p, self._weights(level, samples.points)
        if denominator:
            scales = kernel.evaluate(denominator, 1, samples.points, p)
            weights = kernel.multiply(
                weights, kernel.multiply(scales, self._inverse_leads(samples), p), p
            )
        elif valuation:
            powers = packed(pow(a, valuation, p) for a in unpacked(samples.points))
            weights = kernel.multiply(weights, kernel.invert(powers, p), p)
        return kernel.interpolate(samples.values, samples.points, weights, master, p)
