"""The typed registry of fields, operators and algorithms."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from ..core.errors import DeclinedError, InputError, OresmithWarning, UnableError
from ..core.fields import Field
from ..core.jobs import Job, P, R

FieldFactory = Callable[[Sequence[str], int], Field[Any]]
"""Takes the symbols and the characteristic."""
OperatorDefinition = Callable[[Any, Mapping[str, Any]], tuple[Any, Any, Any]]
"""Takes the variable and the options; returns σ(x), δ(x), θ(1) as elements or integers."""


class UnknownNameError(InputError):
    """Nothing is registered under a name. `choices` are the names of that kind."""

    choices: Sequence[str] = ()


class Entry(NamedTuple):
    """One registration. `kind` is "field", "operator", or the name of a job."""

    kind: str
    name: str
    summary: str
    package: str
    target: Any
    priority: int | None = None
    suits: Any = None
    options: Mapping[str, str | int | None] = {}


class Registry:
    """Everything that is installed.

    Wherever a function is expected, the text "module:name" may stand for it. That module
    is imported when the entry is first used.
    """

    def __init__(self) -> None:
        self._entries: dict[tuple[str, str], Entry] = {}
        self.package = ""
        """The package to which new entries are credited."""

    def add_field(self, name: str, factory: FieldFactory | str, *, summary: str = "") -> None:
        """Add a backend, which users choose by `--backend NAME`."""
        self._add(Entry("field", name, summary, self.package, factory))

    def add_operator(
        self,
        name: str,
        definition: OperatorDefinition | str,
        *,
        summary: str = "",
        options: Mapping[str, str | int | None] | None = None,
    ) -> None:
        """Add a value for the key `operator` of problem files.

        `options` maps the further keys that it reads to their defaults. One with an integer
        default is an integer. One with a text is an expression, and "x" is the variable.
        One with None is a constant: a symbolic parameter, unless the file gives its value.
        """
        self._add(Entry("operator", name, summary, self.package, definition, options=options or {}))

    def add_algorithm(
        self,
        job: str,
        name: str,
        run: Callable[..., Any] | str,
        *,
        summary: str = "",
        priority: int | None = None,
        suits: Callable[..., bool] | str | None = None,
    ) -> None:
        """Add an algorithm for the job of that name.

        `auto` tries algorithms by falling `priority`, and never one that has none. `suits`
        takes the job's arguments; where it returns False, `auto` tries this one last.
        """
        self._add(Entry(job, name, summary, self.package, run, priority, suits))

    def _add(self, entry: Entry) -> None:
        if entry.name == "auto":
            _warn(f"{entry.package} may not register the name 'auto'")
        elif (first := self._entries.setdefault((entry.kind, entry.name), entry)) is not entry:
            _warn(
                f"ignoring {entry.kind} {entry.name!r} of {entry.package}: {first.package} has that name"
            )

    def entries(self, kind: str | None = None) -> list[Entry]:
        """Return the entries of one kind, or all, in the order of registration."""
        return [entry for entry in self._entries.values() if kind in (None, entry.kind)]

    def entry(self, kind: str, name: str) -> Entry:
        """Return one entry. Raise InputError, with the choices, if there is none."""
        if (kind, name) not in self._entries:
            what = {"field": "backend", "operator": "operator"}.get(kind, f"{kind} algorithm")
            choices = [entry.name for entry in self.entries(kind)]
            error = UnknownNameError(f"no {what} is named {name!r}; there are {', '.join(choices)}")
            error.choices = choices
            raise error
        return self._entries[kind, name]

    def field(self, backend: str, symbols: Sequence[str], characteristic: int = 0) -> Field[Any]:
        """Return the rational functions in these symbols on a backend."""
        entry = self.entry("field", backend)
        factory: FieldFactory = _loaded(entry, entry.target)
        return factory(tuple(symbols), characteristic)

    def operator(self, name: str) -> OperatorDefinition:
        """Return the definition of an operator."""
        entry = self.entry("operator", name)
        definition: OperatorDefinition = _loaded(entry, entry.target)
        return definition

    def run(self, job: Job[P, R], algorithm: str, /, *args: P.args, **kwargs: P.kwargs) -> R:
        """Do a job with the named algorithm, or with the best one that takes it for "auto"."""
        if algorithm == "auto":
            ranked = [entry for entry in self.entries(job.name) if entry.priority is not None]
            ranked.sort(key=lambda entry: -(entry.priority or 0))
        else:
            ranked = [self.entry(job.name, algorithm)]
        queue = [(entry, len(ranked) > 1) for entry in ranked]
        reasons = []
        for entry, choosy in queue:
            try:
                if choosy and entry.suits and not _loaded(entry, entry.suits)(*args, **kwargs):
                    queue.append((entry, False))
                    continue
                result: R = _loaded(entry, entry.target)(*args, **kwargs)
            except _BrokenError as error:
                if algorithm != "auto":
                    raise
                _warn(str(error))
            except DeclinedError as reason:
                reasons.append(f"{entry.name} declines: {reason}")
            else:
                return replace(result, algorithm=entry.name)
        raise DeclinedError("; ".join(reasons) or f"no algorithm for {job.name} is installed")


class _BrokenError(UnableError):
    """An entry's module cannot be imported."""


def _loaded(entry: Entry, target: Any) -> Any:
    if not isinstance(target, str):
        return target
    module, _, name = target.partition(":")
    try:
        return getattr(import_module(module), name)
    except Exception as error:
        message = f"{entry.name!r} of {entry.package} cannot be loaded: {error!r}"
        raise _BrokenError(message) from error


def _warn(message: str) -> None:
    warnings.warn(message, OresmithWarning, stacklevel=3)
