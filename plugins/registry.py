"""The typed registry of fields, operators and algorithms."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from ..core.errors import DeclinedError, InputError, OresmithError, OresmithWarning, UnableError
from ..core.fields import Field
from ..core.jobs import Job, P, R
from ..core.results import Result

_OURS = "oresmith"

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
    compared: bool = True


class Registry:
    """Everything that is installed.

    Wherever a function is expected, the text "module:name" may stand for it. That module
    is imported when the entry is first used.
    """

    def __init__(self) -> None:
        self._entries: dict[tuple[str, str], Entry] = {}
        self._clashes: list[Entry] | None = None
        self.package = "this program"
        """The package to which new entries are credited."""

    def add_field(
        self, name: str, factory: FieldFactory | str, *, summary: str = "", compared: bool = True
    ) -> None:
        """Add a backend, which users choose by `--backend NAME`.

        One for special problems may set `compared` to False; `compare` then runs it only by name.
        """
        self._add(Entry("field", name, summary, self.package, factory, compared=compared))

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
        if not all(isinstance(text, str) for text in entry[:4]) or not entry.name:
            raise TypeError(f"the job, the name and the summary must be texts: {entry[:3]}")
        if not (callable(entry.target) or isinstance(entry.target, str)):
            raise TypeError(f"{entry.name!r} needs a function or a text 'module:name'")
        if not isinstance(entry.priority, int | None):
            raise TypeError(f"the priority of {entry.name!r} must be an integer or None")
        if (entry.kind, entry.name) in self._entries or entry.name == "auto":
            if self._clashes is None:
                self._report(entry.package, [entry])
            else:
                self._clashes.append(entry)
        else:
            self._entries[entry.kind, entry.name] = entry

    @contextmanager
    def adding(self, package: str) -> Iterator[None]:
        """Credit new entries to a package. Keep none if it fails, and warn once if names clash."""
        before, entries = self.package, dict(self._entries)
        clashes: list[Entry] = []
        self.package, self._clashes = package, clashes
        try:
            yield
        except BaseException:
            self._entries = entries
            raise
        finally:
            self.package, self._clashes = before, None
        if clashes:
            self._report(package, clashes)

    def _report(self, package: str, clashes: Sequence[Entry]) -> None:
        owners = (self._entries.get((entry.kind, entry.name)) for entry in clashes)
        names = ", ".join(
            f"{entry.kind} {entry.name!r} (taken by {owner.package if owner else _OURS})"
            for entry, owner in zip(clashes, owners, strict=True)
        )
        _warn(f"ignoring names of {package} that clash: {names}")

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
        field: Field[Any] = _called(entry, Field, tuple(symbols), characteristic)
        return field

    def operator(self, name: str) -> OperatorDefinition:
        """Return the definition of an operator."""
        entry = self.entry("operator", name)
        definition: OperatorDefinition = _loaded(entry, entry.target)
        return definition

    def preload(self, name: str) -> None:
        """Import the entries of this name now, so that a measurement leaves that out."""
        for entry in self.entries():
            if entry.name == name or (name == "auto" and entry.priority is not None):
                with suppress(_BrokenError):
                    _loaded(entry, entry.target)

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
                if (
                    choosy
                    and entry.suits
                    and not _called(entry._replace(target=entry.suits), object, *args, **kwargs)
                ):
                    queue.append((entry, False))
                    continue
                result: R = _called(entry, Result, *args, **kwargs)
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
    """An entry cannot be imported, or another package's entry fails."""


def _called(entry: Entry, kind: type, /, *args: Any, **kwargs: Any) -> Any:
    """Call an entry. Whatever goes wrong in an installed third party's is told under its name."""
    function = _loaded(entry, entry.target)
    if entry.package in (_OURS, "this program"):
        return function(*args, **kwargs)
    culprit = f"{entry.name!r} of {entry.package}"
    try:
        value = function(*args, **kwargs)
    except (OresmithError, MemoryError):
        raise
    except Exception as error:
        raise _BrokenError(f"{culprit} is broken: {error!r}") from error
    if not isinstance(value, kind):
        raise _BrokenError(f"{culprit} is broken: it returned no {kind.__name__}")
    return value


def _loaded(entry: Entry, target: Any) -> Any:
    if not isinstance(target, str):
        return target
    module, _, name = target.partition(":")
    try:
        return getattr(import_module(module), name)
    except (Exception, SystemExit) as error:
        message = f"{entry.name!r} of {entry.package} cannot be loaded: {error!r}"
        raise _BrokenError(message) from error


def _warn(message: str) -> None:
    warnings.warn(message, OresmithWarning, stacklevel=3)
