"""From the keys of a problem to its field and its Ore ring."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..core.errors import InputError, LimitError
from ..core.fields import Field
from ..core.ring import OreRing
from ..plugins.discovery import installed
from .coefficients import CoefficientReader
from .keys import Keys
from .limits import CHARACTERISTIC_BITS, MOST_SYMBOLS

DEFAULT_BACKEND = "flint"


def ring_keys(keys: Keys) -> list[str]:
    """Return the keys that describe the ring, with those of the chosen operator."""
    options = installed().entry("operator", keys.word("operator", "differential")).options
    return ["operator", "variable", "parameters", "characteristic", *options]


def symbolic_options(keys: Keys) -> list[str]:
    """Return the operator's constants, such as q, that the keys leave symbolic."""
    options = installed().entry("operator", keys.word("operator", "differential")).options
    return [
        name
        for name, default in options.items()
        if default is None and keys.expression(name, name).text.strip() == name
    ]


def read_field(keys: Keys, symbols: Sequence[str], backend: str | None) -> Field[Any]:
    """Return the rational functions in these symbols, in the characteristic of the keys."""
    if len(symbols) > MOST_SYMBOLS:
        raise LimitError(f"{len(symbols):,} symbols pass the limit of {MOST_SYMBOLS}")
    backend = backend or DEFAULT_BACKEND
    installed().entry("field", backend)
    characteristic = keys.integer("characteristic", 0)
    if characteristic.bit_length() > CHARACTERISTIC_BITS:
        raise LimitError(f"the characteristic passes the limit of {CHARACTERISTIC_BITS} bits")
    try:
        return installed().field(backend, symbols, characteristic)
    except InputError as error:
        raise InputError(f"characteristic: {error}") from None


def read_ring(keys: Keys, backend: str | None) -> tuple[OreRing[Any], CoefficientReader[Any]]:
    """Return the ring of a problem in one operator, and the reader of its coefficients."""
    variable, parameters = keys.name("variable", "x"), keys.names("parameters")
    parameters += [name for name in symbolic_options(keys) if name not in parameters]
    if variable in parameters:
        raise InputError(f"{variable} cannot be both the variable and a parameter")
    reader = CoefficientReader(read_field(keys, [variable, *parameters], backend))
    return read_operator(keys, variable, reader), reader


def read_operator(keys: Keys, variable: str, reader: CoefficientReader[Any]) -> OreRing[Any]:
    """Return the ring of the key `operator` over the reader's field, which learns the value of q."""
    field, name = reader.field, keys.word("operator", "differential")
    options: dict[str, Any] = {}
    for key, default in installed().entry("operator", name).options.items():
        if isinstance(default, int):
            options[key] = keys.integer(key, default)
            continue
        if default is None and key not in symbolic_options(keys) and key in field.symbols:
            raise InputError(f"{key} has a value, so it cannot be a parameter or the variable too")
        options[key] = reader.read(
            keys.expression(key, variable if default == "x" else default or key)
        )
        if default is None:
            if field.depends_on(options[key], variable):
                raise InputError(f"{key} must not depend on {variable}")
            reader.values[key] = options[key]
    parts = installed().operator(name)(field.symbol(variable), options)
    sigma, delta, theta = (field.integer(p) if isinstance(p, int) else p for p in parts)
    return OreRing(field, variable, sigma, delta, theta, name)
