"""From elements and formulas to SymPy."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy

from ..core.connection import Connection
from ..core.eigenring import Eigenring
from ..core.errors import InputError
from ..core.factorization import Factorization
from ..core.fields import E, Field, Terms
from ..core.module import Module
from ..core.notation import Mathematics
from ..core.results import Result
from ..reading.closed_forms import SYNONYMS
from ..reading.numbers import exact_number
from ..reading.syntax import Node, Source, parse
from ..reading.trees import applied_order
from ..writing.context import CONSTANTS, OPERATIONS, Context, context_of, sections_of

_ONE_FORMULA = ("scalar", "partial-scalar", "popov", "hermite", "weak-popov", "row-reduced")


def to_sympy(thing: Any) -> Any:
    """Return a result, or any part of one, as SymPy objects. See `oresmith.to_sympy`."""
    if isinstance(thing, dict):
        return {key: to_sympy(value) for key, value in thing.items()}
    if isinstance(thing, list | tuple):
        return [to_sympy(item) for item in thing]
    if thing is None or isinstance(thing, bool | sympy.Basic | sympy.MatrixBase):
        return thing
    if isinstance(thing, int | Fraction):
        return sympy.Rational(thing)
    if isinstance(thing, Connection):
        return sympy.oo if thing.dimension == "infinite" else sympy.Integer(thing.dimension)
    if isinstance(thing, Eigenring):
        return [_matrix(thing.system.field, P) for P in thing.basis]
    if isinstance(thing, Factorization | Module):
        module = thing if isinstance(thing, Module) else thing.triangular
        return {name: _matrix(module.field, A) for name, A in module.systems.items()}
    if not isinstance(thing, Mathematics) and not hasattr(thing, "field"):
        raise InputError(f"cannot convert {type(thing).__name__} to SymPy")
    return _formulas(thing)


def _matrix(field: Field[E], rows: Sequence[Sequence[E]]) -> Any:
    return sympy.Matrix([[element_to_sympy(field, f) for f in row] for row in rows])


def _formulas(thing: Any) -> Any:
    context = context_of(thing)
    sections = [section.formulas for section in sections_of(thing)]
    # An empty basis is the answer, and must not give way to the particular solution.
    lines = sections[0] if hasattr(thing, "particular") else next(filter(None, sections), ())
    values = [formula_to_sympy(line, context) for line in lines]
    if isinstance(thing, Result):
        is_one = thing.job in _ONE_FORMULA
    else:
        is_one = not hasattr(thing, "unknowns") and not hasattr(thing, "formulas")
    return values[0] if is_one and len(values) == 1 else values


def element_to_sympy(field: Field[E], f: E) -> Any:
    """Return an element as expanded numerator over expanded denominator."""
    context = context_of(field)
    if not isinstance(field, Terms):
        return formula_to_sympy(field.text(f), context)
    symbols = [_Builder(context).symbol(name) for name in field.symbols]

    def polynomial(terms: dict[tuple[int, ...], int]) -> Any:
        return sympy.Add(*(sympy.Mul(c, *map(pow, symbols, k)) for k, c in terms.items()))

    top, bottom = field.split(f)
    return polynomial(field.terms(top)) / polynomial(field.terms(bottom))


def formula_to_sympy(text: str, context: Context | None = None) -> Any:
    """Return an expression, an `Eq`, a list or a `Matrix`, for a formula of a result.

    D alone is a symbol that does not commute. D(y(x)) is written out, if the ring is known.
    """
    return _Builder(context or Context()).value(parse(Source(text, "formula")))


class _Builder:
    def __init__(self, context: Context) -> None:
        self.context = context

    def symbol(self, name: str) -> Any:
        if isinstance(self.context.origins.get(name), sympy.Basic):
            return self.context.origins[name]
        if name in CONSTANTS and name not in self.context.symbols:
            return getattr(sympy, CONSTANTS[name])
        return sympy.Symbol(str(name), commutative=name != "D")

    def value(self, node: Node) -> Any:
        kind = node.kind
        if kind == "number":
            return sympy.Rational(*exact_number(node.word).as_integer_ratio())
        if kind == "name":
            return self.symbol(node.word)
        if kind == "product" and (order := applied_order(node)):
            return self.theta(self.value(node.parts[1]), order)
        if kind == "prime":
            return self.primed(node)
        parts = [self.value(part) for part in node.parts]
        if kind == "call":
            return self.call(node.word, parts, self.context.is_known(node))
        if kind == "list":
            return _listed(parts)
        if kind == "equation":
            return sympy.Eq(*map(_side, parts), evaluate=False)
        if kind in ("negative", "reciprocal"):
            return -parts[0] if kind == "negative" else 1 / parts[0]
        return {"sum": sympy.Add, "product": sympy.Mul, "power": sympy.Pow}[kind](*parts)

    def primed(self, node: Node) -> Any:
        """Return f''(a), where a is the variable or a point."""
        order = 0
        while node.kind == "prime":
            node, order = node.parts[0], order + 1
        at, ring = self.value(node.parts[0]), self.context.ring
        x = self.symbol(ring.variable) if ring else at if at.is_Symbol else sympy.Dummy("x")
        return self.call(node.word, [x], self.context.is_known(node)).diff(x, order).subs(x, at)

    def call(self, name: str, arguments: list[Any], known: bool) -> Any:
        if isinstance(origin := self.context.origins.get(name), type):
            return origin(*arguments)
        if name == "diff":
            return sympy.diff(*arguments)
        if name == "D":
            return self.theta(arguments[0], 1)
        if known and name in OPERATIONS:
            operation = sympy.Integral if name == "integral" else sympy.Product
            return operation(arguments[0], tuple(arguments[1:]))
        if known:
            name = SYNONYMS.get(name, name)
            return getattr(sympy, "Abs" if name == "abs" else name)(*arguments)
        return sympy.Function(name)(*arguments)

    def theta(self, f: Any, order: int) -> Any:
        ring = self.context.ring
        if ring is None:
            return self.symbol("D") ** order * f
        x = self.symbol(ring.variable)
        sigma, delta, one = (
            element_to_sympy(ring.field, e) for e in (ring.sigma_x, ring.delta_x, ring.theta_one)
        )
        for _ in range(order):
            if ring.sigma_is_identity:
                f = delta * f.diff(x) + one * f
            else:
                kappa = element_to_sympy(ring.field, ring.kappa)
                f = (one + kappa) * f.subs(x, sigma) - kappa * f
            f = sympy.expand_mul(f)
        return f


def _listed(items: list[Any]) -> Any:
    rows = items and all(isinstance(row, list) and len(row) == len(items[0]) for row in items)
    return sympy.Matrix(items) if rows else items


def _side(value: Any) -> Any:
    return sympy.ImmutableMatrix(value) if isinstance(value, list | sympy.MatrixBase) else value
