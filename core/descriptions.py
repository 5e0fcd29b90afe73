"""The parts of a description that the results of several jobs share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from .fields import E
from .forms import CONSTANT, Form, from_operators
from .notation import applied_text, equation_text, generator_note
from .results import Section
from .ring import OreRing
from .system import System


def ring_data(ring: OreRing[E]) -> dict[str, Any]:
    """Return the JSON key `ring`, which says how to read coefficients and operators."""
    field = ring.field
    return {
        "ring": {
            "operator": ring.name,
            "variable": ring.variable,
            "parameters": [name for name in field.symbols if name != ring.variable],
            "characteristic": field.characteristic,
            "sigma": field.text(ring.sigma_x),
            "delta": field.text(ring.delta_x),
            "theta1": field.text(ring.theta_one),
        }
    }


def forcing_data(system: System[E], operators: object) -> dict[str, Any]:
    """Return the JSON keys for the operators on the given functions, if there are any."""
    return {"functions": list(system.functions), "forcing": operators} if system.functions else {}


def conditions_data(system: System[E], conditions: Sequence[Form[E]]) -> dict[str, Any]:
    """Return the JSON key `conditions`, if there are given functions."""
    if not system.functions:
        return {}
    stated = System.from_forms(system.ring, conditions, system.unknowns, system.functions)
    rhs = [system.ring.field.text(value) for value in stated.rhs]
    return {"conditions": {"matrix": (-stated.forcing).texts(), "rhs": rhs}}


def conditions_from_data(
    system: System[E], data: Mapping[str, Any], read: Callable[[str], E]
) -> tuple[Form[E], ...]:
    """Undo `conditions_data`."""
    stated, forms = data.get("conditions", {"matrix": [], "rhs": []}), []
    for row, text in zip(stated["matrix"], stated["rhs"], strict=True):
        operators = (system.ring.polynomial(map(read, texts)) for texts in row)
        form = from_operators(operators, len(system.unknowns))
        forms.append(form | ({CONSTANT: -value} if (value := read(text)) else {}))
    return tuple(forms)


def remarks(
    system: System[E], conditions: Sequence[Form[E]], formulas: Iterable[str]
) -> list[Section]:
    """Return what a reader of the formulas must know about given functions and about D."""
    ring, sections = system.ring, []
    if unspecified := [applied_text(ring, f, 0) for f in system.functions if f.isidentifier()]:
        sections.append(Section(f"Taken as given functions: {', '.join(unspecified)}."))
    given = range(len(system.unknowns), len(system.names))
    lines = tuple(equation_text(ring, form, system.names, given) for form in conditions)
    if lines:
        sections.append(Section("The system has solutions only if:", lines))
    if any("D(" in line or "D^" in line for line in (*formulas, *lines)):
        sections.append(Section(generator_note(ring)))
    return sections
