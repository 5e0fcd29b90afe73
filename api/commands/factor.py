"""`oresmith factor`."""

from argparse import ArgumentParser, Namespace

from ..core.results import Result
from ..jobs.factoring import factor, submodules
from .common import add_common_options, answer, any_system_of, say
from .main import Exit


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    add = parser.add_argument
    add("--submodules", action="store_true", help="list all submodules instead, in families")
    add("--dimension", type=int, metavar="D", help="list only the submodules of this dimension")
    add_common_options(parser)


def execute(options: Namespace) -> Exit:
    """Run the command."""

    def compute() -> Result:
        system = any_system_of(options)
        if options.submodules or options.dimension is not None:
            return submodules(system, options.dimension, algorithm=options.algorithm)
        return factor(system, algorithm=options.algorithm)

    if undecided := getattr(answer(options, compute), "undecided", ()):
        say(f"undecided: {'; '.join(undecided)}")
        return Exit.UNABLE
    return Exit.ANSWER
