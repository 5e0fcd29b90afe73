"""One line of progress on a terminal."""

from __future__ import annotations

import time
from typing import Self, TextIO

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.1
_CLEAR = "\r\x1b[K"


class ProgressLine:
    """Shows the current stage once a run has taken a while, and wipes it at the end."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal, self._start = terminal, time.monotonic()
        self._due, self._shown = self._start + _QUIET_SECONDS, False

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        now = time.monotonic()
        if now >= self._due:
            self._due, self._shown = now + _REFRESH_SECONDS, True
            count = f": {done} of {total}" if total else f": {done}" if done else ""
            self._write(f"{stage}{count} ({now - self._start:.0f} s)")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            self._write("")

    def _write(self, line: str) -> None:
        self._terminal.write(_CLEAR + line)
        self._terminal.flush()
