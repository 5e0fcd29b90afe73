"""`oresmith eigenring`."""

from argparse import ArgumentParser, Namespace

from ..jobs.modules import eigenring
from .common import add_common_options, answer, any_system_of


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(options, lambda: eigenring(any_system_of(options), algorithm=options.algorithm))
