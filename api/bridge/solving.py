"""Closed forms for a system: uncouple it, let SymPy solve in turn, map back, and check."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import sympy

from ..core.errors import UnableError
from ..core.forms import CONSTANT, Form
from ..core.notation import form_text
from ..core.system import System
from ..core.uncoupling import Uncoupling
from ..writing.context import context_of
from .checks import aligned, placeholders, vanishes
from .outward import formula_to_sympy
from .scalar_solving import Differential, Equation, Recurrence

_MOST_ORDERINGS = 4


def general_solution(
    system: System[Any], uncouple: Callable[[System[Any]], Uncoupling[Any]]
) -> list[Any]:
    """Return an `Eq` for each unknown.

    Which scalar equations arise depends on which unknown comes first, so a few are tried.
    """
    ring = system.ring
    if ring.field.characteristic:
        raise UnableError("SymPy solves equations in characteristic 0 only")
    differential = ring.sigma_is_identity and bool(ring.delta_x)
    if not differential and ring.sigma_x != ring.x + ring.field.one:
        raise UnableError(f"SymPy has no solver for the {ring.name} operator")
    failures = []
    for first in range(min(len(system.unknowns), _MOST_ORDERINGS)):
        try:
            solver = _Solver(system, Differential if differential else Recurrence)
            return solver.solution(uncouple(_rotated(system, first)))
        except _UnsolvedError as failure:
            failures.append(failure)
    raise UnableError(str(failures[0]))


class _UnsolvedError(UnableError):
    """SymPy fails on these scalar equations, but may not on others."""


def _rotated(system: System[Any], first: int) -> System[Any]:
    n = len(system.unknowns)
    forms = [
        {((j - first) % n if 0 <= j < n else j, k): c for (j, k), c in form.items()}
        for form in system.forms
    ]
    unknowns = system.unknowns[first:] + system.unknowns[:first]
    return System.from_forms(system.ring, forms, unknowns, system.functions)


class _Solver:
    """Keeps each solution as columns: a particular solution, then one for each constant."""

    def __init__(self, system: System[Any], kind: type[Equation]) -> None:
        self.system, self.kind, self.context = system, kind, context_of(system)
        self.x = formula_to_sympy(system.ring.variable, self.context)

    def function(self, name: str) -> Any:
        return formula_to_sympy(f"{name}({self.system.ring.variable})", self.context)

    def value(self, form: Form[Any], over: System[Any], values: Sequence[Any], column: int) -> Any:
        """Return a form at these values of the unknowns. Only column 0 has the right sides."""
        n = len(over.unknowns)
        kept = {t: c for t, c in form.items() if not column or (t != CONSTANT and t[0] < n)}
        expression = formula_to_sympy(form_text(over.ring, kept, over.names), self.context)
        known = {self.function(name).func: f for name, f in zip(over.unknowns, values, strict=True)}
        calls = {
            call: known[call.func].subs(self.x, call.args[0]) for call in expression.atoms(*known)
        }
        return expression.xreplace(calls).replace(
            lambda e: isinstance(e, sympy.Derivative), lambda e: e.expr.diff(*e.variable_count)
        )

    def solution(self, uncoupling: Uncoupling[Any]) -> list[Any]:
        new, zero = uncoupling.uncoupled, sympy.S.Zero
        columns = [[self.function(y) if y in uncoupling.free else zero for y in new.unknowns]]
        for form, j in zip(new.forms, uncoupling.places, strict=True):
            equation, lag = self._scalar(form, new, j)
            if (basis := equation.basis()) is None:
                shown = str(equation.left(self.function(new.unknowns[j])))[:300]
                raise _UnsolvedError(f"{equation.solver} finds no complete solution of {shown} = 0")
            for number, column in enumerate(columns):
                right = -self.value(form, new, column, number).subs(self.x, self.x - lag)
                column[j] = equation.particular(basis, sympy.factor_terms(right))
            columns += ([f if i == j else zero for i in range(len(new.unknowns))] for f in basis)
        back = dict(zip(uncoupling.system.unknowns, uncoupling.to_original.forms, strict=True))
        return self._checked(
            [
                [_tidy(self.value(back[y], new, column, number)) for y in self.system.unknowns]
                for number, column in enumerate(columns)
            ]
        )

    def _scalar(self, form: Form[Any], new: System[Any], j: int) -> tuple[Equation, int]:
        """Return the left side in the unknown j, and by how much it was shifted down."""
        own = {term: c for term, c in form.items() if term[0] == j}
        left = formula_to_sympy(form_text(new.ring, own, new.names), self.context)
        y, steps = self.function(new.unknowns[j]), self.kind([], self.x)
        slots = {steps.step(y, k): sympy.Dummy() for k in range(max(k for _, k in own) + 1)}
        coefficients = [sympy.factor(left.xreplace(slots).diff(slot)) for slot in slots.values()]
        lag = next(k for k, c in enumerate(coefficients) if c != 0) * (self.kind is Recurrence)
        return self.kind([c.subs(self.x, self.x - lag) for c in coefficients[lag:]], self.x), lag

    def _checked(self, columns: list[list[Any]]) -> list[Any]:
        system = self.system
        for number, column in enumerate(columns):
            if not all(vanishes(self.value(f, system, column, number)) for f in system.forms):
                raise _UnsolvedError("SymPy's solution could not be confirmed by substitution")
        taken = {*self.context.symbols, *system.names}
        constants = (sympy.Symbol(f"C{k}") for k in count(1) if f"C{k}" not in taken)
        weights = [1, *(next(constants) for _ in columns[1:])]
        return [
            sympy.Eq(self.function(y), sum(map(sympy.Mul, weights, row)), evaluate=False)
            for y, row in zip(system.unknowns, zip(*columns, strict=True), strict=True)
        ]


def _tidy(expression: Any) -> Any:
    """Return the shorter of an expression and its simplification, with integrals and sums kept."""
    opaque = placeholders(expression := aligned(expression))
    simple = sympy.simplify(expression.xreplace(opaque), ratio=1)
    if simple.has(sympy.Piecewise):
        return expression
    return simple.xreplace({dummy: atom for atom, dummy in opaque.items()})
