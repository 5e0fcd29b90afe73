"""`oresmith solve`."""

import re
from argparse import ArgumentParser, Namespace

from ..core.errors import InputError
from ..core.results import Result
from ..jobs.solutions import DEFAULT_ORDER, KINDS, solve, terms
from .common import add_common_options, answer, any_system_of, system_of
from .main import Exit

_NEGATIVE_VALUE = re.compile(r"-[\d.(].*")


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add("--kind", choices=[*KINDS, "terms"], default="rational", help="(default: rational)")
    add(
        "--order",
        type=int,
        metavar="N",
        help=f"cut series before this power, or give this many terms (default: {DEFAULT_ORDER})",
    )
    add("--point", metavar="A", help="expand there: a constant, or infinity (default: 0)")
    add(
        "--multipliers",
        default="",
        metavar="C1,C2",
        help="parameters of the right side that are to be found with the solutions",
    )
    add("--initial", action="append", default=[], metavar="'f(0)=1,f(1)=2'", help="for terms")
    add(
        "--start", type=int, metavar="N", help="the first index of terms (default: the least given)"
    )
    add_common_options(parser)
    # By itself argparse would take the value in `--point -1/2` for an option.
    parser._negative_number_matcher = _NEGATIVE_VALUE


def execute(options: Namespace) -> Exit:
    """Run the command."""
    result = answer(options, lambda: (_terms if options.kind == "terms" else _solutions)(options))
    return Exit.UNABLE if getattr(result, "undecided", ()) else Exit.ANSWER


def _solutions(options: Namespace) -> Result:
    if options.initial or options.start is not None:
        raise InputError("--initial and --start belong to --kind terms")
    result: Result = solve(
        any_system_of(options),
        options.kind,
        order=options.order,
        point=options.point,
        multipliers=options.multipliers.replace(",", " ").split(),
        algorithm=options.algorithm,
    )
    return result


def _terms(options: Namespace) -> Result:
    if options.point is not None or options.multipliers:
        raise InputError("--point and --multipliers do not go with --kind terms")
    initial: dict[str, str] = {}
    for item in filter(str.strip, ",".join(options.initial).split(",")):
        key, equals, value = (part.strip() for part in item.partition("="))
        if not equals:
            raise InputError(f"--initial takes values such as f(0)=1, not {item.strip()!r}")
        if initial.setdefault(key, value) != value:
            raise InputError(f"--initial gives {key} twice")
    count = DEFAULT_ORDER if options.order is None else options.order
    return terms(
        system_of(options), count, initial, start=options.start, algorithm=options.algorithm
    )
