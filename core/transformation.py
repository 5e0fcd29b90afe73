"""A change of unknowns by operators."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic

from .fields import E
from .forms import CONSTANT, Form, from_operators
from .matrix import OreMatrix
from .notation import Mathematics, applied_text, form_text
from .system import System


@dataclass(frozen=True, repr=False)
class Transformation(Mathematics, Generic[E]):
    """The `targets` as matrix·(unknowns of source) + offset + forcing·(given functions).

    `forms` holds the same, one form a target, in the columns `source.names`.
    """

    targets: tuple[str, ...]
    source: System[E]
    forms: tuple[Form[E], ...]

    @property
    def matrix(self) -> OreMatrix[E]:
        """The operators on the unknowns of the source."""
        return OreMatrix.from_forms(self.source.ring, self.forms, range(len(self.source.unknowns)))

    @property
    def offset(self) -> tuple[E, ...]:
        """The rational term of each target."""
        return tuple(form.get(CONSTANT, self.source.ring.field.zero) for form in self.forms)

    @property
    def forcing(self) -> OreMatrix[E]:
        """The operators on the given functions."""
        given = range(len(self.source.unknowns), len(self.source.names))
        return OreMatrix.from_forms(self.source.ring, self.forms, given)

    def data(self) -> dict[str, Any]:
        """Return the transformation as it stands in JSON."""
        offset = [self.source.ring.field.text(value) for value in self.offset]
        forcing = {"forcing": self.forcing.texts()} if self.source.functions else {}
        return {"matrix": self.matrix.texts(), "offset": offset, **forcing}

    @staticmethod
    def from_data(
        targets: Sequence[str], source: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Transformation[E]:
        """Undo `data`."""
        ring, n = source.ring, len(source.unknowns)
        matrix = OreMatrix.from_texts(ring, data["matrix"], read, n)
        given = data.get("forcing", [[]] * matrix.height)
        forcing = OreMatrix.from_texts(ring, given, read, len(source.functions))
        offsets = zip(matrix.rows, forcing.rows, map(read, data["offset"]), strict=True)
        forms = (from_operators(a + b) | ({CONSTANT: c} if c else {}) for a, b, c in offsets)
        return Transformation(tuple(targets), source, tuple(forms))

    def formulas(self) -> tuple[str, ...]:
        """Return one equation a target, leaving out those that read y = y."""
        ring, names = self.source.ring, self.source.names
        sides = (
            (applied_text(ring, target, 0), form_text(ring, form, names))
            for target, form in zip(self.targets, self.forms, strict=True)
        )
        return tuple(f"{left} = {right}" for left, right in sides if left != right)

    def __repr__(self) -> str:
        return "\n".join(self.formulas()) or "(the same unknowns)"
