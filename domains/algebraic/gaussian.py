"""The backend `gaussian`: rational functions over Q(i)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...core.errors import InputError
from ..flint_field import FlintField
from .field import NumberField


class GaussianField(NumberField):
    """Q(i)(symbols). A problem writes i as I, the one name in `constants`."""

    def __init__(self, symbols: Sequence[str], characteristic: int = 0) -> None:
        if characteristic:
            raise InputError("the backend gaussian needs characteristic 0")
        if "I" in symbols:
            raise InputError("on the backend gaussian I is the imaginary unit, so it is no symbol")
        base = FlintField(symbols)
        super().__init__(base, [base.one, base.zero, base.one], "I")
        self.backend, self.constants = "gaussian", {"I": self.root}

    def __reduce__(self) -> tuple[Any, ...]:
        return GaussianField, (self.symbols,)

    def __repr__(self) -> str:
        return f"Q(I)({', '.join(self.symbols)}) on gaussian"
