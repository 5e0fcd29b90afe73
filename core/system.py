"""Linear systems in one operator."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from .errors import DeclinedError, InputError
from .fields import E
from .forms import CONSTANT, Form, from_operators
from .matrix import OreMatrix
from .notation import Mathematics, equation_text
from .ring import OreRing


@dataclass(frozen=True, repr=False)
class System(Mathematics, Generic[E]):
    """The equations matrix·y = rhs + forcing·f, in the unknowns y.

    The f are the given `functions` of the right sides: a bare name for an unspecified
    function, or the text of a closed form such as sin(x). Most systems have none.
    """

    matrix: OreMatrix[E]
    rhs: tuple[E, ...]
    unknowns: tuple[str, ...]
    forcing: OreMatrix[E]
    functions: tuple[str, ...]

    def __post_init__(self) -> None:
        heights = {self.matrix.height, len(self.rhs), self.forcing.height}
        widths = (self.matrix.width, self.forcing.width)
        if len(heights) > 1 or widths != (len(self.unknowns), len(self.functions)):
            raise InputError("the matrix, the right side and the names do not fit together")

    @staticmethod
    def from_forms(
        ring: OreRing[E],
        forms: Sequence[Form[E]],
        unknowns: Sequence[str],
        functions: Sequence[str] = (),
    ) -> System[E]:
        """Return the system in which each form is zero. Its columns are as in `names`."""
        n = len(unknowns)
        return System(
            matrix=OreMatrix.from_forms(ring, forms, range(n)),
            rhs=tuple(-form.get(CONSTANT, ring.field.zero) for form in forms),
            unknowns=tuple(unknowns),
            forcing=-OreMatrix.from_forms(ring, forms, range(n, n + len(functions))),
            functions=tuple(functions),
        )

    @property
    def ring(self) -> OreRing[E]:
        """The ring of the operators."""
        return self.matrix.ring

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each column of `forms`: the unknowns, then the given functions."""
        return self.unknowns + self.functions

    @cached_property
    def forms(self) -> tuple[Form[E], ...]:
        """Each equation's left side minus its right side."""
        rows = zip(self.matrix.rows, (-self.forcing).rows, self.rhs, strict=True)
        return tuple(
            from_operators(left + given) | ({CONSTANT: -value} if value else {})
            for left, given, value in rows
        )

    def column_of(self, unknown: str) -> int:
        """Return the position of an unknown."""
        if unknown not in self.unknowns:
            raise InputError(
                f"no unknown is named {unknown!r}; there are {', '.join(self.unknowns)}"
            )
        return self.unknowns.index(unknown)

    def require_rational_rhs(self) -> None:
        """Decline a system whose right sides hold given functions."""
        if self.functions:
            raise DeclinedError(
                f"the right sides must be rational functions, but they hold {self.functions[0]}"
            )

    def __repr__(self) -> str:
        left = range(len(self.unknowns))
        return "\n".join(equation_text(self.ring, form, self.names, left) for form in self.forms)
