"""The limits on input. Past one of them, reading stops with a LimitError."""

from __future__ import annotations

import sys
import time

from ..core.errors import LimitError

GREATEST_FILE = 128 * 2**20
GREATEST_RESULT_FILE = 2**31
GREATEST_TREE = 8 * 2**20
"""The characters of an entry that is more than a rational function in plain syntax."""
GREATEST_NESTING = 150
GREATEST_EXPONENT = 10**6
MOST_DIGITS = 150_000_000
GREATEST_ORDER = 2000
GREATEST_SIZE = 1000
"""The rows or columns of a matrix, and the equations or unknowns of a system."""
MOST_SYMBOLS = 200
CHARACTERISTIC_BITS = 4096

_FREE_MEMORY = 512 * 2**20
_MEMORY_A_CHARACTER = 200
_SECONDS_BETWEEN_LOOKS = 0.02


def check_size(count: int, what: str) -> None:
    """Refuse too many rows, columns, equations or unknowns."""
    if count > GREATEST_SIZE:
        raise LimitError(f"{count:,} {what} pass the limit of {GREATEST_SIZE:,}")


class MemoryCap:
    """Stops a short text from expanding, by many permitted steps, into all of the memory."""

    def __init__(self) -> None:
        self._start, self._allowed = _peak_memory(), _FREE_MEMORY
        self._next_look = 0.0

    def allow(self, text: str) -> None:
        """Raise the cap in proportion to a text that is about to be read."""
        self._allowed += _MEMORY_A_CHARACTER * len(text)

    def check(self) -> None:
        """Raise LimitError if the process has grown by more than the cap."""
        if (now := time.monotonic()) < self._next_look:
            return
        self._next_look = now + _SECONDS_BETWEEN_LOOKS
        if _peak_memory() - self._start > self._allowed:
            self._next_look = now
            raise LimitError(f"the expanded entries pass the limit of {self._allowed >> 20} MB")


if sys.platform == "win32":

    def _peak_memory() -> int:
        return 0

else:
    import resource

    def _peak_memory() -> int:
        unit = 1 if sys.platform == "darwin" else 1024
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
