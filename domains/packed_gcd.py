"""The gcd of integer polynomials in one symbol, through the gcd of their values at a power of 2.

This is the heuristic of Char, Geddes and Gonnet. SymPy's own tries only small points, which fail
on long products of cyclotomic polynomials, and its fallback then takes minutes.
"""

from __future__ import annotations

from collections.abc import Mapping

import gmpy2

from .polynomials import Monomial, Number

_ATTEMPTS = 6


def packed_gcd(
    a: Mapping[Monomial, Number], b: Mapping[Monomial, Number]
) -> dict[Monomial, int] | None:
    """Return ± the gcd of two nonzero polynomials; None if several symbols occur, or luck fails."""
    used = {i for terms in (a, b) for monomial in terms for i, k in enumerate(monomial) if k}
    if len(used) != 1:
        return None
    pair = [{sum(monomial): int(c) for monomial, c in terms.items()} for terms in (a, b)]
    contents = [int(gmpy2.gcd(0, *f.values())) for f in pair]
    pair = [
        {k: c // content for k, c in f.items()} for f, content in zip(pair, contents, strict=True)
    ]
    bits = max(c.bit_length() for f in pair for c in f.values()) + 64
    for _ in range(_ATTEMPTS):
        values = [_value(f, bits) for f in pair]
        divisor = _digits(gmpy2.gcd(*values), bits)
        content = int(gmpy2.gcd(0, *divisor.values()))
        divisor = {k: c // content for k, c in divisor.items()}
        if all(_divides(divisor, value, bits) for value in values):
            common, symbols = int(gmpy2.gcd(*contents)), range(len(next(iter(a))))
            return {tuple(k * (i in used) for i in symbols): c * common for k, c in divisor.items()}
        bits *= 2
    return None


def _value(f: Mapping[int, int], bits: int) -> Number:
    """Return f(2^bits), for coefficients of fewer bits."""
    digits = [f.get(k, 0) for k in range(max(f) + 1)]
    above, below = (gmpy2.pack([max(sign * c, 0) for c in digits], bits) for sign in (1, -1))
    return above - below


def _digits(value: Number, bits: int) -> dict[int, int]:
    """Return the polynomial with the smallest coefficients that has ± this value at 2^bits."""
    half, length = 1 << (bits - 1), value.bit_length() // bits + 2
    raised = gmpy2.unpack(abs(value) + gmpy2.pack([half] * length, bits), bits)
    return {k: int(c) - half for k, c in enumerate(raised) if c != half}


def _divides(divisor: Mapping[int, int], value: Number, bits: int) -> bool:
    """Return True only if the divisor divides the polynomial with this value at 2^bits."""
    quotient, rest = divmod(value, _value(divisor, bits))
    bound = sum(map(abs, divisor.values())) * max(
        map(abs, _digits(quotient, bits).values()), default=0
    )
    # A product with coefficients this small is fixed by its value.
    return not rest and bound.bit_length() < bits
