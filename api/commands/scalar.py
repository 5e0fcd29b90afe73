"""`oresmith scalar`."""

from argparse import ArgumentParser, Namespace

from ..jobs.scalar import scalar
from .common import add_common_options, answer


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument("--unknown", metavar="NAME", help="whose equation (default: the first)")
    parser.add_argument(
        "--operator",
        metavar="GENERATOR",
        help="of a partial system, the one that the equation is in (default: the first)",
    )
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(
        options,
        lambda: scalar(
            options.file,
            options.unknown,
            operator=options.operator,
            algorithm=options.algorithm,
            backend=options.backend,
        ),
    )
