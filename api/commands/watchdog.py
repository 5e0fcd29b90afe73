"""Enforcing --timeout even inside a long FLINT call, which no Python code can interrupt."""

from __future__ import annotations

import os
import select
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_GRACE_SECONDS = 1.0
_LONGEST_WAIT = 1e8
_UNABLE = 4


@contextmanager
def watchdog(seconds: float) -> Iterator[None]:
    """Go on in a child process, which the parent kills if the block overruns.

    The grace lets the child notice the deadline itself, and say what it has found.
    Without fork, only that cooperative check is left.
    """
    if not hasattr(os, "fork"):
        yield
        return
    done, report = os.pipe()
    child = os.fork()
    if child:
        os.close(report)
        _supervise(child, done, seconds)
    os.close(done)
    try:
        yield
    finally:
        os.close(report)


def _supervise(child: int, done: int, seconds: float) -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: os.kill(child, received))
    if not select.select([done], [], [], min(seconds + _GRACE_SECONDS, _LONGEST_WAIT))[0]:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        wipe = "\r\x1b[K" if sys.stderr.isatty() else ""
        print(
            f"{wipe}oresmith: no answer within the timeout of {seconds:g} s",
            file=sys.stderr,
            flush=True,
        )
        os._exit(_UNABLE)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    os._exit(code if code >= 0 else 128 - code)
