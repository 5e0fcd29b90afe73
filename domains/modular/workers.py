"""Who computes the images: this thread, a pool of threads, or the user's executor."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple, Self

from ...core.control import current, tick, worker_count
from .images import Images
from .packed_matrix import PackedMatrix

Key = tuple[int, ...]
_POLL_SECONDS = 0.2
_WORDS_WORTH_THREADS = 3000


class _Started(NamedTuple):
    key: Key
    future: Any = None
    stored: bytes = b""


class Workers:
    """Supplies the images of one matrix, by the settings in force. Leaving `with` drops the rest."""

    def __init__(self, matrix: PackedMatrix) -> None:
        state = current()
        self._executor, self._owned = state.executor, False
        self._is_dask = hasattr(self._executor, "nthreads")
        if (
            self._executor is None
            and worker_count() > 1
            and matrix.sizes[-1] > _WORDS_WORTH_THREADS
        ):
            from concurrent.futures import ThreadPoolExecutor

            self._executor, self._owned = ThreadPoolExecutor(worker_count()), True
        self._checkpoint = None
        if state.checkpoint:
            from .checkpoint import Checkpoint

            self._checkpoint = Checkpoint(state.checkpoint, matrix)
        self._queue: deque[_Started] = deque()
        self._task: Images | None = None
        self._shared: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._task:
            self._task.stop.set()
        for started in self._queue:
            if started.future:
                started.future.cancel()
        if self._owned:
            self._executor.shutdown(wait=False)

    def map(self, task: Images, keys: Iterable[Key]) -> Iterator[tuple[Key, bytes]]:
        """Yield each key with its image, in order, working a little ahead of the reader."""
        if task is not self._task:
            # Dask keeps a future's value on its workers, so the matrix travels only once.
            self._task = task
            self._shared = self._executor.submit(_same, task, pure=False) if self._is_dask else task
        ahead = 0 if self._executor is None else worker_count()
        if self._is_dask:
            ahead = max(ahead, sum(self._executor.nthreads().values()))
        for key in keys:
            self._queue.append(self._start(task, key))
            if len(self._queue) > ahead:
                yield self._finish(task)
        while self._queue:
            yield self._finish(task)

    def _start(self, task: Images, key: Key) -> _Started:
        if self._checkpoint and (image := self._checkpoint.load((task.plan, task.seed, key))):
            return _Started(key, stored=image)
        return _Started(key, self._executor and self._executor.submit(_call, self._shared, key))

    def _finish(self, task: Images) -> tuple[Key, bytes]:
        key, future, image = self._queue[0]
        stored = bool(image)
        while not image:
            tick()
            with suppress(TimeoutError):
                image = future.result(_POLL_SECONDS) if future else task(key)
        self._queue.popleft()
        if self._checkpoint and not stored:
            self._checkpoint.save((task.plan, task.seed, key), image)
        return key, image


def _same(task: Images) -> Images:
    return task


def _call(task: Images, key: Key) -> bytes:
    return task(key)
