"""What every result can do: check itself, and describe itself to programs and to people."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from .errors import UnableError
from .notation import Mathematics

T = TypeVar("T")


class Section(NamedTuple):
    """A sentence of prose, then formulas in the syntax of problem files. Either may be empty."""

    prose: str
    formulas: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False, eq=False)
class Result(Mathematics, ABC):
    """The frozen answer to a job. `algorithm` names what ran."""

    job: ClassVar[str]
    algorithm: str = field(default="", kw_only=True)

    @abstractmethod
    def verify(self) -> bool:
        """Check the defining identities exactly, without trusting the algorithm."""

    @abstractmethod
    def data(self) -> dict[str, Any]:
        """Return the keys of the JSON output that belong to this job."""

    @abstractmethod
    def sections(self) -> list[Section]:
        """Return the answer for a person to read."""

    @classmethod
    def from_data(cls, problem: Any, data: Mapping[str, Any], read: Callable[[str], Any]) -> Self:
        """Undo `data`, for the problem that was answered. `read` turns a text into a coefficient."""
        raise UnableError(f"a saved result of {cls.job} cannot be loaded")

    def __repr__(self) -> str:
        return "\n\n".join(
            "\n".join([prose, *(f"  {line}" for line in formulas)] if prose else formulas)
            for prose, formulas in self.sections()
        )


class Lazy(Generic[T]):
    """A large part of a result, computed when it is first asked for or pickled."""

    def __init__(self, compute: Callable[[], T]) -> None:
        self._compute: Callable[[], T] | None = compute
        self._value: T

    def __call__(self) -> T:
        if self._compute is not None:
            self._value, self._compute = self._compute(), None
        return self._value

    def __getstate__(self) -> dict[str, object]:
        return {"_value": self(), "_compute": None}
