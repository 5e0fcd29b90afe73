"""From a syntax tree to an equation or a right side."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from operator import add, mul
from typing import Generic

from ..core.control import tick
from ..core.errors import OresmithWarning, UnableError
from ..core.fields import E
from ..core.forms import CONSTANT, Form, Substitution, combination, scaled, stepped
from ..core.ring import OreRing
from .closed_forms import KNOWN_CONSTANTS, KNOWN_FUNCTIONS, written
from .coefficients import NO_ROOTS, CoefficientReader, integer_value
from .operators import GREATEST_ORDER, OperatorReader, checked_order
from .trees import Node, Source, mentions, walk


class EquationReader(Generic[E]):
    """Reads equations and right sides into forms, and collects the given `functions`.

    Where σ is not the identity, θ is an operator of order one in σ. Equations are then
    read in powers of σ, which may be negative, and are rewritten in θ at the end.
    """

    def __init__(
        self, ring: OreRing[E], coefficients: CoefficientReader[E], unknowns: Sequence[str]
    ) -> None:
        self.ring, self.field, self.coefficients = ring, ring.field, coefficients
        self.unknowns = tuple(unknowns)
        self.functions: list[str] = []
        self._operators = OperatorReader(ring, coefficients)
        self._slope = self.field.zero if ring.sigma_is_identity else ring.theta_one + ring.kappa
        self._orbit = {ring.x: 0}
        self._shifts = ring
        if self._slope and not ring.theta_is_sigma:
            self._shifts = OreRing(
                self.field, ring.variable, ring.sigma_x, self.field.zero, self.field.one
            )

    def equation(self, source: Source) -> Form[E]:
        """Return left side minus right side, shifted up just enough to have no negative shift."""
        form = self._form(source, self.coefficients.tree(source), whole=True)
        for _ in range(-min((k for _, k in form), default=0)):
            form = stepped(self._shifts, form)
        return self._in_theta(form)

    def right_side(self, source: Source) -> Form[E]:
        """Return an entry of `rhs`, in which no unknown may occur. Negative shifts are kept."""
        tree = self.coefficients.tree(source)
        if mentions(tree, self.unknowns):
            raise source.error(tree.start, "an unknown may not occur in `rhs`")
        return self._form(source, tree)

    def joined(self, left: Form[E], right: Form[E]) -> Form[E]:
        """Return the equation left = right, for a row in θ and the result of `right_side`."""
        steps = -min((k for _, k in right), default=0)
        for _ in range(steps):
            left, right = self._sigma_in_theta(left), stepped(self._shifts, right)
        return left | {term: -c for term, c in self._in_theta(right).items()}

    def _sigma_in_theta(self, form: Form[E]) -> Form[E]:
        """Return σ(form) = (θ + κ)(form)/(θ(1) + κ), for a form in θ."""
        parts = [(self.field.one, stepped(self.ring, form)), (self.ring.kappa, form)]
        return scaled(self.field.one / self._slope, combination(self.field, parts))

    def _in_theta(self, form: Form[E]) -> Form[E]:
        if self._shifts is self.ring:
            return form
        units = [{(j, 0): self.field.one} for j in range(len(self.unknowns) + len(self.functions))]
        return Substitution(self.field, units, self._sigma_in_theta)(form)

    def _theta(self, form: Form[E], times: int = 1) -> Form[E]:
        for _ in range(times):
            tick()
            self.coefficients.cap.check()
            image = stepped(self._shifts, form)
            if self._shifts is not self.ring:
                image = combination(self.field, [(self._slope, image), (-self.ring.kappa, form)])
            form = image
        return form

    def _is_rational(self, source: Source, node: Node) -> bool:
        if node.kind in ("call", "prime", "list", "equation") or node.word in self.unknowns:
            return False
        if node.kind == "power" and integer_value(source, node.parts[1]) is None:
            return False
        return all(self._is_rational(source, part) for part in node.parts)

    def _form(self, source: Source, node: Node, whole: bool = False) -> Form[E]:
        kind, one = node.kind, self.field.one
        if self._is_rational(source, node):
            value = self.coefficients.value(source, node)
            return {CONSTANT: value} if value else {}
        if kind == "list" or (kind == "equation" and not whole):
            raise source.error(node.start, self.coefficients.objection(node))
        if kind in ("sum", "equation"):
            return self._sum(source, node)
        if kind == "negative":
            return scaled(-one, self._form(source, node.parts[0]))
        if kind == "product":
            return self._product(source, node)
        if kind == "prime":
            self._check_derivative(source, node)
            inner = node.parts[0]
            while inner.kind == "prime":
                inner = inner.parts[0]
            if inner.kind == "name" and inner.word not in (*self.unknowns, *self.functions):
                cause = f"a prime must follow an unknown ({', '.join(self.unknowns)}) or a function f(...)"
                raise source.error(node.start, cause)
            if node.parts[0].kind == "name":
                return self._theta({(self._column(inner.word), 0): one})
            return self._theta(self._form(source, node.parts[0]))
        if kind == "name":
            return {(self._column(node.word), 0): one}
        if kind == "call":
            return self._call(source, node)
        if kind == "power" and integer_value(source, node.parts[1]) == 1:
            return self._form(source, node.parts[0])
        return self._closed_form(source, [node])

    def _sum(self, source: Source, node: Node) -> Form[E]:
        forms = [self._form(source, part) for part in node.parts]
        if node.kind == "equation":
            forms[1] = scaled(-self.field.one, forms[1])
        columns: dict[tuple[int, int], list[E]] = {}
        for term, c in (item for form in forms for item in form.items()):
            columns.setdefault(term, []).append(c)
        totals = {
            t: self.coefficients.folded(source, node, add, parts) for t, parts in columns.items()
        }
        return {term: c for term, c in totals.items() if c}

    def _product(self, source: Source, node: Node) -> Form[E]:
        linear = [part for part in node.parts if not self._is_rational(source, part)]
        if len(linear) > 1 and any(mentions(part, self.unknowns) for part in linear):
            others = [part for part in linear if not mentions(part, self.unknowns)]
            if others:
                self.coefficients.value(source, others[0])
            raise source.error(linear[1].start, "nonlinear term: a product of unknowns")
        form = (
            self._form(source, linear[0]) if len(linear) == 1 else self._closed_form(source, linear)
        )
        for part in reversed(node.parts):
            if any(part is factor for factor in linear):
                continue
            if part.start < linear[0].start and mentions(part, ["D"]):
                operator = self._operators.value(source, part)
                powers = [form]
                for _ in range(operator.order()):
                    powers.append(self._theta(powers[-1]))
                form = combination(self.field, zip(operator.coefficients, powers, strict=False))
            else:
                form = self._scaled(source, node, part, form)
        return form

    def _scaled(self, source: Source, node: Node, factor: Node, form: Form[E]) -> Form[E]:
        value, fold = self.coefficients.value(source, factor), self.coefficients.folded
        return (
            {term: fold(source, node, mul, [value, c]) for term, c in form.items()} if value else {}
        )

    def _call(self, source: Source, node: Node) -> Form[E]:
        name, arguments = node.word, node.parts
        if name == "diff" and name not in self.unknowns:
            return self._diff(source, node)
        if name == "D" and len(arguments) == 1:
            return self._theta(self._form(source, arguments[0]))
        if name in self.unknowns:
            if len(arguments) > 1:
                raise source.error(arguments[1].start, f"{name} takes one argument")
            if mentions(arguments[0], self.unknowns):
                raise source.error(
                    arguments[0].start, "nonlinear term: an unknown inside an argument"
                )
            shift = self._shift(source, arguments[0])
            if shift is None:
                raise source.error(arguments[0].start, self._no_shift())
            return {(self._column(name), shift): self.field.one}
        if name in self.coefficients.values:
            raise source.error(node.start, self.coefficients.objection(node))
        unspecified = name not in KNOWN_FUNCTIONS and len(arguments) == 1
        unspecified = unspecified and self._is_rational(source, arguments[0])
        if unspecified and (shift := self._shift(source, arguments[0])) is not None:
            return {(self._column(name), shift): self.field.one}
        return self._closed_form(source, [node])

    def _diff(self, source: Source, node: Node) -> Form[E]:
        self._check_derivative(source, node)
        operand, *rest = node.parts
        x, times = self.ring.variable, len(rest)
        if not rest:
            return self._theta(self._form(source, operand))
        if len(rest) == 2 and rest[1].kind != "name":
            count = integer_value(source, rest.pop())
            times = -1 if count is None else count
        if times < 0 or any((part.kind, part.word) != ("name", x) for part in rest):
            raise source.error(node.start, f"write diff(y, {x}) or diff(y, {x}, order)")
        return self._theta(self._form(source, operand), checked_order(source, node, times))

    def _check_derivative(self, source: Source, node: Node) -> None:
        ring = self.ring
        if not ring.delta_x:
            raise source.error(node.start, f"a derivative does not fit the {ring.name} operator")
        if not ring.sigma_is_identity or ring.delta_x != self.field.one:
            message = f"a prime or diff stands for the {ring.name} operator here, not for d/d{ring.variable}"
            warnings.warn(message, OresmithWarning, stacklevel=1)

    def _shift(self, source: Source, node: Node) -> int | None:
        """Return the k of least size with argument = σ^k(x), if there is one."""
        ring, argument = self.ring, self.coefficients.value(source, node)
        up = down = ring.x
        for k in range(1, GREATEST_ORDER + 1 if self._slope else 0):
            if argument in self._orbit:
                break
            try:
                up = ring.sigma(up)
                down = down if ring.inverse_sigma_x is None else ring.sigma(down, -1)
            except UnableError:
                break
            if (
                k > 1
                and ring.inverse_sigma_x is None
                and self.field.size(up) > 4 * self.field.size(argument)
            ):
                break
            self._orbit.setdefault(up, k)
            self._orbit.setdefault(down, -k)
        shift = self._orbit.get(argument)
        # Modulo p, x + 7 and x + 2 may be one function, yet the user's order is 7.
        if (
            shift is not None
            and self.field.characteristic
            and ring.sigma_x == ring.x + self.field.one
        ):
            return self._written_shift(source, node, shift)
        return shift

    def _written_shift(self, source: Source, node: Node, default: int) -> int:
        offsets = [
            integer_value(source, part) for part in node.parts if part.word != self.ring.variable
        ]
        if node.kind != "sum" or None in offsets:
            return default
        total = sum(filter(None, offsets))
        checked_order(source, node, abs(total))
        return total

    def _no_shift(self) -> str:
        ring, x = self.ring, self.ring.variable
        if not self._slope:
            return f"the argument must be {x} for the {ring.name} operator; is `operator` right?"
        example = self.field.text(ring.sigma_x)
        return f"the argument must be {x} or a shift of it such as {example}, by at most {GREATEST_ORDER:,} steps"

    def _closed_form(self, source: Source, factors: Sequence[Node]) -> Form[E]:
        """Return a product that is not rational as one given function, named by its text."""
        for factor in factors:
            if mentions(factor, self.unknowns):
                where = {"reciprocal": "in a denominator", "power": "in a power"}.get(
                    factor.kind, "inside a function"
                )
                raise source.error(factor.start, f"nonlinear term: an unknown {where}")
            self._check_names(source, factor)
        if not any(mentions(factor, [self.ring.variable]) for factor in factors):
            for node in (node for factor in factors for node in walk(factor)):
                root = node.kind == "power" and integer_value(source, node.parts[1]) is None
                if root or node.word == "sqrt":
                    raise source.error(node.start, NO_ROOTS)
        name = "*".join(written(factor) for factor in factors)
        return {(self._column(name), 0): self.field.one}

    def _check_names(self, source: Source, node: Node) -> None:
        if (self._is_rational(source, node) and not mentions(node, KNOWN_CONSTANTS)) or (
            node.kind == "name" and node.word not in KNOWN_CONSTANTS
        ):
            self.coefficients.value(source, node)
        elif node.kind in ("list", "equation") or (
            node.kind == "call" and node.word in self.coefficients.values
        ):
            raise source.error(node.start, self.coefficients.objection(node))
        elif node.kind == "prime" or node.word in ("diff", "D"):
            cause = "a given function's derivative may be multiplied only by a rational function"
            raise source.error(node.start, cause)
        else:
            for part in node.parts:
                self._check_names(source, part)

    def _column(self, name: str) -> int:
        if name in self.unknowns:
            return self.unknowns.index(name)
        if name not in self.functions:
            self.functions.append(name)
        return len(self.unknowns) + self.functions.index(name)
