"""The general solution of one scalar equation, by SymPy. Nothing that it returns is trusted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from math import comb
from typing import Any, Self

import sympy
from sympy.core.function import AppliedUndef

from ..core.control import tick
from ..core.errors import DeclinedError, InputError, OresmithError, UnableError
from ..jobs.factoring import hyperexponential_solutions
from ..writing.context import context_of
from .checks import differs_from_zero, vanishes
from .outward import formula_to_sympy

_LAST_START = 1000


class Equation(ABC):
    """Σ coefficients[k]·step^k(y) = a right side, for a derivative or a shift as the step."""

    solver: str
    first_row: int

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
    def accumulated(self, rate: Any) -> Any:
        """Return an antiderivative or an antidifference."""

    @abstractmethod
    def weight(self, ratios: list[Any], k: int, j: int) -> Any:
        """Return the factor of h·step^j(u) in step^k(y). ratios[i] is step^i(h)/h."""

    def left(self, f: Any) -> Any:
        """Return the left side for a function."""
        return sympy.Add(*(c * self.step(f, k) for k, c in enumerate(self.coefficients)))

    def wronskian(self, basis: list[Any], first: int = 0) -> Any:
        """Return the matrix of the steps of some functions."""
        return sympy.Matrix([[self.step(f, first + k) for f in basis] for k in range(len(basis))])

    def varied(self, basis: list[Any], right: Any) -> Any:
        """Return a particular solution, by variation of constants and Cramer's rule."""
        W = self.wronskian(basis, self.first_row)
        scale = right / self.coefficients[-1] / sympy.simplify(W.det(method="berkowitz"))
        minors = [W.cofactor(self.order - 1, j) if self.order > 1 else 1 for j in range(self.order)]
        rates = (sympy.simplify(scale * minor, doit=False) for minor in minors)
        return sympy.Add(*(f * self.accumulated(r) for f, r in zip(basis, rates, strict=True)))

    def basis(self) -> list[Any] | None:
        """Return a checked basis of the homogeneous solutions, or None if none is found."""
        return next((basis for basis in self._bases() if self._is_basis(basis)), None)

    def _bases(self) -> Iterator[list[Any]]:
        """Yield candidates. SymPy misses many hyperexponential solutions, so we find those."""
        variable = self.order > 1 and any(c.has(self.x) for c in self.coefficients)
        known = self._hyperexponential() if variable else []
        yield known
        for general in self._guarded(sympy.S.Zero):
            constants = sorted(general.free_symbols - self.left(self.y).free_symbols, key=str)
            basis = [general.diff(c) for c in constants]
            yield [sympy.simplify(sympy.powdenest(f, force=True), doit=False) for f in basis]
            yield basis
        if known and (rest := self.reduced(known[0]).basis()) is not None:
            yield [known[0], *(known[0] * self.accumulated(u) for u in rest)]

    def _hyperexponential(self) -> list[Any]:
        try:
            result = hyperexponential_solutions([self.left(self.y)])
        except (InputError, DeclinedError):
            return []
        lines = (line for term in result.terms for line in term.formulas())
        found = (formula_to_sympy(line, context_of(result)) for line in lines)
        explicit = (f for f in found if isinstance(f, sympy.Expr) and not f.atoms(AppliedUndef))
        return [f for f in explicit if f.free_symbols <= self.left(self.y).free_symbols]

    def _is_basis(self, basis: list[Any]) -> bool:
        own = self.left(self.y).free_symbols
        return (
            len(basis) == self.order
            and all(f.free_symbols <= own and vanishes(self.left(f)) for f in basis)
            and differs_from_zero(self.wronskian(basis).det(method="berkowitz"), self.x)
        )

    def reduced(self, h: Any) -> Self:
        """Return the equation of u, of one order less, where y = h·accumulated(u)."""
        ratios = [sympy.simplify(self.step(h, k) / h) for k in range(self.order + 1)]
        coefficients = [
            sum(self.coefficients[k] * self.weight(ratios, k, j) for k in range(j + 1, len(ratios)))
            for j in range(self.order)
        ]
        return type(self)([sympy.factor(c) for c in coefficients], self.x)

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

    solver, first_row = "dsolve", 0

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
        yield from self._by_hints(self.left(self.y))
        if self.order == 2 and self.coefficients[1] != 0:
            # With y = h·u, the equation of u has no first derivative.
            c, b, a = self.coefficients
            r = sympy.cancel(-b / (2 * a))
            normal = self.y.diff(self.x, 2) + sympy.cancel(c / a + r.diff(self.x) - r**2) * self.y
            yield from (_exponential(r, self.x) * u for u in self._by_hints(normal))

    def _by_hints(self, equation: Any) -> Iterator[Any]:
        for hint in sympy.classify_ode(equation, self.y):
            if "series" not in hint and not hint.endswith("Integral"):
                try:
                    answer = sympy.dsolve(equation, self.y, hint=hint)
                except (NotImplementedError, ValueError):
                    continue
                yield from (a.rhs for a in (answer if isinstance(answer, list) else [answer]))

    def weight(self, ratios: list[Any], k: int, j: int) -> Any:
        return comb(k, j + 1) * ratios[k - j - 1]

    def accumulated(self, rate: Any) -> Any:
        """Return a closed form if a cheap one passes the check, and an `Integral` otherwise."""
        try:
            found = sympy.integrate(rate, self.x, conds="none", meijerg=False, heurisch=False)
        except Exception:
            return sympy.Integral(rate, self.x)
        good = not found.has(sympy.Piecewise) and vanishes(found.diff(self.x) - rate)
        return found if good else sympy.Integral(rate, self.x)


class Recurrence(Equation):
    """A recurrence."""

    solver, first_row = "rsolve", 1

    def step(self, f: Any, k: int) -> Any:
        return f.subs(self.x, self.x + k)

    def candidates(self, right: Any) -> Iterator[Any]:
        if (answer := sympy.rsolve(sympy.expand(self.left(self.y)) - right, self.y)) is not None:
            yield answer

    def weight(self, ratios: list[Any], k: int, j: int) -> Any:
        return ratios[k]

    def accumulated(self, rate: Any) -> Any:
        """Return a `Sum` that starts past the poles."""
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
