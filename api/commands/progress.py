"""One line of progress on a terminal."""

from __future__ import annotations

import time
from threading import Event, Thread
from typing import Self, TextIO

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.2
_CLEAR = "\r\x1b[K"


class ProgressLine:
    """Shows the current stage once a run has taken a while, and wipes it at the end.

    A thread does the drawing, so the clock goes on during a long step. It is made at the
    first report, which comes after any fork.
    """

    def __init__(self, terminal: TextIO) -> None:
        self._terminal, self._start, self._stage = terminal, time.monotonic(), ""
        self._done = Event()
        self._thread: Thread | None = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        self._stage = stage + (f": {done} of {total}" if total else f": {done}" if done else "")
        if self._thread is None:
            self._thread = Thread(target=self._draw, daemon=True)
            self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._thread:
            self._thread.join()

    def _draw(self) -> None:
        if self._done.wait(_QUIET_SECONDS):
            return
        while not self._done.is_set():
            self._write(f"{self._stage} ({time.monotonic() - self._start:.0f} s)")
            self._done.wait(_REFRESH_SECONDS)
        self._write("")

    def _write(self, line: str) -> None:
        self._terminal.write(_CLEAR + line)
        self._terminal.flush()
