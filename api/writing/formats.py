"""A result as text in one of the output formats."""

from __future__ import annotations

import json
from collections.abc import Iterator

from ..core.errors import InputError
from ..core.results import Result

FORMAT_VERSION = 1
FORMATS = ("text", "json", "latex", "mathematica", "maple")
_LONG = 1000
_PLAIN = bytes(range(32, 127)).translate(None, b'"\\')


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
    if format != "json":
        from .latex import Latex
        from .scripts import Maple, Mathematica

        printer = Latex if format == "latex" else Maple if format == "maple" else Mathematica
        yield from printer(result).document()
        return
    document = {"format_version": FORMAT_VERSION, "job": result.job, "algorithm": result.algorithm}
    for number, (key, value) in enumerate((document | result.data()).items()):
        yield f"{',' if number else '{'}\n {json.dumps(key)}: "
        yield from _json(value)
    yield "\n}\n"


def _json(value: object) -> Iterator[str]:
    """Yield JSON. A long coefficient needs no escapes, and finding that out is the cheaper way."""
    if isinstance(value, list) and value and isinstance(value[0], str):
        for number, item in enumerate(value):
            yield ", " if number else "["
            long = isinstance(item, str) and len(item) > _LONG and item.isascii()
            if long and not item.encode().translate(None, _PLAIN):
                yield from ('"', item, '"')
            else:
                yield json.dumps(item)
        yield "]"
    else:
        yield json.dumps(value)
