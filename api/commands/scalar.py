"""`oresmith scalar`."""

from argparse import ArgumentParser, Namespace

from ..jobs.scalar import scalar
from .common import add_common_options, answer, system_of


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument("--unknown", metavar="NAME", help="whose equation (default: the first)")
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(
        options, lambda: scalar(system_of(options), options.unknown, algorithm=options.algorithm)
    )
