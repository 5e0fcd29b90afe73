"""`oresmith scalar`."""

from argparse import ArgumentParser, Namespace

from ..jobs.scalar import scalar
from ..plugins.discovery import installed
from .common import add_common_options, answer, any_system_of


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument("--unknown", metavar="NAME", help="whose equation (default: the first)")
    parser.add_argument(
        "--generator",
        metavar="NAME",
        help="of a partial system, the operator of the equation (default: the first)",
    )
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    named = options.key_operator
    if named and not options.generator and _is_generator(named):
        # `--operator Sk` can only mean a generator.
        options.generator, options.key_operator = named, None
    answer(
        options,
        lambda: scalar(
            any_system_of(options),
            options.unknown,
            generator=options.generator,
            algorithm=options.algorithm,
        ),
    )


def _is_generator(name: str) -> bool:
    """Tell Dx or Sk from a kind of operator, and from a misspelt one."""
    return not name.islower() and all(e.name != name for e in installed().entries("operator"))
