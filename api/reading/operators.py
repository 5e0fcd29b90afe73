"""From a syntax tree to an operator."""

from __future__ import annotations

from typing import Generic

from ..core.control import tick
from ..core.errors import LimitError
from ..core.fields import E
from ..core.polynomial import OrePolynomial
from ..core.ring import OreRing
from .coefficients import CoefficientReader, integer_value
from .limits import GREATEST_ORDER as GREATEST_ORDER
from .syntax import Node, Source, mentions


def checked_order(source: Source, node: Node, order: int) -> int:
    """Return the order, unless it passes the limit."""
    if order > GREATEST_ORDER:
        raise source.error(
            node.start, f"the order passes the limit of {GREATEST_ORDER:,}", LimitError
        )
    return order


class OperatorReader(Generic[E]):
    """Reads the entries of `matrix`, where a product is the ring's own."""

    def __init__(self, ring: OreRing[E], coefficients: CoefficientReader[E]) -> None:
        self.ring, self.coefficients = ring, coefficients

    def read(self, source: Source) -> OrePolynomial[E]:
        """Return the operator of a whole entry."""
        if "D" not in source.text:
            return self.ring.term(self.coefficients.read(source))
        return self.value(source, self.coefficients.tree(source))

    def value(self, source: Source, node: Node) -> OrePolynomial[E]:
        """Return the operator of a tree."""
        ring, kind = self.ring, node.kind
        if kind in ("prime", "call", "list", "equation") or not mentions(node, ["D"]):
            return ring.term(self.coefficients.value(source, node))
        if kind == "name":
            return ring.generator
        if kind == "reciprocal":
            raise source.error(node.start, "only a coefficient may be divided by, not D")
        if kind == "power":
            return self._power(source, node)
        first, *others = (self.value(source, part) for part in node.parts)
        if kind == "negative":
            return -first
        for other in others:
            if kind == "product":
                checked_order(source, node, first.order() + other.order())
            first = first + other if kind == "sum" else self._product(source, node, first, other)
        return first

    def _power(self, source: Source, node: Node) -> OrePolynomial[E]:
        exponent = integer_value(source, node.parts[1])
        if exponent is None or exponent < 0:
            raise source.error(
                node.parts[1].start, "a power of D needs an integer exponent of 0 or more"
            )
        base = self.value(source, node.parts[0])
        checked_order(source, node, max(base.order(), 1) * exponent)
        if base == self.ring.generator:
            return self.ring.term(self.ring.field.one, exponent)
        result = self.ring.one
        for _ in range(exponent):
            result = self._product(source, node, base, result)
        return result

    def _product(
        self, source: Source, node: Node, a: OrePolynomial[E], b: OrePolynomial[E]
    ) -> OrePolynomial[E]:
        field = self.ring.field
        tick()
        try:
            if a and b:
                field.check_product(*((max(p.coefficients, key=field.size), 1) for p in (a, b)))
            self.coefficients.cap.check()
            return a * b
        except LimitError as error:
            raise source.error(node.start, str(error), LimitError) from None
