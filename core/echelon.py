"""An optional ability of a field: showing the echelon form of a matrix in one image."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol, runtime_checkable

from .fields import E_contra


class Echelon(Protocol[E_contra]):
    """The span of the images of some rows at one point, over a finite field.

    Every minor that is nonzero in the image is nonzero. The converse fails only by bad luck.
    """

    def add(self, row: Mapping[int, E_contra]) -> int | None:
        """Take in a sparse row, whose columns are numbered from 0.

        Return the last column that is left after eliminating by earlier rows, or None if
        nothing is. Raise ZeroDivisionError at a pole.
        """


@runtime_checkable
class Imaging(Protocol[E_contra]):
    """A field with enough images to make luck likely, in every characteristic."""

    def echelon(self, seed: int) -> Echelon[E_contra]:
        """Return an empty span, at a point that depends only on the seed."""
