"""From the keys of a problem to its system."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..core.control import tick
from ..core.errors import InputError, UnableError
from ..core.forms import Form, from_operators
from ..core.ring import OreRing
from ..core.system import System
from .coefficients import CoefficientReader
from .keys import Keys
from .operators import OperatorReader
from .rings import read_ring, ring_keys

_SHAPES = ("system", "matrix", "equations")


def read_system(values: Mapping[str, Any], backend: str | None = None) -> System[Any]:
    """Return the system that the keys of a problem file describe."""
    keys = Keys(values)
    if "operators" in keys:
        raise UnableError("this job takes one operator, but the problem has the key `operators`")
    keys.allow_only(["description", *ring_keys(keys), *_SHAPES, "unknowns", "rhs"])
    shapes = [shape for shape in _SHAPES if shape in keys]
    if len(shapes) != 1:
        found = " and ".join(shapes) or "none"
        raise InputError(
            f"a problem needs exactly one of system, matrix and equations; found {found}"
        )
    ring, coefficients = read_ring(keys, backend)
    if "equations" in keys:
        from .equations import EquationReader

        if not keys.names("unknowns"):
            raise InputError("unknowns is empty")
        reader = EquationReader(ring, coefficients, _unknowns(keys, coefficients, None))
        if "rhs" in keys:
            raise InputError("`rhs` does not go with `equations`; write each right side after '='")
        forms = [reader.equation(source) for source in keys.column("equations")]
        if not forms:
            raise InputError("equations is empty")
    else:
        forms, width = _rows(keys, shapes[0], ring, coefficients)
        unknowns = _unknowns(keys, coefficients, width)
        if "rhs" not in keys:
            return System.from_forms(ring, forms, unknowns)
        from .equations import EquationReader

        reader, sides = EquationReader(ring, coefficients, unknowns), keys.column("rhs")
        if len(sides) != len(forms):
            raise InputError(f"rhs has length {len(sides)}, but {shapes[0]} has {len(forms)} rows")
        forms = [reader.joined(f, reader.right_side(s)) for f, s in zip(forms, sides, strict=True)]
    return System.from_forms(ring, forms, reader.unknowns, reader.functions)


def _rows(
    keys: Keys, shape: str, ring: OreRing[Any], coefficients: CoefficientReader[Any]
) -> tuple[list[Form[Any]], int]:
    rows = keys.matrix(shape)
    width = len(rows[0])
    if shape == "system" and len(rows) != width:
        raise InputError(
            f"system must be square, not {len(rows)} by {width}; use `matrix` for that"
        )
    operators, forms = OperatorReader(ring, coefficients), []
    for i, row in enumerate(rows):
        tick("reading rows", i, len(rows))
        if shape == "matrix":
            forms.append(from_operators(map(operators.read, row)))
        else:
            entries = {(j, 0): -c for j, c in enumerate(map(coefficients.read, row)) if c}
            forms.append({(i, 1): ring.field.one} | entries)
    return forms, width


def _unknowns(keys: Keys, coefficients: CoefficientReader[Any], width: int | None) -> list[str]:
    names = keys.names("unknowns") or [f"y{j + 1}" for j in range(width or 0)]
    if width is not None and len(names) != width:
        raise InputError(f"unknowns has length {len(names)}, but the matrix has {width} columns")
    for name in names:
        if name in coefficients.values:
            raise InputError(f"{name} cannot be both an unknown and the variable or a parameter")
    return names
