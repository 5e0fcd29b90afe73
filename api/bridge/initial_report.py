"""An uncoupling together with its initial values, as the command prints them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import sympy

from ..core.notation import applied_text
from ..core.results import Section
from ..core.uncoupling import Uncoupling
from .action import Action


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _InitialValueProblem(Uncoupling[Any]):
    point: str
    values: Mapping[str, Sequence[str]]

    def data(self) -> dict[str, Any]:
        return super().data() | {"initial": {"point": self.point, "values": self.values}}

    def sections(self) -> list[Section]:
        ring, sections = self.system.ring, super().sections()
        for name, texts in self.values.items():
            if texts:
                terms = ", ".join(applied_text(ring, name, k) for k in range(len(texts)))
                prose = f"At {ring.variable} = {self.point}, [{terms}] is:"
                sections.append(Section(prose, (f"[{', '.join(texts)}]",)))
        return sections


def with_initial_values(
    result: Uncoupling[Any], point: str, values: Mapping[str, Sequence[Any]]
) -> Uncoupling[Any]:
    """Return the result with these values added to its text and its JSON."""
    place = Action(result.system.ring, result).expression(point, "the point")
    return _InitialValueProblem(
        **{part.name: getattr(result, part.name) for part in fields(result)},
        point=_text(place),
        values={name: [*map(_text, listed)] for name, listed in values.items()},
    )


def _text(value: Any) -> str:
    """Return a value in the syntax of problem files, with f'(0) for a derivative at a point."""
    primed = {
        part: sympy.Symbol(
            part.expr.expr.name + "'" * part.expr.derivative_count + f"({_text(part.point[0])})"
        )
        for part in value.atoms(sympy.Subs)
        if isinstance(part.expr, sympy.Derivative) and part.expr.expr.args == part.variables
    }
    return str(value.xreplace(primed)).replace("**", "^")
