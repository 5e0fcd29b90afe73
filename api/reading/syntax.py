"""From the text of one entry to its syntax tree, as typed here or for SymPy, Maple or Mathematica."""

from __future__ import annotations

import re
from collections.abc import Container

from ..core.errors import LimitError, OresmithError
from .dialects import derivative, translated
from .letters import NAME, SUPERSCRIPTS
from .limits import GREATEST_NESTING
from .trees import Node as Node
from .trees import Source as Source
from .trees import mentions as mentions

_DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)"
_OTHERS = rf"{NAME}|⁻?[{SUPERSCRIPTS}]++|\*\*|==|\S"
_TOKEN = {
    False: rf"{_DECIMAL}(?:(?:[eE]|\*\^)[-+]?[0-9]++)?|{_OTHERS}",
    True: rf"{_DECIMAL}(?:`[0-9.]*+)?(?:\*\^[-+]?[0-9]++)?|{_OTHERS}",
}
_RAISED = str.maketrans(SUPERSCRIPTS, "0123456789", "⁻")
_PRIMES = {"'": 1, "″": 2, "‴": 3}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_OPERAND = "a number, a name or '('"
_END = ""


def parse(source: Source, symbols: Container[str] = ()) -> Node:
    """Return the tree of an expression or an equation.

    The `symbols` are known to be no functions, so x(x + 1) is a product if x is among them.
    """
    return _Parser(source, symbols).whole()


def _is_number(token: str) -> bool:
    return token.isascii() and token.lstrip(".")[:1].isdigit()


