"""The general solution of one scalar equation, by SymPy. Nothing that it returns is trusted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import sympy

from ..core.control import tick
from ..core.errors import OresmithError, UnableError

_LAST_START = 1000


def vanishes(expression: Any) -> bool:
    """Return True if an expression is shown to be zero."""
    expression = expression.replace(lambda e: isinstance(e, sympy.Sum), _from_fixed_end)
    opaque = {a: sympy.Dummy() for a in expression.atoms(sympy.Integral, sympy.Sum)}
    expression = expression.xreplace(opaque)
    for step in (sympy.expand, sympy.cancel, sympy.expand_func, sympy.combsimp, sympy.simplify):
        tick()
        if (expression := step(expression)) == 0:
            return True
    return bool(sympy.simplify(sympy.expand(expression.rewrite(sympy.exp))) == 0)


def _from_fixed_end(total: Any) -> Any:
    """Rewrite a sum up to n + j as the sum up to n − 1, and the terms that follow."""
    index, start, end = total.limits[-1]
    offset, n = end.as_coeff_Add()
    if len(total.limits) > 1 or not offset.is_Integer or not n.is_Symbol:
        return total
    steps, sign = (range(offset + 1), 1) if offset >= -1 else (range(offset + 1, 0), -1)
    terms = (total.function.subs(index, n + j) for j in steps)
    rest = sympy.Add(*terms).replace(lambda e: isinstance(e, sympy.Sum), _from_fixed_end)
    return sympy.Sum(total.function, (index, start, n - 1)) + sign * rest


class Equation(ABC):
    """Σ coefficients[k]·step^k(y) = a right side, for a derivative or a shift as the step."""

    solver: str

    def __init__(self, coefficients: list[Any], x: Any) -> None:
        self.coefficients, self.x, self.order = coefficients, x, len(coefficients) - 1
        self.y = sympy.Function("_unknown")(x)

    @abstractmethod
    def step(self, f: Any, k: int) -> Any:
        """Return the k-th derivative or shift."""

    @abstractmethod
    def candidates(self, right: Any) -> Iterator[Any]:
        """Yield what SymPy takes for solutions."""

    @abstractmethod
    def varied(self, basis: list[Any], right: Any) -> Any:
        """Return a particular solution, by variation of constants."""

    def left(self, f: Any) -> Any:
        """Return the left side for a function."""
        return sympy.Add(*(c * self.step(f, k) for k, c in enumerate(self.coefficients)))

    def wronskian(self, basis: list[Any], first: int = 0) -> Any:
        """Return the matrix of the steps of some functions."""
        return sympy.Matrix([[self.step(f, first + k) for f in basis] for k in range(len(basis))])

    def rates(self, basis: list[Any], right: Any, first: int) -> list[Any]:
        """Return the derivatives or differences of the varied constants, by Cramer's rule."""
        W = self.wronskian(basis, first)
        scale = right / self.coefficients[-1] / sympy.simplify(W.det(method="berkowitz"))
        minors = [W.cofactor(self.order - 1, j) if self.order > 1 else 1 for j in range(self.order)]
        return [sympy.simplify(scale * minor, doit=False) for minor in minors]

    def basis(self) -> list[Any]:
        """Return a checked basis of the homogeneous solutions."""
        if not self.order:
            return []
        for general in self._guarded(sympy.S.Zero):
            constants = sorted(general.free_symbols - self.left(self.y).free_symbols, key=str)
            basis = [sympy.simplify(general.diff(c), doit=False) for c in constants]
            if len(basis) == self.order and self.is_basis(basis, constants):
                return basis
        raise UnableError(
            f"SymPy's {self.solver} finds no complete solution of an equation of order {self.order}"
        )

    def is_basis(self, basis: list[Any], constants: list[Any]) -> bool:
        """Return whether functions are independent solutions, free of the constants."""
        if any(f.has(*constants) or not vanishes(self.left(f)) for f in basis):
            return False
        determinant = self.wronskian(basis).det(method="berkowitz")
        return _differs_from_zero(determinant, self.x)

    def particular(self, basis: list[Any], right: Any) -> Any:
        """Return one solution with a right side."""
        if right == 0 or not self.order:
            return right / self.coefficients[0] if right != 0 else right
        known = (self.left(self.y) - right).free_symbols
        if not right.has(sympy.Integral, sympy.Sum):
            for general in self._guarded(right):
                solution = general.subs(dict.fromkeys(general.free_symbols - known, 0))
                if vanishes(self.left(solution) - right):
                    return solution
        return self.varied(basis, right)

    def _guarded(self, right: Any) -> Iterator[Any]:
        """Yield the closed forms among the candidates. SymPy gives up by all kinds of exception."""
        tick()
        try:
            for candidate in self.candidates(right):
                if not candidate.has(sympy.Order, sympy.Piecewise, sympy.nan, sympy.zoo, self.y):
                    yield candidate
        except OresmithError:
            raise
        except Exception:
            return


