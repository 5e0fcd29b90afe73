"""From SymPy expressions to the syntax of problem files, and to elements."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ..core.errors import InputError
from ..core.fields import E, Field
from ..core.notation import Name
from ..reading.closed_forms import KNOWN_FUNCTIONS
from ..reading.coefficients import CoefficientReader
from ..reading.syntax import Source
from ..writing.context import context_of

_TAKEN = {"D", "I", "diff", "Diff", "Derivative", "Eq", "Equal", "Rational", "Subscript"}


class Speller:
    """Writes expressions as text. Each symbol and function gets a name that leads back to it."""

    def __init__(self) -> None:
        self.names: dict[Any, str] = {}

    def name(self, origin: Any) -> str:
        """Return the name of a symbol or a function: its own, where that is a free identifier."""
        if origin not in self.names:
            own = str(getattr(origin, "name", None) or getattr(origin, "__name__", origin))
            text = re.sub(r"\W", "", own).strip("_")
            text = text if text.isidentifier() else "s"
            twins = (other for other in self.names if str(other) == str(origin))
            if not isinstance(origin, sympy.Dummy) and type(origin) in map(type, twins):
                raise InputError(
                    f"two different objects are named {own}; do their assumptions differ?"
                )
            known = KNOWN_FUNCTIONS if isinstance(origin, type) else ()
            while text in self.names.values() or text in _TAKEN or text in known:
                text += "0"
            self.names[origin] = text
        return self.names[origin]

    def marked(self, variable: str) -> Name:
        """Return a variable's name, with the way back from all the names given so far."""
        name = Name(variable)
        name.origins = {text: origin for origin, text in self.names.items()}
        return name

    def text(self, value: Any) -> str:
        """Return an expression or an equation. A float is read as the decimal that it prints as."""
        if isinstance(value, sympy.Equality):
            return f"{self.text(value.lhs)} = {self.text(value.rhs)}"
        if isinstance(value, sympy.Poly):
            return self.text(value.as_expr())
        if isinstance(value, sympy.Rational):
            return f"{Decimal(value.p)}" + (f"/{Decimal(value.q)}" if value.q != 1 else "")
        if isinstance(value, sympy.Float):
            return str(value)
        if isinstance(value, sympy.Symbol) and value.name == "D" and not value.is_commutative:
            return "D"
        if isinstance(value, sympy.Symbol) or value in (sympy.pi, sympy.E):
            return self.name(value)
        if value is sympy.I:
            return "I"
        if isinstance(value, sympy.Add):
            return " + ".join(map(self.text, value.args))
        if isinstance(value, sympy.Mul):
            return "*".join(map(self._factor, value.args))
        if isinstance(value, sympy.Pow):
            return f"{self._factor(value.base)}^{self._factor(value.exp)}"
        if isinstance(value, sympy.Derivative):
            text = self.text(value.expr)
            for variable, count in value.variable_count:
                text = f"diff({text}, {self.text(variable)}, {self.text(count)})"
            return text
        if isinstance(value, sympy.Function) and not isinstance(value, sympy.Piecewise):
            name = type(value).__name__
            if isinstance(value, AppliedUndef) or name not in KNOWN_FUNCTIONS:
                name = self.name(value.func)
            return f"{name}({', '.join(map(self.text, value.args))})"
        raise InputError(f"cannot read {str(value)[:60]}, of type {type(value).__name__}")

    def _factor(self, value: Any) -> str:
        text = self.text(value)
        bare = text.isalnum() or isinstance(value, sympy.Function | sympy.Derivative)
        return text if bare else f"({text})"


def function_of(unknown: Any) -> Any:
    """Return y for y(x), and anything else as it is."""
    return unknown.func if isinstance(unknown, AppliedUndef) else unknown


def element_from_sympy(field: Field[E], expression: Any) -> E:
    """Return a rational expression as an element. Symbols are matched by their names."""
    speller = Speller()
    speller.names = {origin: name for name, origin in context_of(field).origins.items()}
    for symbol in expression.free_symbols:
        if symbol.name in field.symbols:
            speller.names.setdefault(symbol, symbol.name)
    return CoefficientReader(field).read(Source(speller.text(expression), "the expression"))
