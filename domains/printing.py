"""The text of a rational function, the same on every backend."""

from __future__ import annotations

import re
from itertools import islice
from typing import TYPE_CHECKING

from ..core.notation import is_sum, power_text
from .rational_function import Deferred, RationalFunction

if TYPE_CHECKING:
    from .fraction_field import FractionField

# Polynomials are factored for display only within these bounds.
_MOST_TERMS = 120
_GREATEST_DEGREE = 60
_MOST_BITS = 128
_LONGEST = 20_000


def expanded(field: FractionField, f: RationalFunction) -> str:
    """Return numerator and denominator expanded."""
    if isinstance(f, Deferred):
        return f.text()
    ring = field.polynomials
    top = ring.text(f.top, field.symbols)
    return top if f.bottom is ring.one else _fraction(top, ring.text(f.bottom, field.symbols))


def factored(field: FractionField, f: RationalFunction) -> str:
    """Return numerator and denominator factored, where that is cheap and not much longer."""
    top, bottom = field.split(f)
    if bottom is field.one:
        return _product(field, top)
    if field.polynomials.leading(f.top) < 0:
        return "-" + _fraction(_product(field, -top), _product(field, bottom))
    return _fraction(_product(field, top), _product(field, bottom))


def _fraction(top: str, bottom: str) -> str:
    if is_sum(top):
        top = f"({top})"
    depth = 0
    for character in re.findall(r"[()* ]", bottom):
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in "* ":
            return f"{top}/({bottom})"
    return f"{top}/{bottom}"


def _product(field: FractionField, a: RationalFunction) -> str:
    ring, plain = field.polynomials, field.text(a)
    if " " not in plain or len(plain) > _LONGEST or plain.count(" ") >= 2 * _MOST_TERMS:
        return plain
    degrees = ring.degrees(a.top)
    if max(degrees) > _GREATEST_DEGREE or ring.bits(a.top) > _MOST_BITS:
        return plain
    if field.characteristic and any(islice(filter(None, degrees), 1, None)):
        return plain
    constant, factors = field.factor(a)
    number = field.text(constant)
    if number in ("1", "-1") and [k for _, k in factors] == [1]:
        return plain
    texts = ((field.text(p), k) for p, k in factors)
    product = "*".join(power_text(f"({text})" if " " in text else text, k) for text, k in texts)
    product = {"1": "", "-1": "-"}.get(number, f"{number}*") + product
    return product if len(product) <= 2 * len(plain) + 4 else plain
