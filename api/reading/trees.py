"""The text of an entry, and its syntax tree."""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

from ..core.errors import InputError, OresmithError


class Node(NamedTuple):
    """A piece text[start:end] of an entry.

    | kind                 | word     | parts                                  |
    | number, name         | the text |                                        |
    | sum, product         |          | the operands; D^k(f) has the word "()" |
    | negative, reciprocal |          | the operand of a sign or of a division |
    | power                |          | base, exponent                         |
    | prime                |          | what the prime follows                 |
    | call                 | the name | the arguments                          |
    | list                 |          | the items                              |
    | equation             |          | left, right                            |
    """

    kind: str
    start: int
    end: int
    word: str = ""
    parts: tuple[Node, ...] = ()


class Source(NamedTuple):
    """An entry's text, and its place in the problem, such as "system, row 1, column 2".

    In `mathematica`, round brackets never make a call, and 1/2x is x/2.
    """

    text: str
    place: str
    mathematica: bool = False

    def error(
        self, position: int, cause: str, kind: type[OresmithError] = InputError
    ) -> OresmithError:
        """Return an error that names the entry, the position and the cause, and points at it."""
        first = max(0, position - 40)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[first : position + 30])
        lead = "..." if first else ""
        tail = "..." if position + 30 < len(self.text) else ""
        caret = " " * (len(lead) + position - first) + "^"
        return kind(
            f"{self.place}, position {position + 1}: {cause}\n  {lead}{excerpt}{tail}\n  {caret}"
        )


def walk(node: Node) -> Iterator[Node]:
    """Yield a tree's nodes in the order of the text, each before its parts."""
    stack = [node]
    while stack:
        node = stack.pop()
        yield node
        stack += node.parts[::-1]


def mentions(node: Node, names: Container[str]) -> bool:
    """Return whether one of the names occurs in a tree."""
    return any(part.word in names for part in walk(node))


def applied_order(node: Node) -> int:
    """Return k for the product that D^k(f) is read as, and 0 for any other."""
    return int(node.parts[0].parts[1].word) if node.word == "()" else 0
