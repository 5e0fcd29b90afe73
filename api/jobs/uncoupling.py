"""Uncoupling a system."""

from __future__ import annotations

from typing import Any

from ..core.uncoupling import UNCOUPLE, Uncoupling
from ..plugins.discovery import installed
from ..problems import Problem, as_system

__all__ = ["Uncoupling", "uncouple"]


def uncouple(
    problem: Problem, *, algorithm: str = "auto", backend: str | None = None
) -> Uncoupling[Any]:
    """Return an equivalent system in which each equation brings in one new unknown.

    Raises InconsistentError if the equations contradict each other.
    """
    return installed().run(UNCOUPLE, algorithm, as_system(problem, backend))
