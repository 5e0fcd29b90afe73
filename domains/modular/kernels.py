"""Choosing between the compiled kernel and its flint twin."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from ...core.errors import InputError

GREATEST_PRIME = 2**63
VECTOR_PRIMES = 2**50
_VARIABLE = "ORESMITH_KERNEL"


def available() -> list[str]:
    """Return the names of the kernels that work here, best first."""
    try:
        from . import _kernel
    except ImportError:
        return ["flint"]
    return [*_kernel.units(), "flint"]


@cache
def chosen() -> str:
    """Return the best kernel's name, or the one that the variable ORESMITH_KERNEL asks for."""
    names = available()
    name = os.environ.get(_VARIABLE) or names[0]
    if name not in names:
        raise InputError(f"{_VARIABLE} is {name!r}, but the kernels here are {', '.join(names)}")
    return name


if TYPE_CHECKING:
    from . import flint_kernel as kernel
elif chosen() == "flint":
    kernel = import_module(f"{__package__}.flint_kernel")
else:
    kernel = import_module(f"{__package__}._kernel")
    kernel.use(chosen())

__all__ = ["GREATEST_PRIME", "VECTOR_PRIMES", "available", "chosen", "kernel"]
