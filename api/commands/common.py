"""What the commands that answer a problem share: their options, and the way they run."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from ..core.control import settings, tick
from ..core.errors import InputError
from ..core.results import Result
from ..core.system import System
from ..problems import load
from ..writing.files import check_writable, write_whole
from ..writing.formats import FORMATS, pieces


def add_common_options(parser: ArgumentParser) -> None:
    """Add the problem file and the options of every job."""
    add = parser.add_argument
    add("file", help="the problem, as JSON or TOML; - reads standard input")
    add("--format", choices=FORMATS, default="text", help="of the answer (default: text)")
    add(
        "--algorithm", default="auto", metavar="NAME", help="see `oresmith plugins` (default: auto)"
    )
    add("--backend", metavar="NAME", help="flint (the default) or sympy")
    add("--jobs", type=int, metavar="N", help="threads to use (default: one a core)")
    add(
        "--timeout", type=float, metavar="SECONDS", help="give up after this long, with exit code 4"
    )
    add("--checkpoint", metavar="DIR", help="keep finished images there, and resume from them")
    add("--scheduler", metavar="ADDRESS", help="send the images to this Dask scheduler")
    add("-o", "--output", metavar="FILE", help="write the answer there instead of printing it")


def system_of(options: Namespace) -> System[Any]:
    """Return the system that the command line names."""
    return load(options.file, backend=options.backend)


def answer(options: Namespace, compute: Callable[[], Result]) -> Result:
    """Compute a result under the common options, then write it."""
    if options.output:
        check_writable(options.output)
    with ExitStack() as stack:
        progress = None
        if sys.stderr.isatty():
            from .progress import ProgressLine

            progress = stack.enter_context(ProgressLine(sys.stderr))
        stack.enter_context(settings(jobs=options.jobs, timeout=options.timeout, progress=progress))
        if options.timeout is not None and options.owns_process:
            from .watchdog import watchdog

            stack.enter_context(watchdog(options.timeout))
        if options.checkpoint or options.scheduler:
            from .long_runs import long_run

            stack.enter_context(long_run(options))
        result = compute()
        tick("writing the answer")
        text = list(pieces(result, options.format))
    if options.output:
        write_whole(options.output, text)
        return result
    try:
        sys.stdout.writelines(text)
    except (OSError, UnicodeEncodeError) as error:
        raise InputError(f"cannot print the answer ({error}); try -o FILE") from None
    return result
