"""The reduced echelon form of a few long, sparse vectors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...core.control import tick
from ...core.fields import E, Field
from ...core.forms import Form, Term, combination, scaled


def echelon(field: Field[E], forms: Sequence[Form[E]], key: Callable[[Term], Any]) -> list[Form[E]]:
    """Return the reduced echelon basis of the span, by rising pivots. A pivot is a least term."""
    rows: dict[Term, Form[E]] = {}
    for form in forms:
        tick()
        parts = [(-form[pivot], row) for pivot, row in rows.items() if pivot in form]
        if parts:
            form = combination(field, [(field.one, form), *parts])
        if form:
            pivot = min(form, key=key)
            if form[pivot] != field.one:
                form = scaled(field.one / form[pivot], form)
            for other, row in rows.items():
                if pivot in row:
                    rows[other] = combination(field, [(field.one, row), (-row[pivot], form)])
            rows[pivot] = form
    return [rows[pivot] for pivot in sorted(rows, key=key)]
