"""Writing and reading the algebraic constant of a result."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import dense
from .certificates import divisor_of
from .errors import InputError
from .extensions import Algebraic, Embedding, absolute, adjoin, trivial
from .fields import Field
from .notation import power_text, sum_text
from .results import Section

_GREATEST_DEGREE = 200


def modulus_text(field: Algebraic) -> str:
    """Return the minimal polynomial of a field's constant."""
    terms = [(c, power_text(field.root_name, k)) for k, c in enumerate(field.modulus)]
    return sum_text(field.absolute.ground, reversed(terms))


def constant_data(embed: Embedding) -> dict[str, Any]:
    """Return the JSON key `algebraic`, which is null if the problem's own field suffices."""
    field = embed.field
    if embed.degree == 1 or not isinstance(field, Algebraic):
        return {"algebraic": None}
    stated = {
        "name": field.root_name,
        "minimal_polynomial": modulus_text(field),
        "degree": field.absolute.degree,
    }
    if isinstance(embed.ground, Algebraic):
        stated["problem_constant"] = field.text(embed.image)
    return {"algebraic": stated}


def constant_from_data(
    ground: Field[Any], data: Mapping[str, Any], read: Callable[[str], Any]
) -> tuple[Embedding, Callable[[str], Any]]:
    """Undo `constant_data`. Return the embedding, and the reader of the larger field.

    A text is a polynomial in the constant, so it is interpolated from what `read` makes of
    it with integers in the constant's place.
    """
    if not (stated := data.get("algebraic")):
        return Embedding.of(trivial(ground)), read
    name, size = re.compile(rf"\b{re.escape(stated['name'])}\b"), stated["degree"] + 1
    if not 2 < size <= _GREATEST_DEGREE + 1:
        raise InputError(f"an algebraic constant needs a degree from 2 to {_GREATEST_DEGREE}")
    plain = absolute(ground)
    powers = [[plain.ground.integer(point**k) for point in range(size)] for k in range(size)]

    def coefficients(text: str) -> tuple[Any, ...]:
        values = [plain.coordinates(read(name.sub(f"({k})", text)))[0] for k in range(size)]
        return dense.coordinates(plain.ground, powers, [values])[0]

    modulus, x = coefficients(stated["minimal_polynomial"]), plain.ground.symbols[0]
    factors = divisor_of(plain.ground, plain.ground.from_coefficients(modulus, x), x)
    if not modulus[-1] or list(factors.values()) != [1]:
        raise InputError(f"{stated['minimal_polynomial']} is not irreducible of degree {size - 1}")
    extension = adjoin(plain.ground, modulus)

    def element(text: str) -> Any:
        return extension.element(coefficients(text))

    return Embedding(ground, extension.field, element(stated.get("problem_constant", "0"))), element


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
