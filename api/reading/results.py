"""From saved JSON to a result."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from typing import Any

from ..core.errors import InputError, LimitError, OresmithError
from ..core.results import Result
from ..core.system import System
from ..writing.formats import FORMAT_VERSION
from .coefficients import CoefficientReader
from .files import read_text
from .keyed import from_json
from .keys import entry
from .limits import GREATEST_RESULT_FILE

Saved = Mapping[str, Any] | str | os.PathLike[str]
"""A saved result: the path of its JSON file, or that file's keys."""

_SETTING = ("ring", "operators", "parameters", "characteristic", "original_unknowns", "functions")


class SavedResult:
    """A saved result, loaded for the problem that it claims to answer."""

    def __init__(self, saved: Saved, system: Any) -> None:
        field = system.ring.field if isinstance(system, System) else system.field
        self._reader = CoefficientReader(field)
        name = "the result" if isinstance(saved, Mapping) else os.fspath(saved)
        try:
            self.data = saved if isinstance(saved, Mapping) else _keys(saved)
            self.result = self._loaded(system)
        except (InputError, LimitError) as error:
            raise type(error)(f"{name}: {error}") from None

    def _read(self, text: object) -> Any:
        return self._reader.read(entry(text, "a coefficient"))

    def _loaded(self, system: Any) -> Result:
        data, kinds = self.data, _kinds()
        if data.get("format_version") != FORMAT_VERSION:
            found = data.get("format_version")
            if found is None:
                raise InputError("this is no saved result; write one with --format json")
            raise InputError(f"the format version is {found}, but this reads {FORMAT_VERSION}")
        if not isinstance(job := data.get("job"), str) or job not in kinds:
            raise InputError(f"no job is named {job!r}; there are {', '.join(sorted(kinds))}")
        if isinstance(system, System) and "ring" in data:
            from ..core.descriptions import ring_data

            self._check_setting(ring_data(system.ring))
        try:
            result = kinds[job].from_data(system, data, self._read)
            self._restated = result.data()
        except OresmithError:
            raise
        except KeyError as error:
            raise InputError(f"the key {error} is missing") from None
        except (TypeError, ValueError, IndexError, AttributeError, ZeroDivisionError) as error:
            raise InputError(f"it does not have the shape of a result of {job}: {error}") from None
        self._check_setting(self._restated)
        return replace(result, algorithm=str(data.get("algorithm", "")))

    def _check_setting(self, ours: Mapping[str, Any]) -> None:
        for key in _SETTING:
            if (
                key in ours
                and key in self.data
                and not _same(self.data[key], ours[key], self._read)
            ):
                raise InputError(
                    f"it answers another problem: its {key} is {self.data[key]}, not {ours[key]}"
                )

    def fault(self) -> str | None:
        """Return what is wrong with the result, or None if it is right."""
        for key, value in self._restated.items():
            if key in self.data and not _same(self.data[key], value, self._read):
                return f"its key {key!r} does not fit the rest of it"
        return None if self.result.verify() else "it fails the identities that define it"


def _keys(path: str | os.PathLike[str]) -> dict[str, Any]:
    keys = from_json(read_text(path, GREATEST_RESULT_FILE), exact=False)
    return keys if isinstance(keys, dict) else {}


def _kinds() -> dict[str, type[Result]]:
    """Return the class of each job. The public functions import them all."""
    import_module("oresmith._public")

    def below(kind: Any) -> Iterator[type[Result]]:
        for child in kind.__subclasses__():
            yield child
            yield from below(child)

    kinds: dict[str, type[Result]] = {}
    for kind in below(Result):
        if hasattr(kind, "job"):
            kinds.setdefault(kind.job, kind)
    return kinds


def _same(saved: Any, ours: Any, read: Callable[[str], Any]) -> bool:
    """Compare JSON values, where a coefficient may be spelt in another way."""
    if saved == ours:
        return True
    if isinstance(saved, dict) and isinstance(ours, dict):
        return all(_same(saved[key], ours[key], read) for key in saved.keys() & ours.keys())
    if isinstance(saved, list) and isinstance(ours, list):
        pairs = zip(saved, ours, strict=False)
        return len(saved) == len(ours) and all(_same(a, b, read) for a, b in pairs)
    try:
        return isinstance(ours, str) and bool(read(saved) == read(ours))
    except InputError:
        return False
