"""What matrices and equations in free text share: comments, captions and nested lists."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ..core.errors import InputError, LimitError
from .letters import plain
from .limits import GREATEST_NESTING, GREATEST_SIZE

_STRING = r'"(?:[^"\\]++|\\[\s\S])*+"'
_ASIDE = rf"\(\*|\bPrint\[\s*+{_STRING}\s*+\];?|(?:#|^[ \t]*+(?://|%)).*+"
_PREAMBLE = (
    r"^[ \t]*+(?:from\s++\S++\s++import\b.*+|import\s.*+|restart\s*+[:;]|with\(\w++\)\s*+[:;]"
    r"|[\w, ]++=[ \t]*+(?:\w++\.)?(?:symbols|Symbol|Function|var)\(.*+)"
)
_MARK = re.compile(r"[{}\[\],]")
_CLOSING = {"{": "}", "[": "]"}


def blanked(text: str) -> str:
    """Return white space that keeps the lines and columns of a text."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def stripped(text: str) -> str:
    """Return a script without comments, captions, declarations and line continuations."""
    pieces, position, aside = [], 0, re.compile(_ASIDE, re.MULTILINE)
    while match := aside.search(text, position):
        end = _comment_end(text, match.start()) if match[0] == "(*" else match.end()
        pieces += [text[position : match.start()], blanked(text[match.start() : end])]
        position = end
    text = "".join([*pieces, text[position:]])
    text = re.sub(r"\\[ \t]*+\n\s*+", "", text)
    return plain(re.sub(_PREAMBLE, "", text, flags=re.MULTILINE))


def _comment_end(text: str, start: int) -> int:
    depth = 0
    for match in re.compile(r"\(\*|\*\)").finditer(text, start):
        depth += 1 if match[0] == "(*" else -1
        if not depth:
            return match.end()
    raise fault(text, start, "this comment is never closed")


def fault(text: str, position: int, cause: str) -> InputError:
    """Return an error at a position of a file."""
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return InputError(f"line {line}, column {column}: {cause}")


class Item(NamedTuple):
    """The text of one item of a list, and the line on which it starts."""

    text: str
    line: int


def nested_list(text: str, start: int) -> tuple[list[Any], int]:
    """Return the list that opens at text[start], with an `Item` for each leaf, and its end."""
    stack: list[tuple[list[Any], int]] = []
    begin = scanned = start
    line, inner, count, closed = text.count("\n", 0, start) + 1, 0, 0, False
    for match in _MARK.finditer(text, start):
        mark, at = match[0], match.start()
        inner += text.count("(", scanned, at) - text.count(")", scanned, at)
        scanned = at
        if inner > 0 and mark != "}":
            inner += (mark in "[{") - (mark == "]")
            continue
        if mark == "}" and inner > 0 and text.rfind("{", begin, at) > text.rfind("}", begin, at):
            inner -= 1
            continue
        piece = text[begin:at]
        item = piece.strip()
        if item and closed:
            raise fault(text, begin + piece.index(item), "expected ',' after the list")
        if mark in _CLOSING and item:
            inner += 1
            continue
        if mark in _CLOSING:
            if closed:
                raise fault(text, at, "expected ',' between the lists")
            if len(stack) > GREATEST_NESTING:
                raise LimitError(f"nesting passes the limit of {GREATEST_NESTING}")
            stack.append(([], at))
        elif item or (mark == "," and not closed):
            unquoted = item[1:-1] if len(item) > 1 and item[0] == item[-1] == '"' else item
            stack[-1][0].append(Item(unquoted, line + piece.count("\n", 0, piece.index(item))))
            if (count := count + 1) > GREATEST_SIZE**2:
                raise LimitError(
                    f"the entries pass the limit of {GREATEST_SIZE} by {GREATEST_SIZE}"
                )
        line, begin, inner, closed = line + piece.count("\n"), at + 1, 0, mark in "]}"
        if closed:
            items, opened = stack.pop()
            if _CLOSING[text[opened]] != mark:
                raise fault(text, at, f"expected {_CLOSING[text[opened]]!r}, but found {mark!r}")
            if not stack:
                return items, begin
            stack[-1][0].append(items)
    raise fault(text, stack[-1][1], "this bracket is never closed; is the file cut short?")
