"""How equations use each name, and what follows from that."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ..core.errors import InputError
from .closed_forms import KNOWN_FUNCTIONS, NO_PARAMETERS
from .letters import spelled
from .syntax import parse
from .trees import Node, Source, walk


class Usage:
    """How the equations use each name."""

    def __init__(
        self, sources: Sequence[Source], symbols: Collection[str], known: Collection[str]
    ) -> None:
        self.known = {*KNOWN_FUNCTIONS, *known, "diff", "D"}
        self.bare: set[str] = set()
        self.coefficients: set[str] = set()
        """The names that occur outside of closed forms."""
        self.names: list[set[str]] = []
        self.functions: dict[str, None] = {}
        self.moved: dict[str, None] = {}
        """The functions that are differentiated or shifted somewhere."""
        self.arguments: list[tuple[Source, Node]] = []
        self.differentiates = False
        for source in sources:
            nodes = list(walk(parse(source, symbols)))
            self.names.append({node.word for node in nodes})
            for node in nodes:
                self._note(source, node, symbols)
            self._note_coefficients(nodes[0])

    def _is_function(self, node: Node) -> bool:
        return node.kind == "call" and len(node.parts) == 1 and node.word not in self.known

    def _note_coefficients(self, node: Node) -> None:
        if node.kind == "name":
            self.coefficients.add(node.word)
        closed = node.kind == "power" and any(p.kind == "name" for p in walk(node.parts[1]))
        if not closed and not (node.kind == "call" and node.word in KNOWN_FUNCTIONS):
            for part in node.parts:
                self._note_coefficients(part)

    def _note(self, source: Source, node: Node, symbols: Collection[str]) -> None:
        if node.kind == "name":
            self.bare.add(node.word)
        elif node.kind == "prime" or (node.kind == "call" and node.word in ("diff", "D")):
            self.differentiates |= node.word != "D"
            self.arguments += [(source, part) for part in node.parts[1:] if part.kind == "name"]
            operand = node.parts[0]
            if operand.kind == "call" and len(operand.parts) > 1 and operand.word not in self.known:
                cause = "a function of several variables needs a problem file with `operators`"
                raise source.error(operand.start, cause)
            for part in walk(operand):
                if self._is_function(part) or (part is operand and part.kind == "name"):
                    self.functions[part.word] = self.moved[part.word] = None
        elif self._is_function(node) and node.word not in symbols:
            argument = node.parts[0]
            if not any(part.kind == "name" for part in walk(argument)):
                cause = "initial values and indexed constants are not read; leave them out"
                raise source.error(node.start, f"{node.word} at a number: {cause}")
            self.arguments += [(source, part) for part in node.parts]
            self.functions[node.word] = None
            if argument.kind != "name":
                self.moved[node.word] = None

    def variable(self, others: Collection[str]) -> str:
        """Return the variable, which is none of the `others`."""
        alone = {node.word for _, node in self.arguments if node.kind == "name"}
        inside = {p.word for _, node in self.arguments for p in walk(node) if p.kind == "name"}
        names = natural((alone or inside - {"q"}) - {*others})
        if len(names) == 1:
            return names[0]
        names = names or natural(may_be_parameters(self.bare) - {*self.functions, *others})
        if not names:
            return unused([*self.functions, *others])
        if names not in (["x"], ["t"]):
            raise choice("which symbol is the variable", "variable", names)
        return names[0]

    def operator(self, variable: str) -> dict[str, Any]:
        """Return the keys that name the operator."""
        moved = [(source, node) for source, node in self.arguments if node.kind != "name"]
        if self.differentiates and moved:
            source, node = moved[0]
            cause = (
                "a shift beside a derivative; if this is a product, write '*' before the bracket"
            )
            raise source.error(node.start, cause)
        if self.differentiates:
            return {"operator": "differential"}
        kinds = {node.kind for _, node in moved}
        others = {p.word for _, node in moved for p in walk(node) if p.kind == "name"} - {variable}
        if kinds == {"sum"}:
            return {"operator": "shift"}
        if kinds == {"product"} and len(others) == 1:
            return {"operator": "q-shift"} | ({} if others == {"q"} else {"q": others.pop()})
        candidates = ["q-shift (with --q)", "mahler"] if moved else ["differential", "shift"]
        raise choice("which operator is meant", "operator", candidates)

    def unknowns(self, constants: Collection[str]) -> list[str]:
        """Return the unknowns. With too few of them, one of the `constants` might be another."""
        count, moved = len(self.names), list(self.moved)
        names = list(self.moved | self.functions)
        if len(names) > count == len(moved):
            return moved
        if not names or len(names) > count or (len(names) < count and constants):
            candidates = [*names, *(natural(constants) if len(names) < count else [])]
            raise choice("which names are the unknowns", "unknowns", candidates)
        return names


def may_be_parameters(names: Iterable[str]) -> set[str]:
    """Leave out what the reader of coefficients refuses, with the place and the reason."""
    return set(names) - NO_PARAMETERS - (KNOWN_FUNCTIONS - {"gamma"})


def natural(names: Iterable[str]) -> list[str]:
    """Return names in alphabetical order, with ε where epsilon would be."""
    return sorted(names, key=lambda name: (spelled(name).lower(), name))


def unused(taken: Collection[str]) -> str:
    """Return a name for a variable that does not occur."""
    return next(name for name in ("x", "t", "s", "x_" * len(taken)) if name not in taken)


def choice(question: str, option: str, candidates: Sequence[str]) -> InputError:
    """Return the error that asks for an option."""
    listed = f" (candidates: {', '.join(candidates)})" if candidates else ""
    return InputError(f"cannot tell {question}; give --{option}{listed}")