class _Parser:
    """Recursive descent. Sums and products are loops, so only brackets add to the depth."""

    def __init__(self, source: Source, symbols: Container[str]) -> None:
        self.source, self.symbols, self.depth = source, symbols, 0
        self.matches = re.finditer(_TOKEN[source.mathematica], source.text)
        self.token, self.start, self.end, self.previous_end = _END, 0, 0, 0
        self.advance()

    def advance(self) -> None:
        self.previous_end = self.end
        if match := next(self.matches, None):
            self.token, (self.start, self.end) = match[0], match.span()
        else:
            self.token, self.start = _END, len(self.source.text)

    def ahead(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern).match(self.source.text, self.start)

    def skip(self, match: re.Match[str]) -> None:
        while self.start < match.end():
            self.advance()

    def node(self, kind: str, start: int, *parts: Node, word: str = "") -> Node:
        return Node(kind, start, self.previous_end, word, parts)

    def unexpected(self, wanted: str) -> OresmithError:
        found = repr(self.token[:20]) if self.token else "the end"
        hint = "; write '*' for a product" if wanted != _OPERAND and _is_number(self.token) else ""
        if self.token == "\ufffd":
            found, hint = "a byte of some code page", "; save the file as UTF-8"
        if self.token == "," and self.ahead(r"(?<=[0-9]),[0-9]"):
            hint = "; write decimals with a point, and no separator of thousands"
        return self.source.error(self.start, f"expected {wanted}, but found {found}{hint}")

    def deepen(self, levels: int = 1) -> None:
        self.depth += levels
        if self.depth > GREATEST_NESTING:
            cause = f"nesting passes the limit of {GREATEST_NESTING}"
            raise self.source.error(self.start, cause, LimitError)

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
        while (sign := self.token) in ("*", "/") or self.juxtaposed(parts[-1]):
            if sign in ("*", "/"):
                self.advance()
            at, part = self.start, self.factor()
            parts.append(self.node("reciprocal", at, part) if sign == "/" else part)
        return parts[0] if len(parts) == 1 else self.node("product", start, *parts)

    def juxtaposed(self, previous: Node) -> bool:
        """Return whether a factor follows with no sign, as in 2x."""
        if self.token != "(" and not self.token.isidentifier():
            spaced = self.source.mathematica and self.start > self.previous_end
            return spaced and previous.kind != "number" and _is_number(self.token)
        touching = self.start == self.previous_end and not self.source.mathematica
        if touching and previous.kind == "reciprocal":
            raise self.source.error(self.start, "a/bc is ambiguous; write a/(b*c) or a/b*c")
        return True

    def factor(self) -> Node:
        start, negative, depth = self.start, False, self.depth
        self.deepen()
        while self.token in ("+", "-"):
            negative ^= self.token == "-"
            self.advance()
        at = self.start
        tree = self.suffixed(self.atom(), at)
        if self.token in ("^", "**"):
            self.advance()
            exponent = self.items(1)[0] if self.token == "{" else self.factor()
            tree = self.node("power", at, tree, exponent)
        self.depth = depth
        return self.node("negative", start, tree) if negative else tree

    def suffixed(self, tree: Node, start: int) -> Node:
        """Read what may follow an atom: primes, ², ! and .diff(x)."""
        while token := self.token:
            at = self.start
            if token in _PRIMES:
                tree = self.primed(tree, start, self.primes())
                continue
            if token[-1] in SUPERSCRIPTS:
                self.advance()
                exponent = self.node("number", at, word=token.translate(_RAISED))
                exponent = self.node("negative", at, exponent) if token[0] == "⁻" else exponent
                tree = self.node("power", start, tree, exponent)
            elif token == "!" and not self.ahead("![=!]"):
                self.advance()
                tree = self.node("call", start, tree, word="factorial")
            elif token == "." and (method := self.ahead(r"\.diff(?=\()")):
                self.skip(method)
                tree = translated(self.node("call", start, tree, *self.items(), word="diff"), False)
            else:
                break
            self.deepen()
        return tree

    def atom(self) -> Node:
        token, start = self.token, self.start
        if token == "(" and (repeated := self.ahead(r"\(\s*D\s*@@\s*([0-9]+)\s*\)(?=\s*\()")):
            self.skip(repeated)
            return self.derivative(Node("number", *repeated.span(1), repeated[1]), start)
        if token in _CLOSING:
            items = self.items()
            return (
                items[0] if token == "(" and len(items) == 1 else self.node("list", start, *items)
            )
        if token.isidentifier():
            self.advance()
            return self.named(token, start)
        if _is_number(token):
            if any(letter in token and letter in self.symbols for letter in "eE"):
                raise self.source.error(start, f"{token[:20]} is ambiguous; write '*' or 10^")
            self.advance()
            return self.node("number", start, word=re.sub("`[0-9.]*", "", token).replace("*^", "e"))
        raise self.unexpected(_OPERAND)

    def items(self, count: int | None = None) -> list[Node]:
        """Read a bracket and what it holds. Maple's x$2 is the list [x, 2]."""
        closing, items = _CLOSING.get(self.token), list[Node]()
        if closing is None:
            raise self.unexpected("an opening bracket")
        while not items or (self.token == "," and len(items) != count):
            self.advance()
            if self.token == closing == "]" and not items and count is None:
                break
            items.append(self.sum())
            if self.token == "$":
                self.advance()
                items[-1] = self.node("list", items[-1].start, items[-1], self.sum())
        if self.token != closing:
            raise self.unexpected(repr(closing))
        self.advance()
        return items

    def named(self, name: str, start: int) -> Node:
        """Read y, y'', y(x), y''[x], y[1](x), a_{n+1}, D^2(y), D(y)(x) and Derivative[2][y][x]."""
        if name == "Derivative" and self.token == "[":
            return self.derivative(self.items(1)[0], start)
        if name == "D" and self.ahead(rf"\(\s*{NAME}\s*\)\(\s*{NAME}\s*\)"):
            return self.derivative(self.node("number", start, word="1"), start)
        if name == "D" and (power := self.ahead(r"\^([0-9]+)(?=\()")):
            generator = self.node("name", start, word=name)
            self.skip(power)
            raised = self.node("power", start, generator, Node("number", *power.span(1), power[1]))
            return self.node("product", start, raised, self.factor(), word="()")
        if name in ("S", "Integer") and self.ahead(r"\(-?[0-9]+\)\s*/"):
            return self.items(1)[0]
        if self.token == "[" and (index := self.ahead(r"\[([0-9]+)\](?=['(\[])")):
            self.skip(index)
            name += index[1]
        tree, primes = self.node("name", start, word=name), self.primes()
        subscript = name[-1] == "_" and self.token in ("(", "{")
        if subscript or self.token == "[" or (self.token == "(" and self.is_call(name)):
            square, at = self.token == "[", self.start
            if not (arguments := self.items()):
                raise self.source.error(at, f"{name} needs an argument")
            call = self.node("call", start, *arguments, word=name[:-1] if subscript else name)
            tree = translated(call, square)
        return self.primed(tree, start, primes)

    def is_call(self, name: str) -> bool:
        # a(x) is taken for a call even if a is a symbol, since hardly anyone means a*x by it.
        return not self.source.mathematica and (
            name not in self.symbols or bool(self.ahead(rf"\(\s*{NAME}\s*\)"))
        )

    def derivative(self, order: Node, start: int) -> Node:
        [function], [at] = self.items(1), self.items(1)
        if function.kind != "name":
            raise self.source.error(function.start, "expected the name of a function")
        return derivative(order, function, at, start, self.previous_end)

    def primes(self) -> int:
        count = 0
        while self.token in _PRIMES:
            count += _PRIMES[self.token]
            self.advance()
        return count

    def primed(self, tree: Node, start: int, count: int) -> Node:
        self.deepen(count)
        for _ in range(count):
            tree = self.node("prime", start, tree)
        return tree
