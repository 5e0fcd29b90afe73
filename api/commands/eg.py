"""`oresmith eg`."""

from argparse import ArgumentParser, Namespace

from ..core.eg_request import SIDES
from ..jobs.solutions import eg
from .common import add_common_options, answer, system_of


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add("--side", choices=SIDES, default="leading", help="which matrix (default: leading)")
    add(
        "--start",
        type=int,
        metavar="N",
        help="the equations hold from this index on (default: all)",
    )
    add(
        "--induced",
        action="store_true",
        help="take the recurrence on series coefficients, as always for a differential system",
    )
    add("--point", metavar="A", help="where those series are expanded (default: 0)")
    add("--shift-unknowns", action="store_true", help="first shift unknowns into that matrix")
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(
        options,
        lambda: eg(
            system_of(options),
            options.side,
            induced=options.induced,
            point=options.point,
            start=options.start,
            shift_unknowns=options.shift_unknowns,
            algorithm=options.algorithm,
        ),
    )
