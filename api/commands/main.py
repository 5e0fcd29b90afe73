"""The `oresmith` command: choosing a subcommand, and turning failures into exit codes."""

from __future__ import annotations

import argparse
import gc
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from enum import IntEnum
from importlib import import_module
from typing import NoReturn

from .. import __version__
from ..core.errors import DoesNotExistError, InputError, OresmithError, OresmithWarning

COMMANDS = {
    "uncouple": "an equivalent system in which each equation brings in one unknown",
    "scalar": "the equation of least order for one unknown",
    "popov": "the Popov form of the operator matrix",
    "hermite": "the Hermite form of the operator matrix",
    "eg": "an equivalent recurrence system with a nonsingular leading or trailing matrix",
    "solve": "all solutions of one kind",
    "dimension": "the linear dimension of a partial system",
    "eigenring": "a basis of the eigenring",
    "factor": "a block-triangular form with irreducible blocks",
    "verify": "whether a saved result answers a problem",
    "compare": "how algorithms and backends compare on the same problems",
    "plugins": "the installed fields, operators and algorithms",
}


class Exit(IntEnum):
    """The exit codes."""

    ANSWER = 0
    BAD_INPUT = 2
    DOES_NOT_EXIST = 3
    UNABLE = 4


def main(arguments: Sequence[str] | None = None, owns_process: bool = False) -> int:
    """Run one command and return its exit code. Only the owner of the process may fork it."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser = argparse.ArgumentParser(
        prog="oresmith",
        description="Take apart linear systems of differential, difference and q-difference equations.",
    )
    parser.add_argument("--version", action="version", version=f"oresmith {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        command = commands.add_parser(
            name, help=COMMANDS[name], description=f"Print {COMMANDS[name]}."
        )
        if name in words[:1]:
            module = import_module(f"{__package__}.{name}")
            module.configure(command)
            command.set_defaults(execute=module.execute, owns_process=owns_process)
    options = parser.parse_args(words)
    with warnings.catch_warnings():
        warnings.simplefilter("default", OresmithWarning)
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
        try:
            return int(options.execute(options) or Exit.ANSWER)
        except OresmithError as error:
            _say(str(error))
            if isinstance(error, InputError):
                return Exit.BAD_INPUT
            return Exit.DOES_NOT_EXIST if isinstance(error, DoesNotExistError) else Exit.UNABLE
        except MemoryError:
            _say("out of memory")
            return Exit.UNABLE


def _say(message: str) -> None:
    print(f"oresmith: {message}", file=sys.stderr)


def run() -> NoReturn:
    """Be the process: run the command line and exit."""
    # Python's own handler would wait for a FLINT call to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # The work makes many small objects and hardly a cycle.
    gc.set_threshold(200_000)
    code = main(owns_process=True)
    try:
        sys.stdout.flush()
    except OSError as error:
        _say(f"cannot write the answer: {error.strerror}")
        os._exit(Exit.BAD_INPUT)
    gc.freeze()
    sys.exit(code)
