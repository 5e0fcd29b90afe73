"""`oresmith hermite`."""

from argparse import ArgumentParser, Namespace

from ..jobs.normal_forms import hermite
from .common import add_common_options, answer, system_of


def add_transform_option(parser: ArgumentParser) -> None:
    """Add the option that both normal forms have."""
    parser.add_argument(
        "--no-transform",
        dest="transform",
        action="store_false",
        help="neither compute nor print the unimodular transformation",
    )


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add_transform_option(parser)
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(
        options,
        lambda: hermite(
            system_of(options), transform=options.transform, algorithm=options.algorithm
        ),
    )
