"""Making a system from a file or from Python."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from .core.errors import InputError, LimitError, UnableError
from .core.system import System
from .presenting import PRESENTERS  # noqa: F401 (importing it fills them)
from .reading.formats import Say, completed, file_keys, inferred, matrix_key
from .reading.keys import Keys
from .reading.problems import read_system

if TYPE_CHECKING:
    from .core.module import Module
    from .core.partial import PartialSystem

__all__ = ["load", "problem"]


@runtime_checkable
class _Symbolic(Protocol):
    """A SymPy equation or matrix."""

    def atoms(self, *types: Any) -> Any: ...


Problem = System[Any] | Mapping[str, Any] | str | os.PathLike[str] | Sequence[Any] | _Symbolic
"""What every job takes: a system, a file's path or its keys, a list of equations, or a matrix."""


def load(
    path: str | os.PathLike[str], *, backend: str | None = None, **keys: Any
) -> System[Any] | PartialSystem[Any]:
    """Return the system in a file of any format; "-" is standard input.

    The `keys`, such as variable="x", add what the file does not say. What is inferred goes
    to the logger "oresmith".
    """
    with _python_wording():
        return read_file(path, backend, keys, _log)


def problem(*, backend: str | None = None, **keys: Any) -> System[Any] | PartialSystem[Any]:
    """Return the system that these keys of a problem file describe. Values may be SymPy's.

    >>> problem(unknowns=["u", "v"], equations=["u' = v", "v' = x*u"])
    u'(x) - v(x) = 0
    -x*u(x) + v'(x) = 0
    """
    return as_any_system(keys, backend)


def read_file(
    path: str | os.PathLike[str], backend: str | None, keys: Mapping[str, Any], say: Say
) -> System[Any] | PartialSystem[Any]:
    """Return the system in a file. Every message starts with the file's name."""
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        return _read(file_keys(path, keys, lambda text: say(f"{name}: {text}")), backend)
    except (InputError, LimitError) as error:
        kind = InputError if isinstance(error, InputError) else LimitError
        raise kind(f"{name}: {error}") from None


def as_any_system(
    given: Problem | PartialSystem[Any] | Module[Any], backend: str | None = None
) -> System[Any] | PartialSystem[Any]:
    """Return any `Problem` as a system in one operator, or in several."""
    if isinstance(given, str | os.PathLike):
        return load(given, backend=backend)
    if isinstance(given, Mapping | list | tuple | set | _Symbolic):
        with _python_wording():
            return _read(_keys(given), backend)
    from .core.module import Module
    from .core.partial import PartialSystem, as_partial

    given = as_partial(given) if isinstance(given, Module) else given
    if not isinstance(given, System | PartialSystem):
        raise InputError(
            "expected a system, a path, a dict of problem keys, a list of equations or a matrix, "
            f"not {type(given).__name__}"
        )
    _check_backend(given.ring.field if isinstance(given, System) else given.field, backend)
    return given


def as_system(given: Problem | PartialSystem[Any], backend: str | None = None) -> System[Any]:
    """Return any `Problem` as a system in one operator."""
    if isinstance(given, System):
        _check_backend(given.ring.field, backend)
        return given
    system = as_any_system(given, backend)
    if not isinstance(system, System):
        raise UnableError("this job takes one operator, but the problem has the key `operators`")
    return system


def name_of(unknown: object) -> str:
    """Return the name of an unknown that is given as a text, or as SymPy's y or y(x)."""
    if isinstance(unknown, str):
        return unknown
    from .bridge.inward import Speller, function_of

    return Speller().name(function_of(unknown))


def _check_backend(field: object, backend: str | None) -> None:
    if backend not in (None, getattr(field, "backend", backend)):
        raise InputError(f"this system is already over {field}; give the backend when making it")


def _keys(given: Any) -> dict[str, Any]:
    if "sympy" in sys.modules and _holds_sympy(given):
        from .bridge.problems import sympy_keys

        return sympy_keys(given, _log)
    if isinstance(given, Mapping):
        return completed(given, _log)
    if given and all(isinstance(row, list | tuple) for row in given):
        key = matrix_key(Keys({"matrix": given}).matrix("matrix"))
        return inferred({key: given}, _log)
    return inferred({"equations": given}, _log)


def _holds_sympy(value: object) -> bool:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple | set):
        return any(_holds_sympy(item) for item in value if not isinstance(item, str))
    return isinstance(value, _Symbolic)


def _read(keys: Mapping[str, Any], backend: str | None) -> System[Any] | PartialSystem[Any]:
    if "operators" not in keys:
        return read_system(keys, backend)
    from .reading.partial import read_partial

    return read_partial(keys, backend)


@contextmanager
def _python_wording() -> Iterator[None]:
    """Name the keyword argument, where a message names an option of the command."""
    try:
        yield
    except InputError as error:
        text = re.sub(r"--(variable|operator|unknowns|parameters|part|q)\b", r"\1=", str(error))
        if text == str(error):
            raise
        raise InputError(f"{text}; oresmith.load and oresmith.problem take it") from None


def _log(text: str) -> None:
    import logging

    logging.getLogger("oresmith").info(text)