class Differential(Equation):
    """A differential equation."""

    solver = "dsolve"

    def step(self, f: Any, k: int) -> Any:
        return f.diff(self.x, k) if k else f

    def candidates(self, right: Any) -> Iterator[Any]:
        constant = not any(c.has(self.x) for c in self.coefficients)
        if right != 0:
            if constant:
                hint = "nth_linear_constant_coeff_undetermined_coefficients"
                yield sympy.dsolve(self.left(self.y) - right, self.y, hint=hint).rhs
            return
        if self.order == 1:
            rate = sympy.cancel(-self.coefficients[0] / self.coefficients[1])
            yield sympy.Dummy() * _exponential(rate, self.x)
        equation = self.left(self.y)
        for hint in sympy.classify_ode(equation, self.y):
            if "series" not in hint and not hint.endswith("Integral"):
                answer = sympy.dsolve(equation, self.y, hint=hint)
                yield from (a.rhs for a in (answer if isinstance(answer, list) else [answer]))

    def varied(self, basis: list[Any], right: Any) -> Any:
        rates = self.rates(basis, right, 0)
        return sympy.Add(*(f * self._integral(r) for f, r in zip(basis, rates, strict=True)))

    def _integral(self, rate: Any) -> Any:
        """Return an antiderivative: a closed form if a cheap one passes the check."""
        try:
            found = sympy.integrate(rate, self.x, conds="none", meijerg=False, heurisch=False)
        except Exception:
            return sympy.Integral(rate, self.x)
        good = not found.has(sympy.Piecewise) and vanishes(found.diff(self.x) - rate)
        return found if good else sympy.Integral(rate, self.x)


class Recurrence(Equation):
    """A recurrence."""

    solver = "rsolve"

    def step(self, f: Any, k: int) -> Any:
        return f.subs(self.x, self.x + k)

    def candidates(self, right: Any) -> Iterator[Any]:
        if (answer := sympy.rsolve(sympy.expand(self.left(self.y)) - right, self.y)) is not None:
            yield answer

    def varied(self, basis: list[Any], right: Any) -> Any:
        rates = self.rates(basis, right, 1)
        return sympy.Add(*(f * self._sum(r) for f, r in zip(basis, rates, strict=True)))

    def _sum(self, rate: Any) -> Any:
        """Return an antidifference, as a sum that starts past the poles."""
        n, k = self.x, sympy.Dummy("k", integer=True)
        poles = [
            root
            for factor in sympy.Mul.make_args(sympy.factor(sympy.denom(sympy.together(rate))))
            if factor.as_base_exp()[0].is_polynomial(n) and factor.as_base_exp()[0].has(n)
            for root in sympy.roots(factor.as_base_exp()[0], n, filter="Z")
        ]
        starts = range(max([-1, *poles]) + 1, _LAST_START)
        start = next((j for j in starts if not rate.subs(n, j).has(sympy.zoo, sympy.nan)), None)
        if start is None:
            raise UnableError("the sum for a particular solution has too many poles")
        return sympy.Sum(rate.subs(n, k), (k, start, n - 1))


def _exponential(rate: Any, x: Any) -> Any:
    """Return exp ∫rate, with each logarithm as a power."""
    factors = []
    for term in sympy.Add.make_args(sympy.apart(rate, x)):
        for part in sympy.Add.make_args(sympy.expand_mul(sympy.integrate(term, x, conds="none"))):
            weight, rest = part.as_independent(x, as_Add=False)
            factors.append(
                rest.args[0] ** weight if isinstance(rest, sympy.log) else sympy.exp(part)
            )
    return sympy.Mul(*factors)


def _differs_from_zero(expression: Any, x: Any) -> bool:
    """Return True if an expression has a value that is not zero, to 15 certain digits."""
    opaque = {a: sympy.Dummy() for a in expression.atoms(sympy.Integral, sympy.Sum)}
    expression = expression.xreplace(opaque)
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
