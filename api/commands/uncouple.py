"""`oresmith uncouple`."""

from argparse import ArgumentParser, Namespace

from ..jobs.uncoupling import uncouple
from .common import add_common_options, answer, system_of


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(options, lambda: uncouple(system_of(options), algorithm=options.algorithm))
