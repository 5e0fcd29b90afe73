"""Operators acting on functions that need not be rational."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

import sympy

from ..core.errors import InputError
from ..core.forms import CONSTANT, Form
from ..core.notation import applied_text
from ..core.ring import OreRing
from ..reading.coefficients import CoefficientReader
from ..reading.keys import entry
from ..reading.syntax import Node, Source
from ..writing.context import context_of
from .inward import element_from_sympy
from .outward import element_to_sympy, formula_to_sympy


class Action:
    """θ on SymPy expressions. A symbol of the `samples` stands for the field's one of that name."""

    def __init__(self, ring: OreRing[Any], owner: object, samples: Iterable[object] = ()) -> None:
        self.ring, self.field, self.context = ring, ring.field, context_of(owner)
        theirs = {
            symbol.name: symbol
            for sample in samples
            if isinstance(sample, sympy.Basic)
            for symbol in sample.atoms(sympy.Symbol)
        }
        ours = {
            name: element_to_sympy(self.field, self.field.symbol(name))
            for name in self.field.symbols
        }
        self._renaming = {ours[name]: theirs[name] for name in ours if name in theirs}
        self.x = self.outward(ring.x)

    def outward(self, f: Any) -> Any:
        """Return an element as an expression."""
        return element_to_sympy(self.field, f).xreplace(self._renaming)

    def inward(self, expression: Any) -> Any:
        """Return an expression as an element, or None if it is none."""
        try:
            return element_from_sympy(self.field, expression)
        except InputError:
            return None

    def expression(self, value: object, place: str) -> Any:
        """Return an expression, an element, a number or a text as an expression."""
        if isinstance(value, sympy.Expr):
            return value
        if isinstance(value, type(self.field.one)):
            return self.outward(value)
        source = entry(
            repr(value) if isinstance(value, float) and isfinite(value) else value, place
        )
        reader = CoefficientReader(self.field)
        try:
            return self.outward(reader.read(source))
        except InputError as error:
            _check_sizes(reader, source, reader.tree(source))
            try:
                found = formula_to_sympy(source.text, self.context)
            except (ValueError, TypeError):
                raise error from None
            if not isinstance(found, sympy.Expr) or found.has(sympy.zoo, sympy.nan):
                raise
            return found.xreplace(self._renaming)

    def function(self, name: str) -> Any:
        """Return an unknown or a given function of a system, as it stands in its equations."""
        text = applied_text(self.ring, name, 0)
        return formula_to_sympy(text, self.context).xreplace(self._renaming)

    def theta(self, f: Any, times: int = 1) -> Any:
        """Return θ^times(f)."""
        ring, x = self.ring, self.x
        a, b = map(self.outward, ring.action)
        for _ in range(times):
            moved = f.diff(x) if ring.sigma_is_identity else f.subs(x, self.outward(ring.sigma_x))
            f = a * moved + b * f
        return f

    def applied(self, forms: Iterable[Form[Any]], functions: Sequence[Any]) -> list[Any]:
        """Return the value of each form, with these expressions in its columns."""
        powers = [[f] for f in functions]

        def value(j: int, k: int) -> Any:
            if (j, k) == CONSTANT:
                return sympy.S.One
            while len(powers[j]) <= k:
                powers[j].append(self.collected(self.theta(powers[j][-1])))
            return powers[j][k]

        sums = (sympy.Add(*(self.outward(c) * value(*t) for t, c in f.items())) for f in forms)
        return [self.collected(total) for total in sums]

    def collected(self, expression: Any) -> Any:
        """Return a sum of distinct functions, each with one rational factor in lowest terms."""
        groups: dict[Any, list[Any]] = {}
        for rational, function in self._terms(expression):
            groups.setdefault(function, []).append(rational)
        return sympy.Add(*(self._sum(parts) * function for function, parts in groups.items()))

    def _terms(self, expression: Any) -> list[tuple[Any, Any]]:
        """Multiply out, as (element, the rest)."""
        if expression.is_Add:
            return [term for part in expression.args for term in self._terms(part)]
        if expression.is_Mul:
            terms = [(self.field.one, sympy.S.One)]
            for factor in map(self._terms_of_factor, expression.args):
                terms = [(a * b, f * g) for a, f in terms for b, g in factor]
            return terms
        return self._terms_of_factor(expression)

    def _terms_of_factor(self, factor: Any) -> list[tuple[Any, Any]]:
        if factor.is_rational_function() and (element := self.inward(factor)) is not None:
            return [(element, sympy.S.One)]
        if factor.is_Pow and factor.exp.is_Add:
            # A shift turns 2^n into 2^(n + 1), which is the same function with another factor.
            steps, rest = factor.exp.as_coeff_Add()
            if steps.is_Integer and (base := self.inward(factor.base)):
                return [(base ** int(steps), factor.base**rest)]
        return self._terms(factor) if factor.is_Add else [(self.field.one, factor)]

    def _sum(self, elements: list[Any]) -> Any:
        return self.outward(self.field.sum(elements))


def _check_sizes(reader: CoefficientReader[Any], source: Source, node: Node) -> None:
    """Raise LimitError for a rational part, such as 9^9^9, that SymPy would never finish."""
    try:
        reader.value(source, node)
    except InputError:
        for part in node.parts:
            _check_sizes(reader, source, part)
