"""A quick proof of linear independence, from one image modulo a prime."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from random import Random
from typing import Any, Generic

from .fields import E, Field, Sampling

_LEAST_PRIME = 1000


class SampledSpan(Generic[E]):
    """The span of the images of some sparse rows at one seeded point.

    Rows with independent images are independent. The converse fails only by bad luck.
    """

    def __init__(self, field: Field[E], seed: int = 0) -> None:
        assert isinstance(field, Sampling)
        self._sample, self._prime = field.sample, field.sampling_prime()
        random = Random(seed)
        self._point = [random.randrange(min(self._prime, 2**30)) for _ in field.symbols]
        self._echelon: dict[Any, dict[Any, int]] = {}

    @staticmethod
    def works_over(field: Field[E]) -> bool:
        """Return whether the field has images, with enough points to make luck likely."""
        return isinstance(field, Sampling) and field.sampling_prime() > _LEAST_PRIME

    @staticmethod
    def holding(field: Field[E], rows: Iterable[Mapping[Any, E]]) -> SampledSpan[E]:
        """Return the span of independent rows at a point where they stay independent."""
        for seed in count(1):
            span = SampledSpan(field, seed)
            with suppress(ZeroDivisionError):
                if all(map(span.add, rows)):
                    break
            if seed == 20:
                return _Blind(field)
        return span

    @property
    def pivots(self) -> list[Any]:
        """A column for each independent row, such that no leading minor is zero."""
        return list(self._echelon)

    def add(self, row: Mapping[Any, E]) -> bool:
        """Take in a row and return whether the span grew. Raise ZeroDivisionError at a pole."""
        p = self._prime
        image = {j: self._sample(c, self._point) for j, c in row.items()}
        for pivot, other in self._echelon.items():
            if factor := image.get(pivot, 0) % p:
                for j, c in other.items():
                    image[j] = image.get(j, 0) - factor * c
        image = {j: residue for j, c in image.items() if (residue := c % p)}
        if image:
            pivot = next(iter(image))
            inverse = pow(image[pivot], -1, p)
            self._echelon[pivot] = {j: c * inverse % p for j, c in image.items()}
        return bool(image)


class _Blind(SampledSpan[E]):
    """A span that proves nothing, for rows that no point keeps independent."""

    def add(self, row: Mapping[Any, E]) -> bool:
        return False
