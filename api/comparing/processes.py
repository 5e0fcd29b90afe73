"""Running one command under limits, and measuring it."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from ..core.errors import InputError, UnableError

_NO_MEMORY = r"MemoryError|out of memory|[Uu]nable to allocate|[Cc]annot allocate|failed to map"

# A child inherits the peak memory of the process that starts it, so a small one stands between.
_LAUNCHER = """
import os, signal, sys, time
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[3], sys.argv[3:], os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[2]))
_, state, usage = os.wait4(child, 0)
signal.setitimer(signal.ITIMER_REAL, 0)
figures = time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss
os.write(int(sys.argv[1]), "{} {} {} {}".format(os.waitstatus_to_exitcode(state), *figures).encode())
"""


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
    variables = {**os.environ, **(environment or {})}
    if not shutil.which(command[0], path=variables.get("PATH")):
        raise InputError(f"cannot run {command[0]}: there is no such program")
    with (
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as err,
        tempfile.TemporaryFile() as report,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(
            [
                sys.executable,
                "-I",
                "-S",
                "-c",
                _LAUNCHER,
                str(report.fileno()),
                str(min(timeout or 0, 1e8)),
                *command,
            ],
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
            env=variables,
            process_group=0,
            pass_fds=[report.fileno()],
        )
        try:
            _confine(process.pid, timeout, memory_mb)
            code = process.wait()
            wall = time.perf_counter() - start
        finally:
            _kill(process.pid)
            process.wait()
        for file in (out, err, report):
            file.seek(0)
        output, errors, figures = (
            file.read().decode(errors="replace") for file in (out, err, report)
        )
    cpu = peak = 0.0
    if figures:
        code = int(figures.split()[0])
        wall, cpu, peak = map(float, figures.split()[1:])
    peak /= 2**20 if sys.platform == "darwin" else 2**10
    result = Measurement("ok", code, wall, cpu, peak, output, errors)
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
