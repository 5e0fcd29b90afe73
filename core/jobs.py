"""The interface between a job and the algorithms that do it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, ParamSpec, TypeVar

from .results import Result

P = ParamSpec("P")
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Job(Generic[P, R]):
    """A kind of question. Its algorithms are functions from the arguments P to a result R.

    An algorithm that does not take a problem raises DeclinedError with the reason.
    """

    name: str
