"""`oresmith compare`."""

import os
import re
import shlex
import signal
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from ..cluster import connected
from ..comparing.families import KINDS
from ..comparing.plots import check_drawable
from ..comparing.runs import JOBS
from ..core.control import settings
from ..core.errors import InputError
from ..jobs.interchange import compare
from ..writing.files import check_writable, write_whole
from .common import add_reading_options, given_keys, say, show, shown_progress

_UNSOUND = 1


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add("job", choices=JOBS, metavar="JOB", help=", ".join(JOBS))
    # With nargs="*", argparse would take no file after an option.
    add(
        "files", nargs="+", default=[], metavar="FILE", help="problems, in any format"
    ).required = False
    add(
        "--family",
        action="append",
        default=[],
        metavar="KIND[,KEY=VALUE...]",
        help=f"seeded problems: {', '.join(KINDS)}; for example system,operator=shift,seed=2",
    )
    add("--sizes", type=_sizes, default="2,4,6,8", help="such as 2,4,8 or 2..6 (default: 2,4,6,8)")
    for kind in ("algorithm", "backend"):
        add(
            f"--{kind}s",
            f"--{kind}",
            type=_names,
            action="extend",
            metavar="A,B",
            help="(default: all)",
        )
    add(
        "--with",
        dest="own",
        default="",
        metavar="OPTIONS",
        help='the job\'s own: --with="--kind rational"',
    )
    add("--timeout", type=float, default=60, metavar="SECONDS", help="of each run (default: 60)")
    add("--memory", type=int, default=4096, metavar="MB", help="of each run (default: 4096)")
    add("--jobs", type=int, default=1, metavar="N", help="threads in each run (default: 1)")
    add(
        "--format", choices=["text", "csv", "json"], default="text", help="to print (default: text)"
    )
    add("--scheduler", metavar="ADDRESS", help="send the runs to this Dask scheduler")
    add("--csv", metavar="FILE", help="write the runs there")
    add("--json", metavar="FILE", help="write the runs there, after each one")
    add("--plot", metavar="FILE", help="draw time and memory, as .png, .svg or .pdf")
    add("--reuse", action="store_true", help="keep the runs of a finished --json file too")
    add_reading_options(parser)
    parser.epilog = (
        "With --json or --csv, the same command resumes after an interruption. "
        f"The exit code is {_UNSOUND} if an answer is wrong or disagrees with the others."
    )


def execute(options: Namespace) -> int:
    """Run the command."""
    for path in filter(None, (options.csv, options.json, options.plot)):
        check_writable(path, options.files)
    if options.plot:
        check_drawable(options.plot)
    if options.reuse and not options.json:
        raise InputError("--reuse needs --json FILE")
    try:
        words = shlex.split(options.own)
    except ValueError as error:
        raise InputError(f"--with: {error}") from None
    regular = options.csv and (os.path.isfile(options.csv) or not os.path.exists(options.csv))
    record = options.json or (f"{options.csv}.unfinished.json" if regular else None)
    with (
        _interruptible(options.owns_process, record),
        shown_progress(),
        connected(options.scheduler) if options.scheduler else nullcontext() as client,
        settings(executor=client),
    ):
        comparison = compare(
            options.job,
            options.files,
            families=options.family,
            sizes=options.sizes,
            algorithms=options.algorithms or (),
            backends=options.backends or (),
            options=words + [f"--{key}={value}" for key, value in given_keys(options).items()],
            timeout=options.timeout,
            memory_mb=options.memory,
            jobs=options.jobs,
            record=record,
            reuse=options.reuse,
        )
    texts = {"text": f"{comparison}\n", "csv": comparison.csv(), "json": comparison.json()}
    show([texts[options.format]])
    if options.csv:
        write_whole(options.csv, [texts["csv"]])
    if options.plot:
        comparison.plot(options.plot)
    if record and not options.json:
        os.remove(record)
    return 0 if comparison.sound else _UNSOUND


@contextmanager
def _interruptible(owns_process: bool, record: str | None) -> Iterator[None]:
    """Unwind on a signal, so that the run under way is stopped too."""

    def stop(number: int, _: object) -> None:
        say("interrupted" + ("; the same command will resume" if record else ""))
        sys.exit(128 + number)

    numbers = [signal.SIGINT, signal.SIGTERM] if owns_process else []
    numbers += [signal.SIGHUP] if owns_process and hasattr(signal, "SIGHUP") else []
    before = {n: signal.signal(n, stop) for n in numbers if signal.getsignal(n) != signal.SIG_IGN}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _sizes(text: str) -> list[int]:
    spans = [re.fullmatch(r"([0-9]{1,4})(?:\.\.([0-9]{1,4}))?", word) for word in _names(text)]
    if not all(spans):
        raise ArgumentTypeError(f"expected sizes such as 2,4,8 or 2..6, not {text!r}")
    return [
        n for span in filter(None, spans) for n in range(int(span[1]), int(span[2] or span[1]) + 1)
    ]
