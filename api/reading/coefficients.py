"""From a syntax tree to a rational function."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import add, mul
from typing import Generic

from ..core.control import tick
from ..core.errors import LimitError
from ..core.fields import E, Field
from .closed_forms import KNOWN_FUNCTIONS, NO_PARAMETERS
from .limits import GREATEST_EXPONENT, GREATEST_TREE, MemoryCap
from .numbers import exact_number as exact_number
from .quick import QuickReader, checked, checked_power
from .syntax import Node, Source, parse

NO_ROOTS = "roots and algebraic numbers are not supported"


def integer_value(source: Source, node: Node) -> int | None:
    """Return the value in Z (whatever the characteristic) of an exponent, or None if it has none."""
    value = _rational_value(source, node)
    return int(value) if value is not None and value.denominator == 1 else None


def _number(source: Source, node: Node) -> Fraction:
    try:
        return exact_number(node.word)
    except LimitError as error:
        raise source.error(node.start, str(error), LimitError) from None


def _rational_value(source: Source, node: Node) -> Fraction | None:
    if node.kind == "number":
        value = _number(source, node)
    elif node.kind in ("negative", "reciprocal", "sum", "product", "power"):
        parts = []
        for part in node.parts:
            if (operand := _rational_value(source, part)) is None:
                return None
            parts.append(operand)
        value, *others = parts
        if node.kind == "negative":
            value = -value
        elif node.kind == "reciprocal" or (node.kind == "power" and others[0] < 0):
            if not value:
                raise source.error(node.start, "the denominator is zero")
            value = 1 / value
        for other in others:
            if node.kind != "power":
                value = value + other if node.kind == "sum" else value * other
            elif other.denominator != 1:
                return None
            else:
                value **= abs(int(other)) if abs(value) in (0, 1) else min(abs(int(other)), 64)
    else:
        return None
    if max(abs(value.numerator), value.denominator) > GREATEST_EXPONENT:
        raise source.error(
            node.start, f"an exponent passes the limit of {GREATEST_EXPONENT:,}", LimitError
        )
    return value


class CoefficientReader(Generic[E]):
    """Evaluates trees in a field, in which `values` and any `field.constants` are known names."""

    def __init__(self, field: Field[E], values: Mapping[str, E] | None = None) -> None:
        self.field = field
        self.values = {name: field.symbol(name) for name in field.symbols} | dict(values or {})
        self.values |= getattr(field, "constants", {})
        self.cap = MemoryCap()
        self._known: dict[str, E] = {}
        self._quick = QuickReader(field, self.values, self.cap)

    def read(self, source: Source) -> E:
        """Return the value of a whole entry."""
        if source.text == "0":
            return self.field.zero
        self.cap.allow(source.text)
        try:
            value = self._quick.read(source.text)
        except LimitError as error:
            raise source.error(0, str(error), LimitError) from None
        return self.value(source, self.tree(source)) if value is None else value

    def tree(self, source: Source) -> Node:
        """Return the tree of a whole entry, in which no known name is a function."""
        tick()
        if len(source.text) > GREATEST_TREE:
            cause = f"past {GREATEST_TREE >> 20} MB, an entry must be a valid plain expression"
            raise source.error(0, cause, LimitError)
        self.cap.allow(source.text)
        return parse(source, self.values)

    def value(self, source: Source, node: Node) -> E:
        """Return the value of a tree."""
        if node.kind == "name" and node.word in self.values:
            return self.values[node.word]
        if node.end - node.start > 12:
            return self._evaluated(source, node)
        # Small pieces such as 3, x^2 and (-1+x) make up most of a large file.
        key = node.kind + source.text[node.start : node.end]
        if key not in self._known:
            self._known[key] = self._evaluated(source, node)
        return self._known[key]

    def _evaluated(self, source: Source, node: Node) -> E:
        field, kind = self.field, node.kind
        if kind == "number":
            number = _number(source, node)
            if field.characteristic and not number.denominator % field.characteristic:
                raise source.error(node.start, self._zero_denominator())
            return field.fraction(number)
        if kind == "negative":
            return -self.value(source, node.parts[0])
        if kind == "reciprocal":
            return self.power(source, node, self.value(source, node.parts[0]), -1)
        if kind == "power":
            exponent = integer_value(source, node.parts[1])
            if exponent is None:
                root = _rational_value(source, node.parts[1]) is not None
                cause = "an exponent must be an integer" + (f"; {NO_ROOTS}" if root else "")
                raise source.error(node.parts[1].start, cause)
            return self.power(source, node, self.value(source, node.parts[0]), exponent)
        if kind in ("sum", "product"):
            parts = [self.value(source, part) for part in node.parts]
            return self.folded(source, node, add if kind == "sum" else mul, parts)
        raise source.error(node.start, self.objection(node))

    def power(self, source: Source, node: Node, base: E, exponent: int) -> E:
        """Return base^exponent, with any error placed at the node."""
        if exponent < 0 and not base:
            raise source.error(node.start, self._zero_denominator())
        try:
            return checked_power(self.field, self.cap, base, exponent)
        except LimitError as error:
            raise source.error(node.start, str(error), LimitError) from None

    def folded(
        self, source: Source, node: Node, operation: Callable[[E, E], E], parts: Sequence[E]
    ) -> E:
        """Return a sum or a product, formed in a balanced tree and within the size limits."""
        if len(parts) == 1:
            return parts[0]
        middle = len(parts) // 2
        a = self.folded(source, node, operation, parts[:middle])
        b = self.folded(source, node, operation, parts[middle:])
        try:
            return checked(self.field, self.cap, operation, a, b)
        except LimitError as error:
            raise source.error(node.start, str(error), LimitError) from None

    def _zero_denominator(self) -> str:
        p = self.field.characteristic
        return "the denominator is zero" + (f" modulo {Decimal(p)}" if p else "")

    def objection(self, node: Node) -> str:
        """Return why a name, a call, a prime, a list or an equation is no coefficient."""
        if node.kind == "equation":
            return "'=' belongs only in `equations`"
        if node.kind == "prime":
            return "a prime must follow an unknown in `equations`"
        if node.kind == "list":
            return "expected an expression, but found a list; group with round brackets"
        if node.kind == "call" and node.word in self.values:
            return f"{node.word} is no function; write '*' for a product"
        if node.word in ("sqrt", "Sqrt", "Root", "RootOf", "cbrt"):
            return f"{node.word} is no rational function; {NO_ROOTS}"
        if node.kind == "call":
            return f"{node.word}(...) is no rational function, and a coefficient must be one"
        if node.word == "D":
            return "the generator D belongs only in `matrix` and `equations`"
        if node.word in ("I", "i"):
            return (
                f"{node.word} may be the imaginary unit. "
                "For I as that unit, use the backend gaussian; "
                "for a free symbol, list it under `parameters`"
            )
        if node.word in NO_PARAMETERS:
            return f"{node.word} is no rational function"
        if node.word in KNOWN_FUNCTIONS and node.word != "gamma":
            return f"{node.word} is a function; put its argument in brackets"
        known = ", ".join(self.values)
        return f"undeclared symbol {node.word!r} (known: {known}); list it under `parameters`"
