"""Results as scripts for Mathematica and Maple."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterator

from ..reading.closed_forms import TO_MATHEMATICA
from ..reading.letters import GREEK, spelled
from ..reading.numbers import exact_number
from ..reading.trees import Node
from .printer import Printer

_GENERATOR = "Dop"
_MAPLE_WORDS = (
    "and assuming break by catch description do done elif else end error export fi finally for "
    "from global if implies in intersect local minus mod module next not od option options or "
    "proc quit read return save stop subset then to try union until use uses while xor "
    "D I O Catalan Digits FAIL NULL Order gamma infinity undefined true false constants "
    "Beta Chi Ci Diff Dirac Ei GAMMA Heaviside Im Int Li Limit Matrix Product Psi Re Shi Si "
    "Sum Vector Zeta abs add args array ceil coeff cos cot degree denom det diff erf eval exp "
    "expand factor floor frac gcd has int lcm length lhs limit list ln log map max min mul nops "
    "norm normal numer op order product quo rand range rem rhs root round sec select seq series "
    "set sign sin solve sort sqrt subs sum table tan time trunc type value zip"
)
_MAPLE_RESERVED = frozenset(_MAPLE_WORDS.split())


class _Script(Printer):
    """The formulas of each section are assigned to part1, part2, …, and prose is comment."""

    assignment: str

    def document(self) -> Iterator[str]:
        for name, spelling in self.names.items():
            if spelling != self.unchanged(name) and (name != "D" or not self.applies_generator):
                yield self.comment(f"{spelling} stands for {name}.")
        if self.applies_generator:
            yield self._definition()
        count = 0
        for prose, trees in self.sections:
            yield self.comment(prose) if prose else ""
            if trees:
                count += 1
                body = self.vector([f"\n  {self.text(tree)}" for tree in trees])
                yield self.assignment.format(f"part{count}", body.replace(", \n", ",\n"))

    def _definition(self) -> str:
        """Return the definition of D, as a·d/dx + b or a·σ + b."""
        ring = self.context.ring
        if ring is None:
            return ""
        a, b, image = (
            self.text(self.parsed(ring.field.text(value)), 2)
            for value in (*ring.action, ring.sigma_x)
        )
        f, x = "f", self.names[ring.variable]
        while f in self.names.values():
            f += "f"
        step = self.step(f, x, None if ring.sigma_is_identity else image)
        body = (step if a == "1" else f"{a}*{step}") + ("" if b == "0" else f" + {b}*{f}")
        return self.procedure(f, body)

    def spelling(self, name: str, attempt: int) -> str:
        if name == "D":
            return _GENERATOR
        legal = self.legal(name)
        ours = legal == _GENERATOR or re.fullmatch("part[0-9]+", legal)
        return "var" * bool(ours or self.is_reserved(legal)) + legal + "x" * attempt

    def number(self, word: str) -> str:
        return word if word.isdigit() else f"({exact_number(word)})"

    def unchanged(self, name: str) -> str:
        """Return the spelling of a name that needs no remark."""
        return name

    @abstractmethod
    def legal(self, name: str) -> str:
        """Return a name without the characters that the language does not allow."""

    @abstractmethod
    def is_reserved(self, name: str) -> bool:
        """Return whether the language may have its own meaning for a name."""

    @abstractmethod
    def comment(self, prose: str) -> str:
        """Return a line of comment."""

    @abstractmethod
    def step(self, f: str, x: str, image: str | None) -> str:
        """Return f with x replaced by its image, or differentiated if there is none."""

    @abstractmethod
    def procedure(self, f: str, body: str) -> str:
        """Return the line that defines the generator."""


class Mathematica(_Script):
    """A file for `Get`."""

    equals, assignment = " == ", "{} = {};\n"

    def unchanged(self, name: str) -> str:
        escapes = {letter: f"\\[{word}]" for word, letter in GREEK.items()}
        return "".join(c if c.isascii() else escapes.get(c, f"U{ord(c):x}") for c in name)

    def legal(self, name: str) -> str:
        text = self.unchanged(name.replace("_", ""))
        return f"var{text}" if not text or text[0].isdigit() else text

    def is_reserved(self, name: str) -> bool:
        # Every built-in name is capitalised.
        return name != "Pi" and bool(re.match(r"[CEIKNO]$|[A-Z][A-Za-z]", name))

    def comment(self, prose: str) -> str:
        text = self.unchanged(prose).replace("(*", "( *").replace("*)", "* )")
        return f"(* {text} *)\n"

    def constant(self, name: str) -> str:
        return {"pi": "Pi", "oo": "Infinity"}.get(name, name)

    def operation(self, name: str, operand: Node, index: str, *limits: str) -> str:
        if name == "integral":
            return f"Integrate[{self.text(operand)}, {index}]"
        return f"Product[{self.text(operand)}, {self.vector([index, *limits])}]"

    def call(self, name: str, arguments: list[str], known: bool) -> str:
        arguments = arguments[::-1] if known and name == "log" else arguments
        return f"{TO_MATHEMATICA[name] if known else name}[{', '.join(arguments)}]"

    def derivative(self, operand: Node, variable: str, order: int) -> str:
        if not self.is_function_of(operand, variable):
            return f"D[{self.text(operand)}, {{{variable}, {order}}}]"
        name = self.names[operand.word]
        return (
            name + "'" * order if order < 4 else f"Derivative[{order}][{name}]"
        ) + f"[{variable}]"

    def generator(self, operand: Node, order: int) -> str:
        f = self.text(operand)
        return f"{_GENERATOR}[{f}]" if order == 1 else f"Nest[{_GENERATOR}, {f}, {order}]"

    def step(self, f: str, x: str, image: str | None) -> str:
        return f"({f} /. {x} -> {image})" if image else f"D[{f}, {x}]"

    def procedure(self, f: str, body: str) -> str:
        return f"{_GENERATOR}[{f}_] := {body};\n"

    def vector(self, items: list[str]) -> str:
        return "{" + ", ".join(items) + "}"

    def matrix(self, rows: list[list[str]]) -> str:
        return self.vector(list(map(self.vector, rows)))


class Maple(_Script):
    """A file for `read`."""

    assignment = "{} := {};\n"

    def legal(self, name: str) -> str:
        text = "".join(c if c.isascii() else f"U{ord(c):x}" for c in spelled(name))
        return "Pi" if name == "π" else f"var{text}" if text[0] == "_" else text

    def is_reserved(self, name: str) -> bool:
        return name in _MAPLE_RESERVED

    def comment(self, prose: str) -> str:
        text = " ".join(prose.split()).encode("ascii", "namereplace").decode()
        return f"# {text}\n"

    def constant(self, name: str) -> str:
        return {"pi": "Pi", "E": "exp(1)", "oo": "infinity"}.get(name, name)

    def operation(self, name: str, operand: Node, index: str, *limits: str) -> str:
        if name == "integral":
            return f"int({self.text(operand)}, {index})"
        return f"product({self.text(operand)}, {index} = {' .. '.join(limits)})"

    def call(self, name: str, arguments: list[str], known: bool) -> str:
        if known and name == "log" and len(arguments) == 2:
            return f"log[{arguments[1]}]({arguments[0]})"
        if known and TO_MATHEMATICA[name].startswith("Arc"):
            name = f"arc{name[1:]}"
        return f"{'GAMMA' if known and name == 'gamma' else name}({', '.join(arguments)})"

    def derivative(self, operand: Node, variable: str, order: int) -> str:
        if self.is_function_of(operand, variable) and operand.parts[0].kind != "name":
            operator = "D" if order == 1 else f"(D@@{order})"
            return f"{operator}({self.names[operand.word]})({variable})"
        return f"diff({self.text(operand)}, {variable}{f'${order}' if order > 1 else ''})"

    def generator(self, operand: Node, order: int) -> str:
        return f"{_GENERATOR if order == 1 else f'({_GENERATOR}@@{order})'}({self.text(operand)})"

    def step(self, f: str, x: str, image: str | None) -> str:
        return f"eval({f}, {x} = {image})" if image else f"diff({f}, {x})"

    def procedure(self, f: str, body: str) -> str:
        return f"{_GENERATOR} := {f} -> {body}:\n"

    def vector(self, items: list[str]) -> str:
        return f"[{', '.join(items)}]"

    def matrix(self, rows: list[list[str]]) -> str:
        return f"Matrix({self.vector(list(map(self.vector, rows)))})"
