"""How a long computation is steered: progress, a deadline, and who does the work.

The settings travel in a context variable, so that algorithms need no extra arguments.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from .errors import InputError, LimitError

Progress = Callable[[str, int, int | None], None]
"""Called with a stage's name, the steps done, and their total if it is known."""


class Settings(NamedTuple):
    """The settings in force."""

    jobs: int | None = None
    timeout: float | None = None
    deadline: float | None = None
    progress: Progress | None = None
    executor: Any = None
    checkpoint: str | None = None


_settings: ContextVar[Settings] = ContextVar("settings")


def current() -> Settings:
    """Return the settings in force."""
    return _settings.get(Settings())


@contextmanager
def settings(
    *,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
    executor: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Iterator[None]:
    """Steer the computations inside a `with` block.

    `jobs` is the number of threads (one a core by default). `timeout` is in seconds and
    is checked between steps. `progress` is called with (stage, done, total or None).
    Modular images go to `executor`, a `concurrent.futures.Executor` or a Dask client, and
    are kept in the folder `checkpoint`, from which a later run takes them.
    """
    state = current()
    if jobs is not None:
        if jobs < 1:
            raise InputError(f"jobs must be at least 1, not {jobs}")
        state = state._replace(jobs=jobs)
    if timeout is not None:
        if not timeout > 0:
            raise InputError(f"the timeout must be positive, not {timeout:g}")
        state = state._replace(timeout=timeout, deadline=time.monotonic() + timeout)
    if progress is not None:
        state = state._replace(progress=progress)
    if executor is not None:
        state = state._replace(executor=executor)
    if checkpoint is not None:
        state = state._replace(checkpoint=os.fspath(checkpoint))
    token = _settings.set(state)
    try:
        yield
    finally:
        _settings.reset(token)


def worker_count() -> int:
    """Return how many threads may work at once."""
    if jobs := current().jobs:
        return jobs
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def tick(stage: str | None = None, done: int = 0, total: int | None = None) -> None:
    """Raise LimitError if time is up, and report progress if a stage is named."""
    state = current()
    if state.deadline is not None and time.monotonic() > state.deadline:
        raise LimitError(f"no answer within the timeout of {state.timeout:g} s")
    if stage and state.progress:
        state.progress(stage, done, total)
