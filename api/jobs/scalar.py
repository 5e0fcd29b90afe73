"""The least equation of one unknown."""

from __future__ import annotations

from typing import Any

from ..core.scalar import SCALAR, ScalarEquation
from ..plugins.discovery import installed
from ..problems import Problem, as_system

__all__ = ["ScalarEquation", "scalar"]


def scalar(
    problem: Problem,
    unknown: str | None = None,
    *,
    algorithm: str = "auto",
    backend: str | None = None,
) -> ScalarEquation[Any]:
    """Return the equation of least order for one unknown, by default the first.

    Raises DoesNotExistError if the system is inconsistent, or leaves that unknown without one.
    """
    system = as_system(problem, backend)
    return installed().run(
        SCALAR, algorithm, system, system.unknowns[0] if unknown is None else unknown
    )
