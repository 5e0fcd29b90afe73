"""What the commands that answer a problem share: their options, and the way they run."""

from __future__ import annotations

import io
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from ..core.control import settings, tick
from ..core.errors import InputError
from ..core.results import Result
from ..core.system import System
from ..problems import as_system, read_file
from ..writing.files import check_writable, write_whole
from ..writing.formats import FORMATS, pieces

if TYPE_CHECKING:
    from ..core.partial import PartialSystem

FILE_HELP = "the problem: JSON, TOML, a matrix, or equations one a line; - reads standard input"
_READING = {
    "variable": ("NAME", "the independent variable"),
    "operator": ("NAME", "such as differential or shift; see `oresmith plugins`"),
    "unknowns": ("A,B", "the unknown functions"),
    "parameters": ("A,B", "names that are symbolic constants for certain"),
    "characteristic": ("P", "compute modulo this prime"),
    "q": ("VALUE", "the q of a q-operator"),
    "part": ("N", "which matrix of a list of matrices"),
}


def add_common_options(parser: ArgumentParser) -> None:
    """Add the problem file and the options of every job."""
    add = parser.add_argument
    add("file", help=FILE_HELP)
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
    add_reading_options(parser)


def add_reading_options(parser: ArgumentParser) -> None:
    """Add the options that say what a file leaves open."""
    group = parser.add_argument_group("what a bare matrix or bare equations may leave open")
    for key, (metavar, text) in _READING.items():
        group.add_argument(f"--{key}", dest=f"key_{key}", metavar=metavar, help=text)


def given_keys(options: Namespace) -> dict[str, str]:
    """Return the problem's keys that the command line gives."""
    return {key: value for key in _READING if (value := getattr(options, f"key_{key}")) is not None}


def any_system_of(options: Namespace) -> System[Any] | PartialSystem[Any]:
    """Return the system that the command line names, in one operator or in several."""
    if "system" not in options:
        options.system = read_file(options.file, options.backend, given_keys(options), say)
    system: System[Any] | PartialSystem[Any] = options.system
    return system


def say(message: str) -> None:
    """Print a message that is no part of the answer."""
    wipe = "\r\x1b[K" if sys.stderr.isatty() else ""
    print(f"{wipe}oresmith: {message}", file=sys.stderr)


def system_of(options: Namespace) -> System[Any]:
    """Return the system in one operator that the command line names."""
    return as_system(any_system_of(options))


@contextmanager
def shown_progress() -> Iterator[None]:
    """Show progress while the block runs, if there is a terminal to show it on."""
    if not sys.stderr.isatty():
        yield
        return
    from .progress import ProgressLine

    with ProgressLine(sys.stderr) as progress, settings(progress=progress):
        yield


@contextmanager
def steered(options: Namespace) -> Iterator[None]:
    """Put --jobs and --timeout in force, and show progress."""
    with ExitStack() as stack:
        stack.enter_context(shown_progress())
        stack.enter_context(settings(jobs=getattr(options, "jobs", None), timeout=options.timeout))
        if options.timeout is not None and options.owns_process:
            from .watchdog import watchdog

            stack.enter_context(watchdog(options.timeout))
        yield


def answer(options: Namespace, compute: Callable[[], Result]) -> Result:
    """Compute a result under the common options, then write it.

    `compare` sets `options.observer`, which takes over to measure the computation.
    """
    if "observer" in options:
        observed: Result = options.observer(compute)
        return observed
    if options.output:
        check_writable(options.output, [options.file])
    with ExitStack() as stack:
        stack.enter_context(steered(options))
        if options.checkpoint or options.scheduler:
            from .long_runs import long_run

            stack.enter_context(long_run(options))
        result = compute()
        # A result that is partly undecided has met the timeout, and is still to be shown.
        if not getattr(result, "undecided", ()):
            tick("writing the answer")
            text = list(pieces(result, options.format))
    if getattr(result, "undecided", ()):
        text = list(pieces(result, options.format))
    if options.output:
        write_whole(options.output, text)
        return result
    show(text)
    return result


def show(text: Sequence[str]) -> None:
    """Print an answer. One with Greek names is UTF-8, even where the locale has no such letters."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not all(map(str.isascii, text)):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        sys.stdout.writelines(text)
    except OSError as error:
        raise InputError(f"cannot print the answer ({error}); try -o FILE") from None
