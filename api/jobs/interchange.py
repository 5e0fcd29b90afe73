"""Saved results, comparisons and SymPy."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..comparing.records import Comparison
from ..core.results import Result
from ..problems import Problem, as_any_system, as_system
from ..reading.results import Saved, SavedResult
from .uncoupling import uncouple

if TYPE_CHECKING:
    from ..core.partial import PartialSystem

__all__ = ["Comparison", "compare", "load_result", "sympy_solve", "to_sympy", "verify"]


def load_result(
    problem: Problem | PartialSystem[Any], saved: Saved, *, backend: str | None = None
) -> Result:
    """Return the result that `--format json` saved for a problem. It is not yet verified."""
    return SavedResult(saved, as_any_system(problem, backend)).result


def verify(
    problem: Problem | PartialSystem[Any], saved: Saved, *, backend: str | None = None
) -> bool:
    """Return whether a saved result is a right answer to a problem.

    Raises InputError if it is malformed, or is over another ring.
    """
    return SavedResult(saved, as_any_system(problem, backend)).fault() is None


def to_sympy(thing: object) -> Any:
    """Return a result, or any part of one, as SymPy objects.

    A coefficient becomes an expression, a system a list of `Eq`, and a tuple a list. An
    operator becomes a polynomial in a noncommutative symbol D, and a matrix a `Matrix`.
    """
    from ..bridge import outward

    return outward.to_sympy(thing)


def sympy_solve(
    problem: Problem, *, algorithm: str = "auto", backend: str | None = None
) -> list[Any]:
    """Return the general solution in closed form: an `Eq` for each unknown, with constants C1, ….

    The system is uncoupled by `algorithm`, SymPy's dsolve or rsolve solves the scalar equations,
    and the answer is checked by substitution. Raises UnableError if SymPy finds no complete one.
    """
    from ..bridge.solving import general_solution

    return general_solution(as_system(problem, backend), lambda s: uncouple(s, algorithm=algorithm))


def compare(
    job: str,
    problems: Sequence[Mapping[str, Any] | str | os.PathLike[str]] = (),
    *,
    families: Sequence[str] = (),
    sizes: Sequence[int] = (2, 4, 6, 8),
    algorithms: Sequence[str] = (),
    backends: Sequence[str] = (),
    options: Sequence[str] = (),
    timeout: float = 60,
    memory_mb: int = 4096,
    jobs: int = 1,
    record: str | os.PathLike[str] | None = None,
    reuse: bool = False,
) -> Comparison:
    """Run a command's job with every algorithm and backend, or those named, a process a run.

    The problems are paths or dicts, and `families` such as "system,operator=shift" at each of
    the `sizes`. `options` are words for the job's command, such as ["--kind", "rational"].
    The JSON file `record` is rewritten after each run, and an interrupted comparison resumes
    from it. With `reuse`, the runs of a finished one are kept too. The runs go to the
    executor of `settings`, if there is one.
    """
    from ..comparing.families import Family
    from ..comparing.runs import Plan, compared

    def listed(value: Any) -> list[Any]:
        return [value] if isinstance(value, str | os.PathLike | Mapping) else list(value)

    plan = Plan(
        job,
        listed(problems),
        [Family.parse(text) for text in listed(families)],
        sizes,
        listed(algorithms),
        listed(backends),
        listed(options),
        timeout,
        memory_mb,
        jobs,
    )
    return compared(plan, None if record is None else os.fspath(record), reuse)
