"""Rational functions in plain syntax, read without a tree.

Large files repeat a few pieces, such as (-1 + x) and 3*x^2, thousands of times. Brackets are
replaced from the inside out by tags #k#, so that each distinct piece is evaluated once.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from math import prod
from operator import add, mul
from typing import Generic

from ..core.control import tick
from ..core.errors import LimitError
from ..core.fields import E, Field, Terms
from .limits import GREATEST_EXPONENT, GREATEST_NESTING, MOST_DIGITS, MemoryCap
from .numbers import exact_integer

_INNERMOST = re.compile(r"\([^()]*+\)")
_BETWEEN_TERMS = re.compile(r"(?<=[\w#])\s*+(?=[-+])")
_BETWEEN_FACTORS = re.compile(r"([*/])")
_FACTOR = re.compile(r"([-+\s]*+)([\w#]++)\s*+(?:\^\s*+([-+]?[0-9]{1,7}|#[0-9]++#)\s*+)?")
_COEFFICIENT = re.compile(r"\s*+([-+]?)\s*+(?:([0-9]++)\s*+(?:\*|\Z))?")
_EXPONENT = re.compile(r"\(\s*+([-+]?[0-9]{1,7})\s*+\)")
_LONG_ENTRY = 100
_LONG_SUM = 16
_FEW_FACTORS = 4
_LIGHT = 500
_FEW_TERMS = 2**14
_CHARACTERS_KEPT = 2**21

Weighted = tuple[E, int]
"""A value, and a bound on its degree and on the digits of its integers."""


class _NotPlainError(Exception):
    """The text needs the parser, if only to explain what is wrong with it."""


class _TooLongError(LimitError):
    """A product's integers are too long, which the field's own check does not look at."""


class QuickReader(Generic[E]):
    """Evaluates texts in a field, in which `values` are the known names."""

    def __init__(self, field: Field[E], values: Mapping[str, E], cap: MemoryCap) -> None:
        self._field, self._values, self._cap = field, values, cap
        self._sparse: Terms[E] | None = field if isinstance(field, Terms) else None
        self._forget()

    def _forget(self) -> None:
        self._characters = 0
        self._tags: dict[str, str] = {}
        self._exponents: dict[str, str] = {}
        self._monomials: dict[str, tuple[int, ...] | None] = {}
        self._known: dict[str, Weighted[E]] = {}

    def read(self, text: str) -> E | None:
        """Return the value of a text, or None if it is faulty or not in plain syntax."""
        if "#" in text:
            return None
        if self._characters > _CHARACTERS_KEPT:
            self._forget()
        self._characters += len(text)
        if len(text) > _LONG_ENTRY:
            tick()
        text = text.replace("**", "^")
        try:
            for _ in range(GREATEST_NESTING - 1):
                if "(" not in text:
                    return self._sum(text)[0]
                text = _INNERMOST.sub(self._tag, text)
        except (_NotPlainError, ZeroDivisionError):
            pass
        except _TooLongError:
            raise
        except LimitError:
            # The tree finds the position, unless time or memory is what ran out.
            self._cap.check()
        return None

    def _tag(self, match: re.Match[str]) -> str:
        group = match[0]
        if group not in self._tags:
            value, tag = self._sum(group[1:-1]), f"#{len(self._tags)}#"
            self._tags[group], self._known[tag] = tag, value
            if integer := _EXPONENT.fullmatch(group):
                self._exponents[tag] = integer[1]
        return self._tags[group]

    def _sum(self, text: str) -> Weighted[E]:
        terms, known = _BETWEEN_TERMS.split(text), self._known
        if len(terms) >= _LONG_SUM and (polynomial := self._polynomial(terms)) is not None:
            return polynomial
        return self._folded(add, [known.get(term) or self._term(term) for term in terms])

    def _term(self, text: str) -> Weighted[E]:
        pieces, known = _BETWEEN_FACTORS.split(text), self._known
        above: list[Weighted[E]] = []
        below: list[Weighted[E]] = []
        for sign, piece in zip(["*", *pieces[1::2]], pieces[::2], strict=True):
            (above if sign == "*" else below).append(known.get(piece) or self._factor(piece))
        value = self._folded(mul, above)
        if below:
            divisor, weight = self._folded(mul, below)
            value = self._folded(mul, [value, (self._field.one / divisor, weight)])
        known[text] = value
        return value

    def _factor(self, text: str) -> Weighted[E]:
        if not (match := _FACTOR.fullmatch(text)):
            raise _NotPlainError
        signs, atom, power = match.groups()
        if atom in self._known:
            value, weight = self._known[atom]
        elif atom in self._values:
            value, weight = self._values[atom], 1
        elif atom.isascii() and atom.isdigit():
            value, weight = self._field.integer(exact_integer(atom)), len(atom)
        else:
            raise _NotPlainError
        if power:
            if power[0] == "#" and power not in self._exponents:
                raise _NotPlainError
            exponent = int(self._exponents.get(power, power))
            if abs(exponent) > GREATEST_EXPONENT:
                raise _NotPlainError
            value, weight = self._power(value, weight, exponent)
        self._known[text] = result = (-value if signs.count("-") % 2 else value, weight)
        return result

    def _power(self, base: E, weight: int, exponent: int) -> Weighted[E]:
        if 0 < exponent <= _FEW_FACTORS:
            return self._folded(mul, [(base, weight)] * exponent)
        return checked_power(self._field, self._cap, base, exponent), weight * abs(exponent) + 1

    def _folded(self, operation: Callable[[E, E], E], parts: Sequence[Weighted[E]]) -> Weighted[E]:
        """Return a sum or a product. Only those that could be large pay for a check."""
        if len(parts) == 1:
            return parts[0]
        field, (values, weights) = self._field, zip(*parts, strict=True)
        total, weight = values[0], sum(weights)
        if operation is mul and weight > MOST_DIGITS:
            raise _TooLongError(f"a product could pass the limit of {MOST_DIGITS:,} digits")
        if weight <= _LIGHT and prod(map(field.size, values)) <= _FEW_TERMS:
            for value in values[1:]:
                total = operation(total, value)
        else:
            middle = len(parts) // 2
            (a, u), (b, v) = (self._folded(operation, p) for p in (parts[:middle], parts[middle:]))
            small = u + v <= _LIGHT and field.size(a) * field.size(b) <= _FEW_TERMS
            total = operation(a, b) if small else checked(field, self._cap, operation, a, b)
        if operation is add and all(field.split(f)[1] is field.one for f in values):
            weight = max(weights) + 1
        return total, weight

    def _polynomial(self, terms: Sequence[str]) -> Weighted[E] | None:
        """Return an expanded polynomial in one step, or None if the terms are not monomials."""
        if self._sparse is None:
            return None
        coefficients: dict[tuple[int, ...], int] = {}
        for term in terms:
            match = _COEFFICIENT.match(term)
            assert match
            rest, (sign, digits) = term[match.end() :], match.groups()
            if rest not in self._monomials:
                self._monomials[rest] = self._monomial(rest)
            monomial = self._monomials[rest]
            if monomial is None or (not rest and (not digits or term.endswith("*"))):
                return None
            number = exact_integer(digits) if digits else 1
            coefficients[monomial] = coefficients.get(monomial, 0) + (
                -number if sign == "-" else number
            )
        weight = max(map(len, terms)) + max(map(sum, coefficients))
        value = self._sparse.from_terms({k: c for k, c in coefficients.items() if c})
        self._cap.check()
        return value, weight

    def _monomial(self, text: str) -> tuple[int, ...] | None:
        degrees = dict.fromkeys(self._field.symbols, 0)
        for piece in text.split("*") if text else ():
            name, caret, power = piece.strip().partition("^")
            plain = not caret or (power.isascii() and power.isdigit() and len(power) < 8)
            if name not in degrees or not plain:
                return None
            degrees[name] += int(power or 1)
        return tuple(degrees.values()) if max(degrees.values()) <= GREATEST_EXPONENT else None


def checked(field: Field[E], cap: MemoryCap, operation: Callable[[E, E], E], a: E, b: E) -> E:
    """Return a + b or a·b, unless it could pass the limits."""
    if operation is mul:
        field.check_product((a, 1), (b, 1))
    elif (below := field.split(a)[1]) is not (other := field.split(b)[1]):
        field.check_product((a, 1), (other, 1))
        field.check_product((b, 1), (below, 1))
    cap.check()
    return operation(a, b)


def checked_power(field: Field[E], cap: MemoryCap, base: E, exponent: int) -> E:
    """Return base^exponent, unless it could pass the limits."""
    field.check_product((base, exponent))
    cap.check()
    return field.one / base if exponent == -1 else base**exponent
