"""The outcome of an EG-elimination, for a person to read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import count
from typing import TYPE_CHECKING

from .fields import E
from .forms import CONSTANT, Form
from .notation import equation_text, sum_text
from .places import Place
from .results import Section
from .series import expansion_basis
from .terms import value_text

if TYPE_CHECKING:
    from .eg import EliminatedSystem


def described(result: EliminatedSystem[E]) -> list[Section]:
    """Return the sections of a result. The index of an induced recurrence is printed as n."""
    request, new, field = result.request, result.eliminated, result.system.ring.field
    indices, forms, start, _, values = request.recurrence
    x = shown = indices.variable
    m, taken = len(new.unknowns), {*field.symbols, *new.names}
    index = next(name for k in count() if (name := f"n{k or ''}") not in taken - {x})
    if request.point is not None and indices.q is None:
        shown = index

    def renamed(lines: Iterable[str]) -> tuple[str, ...]:
        return tuple(re.sub(rf"(?<!\w){re.escape(x)}(?!\w)", shown, line) for line in lines)

    def equations(rows: Iterable[Form[E]], left: range = range(m)) -> tuple[str, ...]:
        return renamed(equation_text(new.ring, form, new.names, left) for form in rows)

    def constraint(form: Form[E]) -> str:
        terms = [(c, value_text(indices, new.names[j], i)) for (j, i), c in form.items() if j >= 0]
        return (
            f"{sum_text(field, reversed(terms))} = {field.pretty(-form.get(CONSTANT, field.zero))}"
        )

    if indices.q is None:
        index = shown
    elif index == x:
        index = "k"
    domain = f"every integer {index}" + ("" if start is None else f" >= {start}")
    if indices.q is not None:
        domain += f", with {x} = ({field.text(indices.q)})^{index}".replace("(q)", "q")
    parts = []
    if request.point is not None:
        name = expansion_basis(Place(result.system.ring, request.point))
        prose = (
            f"In {name} at {field.text(request.point)}, the coefficients of the unknowns (zero "
            f"before a series begins) satisfy, for {domain}:"
        )
        given = (
            f"{value_text(indices, b, i)} = {field.pretty(c)}"
            for b, known in values.items()
            for i, c in sorted(known.items())
        )
        parts += [
            Section(prose, equations(forms)),
            Section("The right sides are zero but for:", tuple(given)),
        ]
    if moved := [f"{y} by {s}" for y, s in zip(new.unknowns, request.shifts, strict=True) if s]:
        parts.append(
            Section(f"From here on, these unknowns have their index raised: {', '.join(moved)}.")
        )
    quality = "is nonsingular" if result.rank == m else "has independent rows"
    parts += [
        Section(
            f"The {request.side} matrix of this system {quality}. It holds for {domain}:",
            equations(new.forms),
        ),
        Section(
            "These constraints keep the solutions the same:",
            tuple(map(constraint, result.constraints)),
        ),
        Section(
            "It has solutions only if:", equations(result.conditions, range(m, len(new.names)))
        ),
    ]
    if result.indicial is not None:
        parts.append(
            Section("The indicial polynomial is:", renamed([field.pretty(result.indicial)]))
        )
    sections = [part for part in parts if part.formulas or part.prose.endswith(".")]
    if not result.constraints:
        sections.append(Section("No constraint is needed."))
    if dropped := len(forms) - result.rank:
        subject = "equation depends" if dropped == 1 else "equations depend"
        sections.append(Section(f"{dropped} {subject} on the others."))
    if result.rank < m:
        sections.append(
            Section(f"The system is under-determined: rank {result.rank} for {m} unknowns.")
        )
    return sections
