"""The built-in operators. Each definition returns σ(x), δ(x) and θ(1)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...core.errors import InputError
from .. import Registry, hookimpl

_GREATEST_RADIX = 1000


def _q(x: Any, options: Mapping[str, Any]) -> Any:
    if not options["q"]:
        raise InputError("q must not be zero")
    return options["q"]


def _q_derivative(x: Any, options: Mapping[str, Any]) -> tuple[Any, Any, Any]:
    if _q(x, options) == x**0:
        raise InputError("the q-derivative divides by q - 1, so q must not be 1")
    return options["q"] * x, 1, 0


def _mahler(x: Any, options: Mapping[str, Any]) -> tuple[Any, Any, Any]:
    radix = options["radix"]
    if not isinstance(radix, int) or not 2 <= radix <= _GREATEST_RADIX:
        raise InputError(f"radix must be an integer from 2 to {_GREATEST_RADIX}")
    return x**radix, 0, 1


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the operators of the problem files."""
    add = registry.add_operator
    add("differential", lambda x, _: (x, 1, 0), summary="f'(x)")
    add("euler", lambda x, _: (x, x, 0), summary="x*f'(x)")
    add("shift", lambda x, _: (x + x**0, 0, 1), summary="f(x + 1)")
    add("difference", lambda x, _: (x + x**0, 1, 0), summary="f(x + 1) - f(x)")
    add("q-shift", lambda x, o: (_q(x, o) * x, 0, 1), summary="f(q*x)", options={"q": None})
    add(
        "q-difference",
        lambda x, o: (_q(x, o) * x, o["q"] * x - x, 0),
        summary="f(q*x) - f(x)",
        options={"q": None},
    )
    add("q-derivative", _q_derivative, summary="(f(q*x) - f(x))/((q - 1)*x)", options={"q": None})
    add("mahler", _mahler, summary="f(x^radix)", options={"radix": 2})
    add("identity", lambda x, _: (x, 0, 1), summary="f(x)")
    add(
        "custom",
        lambda _, o: (o["sigma"], o["delta"], o["theta1"]),
        summary="given by the keys sigma, delta and theta1",
        options={"sigma": "x", "delta": "0", "theta1": "0"},
    )
