"""The exact values of numerals."""

from __future__ import annotations

from fractions import Fraction

from ..core.errors import LimitError
from .limits import GREATEST_EXPONENT

_PLAIN_DIGITS = 600


def exact_integer(digits: str) -> int:
    """Return the value of digits. Python's own conversion is quadratic, and refuses long ones."""
    if len(digits) <= _PLAIN_DIGITS:
        return int(digits)
    import gmpy2

    return int(gmpy2.mpz(digits))


def exact_number(word: str) -> Fraction:
    """Return the value of a numeral of any length, such as 12, 0.1 or 1.5e-3."""
    word, _, power = word.lower().partition("e")
    if len(power) > 8 or abs(int(power or 0)) > GREATEST_EXPONENT:
        raise LimitError(f"an exponent passes the limit of {GREATEST_EXPONENT:,}")
    whole, _, decimals = word.partition(".")
    number, shift = exact_integer(whole + decimals), int(power or 0) - len(decimals)
    return Fraction(number * 10**shift) if shift >= 0 else Fraction(number, 10**-shift)
