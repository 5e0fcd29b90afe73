"""Integrals, sums and products from a base point, in SymPy: closed where that is cheap."""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

import sympy
from sympy.concrete.gosper import gosper_normal


class Derivation(NamedTuple):
    """d/dx, along the path from x = base."""

    x: Any
    base: Any

    def additive(self, g: Any) -> Any:
        """Return the C with C′ = g that is 0 at the base."""
        closed, rest = _antiderivative(g, self.x)
        return closed - closed.subs(self.x, self.base) + self._integral(rest)

    def multiplicative(self, r: Any) -> Any:
        """Return the h with h′ = r·h that is 1 at the base."""
        closed, rest = _antiderivative(r, self.x)
        h = sympy.S.One
        for term in sympy.Add.make_args(closed):
            factor, function = term.as_independent(self.x, as_Add=False)
            h *= function.args[0] ** factor if isinstance(function, sympy.log) else sympy.exp(term)
        return h / h.subs(self.x, self.base) * sympy.exp(self._integral(rest))

    def _integral(self, g: Any) -> Any:
        t = _bound_symbol("t", g, self.x)
        return sympy.Integral(g.subs(self.x, t), (t, self.base, self.x)) if g != 0 else 0


class Shift(NamedTuple):
    """x ↦ x + step, or x ↦ step·x if it is `geometric`, along the orbit of x = base."""

    x: Any
    base: Any
    step: Any
    geometric: bool

    def additive(self, g: Any) -> Any:
        """Return the C with σC − C = g that is 0 at the base."""
        j, term, count = self._along(g)
        closed, rest = sympy.S.Zero, term
        if term.is_rational_function(j):
            top, bottom = sympy.cancel(term).as_numer_denom()
            whole, remainder = sympy.div(top, bottom, j)
            closed = sympy.summation(sympy.expand(whole), (j, 0, count - 1))
            rest = sympy.factor(remainder / bottom)
        return closed + (sympy.Sum(rest, (j, 0, count - 1)) if rest != 0 else 0)

    def multiplicative(self, r: Any) -> Any:
        """Return the h with σh = r·h that is 1 at the base."""
        if self.geometric and (u := self._telescoping(r)) is not None:
            rest = sympy.cancel(r * u / u.subs(self.x, self.step * self.x))
            return u / u.subs(self.x, self.base) * self.multiplicative(rest)
        j, term, count = self._along(r)
        rest = sympy.S.One
        if self.geometric or not term.has(j):
            constant, rest = sympy.factor(term).as_independent(j, as_Add=False)
            h = constant**count
        else:
            top, bottom, telescoped = gosper_normal(*sympy.cancel(term).as_numer_denom(), j)
            h = telescoped.as_expr().subs(j, count) / telescoped.as_expr().subs(j, 0)
            h = sympy.factor(h)
            for factor in sympy.Mul.make_args(sympy.factor(top.as_expr() / bottom.as_expr())):
                p, power = factor.as_base_exp()
                if not factor.has(j):
                    h *= factor**count
                elif sympy.degree(p, j) == 1:
                    slope = p.diff(j)
                    start = sympy.expand(p.subs(j, 0) / slope)
                    h *= (slope**count * sympy.gamma(start + count) / sympy.gamma(start)) ** power
                else:
                    rest *= factor
        return h if rest == 1 else h * sympy.Product(rest, (j, 0, count - 1))

    def _telescoping(self, r: Any) -> Any:
        """Return a rational u for which σu/u is a factor of r over another, or None."""
        x, q = self.x, self.step
        tops, bottoms = (factors_with(part, x) for part in sympy.cancel(r).as_numer_denom())
        for p, s in product(tops, bottoms):
            a, b = (sympy.Poly(f, x).all_coeffs() for f in (p, s))
            if len(a) != len(b) or 0 in (a[-1], b[-1]):
                continue
            bound = exponent_bound(sympy.cancel(a[0] * b[-1] / (a[-1] * b[0])))
            for m in range(-bound, bound + 1):
                if not sympy.cancel(p / s.subs(x, q**m * x)).has(x):
                    between = (s.subs(x, q**i * x) for i in range(min(m, 0), max(m, 0)))
                    return sympy.Mul(*between) ** sympy.sign(m)
        return None

    def _along(self, f: Any) -> tuple[Any, Any, Any]:
        """Return an index j, the value of f after j steps, and the number of steps to x."""
        j = _bound_symbol("j", f, self.x, self.step)
        if self.geometric:
            count = sympy.log(self.x / self.base) / sympy.log(self.step)
            return j, f.subs(self.x, self.base * self.step**j), count
        return j, f.subs(self.x, self.base + self.step * j), (self.x - self.base) / self.step


