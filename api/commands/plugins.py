"""`oresmith plugins`."""

import json
from argparse import ArgumentParser, Namespace

from ..plugins.discovery import installed
from ..writing.formats import FORMAT_VERSION

_COLUMNS = ("kind", "name", "package", "summary")
_HEADINGS = {"field": "Fields (--backend)", "operator": "Operators (the key `operator`)"}


def configure(parser: ArgumentParser) -> None:
    """Add the options."""
    parser.add_argument(
        "--format", choices=["text", "json"], default="text", help="(default: text)"
    )


def execute(options: Namespace) -> None:
    """Run the command."""
    registry = installed()
    entries = registry.entries()
    if options.format == "json":
        rows = [{column: getattr(entry, column) for column in _COLUMNS} for entry in entries]
        print(json.dumps({"format_version": FORMAT_VERSION, "plugins": rows}, indent=1))
        return
    name_width = max((len(entry.name) for entry in entries), default=0)
    package_width = max((len(entry.package) for entry in entries), default=0)
    for kind in dict.fromkeys([*_HEADINGS, *(entry.kind for entry in entries)]):
        print(_HEADINGS.get(kind, f"Algorithms for {kind} (--algorithm)"))
        for entry in registry.entries(kind):
            print(
                f"  {entry.name:{name_width}}  {entry.package:{package_width}}  {entry.summary}".rstrip()
            )
