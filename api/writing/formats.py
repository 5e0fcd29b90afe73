"""A result as text in one of the output formats."""

from __future__ import annotations

import json
from collections.abc import Iterator

from ..core.errors import InputError
from ..core.results import Result

FORMAT_VERSION = 1
FORMATS = ("text", "json")


def render(result: Result, format: str = "text") -> str:
    """Return what the command prints for a result."""
    return "".join(pieces(result, format))


def pieces(result: Result, format: str) -> Iterator[str]:
    """Yield the text of `render` in parts, so that a large answer is never copied whole."""
    if format not in FORMATS:
        raise InputError(f"no format is named {format!r}; there are {', '.join(FORMATS)}")
    if format == "text":
        yield f"{result}\n"
        return
    document = {"format_version": FORMAT_VERSION, "job": result.job, "algorithm": result.algorithm}
    for number, (key, value) in enumerate((document | result.data()).items()):
        yield f"{',' if number else '{'}\n {json.dumps(key)}: "
        yield json.dumps(value)
    yield "\n}\n"
