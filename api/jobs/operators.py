"""Operators as objects: making rings and operators, converting them, and applying them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ..core.errors import InputError
from ..core.forms import from_operators
from ..core.matrix import OreMatrix
from ..core.polynomial import OrePolynomial
from ..core.ring import OreRing
from ..core.system import System
from ..plugins.discovery import installed
from ..reading.coefficients import CoefficientReader
from ..reading.keys import Keys, entry
from ..reading.operators import OperatorReader
from ..reading.rings import read_ring, ring_keys

__all__ = ["act", "convert", "ore_operator", "ore_ring"]

T = TypeVar("T", OrePolynomial[Any], OreMatrix[Any], System[Any])


def ore_ring(
    operator: str | None = None, *, backend: str | None = None, **keys: Any
) -> OreRing[Any]:
    """Return the ring that these keys of a problem file choose.

    With `sigma`, `delta` or `theta1` the operator is "custom". The first two may be
    functions of (f, x) on SymPy expressions; InputError then names any law that they break.

    >>> ore_ring("shift", variable="n")
    <shift operators in n over Q(n) on flint>
    """
    custom = keys.keys() & {"sigma", "delta", "theta1"}
    maps = {name: keys.pop(name) for name in ("sigma", "delta") if _is_function(keys.get(name))}
    if maps and operator not in (None, "custom"):
        raise InputError(f"sigma and delta go with the operator 'custom', not with {operator!r}")
    keys = {key: _spelled(value) for key, value in keys.items()}
    checked = Keys({"operator": "custom" if custom and operator is None else operator, **keys})
    checked.allow_only(ring_keys(checked))
    ring, _ = read_ring(checked, backend)
    if not maps:
        return ring
    from ..bridge.laws import ring_with

    return ring_with(ring, maps)


def _is_function(value: object) -> bool:
    return callable(value) and not hasattr(value, "is_Symbol")


def ore_operator(
    value: str | int | Sequence[Any], ring: OreRing[Any] | str = "differential"
) -> OrePolynomial[Any]:
    """Return the operator of a text in D, or of a list of coefficients from D⁰ upward.

    >>> ore_operator("D*x")
    x*D + 1
    """
    ring = ring if isinstance(ring, OreRing) else ore_ring(ring)
    numeric_q = ring.name.startswith("q-") and "q" not in ring.field.symbols
    reader = CoefficientReader(ring.field, {"q": ring.sigma_x / ring.x} if numeric_q else {})
    if not isinstance(value, list | tuple):
        return OperatorReader(ring, reader).read(entry(_spelled(value), "the operator"))
    return ring.polynomial(
        reader.read(entry(c, f"coefficient {k}")) if isinstance(c, str) else ring.element(c)
        for k, c in enumerate(map(_spelled, value))
    )


def _spelled(value: Any) -> Any:
    """Return a SymPy expression as a text, and anything else as it is."""
    if isinstance(value, list | tuple):
        return [_spelled(item) for item in value]
    if not hasattr(value, "is_Symbol"):
        return value
    from ..bridge.inward import Speller

    return Speller().text(value)


def convert(thing: T, ring: OreRing[Any] | str) -> T:
    """Rewrite an operator, a matrix or a system in another generator with the same σ.

    >>> convert(ore_operator("x^2*D^2"), "euler")
    D^2 - D
    """
    if not isinstance(thing, OrePolynomial | OreMatrix | System):
        raise InputError(f"expected an operator, a matrix or a system, not {type(thing).__name__}")
    target = ring if isinstance(ring, OreRing) else _named_ring(thing.ring, ring)
    if isinstance(thing, System):
        return replace(
            thing, matrix=thing.matrix.converted(target), forcing=thing.forcing.converted(target)
        )
    return thing.converted(target)


def _named_ring(like: OreRing[Any], name: str) -> OreRing[Any]:
    """Return the ring of that name over the same field, with q = σ(x)/x."""
    field, q = like.field, like.sigma_x / like.x
    options: dict[str, Any] = {}
    for key, default in installed().entry("operator", name).options.items():
        if default is not None:
            raise InputError(f"the {name} operator has options; give a ring from ore_ring instead")
        if like.sigma_is_identity or field.depends_on(q, like.variable):
            raise InputError(f"cannot convert {like.name} operators to {name} operators")
        options[key] = q
    sigma, delta, theta = map(like.element, installed().operator(name)(like.x, options))
    return OreRing(field, like.variable, sigma, delta, theta, name)


def act(operator: OrePolynomial[Any], function: object) -> Any:
    """Apply an operator to a SymPy expression or a text, and return a SymPy expression.

    >>> act(ore_operator("D^2 + x"), "sin(x)")
    (x - 1)*sin(x)
    """
    from ..bridge.action import Action

    if not isinstance(operator, OrePolynomial):
        raise InputError(f"expected an operator, not {type(operator).__name__}")
    action = Action(operator.ring, operator, [function])
    functions = [action.expression(function, "the function")]
    return action.applied([from_operators([operator])], functions)[0]
