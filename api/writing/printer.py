"""Printing the tree of a formula in another language."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from ..core.control import tick
from ..core.results import Section
from ..reading.closed_forms import SYNONYMS
from ..reading.syntax import parse
from ..reading.trees import Node, Source, applied_order, walk
from .context import CONSTANTS, OPERATIONS, context_of, sections_of

_BINDING = {"equation": 0, "sum": 1, "negative": 1, "product": 2, "reciprocal": 2, "power": 3}
_ATOM = 4


class Printer(ABC):
    """Prints one object. `names` gives each of its names a distinct spelling in the language."""

    equals = " = "

    def __init__(self, thing: object) -> None:
        self.context = context_of(thing)
        self.sections = [
            (prose, [self.parsed(formula) for formula in formulas])
            for prose, formulas in self._with_characteristic(sections_of(thing))
        ]
        found = dict.fromkeys(self.context.symbols)
        self.applies_generator = False
        for node in (node for _, trees in self.sections for tree in trees for node in walk(tree)):
            self.applies_generator |= (node.kind, node.word) in (("call", "D"), ("product", "()"))
            if node.kind in ("name", "call") and not self.context.is_known(node):
                found[node.word] = None
        self.names: dict[str, str] = {}
        # A name that needs no change keeps its spelling, so those go first.
        for name in sorted(found, key=lambda name: (self.spelling(name, 0) != name, name)):
            spellings = (self.spelling(name, attempt) for attempt in range(len(found) + 2))
            self.names[name] = next(s for s in spellings if s not in self.names.values())

    def _with_characteristic(self, sections: list[Section]) -> list[Section]:
        p = self.context.characteristic
        return [*sections, Section(f"The integers are modulo {p}.")] if p else sections

    @staticmethod
    def parsed(formula: str) -> Node:
        """Return the tree of a formula."""
        tick()
        return parse(Source(formula, "formula"))

    def text(self, node: Node, binding: int = 0) -> str:
        """Return a tree's text, in brackets if it binds less tightly than asked."""
        text = self._bare(node)
        return self.bracketed(text) if _BINDING.get(node.kind, _ATOM) < binding else text

    def _bare(self, node: Node) -> str:
        kind, parts = node.kind, node.parts
        if kind == "number":
            return self.number(node.word)
        if kind == "name":
            return (
                self.constant(CONSTANTS[node.word])
                if self.context.is_known(node)
                else self.names[node.word]
            )
        if kind == "equation":
            return self.equals.join(map(self.text, parts))
        if kind == "negative":
            return "-" + self.text(parts[0], _BINDING["product"])
        if kind == "sum":
            first, *others = map(self.text, parts)
            return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in others)
        if kind == "product" and (order := applied_order(node)):
            return self.generator(parts[1], order)
        if kind == "product" and parts[0].kind == "negative":
            return "-" + self.product([parts[0].parts[0], *parts[1:]])
        if kind in ("product", "reciprocal"):
            return self.product(parts if kind == "product" else [node])
        if kind == "power":
            return self.power(self.text(parts[0], _ATOM), parts[1])
        if kind == "list":
            rows = bool(parts) and all(
                row.kind == "list" and len(row.parts) == len(parts[0].parts) for row in parts
            )
            if rows:
                return self.matrix([list(map(self.text, row.parts)) for row in parts])
            return self.vector(list(map(self.text, parts)))
        return self._applied(node)

    def _applied(self, node: Node) -> str:
        order = 0
        while node.kind == "prime":
            node, order = node.parts[0], order + 1
        if order:
            return self.derivative(node, self.text(node.parts[0]), order)
        if node.word == "diff":
            operand, variable, *count = node.parts
            return self.derivative(operand, self.text(variable), int(count[0].word) if count else 1)
        if node.word == "D":
            return self.generator(node.parts[0], 1)
        known = self.context.is_known(node)
        if known and node.word in OPERATIONS:
            return self.operation(node.word, node.parts[0], *map(self.text, node.parts[1:]))
        name = SYNONYMS.get(node.word, node.word) if known else self.names[node.word]
        return self.call(name, list(map(self.text, node.parts)), known)

    def is_function_of(self, node: Node, variable: str) -> bool:
        """Return whether a tree is y(x), for a name y of the user's."""
        plain = node.kind == "call" and node.word != "D" and not self.context.is_known(node)
        return plain and list(map(self.text, node.parts)) == [variable]

    def bracketed(self, text: str) -> str:
        """Return a text in round brackets."""
        return f"({text})"

    def number(self, word: str) -> str:
        """Return a numeral."""
        return word

    def product(self, factors: Sequence[Node]) -> str:
        """Return a product, in which a factor may be a reciprocal."""
        pieces = []
        for factor in factors:
            if factor.kind == "reciprocal":
                pieces += ["/", self.text(factor.parts[0], _BINDING["power"])]
            else:
                pieces += ["*", self.text(factor, _BINDING["product"])]
        return "".join(["1", *pieces] if pieces[0] == "/" else pieces[1:])

    def power(self, base: str, exponent: Node) -> str:
        """Return a power."""
        return f"{base}^{self.text(exponent, _ATOM)}"

    @abstractmethod
    def spelling(self, name: str, attempt: int) -> str:
        """Return a legal spelling of a name, and another for each further attempt."""

    @abstractmethod
    def constant(self, name: str) -> str:
        """Return pi, E, I or oo."""

    @abstractmethod
    def operation(self, name: str, operand: Node, index: str, *limits: str) -> str:
        """Return an integral, or a product between two limits."""

    @abstractmethod
    def call(self, name: str, arguments: list[str], known: bool) -> str:
        """Return a call of a user's function, or of a known one by our name for it."""

    @abstractmethod
    def derivative(self, operand: Node, variable: str, order: int) -> str:
        """Return a derivative."""

    @abstractmethod
    def generator(self, operand: Node, order: int) -> str:
        """Return D^order applied to a function."""

    @abstractmethod
    def vector(self, items: list[str]) -> str:
        """Return a list."""

    @abstractmethod
    def matrix(self, rows: list[list[str]]) -> str:
        """Return a matrix."""

    @abstractmethod
    def document(self) -> Iterator[str]:
        """Yield the whole output."""
