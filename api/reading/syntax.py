"""From the text of one entry to its syntax tree."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..core.errors import InputError, LimitError, OresmithError

GREATEST_NESTING = 150
_TOKEN = re.compile(r"[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+|[^\W\d]\w*|\*\*|==|\S")
_APPLIED_POWER = re.compile(r"\^([0-9]+)\(")
_END = ""


class Node(NamedTuple):
    """A piece text[start:end] of an entry.

    | kind                 | word     | parts                                  |
    | number, name         | the text |                                        |
    | sum, product         |          | the operands                           |
    | negative, reciprocal |          | the operand of a sign or of a division |
    | power                |          | base, exponent                         |
    | prime                |          | what the prime follows                 |
    | call                 | the name | the arguments                          |
    | equation             |          | left, right                            |
    """

    kind: str
    start: int
    end: int
    word: str = ""
    parts: tuple[Node, ...] = ()


class Source(NamedTuple):
    """An entry's text, and its place in the problem, such as "system, row 1, column 2"."""

    text: str
    place: str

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


def parse(source: Source) -> Node:
    """Return the tree of an expression or an equation."""
    return _Parser(source).whole()


def mentions(node: Node, names: Sequence[str]) -> bool:
    """Return whether one of the names occurs in a tree."""
    return node.word in names or any(mentions(part, names) for part in node.parts)


class _Parser:
    """Recursive descent. Sums and products are loops, so only brackets add to the depth."""

    def __init__(self, source: Source) -> None:
        self.source, self.depth = source, 0
        self.matches = _TOKEN.finditer(source.text)
        self.token, self.start, self.end, self.previous_end = _END, 0, 0, 0
        self.advance()

    def advance(self) -> None:
        self.previous_end = self.end
        if match := next(self.matches, None):
            self.token, (self.start, self.end) = match[0], match.span()
        else:
            self.token, self.start = _END, len(self.source.text)

    def node(self, kind: str, start: int, *parts: Node, word: str = "") -> Node:
        return Node(kind, start, self.previous_end, word, parts)

    def unexpected(self, wanted: str) -> OresmithError:
        found = repr(self.token[:20]) if self.token else "the end"
        hint = ""
        if wanted != "a number, a name or '('" and (self.token[:1].isalnum() or self.token == "("):
            hint = "; write '*' for a product"
        return self.source.error(self.start, f"expected {wanted}, but found {found}{hint}")

    def whole(self) -> Node:
        tree = self.sum()
        if self.token in ("=", "=="):
            self.advance()
            tree = self.node("equation", tree.start, tree, self.sum())
        if self.token:
            raise self.unexpected("an operator or the end")
        return tree

    def sum(self) -> Node:
        start, parts = self.start, [self.product()]
        while self.token in ("+", "-"):
            sign, at = self.token, self.start
            self.advance()
            part = self.product()
            parts.append(part if sign == "+" else self.node("negative", at, part))
        return parts[0] if len(parts) == 1 else self.node("sum", start, *parts)

    def product(self) -> Node:
        start, parts = self.start, [self.factor()]
        while self.token in ("*", "/"):
            sign = self.token
            self.advance()
            at, part = self.start, self.factor()
            parts.append(part if sign == "*" else self.node("reciprocal", at, part))
        return parts[0] if len(parts) == 1 else self.node("product", start, *parts)

    def factor(self) -> Node:
        start, negative = self.start, False
        self.depth += 1
        if self.depth > GREATEST_NESTING:
            raise self.source.error(
                start, f"nesting passes the limit of {GREATEST_NESTING}", LimitError
            )
        while self.token in ("+", "-"):
            negative ^= self.token == "-"
            self.advance()
        at, tree = self.start, self.atom()
        if self.token in ("^", "**"):
            self.advance()
            tree = self.node("power", at, tree, self.factor())
        self.depth -= 1
        return self.node("negative", start, tree) if negative else tree

    def atom(self) -> Node:
        token, start = self.token, self.start
        if token == "(":
            self.advance()
            tree = self.sum()
            self.close()
            return tree
        if token.isidentifier():
            self.advance()
            return self.named(token, start)
        if token.isascii() and token.replace(".", "").isdigit():
            self.advance()
            return Node("number", start, self.previous_end, token)
        raise self.unexpected("a number, a name or '('")

    def named(self, name: str, start: int) -> Node:
        """Read y, y'', y(x), y''(x), y(x)'' and D^2(y)."""
        tree, primes = Node("name", start, self.previous_end, name), self.primes()
        if self.token == "(":
            self.advance()
            arguments = [self.sum()]
            while self.token == ",":
                self.advance()
                arguments.append(self.sum())
            self.close()
            tree = self.node("call", start, *arguments, word=name)
            primes += self.primes()
        elif name == "D" and (match := _APPLIED_POWER.match(self.source.text, self.start)):
            exponent = Node("number", *match.span(1), match[1])
            while self.token != "(":
                self.advance()
            power = self.node("power", start, tree, exponent)
            return self.node("product", start, power, self.factor())
        if primes > GREATEST_NESTING:
            raise self.source.error(
                start, f"more than {GREATEST_NESTING} primes; use diff", LimitError
            )
        for _ in range(primes):
            tree = self.node("prime", start, tree)
        return tree

    def primes(self) -> int:
        count = 0
        while self.token == "'":
            self.advance()
            count += 1
        return count

    def close(self) -> None:
        if self.token != ")":
            raise self.unexpected("')'")
        self.advance()
