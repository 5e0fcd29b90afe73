"""A ring from a user's own functions σ and δ, whose laws are tested first."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import Any

from ..core.errors import InputError
from ..core.ring import OreRing
from .action import Action

Map = Callable[[Any, Any], Any]


def ring_with(base: OreRing[Any], maps: Mapping[str, Map]) -> OreRing[Any]:
    """Return `base` with the "sigma" or "delta" of these functions of (f, x) in SymPy.

    A σ or δ that obeys the laws is fixed by its value at x, and the ring keeps only that.
    """
    field, x = base.field, base.x
    action = Action(base, base)

    def on_elements(name: str) -> Callable[[Any], Any]:
        def image(f: Any) -> Any:
            argument = action.outward(f)
            try:
                value = maps[name](argument, action.x)
            except TypeError as error:
                raise InputError(f"{name} must be a function of (f, x): {error}") from error
            element = action.inward(action.expression(value, f"{name}({argument})").doit())
            if element is None:
                known = ", ".join(field.symbols)
                raise InputError(f"{name}({argument}) = {value} is not rational in {known}")
            return element

        return image

    given = {name: on_elements(name) for name in maps}
    ring = replace(base, **{f"{name}_x": image(x) for name, image in given.items()})
    sigma, delta = given.get("sigma", ring.sigma), given.get("delta", ring.delta)

    def require(law: str, left: Any, right: Any, **at: Any) -> None:
        if left != right:
            where = " and ".join(f"{name} = {field.pretty(f)}" for name, f in at.items())
            sides = f"{field.pretty(left)} is not {field.pretty(right)}"
            raise InputError(f"the law {law} fails for {where}: {sides}")

    one = field.one
    constants = [one, *(field.symbol(name) for name in field.symbols if name != base.variable)]
    for c in constants:
        require("sigma(c) = c", sigma(c), c, c=c)
        require("delta(c) = 0", delta(c), field.zero, c=c)
    samples = [x, x**3 + x + one, (x + field.sum(constants)) / (x**2 + x + one), -one / x]
    for a, b in combinations_with_replacement(samples, 2):
        require("sigma(a + b) = sigma(a) + sigma(b)", sigma(a + b), sigma(a) + sigma(b), a=a, b=b)
        require("sigma(a*b) = sigma(a)*sigma(b)", sigma(a * b), sigma(a) * sigma(b), a=a, b=b)
        require("delta(a + b) = delta(a) + delta(b)", delta(a + b), delta(a) + delta(b), a=a, b=b)
        leibniz = sigma(a) * delta(b) + delta(a) * b
        require("delta(a*b) = sigma(a)*delta(b) + delta(a)*b", delta(a * b), leibniz, a=a, b=b)
    for a in samples:
        require("that its value at x fixes sigma", sigma(a), ring.sigma(a), a=a)
        require("that its value at x fixes delta", delta(a), ring.delta(a), a=a)
    return ring
