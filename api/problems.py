"""Making a system from a file or from Python."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from .core.errors import InputError, LimitError
from .core.system import System
from .reading.files import read_keys
from .reading.problems import read_system

__all__ = ["load", "problem"]

Problem = System[Any] | Mapping[str, Any] | str | os.PathLike[str]
"""What every job takes: a system, the keys of a problem file, or that file's path."""


def load(path: str | os.PathLike[str], *, backend: str | None = None) -> System[Any]:
    """Return the system in a problem file; "-" is standard input."""
    try:
        return read_system(read_keys(path), backend)
    except (InputError, LimitError) as error:
        name = "standard input" if path == "-" else os.fspath(path)
        raise type(error)(f"{name}: {error}") from None


def problem(*, backend: str | None = None, **keys: Any) -> System[Any]:
    """Return the system that these keys of a problem file describe.

    >>> problem(unknowns=["u", "v"], equations=["u' = v", "v' = x*u"])
    u'(x) - v(x) = 0
    -x*u(x) + v'(x) = 0
    """
    return read_system(keys, backend)


def as_system(given: Problem, backend: str | None = None) -> System[Any]:
    """Return any `Problem` as a system."""
    if isinstance(given, System):
        if backend not in (None, getattr(given.ring.field, "backend", backend)):
            raise InputError(
                f"this system is already over {given.ring.field}; give the backend when making it"
            )
        return given
    if isinstance(given, Mapping):
        return read_system(given, backend)
    if isinstance(given, str | os.PathLike):
        return load(given, backend=backend)
    raise InputError(
        f"expected a system, a dict of problem keys or a path, not {type(given).__name__}"
    )
