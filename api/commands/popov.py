"""`oresmith popov`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from ..jobs.normal_forms import popov, row_reduced, weak_popov
from .common import add_common_options, answer, system_of
from .hermite import add_transform_option

_KINDS = {"popov": popov, "weak-popov": weak_popov, "row-reduced": row_reduced}


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument(
        "--shift",
        type=_integers,
        metavar="S1,S2,...",
        help="added to the orders in each column; write --shift=-1,0 if the first is negative",
    )
    parser.add_argument("--kind", choices=_KINDS, default="popov", help="of form (default: popov)")
    add_transform_option(parser)
    add_common_options(parser)


def execute(options: Namespace) -> None:
    """Run the command."""
    answer(
        options,
        lambda: _KINDS[options.kind](
            system_of(options),
            options.shift,
            transform=options.transform,
            algorithm=options.algorithm,
        ),
    )


def _integers(text: str) -> list[int]:
    try:
        return [int(word) for word in text.strip("[]()").split(",")]
    except ValueError:
        raise ArgumentTypeError(f"expected integers between commas, not {text!r}") from None
