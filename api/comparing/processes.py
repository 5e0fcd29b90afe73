"""Running one command under limits, and measuring it."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from ..core.errors import InputError, UnableError

_NO_MEMORY = r"MemoryError|out of memory|[Uu]nable to allocate|[Cc]annot allocate|failed to map"


class Measurement(NamedTuple):
    """How a process ended. Times are in seconds, and `peak_mb` is its largest resident size."""

    status: Literal["ok", "failed", "timeout", "memory"]
    code: int
    wall: float
    cpu: float
    peak_mb: float
    out: str
    err: str


def measure(
    command: Sequence[str | os.PathLike[str]],
    *,
    timeout: float | None = None,
    memory_mb: int | None = None,
    environment: Mapping[str, str] | None = None,
) -> Measurement:
    """Run a command to its end or to a limit. Nothing that it started stays running."""
    if sys.platform == "win32":
        raise UnableError("measuring processes needs Linux or macOS")
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                env={**os.environ, **(environment or {})},
                process_group=0,
            )
        except OSError as error:
            raise InputError(f"cannot run {command[0]}: {error.strerror}") from None
        timer = threading.Timer(min(timeout or 1e8, 1e8), _kill, [process.pid])
        try:
            _confine(process.pid, timeout, memory_mb)
            timer.start()
            _, state, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
            process.returncode = code = os.waitstatus_to_exitcode(state)
        finally:
            timer.cancel()
            _kill(process.pid)
            process.wait()
        out.seek(0)
        err.seek(0)
        output, errors = (file.read().decode(errors="replace") for file in (out, err))
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    result = Measurement("ok", code, wall, usage.ru_utime + usage.ru_stime, peak, output, errors)
    if code and timeout and wall >= timeout:
        return result._replace(status="timeout")
    if memory_mb and sys.platform != "linux" and peak > memory_mb:
        return result._replace(status="memory")
    if code and re.search(_NO_MEMORY, output[-2000:] + errors):
        return result._replace(status="memory")
    return result._replace(status="failed") if code else result


def _confine(pid: int, timeout: float | None, memory_mb: int | None) -> None:
    if sys.platform != "linux":
        return
    import resource

    with suppress(ProcessLookupError, PermissionError):
        if memory_mb:
            resource.prlimit(pid, resource.RLIMIT_DATA, (memory_mb << 20, memory_mb << 20))
        if timeout:
            # This ends the process even if we are killed before it.
            seconds = int(min(timeout, 1e6) * (os.cpu_count() or 1)) + 2
            resource.prlimit(pid, resource.RLIMIT_CPU, (seconds, seconds))


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
