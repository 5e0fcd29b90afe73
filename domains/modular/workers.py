"""Who computes the images: this thread, a pool of threads, or the user's executor."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from threading import Event
from typing import Any, Protocol, Self, TypeVar

from ...core.control import current, tick, worker_count
from .checkpoint import Checkpoint

K = TypeVar("K")
T = TypeVar("T")
Key = tuple[int, ...]
_POLL_SECONDS = 0.2


class Task(Protocol):
    """A picklable function from keys to images. Setting `stop` abandons its running calls."""

    stop: Event

    @property
    def fingerprint(self) -> bytes: ...
    def __call__(self, key: Key) -> bytes: ...


class Workers:
    """Maps in order and lazily, a little ahead of the reader. Leaving `with` drops the rest."""

    def __init__(self, worthwhile: bool) -> None:
        state = current()
        self._count = worker_count() if worthwhile else 1
        self._threads = ThreadPoolExecutor(self._count) if self._count > 1 else None
        self._executor = state.executor
        self._checkpoint = Checkpoint(state.checkpoint) if state.checkpoint else None
        self._tasks: dict[int, tuple[Task, Any]] = {}
        self._pending: list[deque[tuple[Any, Any]]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for task, _ in self._tasks.values():
            task.stop.set()
        for _, future in (pair for queue in self._pending for pair in queue):
            future.cancel()
        if self._threads:
            self._threads.shutdown(wait=False)

    def map(self, task: Task, keys: Iterable[Key]) -> Iterator[bytes]:
        """Yield the image of each key."""
        return (image for _, image in self.keyed_map(task, keys))

    def keyed_map(self, task: Task, keys: Iterable[Key]) -> Iterator[tuple[Key, bytes]]:
        """Yield each key with its image, from the checkpoint where that has it."""
        executor, checkpoint, stored = self._executor, self._checkpoint, set[Key]()
        is_dask = hasattr(executor, "nthreads")
        if id(task) not in self._tasks:
            # Dask keeps a future's value on its workers, so the matrix travels only once.
            self._tasks[id(task)] = (
                task,
                executor.submit(_same, task, pure=False) if is_dask else task,
            )
        shared = self._tasks[id(task)][1]

        def start(key: Key) -> Any:
            if checkpoint and (image := checkpoint.load(task.fingerprint, key)) is not None:
                stored.add(key)
                return _finished(image)
            return executor.submit(_call, shared, key) if executor else self._locally(task, key)

        width = (
            max(worker_count(), sum(executor.nthreads().values())) if is_dask else worker_count()
        )
        for key, image in self._ahead(start, keys, width if executor else self._count):
            if checkpoint and key not in stored:
                checkpoint.save(task.fingerprint, key, image)
            yield key, image

    def _locally(self, function: Callable[[K], T], argument: K) -> Future[T]:
        return (
            self._threads.submit(function, argument)
            if self._threads
            else _finished(function(argument))
        )

    def _ahead(
        self, start: Callable[[K], Any], arguments: Iterable[K], width: int
    ) -> Iterator[tuple[K, Any]]:
        queue: deque[tuple[K, Any]] = deque()
        self._pending.append(queue)
        for argument in arguments:
            queue.append((argument, start(argument)))
            if len(queue) > width or (width == 1 and not self._executor):
                yield _awaited(queue)
        while queue:
            yield _awaited(queue)


def _awaited(queue: deque[tuple[K, Any]]) -> tuple[K, Any]:
    while True:
        tick()
        with suppress(TimeoutError):
            result = queue[0][1].result(_POLL_SECONDS)
            return queue.popleft()[0], result


def _finished(value: T) -> Future[T]:
    future: Future[T] = Future()
    future.set_result(value)
    return future


def _same(task: Task) -> Task:
    return task


def _call(task: Task, key: Key) -> bytes:
    return task(key)
