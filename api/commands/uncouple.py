"""`oresmith uncouple`."""

from argparse import ArgumentParser, Namespace

from ..core.errors import InputError
from ..core.results import Result
from ..jobs.uncoupling import initial_values, uncouple
from .common import add_common_options, answer, system_of


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument(
        "--initial",
        action="append",
        metavar="NAME=VALUES",
        help="carry over an unknown's initial values, as y=1 or y=1,0 for y and D(y); repeatable",
    )
    parser.add_argument("--point", metavar="VALUE", help="where they hold (default: 0)")
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    values, point = _values(options.initial or []), options.point or "0"
    if options.point and not values:
        raise InputError("--point goes with --initial")

    def compute() -> Result:
        result = uncouple(system_of(options), algorithm=options.algorithm)
        if not values:
            return result
        from ..bridge.initial_report import with_initial_values

        return with_initial_values(result, point, initial_values(result, point, values))

    answer(options, compute)


def _values(words: list[str]) -> dict[str, list[str]]:
    values = {}
    for word in words:
        name, _, listed = map(str.strip, word.partition("="))
        if not name or not listed or "=" in listed:
            raise InputError(f"--initial {word}: write NAME=VALUE, with one --initial an unknown")
        if name in values:
            raise InputError(f"--initial: {name} is given twice; write {name}=VALUE,VALUE")
        values[name] = listed.split(",")
    return values
