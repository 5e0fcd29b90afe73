"""`oresmith verify`."""

from argparse import ArgumentParser, Namespace

from ..reading.results import SavedResult
from .common import FILE_HELP, add_reading_options, any_system_of, show, steered

_WRONG = 1


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add("file", metavar="PROBLEM", help=FILE_HELP)
    add("result", metavar="RESULT", help="as written by --format json")
    add("--backend", metavar="NAME", help="flint (the default) or sympy")
    add("--timeout", type=float, metavar="SECONDS", help="give up after this long")
    add_reading_options(parser)
    parser.epilog = f"The exit code is 0 for a right result, and {_WRONG} for a wrong one."


def execute(options: Namespace) -> int:
    """Run the command."""
    with steered(options):
        saved = SavedResult(options.result, any_system_of(options))
        fault = saved.fault()
    subject = f"the {saved.result.job} result {options.result} for {options.file}"
    show([f"wrong: {subject}: {fault}\n" if fault else f"verified: {subject}\n"])
    return _WRONG if fault else 0
