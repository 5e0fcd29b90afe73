"""Writing and reading the algebraic constant of a result."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import dense
from .extensions import Algebraic, Embedding, Extension, absolute, adjoin, trivial
from .fields import Field
from .notation import power_text, sum_text
from .results import Section


def modulus_text(field: Algebraic) -> str:
    """Return the minimal polynomial of a field's constant."""
    terms = [(c, power_text(field.root_name, k)) for k, c in enumerate(field.modulus)]
    return sum_text(field.absolute.ground, reversed(terms))


def constant_data(field: Field[Any]) -> dict[str, Any]:
    """Return the JSON key `algebraic`, which is null for a plain field."""
    if not isinstance(field, Algebraic):
        return {"algebraic": None}
    return {
        "algebraic": {
            "name": field.root_name,
            "minimal_polynomial": modulus_text(field),
            "degree": field.absolute.degree,
        }
    }


def constant_from_data(
    ground: Field[Any], data: Mapping[str, Any], read: Callable[[str], Any]
) -> tuple[Extension, Callable[[str], Any]]:
    """Undo `constant_data`. Return the extension, and the reader of its elements.

    A text is a polynomial in the constant, so it is interpolated from what `read` makes of
    it with integers in the constant's place.
    """
    if not (stated := data.get("algebraic")):
        return trivial(ground), read
    name, size = re.compile(rf"\b{re.escape(stated['name'])}\b"), stated["degree"] + 1
    powers = [[ground.integer(point**k) for point in range(size)] for k in range(size)]

    def coefficients(text: str) -> tuple[Any, ...]:
        values = [read(name.sub(f"({point})", text)) for point in range(size)]
        return dense.coordinates(ground, powers, [values])[0]

    extension = adjoin(ground, coefficients(stated["minimal_polynomial"]))
    return extension, lambda text: extension.element(coefficients(text))


def square_root(field: Field[Any]) -> str | None:
    """Return the constant of a quadratic field as people write it, or None for another field."""
    if not isinstance(field, Algebraic) or len(field.modulus) != 3:
        return None
    ground = field.absolute.ground
    square = ground.pretty(-field.modulus[0])
    return "I" if square == "-1" and "I" not in ground.symbols else f"sqrt({square})"


def conjugate(field: Field[Any], f: Any) -> Any:
    """Return the conjugate of an element of a quadratic field."""
    plain = absolute(field)
    a, b = plain.coordinates(f)
    return plain.element([a, -b])


def spelt(field: Field[Any], formulas: Iterable[str]) -> tuple[str, ...]:
    """Return formulas with the constant of a quadratic field written as a square root."""
    if not isinstance(field, Algebraic) or (root := square_root(field)) is None:
        return tuple(formulas)
    return tuple(re.sub(rf"\b{field.root_name}\b", root, formula) for formula in formulas)


def constant_sections(embed: Embedding) -> list[Section]:
    """Return the definition of a constant that `spelt` leaves as a name, if there is one."""
    field = embed.field
    if not isinstance(field, Algebraic) or square_root(field):
        return []
    sections = [Section(f"Here {field.root_name} is any root of:", (modulus_text(field),))]
    if isinstance(embed.ground, Algebraic) and embed.degree > 1:
        prose = "It must make this the algebraic constant of the problem:"
        sections.append(Section(prose, (field.pretty(embed.image),)))
    return sections
