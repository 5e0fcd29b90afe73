"""Plain text with one equation a line, or a list of equations."""

from __future__ import annotations

import re

from ..core.errors import InputError
from .letters import NAME
from .limits import check_size
from .scripts import Item, fault, nested_list
from .trees import Source

_LIST = re.compile(rf"\s*+(?:{NAME}\s*+:?=\s*+)?((?:[DR]S|[dr]s)olve[\[(]\s*+)?(?=[\[{{])")
_LABEL = re.compile(rf"{NAME}(?:\[[0-9]++\])?\s*+(?::=|=(?=\s*+Eq\(|[^=]++==))\s*+")
_BREAK = re.compile(r"[(\[{]|[)\]}]|[\n;]|:(?!=)|(?<![0-9]),|,(?![0-9])")


def script_equations(text: str) -> list[Source]:
    """Return the equations of a script."""
    text = re.sub(r"\b(?:sympy|sp|sym)\.(?=[A-Za-z])", "", text)
    text = re.sub(r"(?<=\s)(?://|%)[ \t]*+[^\W\d]{2}.*+", "", text).replace("&&", ", ")
    if start := _LIST.match(text):
        items, end = nested_list(text, start.end())
        if not start[1] and (rest := text[end:].lstrip(";: \t\n")):
            raise fault(text, len(text) - len(rest), "expected nothing after the list")
        if not all(isinstance(item, Item) for item in items):
            raise InputError("expected a list of equations, but found a list within it")
    else:
        items = _unnumbered(_statements(text))
    if not items:
        raise InputError("the file holds only comments and declarations")
    check_size(len(items), "equations")
    sources = []
    for item in items:
        label = _LABEL.match(item.text)
        sources.append(Source(item.text[label.end() if label else 0 :], f"line {item.line}"))
    stated = [bool(re.search(r"=|\bEq\(", source.text)) for source in sources]
    if any(stated) and not all(stated) and not start:
        source = sources[stated.index(False)]
        raise source.error(0, "this line has no '='; start a comment with #")
    return sources


def _statements(text: str) -> list[Item]:
    """Cut at line ends, semicolons and commas, unless a bracket is open or a sign joins the lines."""
    items: list[Item] = []
    depth, begin, line, ended = 0, 0, 1, True
    for match in _BREAK.finditer(text + "\n"):
        depth += (match[0] in "([{") - (match[0] in ")]}")
        if match[0] not in "\n;:," or (depth > 0 and match.start() < len(text)):
            continue
        piece = text[begin : match.start()]
        if part := piece.strip():
            if not ended and _continues(items[-1].text, part):
                items[-1] = items[-1]._replace(text=f"{items[-1].text} {part}")
            else:
                items.append(Item(part, line))
                check_size(len(items), "equations")
        ended = match[0] != "\n" or (ended and not part)
        depth, begin, line = 0, match.end(), line + (piece + match[0]).count("\n")
    return items


def _unnumbered(items: list[Item]) -> list[Item]:
    """Drop 1., 2., … or (1), (2), … if every equation has its number. They are no factors."""
    bare = []
    for k, item in enumerate(items, 1):
        text, count = re.subn(rf"^(?:{k}\.|\({k}\))\s|\s\({k}\)$", "", item.text, count=1)
        if not count:
            return items
        bare.append(item._replace(text=text))
    return bare


def _continues(before: str, after: str) -> bool:
    if before[-1] in "+-*/^=" or after[0] in "*/^=":
        return True
    return after[0] in "+-" and "=" not in after and "=" in before
