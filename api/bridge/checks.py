"""Showing that a SymPy expression is zero, or that it is not."""

from __future__ import annotations

from typing import Any

import sympy

from ..core.control import tick


def placeholders(expression: Any) -> dict[Any, Any]:
    """Return a symbol for each integral and sum, to keep SymPy from working on those."""
    return {atom: sympy.Dummy() for atom in expression.atoms(sympy.Integral, sympy.Sum)}


def vanishes(expression: Any) -> bool:
    """Return True if an expression is shown to be zero."""
    expression = aligned(expression)
    expression = expression.xreplace(placeholders(expression))
    for step in (sympy.expand, sympy.cancel, sympy.expand_func, sympy.combsimp, sympy.simplify):
        tick()
        if (expression := step(expression)) == 0:
            return True
    return bool(sympy.simplify(sympy.expand(expression.rewrite(sympy.exp))) == 0)


def aligned(expression: Any) -> Any:
    """Return an expression in which every sum ends at n − 1, so that like sums can cancel."""
    return expression.replace(lambda e: isinstance(e, sympy.Sum), _from_fixed_end)


def _from_fixed_end(total: Any) -> Any:
    """Rewrite a sum up to n + j as the sum up to n − 1, and the terms that follow."""
    index, start, end = total.limits[-1]
    offset, n = end.as_coeff_Add()
    if len(total.limits) > 1 or not offset.is_Integer or not n.is_Symbol:
        return total
    steps, sign = (range(offset + 1), 1) if offset >= -1 else (range(offset + 1, 0), -1)
    terms = (total.function.subs(index, n + j) for j in steps)
    rest = aligned(sympy.Add(*terms))
    return sympy.Sum(total.function, (index, start, n - 1)) + sign * rest


def differs_from_zero(expression: Any, x: Any) -> bool:
    """Return True if an expression has a value that is not zero, to 15 certain digits."""
    expression = expression.xreplace(placeholders(expression))
    others = sorted(expression.free_symbols - {x}, key=str)
    point = {s: sympy.Rational(3 + 2 * k, 17 + 6 * k) for k, s in enumerate(others)}
    for value in (11, 23):
        try:
            number = expression.xreplace(point | {x: sympy.Integer(value)}).evalf(strict=True)
        except ArithmeticError:
            continue
        if number.is_number and number.is_finite and number != 0:
            return True
    return False