def at_base(f: Any, path: Derivation | Shift) -> Any:
    """Return the value at the base, without the integrals, sums and products that become empty."""

    def is_empty(e: Any) -> bool:
        if not isinstance(e, sympy.Integral | sympy.Sum | sympy.Product):
            return False
        gap = 0 if isinstance(e, sympy.Integral) else 1
        return any(lower - upper == gap for _, lower, upper in e.limits)

    value = f.subs(path.x, path.base)
    return value.replace(is_empty, lambda e: sympy.Integer(isinstance(e, sympy.Product) * 1))


def with_merged_gammas(h: Any) -> Any:
    """Write each gamma function by the lowest one whose argument differs from its own by an integer."""
    arguments = sorted((g.args[0] for g in h.atoms(sympy.gamma)), key=lambda a: a.as_coeff_Add()[0])
    merged = {}
    for a in arguments:
        lowest = next(b for b in arguments if (a - b).is_Integer)
        merged[sympy.gamma(a)] = sympy.gamma(lowest) * sympy.rf(lowest, a - lowest)
    return h.xreplace(merged)


def factors_with(p: Any, x: Any) -> list[Any]:
    """Return the irreducible factors of a polynomial that hold x."""
    factors = (factor.as_base_exp()[0] for factor in sympy.Mul.make_args(sympy.factor(p)))
    return [f for f in factors if f.has(x)]


def exponent_bound(f: Any) -> int:
    """Return a bound on the |j| for which f is a j-th power: a degree, or a length in bits."""
    parts = f.as_numer_denom()
    if f.free_symbols:
        return max(int(sympy.total_degree(part, *f.free_symbols)) for part in parts)
    return max(int(part).bit_length() for part in parts) if f.is_Rational else 0


def _antiderivative(g: Any, x: Any) -> tuple[Any, Any]:
    """Return (G, rest) with g = G′ + rest. Only a rational function is integrated."""
    if not g.is_rational_function(x):
        return sympy.S.Zero, g
    constant, g = sympy.factor(g).as_independent(x, as_Add=False)
    closed = rest = sympy.S.Zero
    for term in sympy.Add.make_args(sympy.apart(g, x)):
        factor, function = term.as_independent(x, as_Add=False)
        top, bottom = function.as_numer_denom()
        p, power = bottom.as_base_exp()
        if not (weight := sympy.cancel(top / p.diff(x)) if p.has(x) else x).has(x):
            integral = sympy.log(p) if power == 1 else p ** (1 - power) / (1 - power)
            closed += constant * factor * weight * integral
        elif not p.has(x) or (sympy.degree(p, x) == 2 and p.free_symbols == {x}):
            parts = sympy.Add.make_args(sympy.integrate(function, x))
            closed += sympy.Add(*(constant * factor * part for part in parts))
        else:
            rest += constant * term
    return closed, rest


def _bound_symbol(letter: str, *expressions: Any) -> Any:
    taken = {symbol.name for e in expressions for symbol in e.atoms(sympy.Symbol)}
    names = (letter, *(f"{letter}{number}" for number in range(1, len(taken) + 1)))
    return sympy.Symbol(next(name for name in names if name not in taken))
