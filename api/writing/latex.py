"""Results as LaTeX, for a paper (with amsmath) or a notebook."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..reading.letters import GREEK
from ..reading.trees import Node
from .context import sections_of
from .printer import Printer

_LONGEST_IN_NOTEBOOK = 20_000
_WIDEST_PMATRIX = 10
_CAPITALS = (
    "Gamma",
    "Delta",
    "Theta",
    "Lambda",
    "Xi",
    "Pi",
    "Sigma",
    "Upsilon",
    "Phi",
    "Psi",
    "Omega",
)
_LETTERS = {
    letter: "\\" + word.replace("Curly", "var").lower()
    for word, letter in GREEK.items()
    if not word.startswith(("Capital", "Omicron", "Final", "CurlyKappa"))
} | {GREEK[f"Capital{word}"]: f"\\{word}" for word in _CAPITALS}
_WORDS = {command[1:]: command for command in _LETTERS.values()} | {
    "eps": r"\epsilon",
    "Pi": r"\pi",
}
_SPECIAL = {c: f"\\{c}" for c in "_&%$#{}"} | {"^": r"\hat{}", "~": r"\sim", "\\": r"\backslash"}
_SPECIAL |= {"<": "<", ">": ">", "|": "|", "·": r"\cdot", "−": "-", "²": "{}^2", "…": r"\dots"}
_NAMED = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "exp", "log")


class Latex(Printer):
    """Prose as paragraphs, and each formula displayed."""

    def document(self) -> Iterator[str]:
        for number, (prose, trees) in enumerate(self.sections):
            yield "\n" if number else ""
            if prose:
                yield "".join(f"${p}$" if sign else p for sign, p in _prose(prose)) + "\n"
            for tree in trees:
                yield f"\\[ {self.text(tree)} \\]\n"

    def display(self) -> str:
        """Return everything as one formula."""
        lines = []
        for prose, trees in self.sections:
            if prose:
                lines.append(" ".join(p if sign else f"\\text{{{p}}}" for sign, p in _prose(prose)))
            lines += (r"\quad " * bool(prose) + self.text(tree) for tree in trees)
        if len(lines) == 1:
            return f"$\\displaystyle {lines[0]}$"
        return "$\\displaystyle \\begin{aligned} &" + r" \\ &".join(lines) + r" \end{aligned}$"

    def spelling(self, name: str, attempt: int) -> str:
        match = re.fullmatch(r"([^\W_\d]+)_?([0-9]+)|([^\W_]+)_([^\W_]+)", name)
        if attempt or not match:
            return _word(name, literal=bool(attempt)) + r"{}^{\ast}" * (attempt - 1)
        stem, index = filter(None, match.groups())
        return f"{_word(stem)}_{{{_word(index)}}}"

    def constant(self, name: str) -> str:
        return {"pi": r"\pi", "E": r"\mathrm{e}", "I": r"\mathrm{i}", "oo": r"\infty"}[name]

    def operation(self, name: str, operand: Node, index: str, *limits: str) -> str:
        if name == "integral":
            return f"\\int {self.text(operand, 2)}\\,d {index}"
        text = f"\\prod_{{{index}={limits[0]}}}^{{{limits[1]}}} {self.text(operand, 2)}"
        return self.bracketed(text)

    def bracketed(self, text: str) -> str:
        return f"\\left({text}\\right)" if "frac" in text or "^" in text else f"({text})"

    def product(self, factors: Sequence[Node]) -> str:
        last = max((k for k, f in enumerate(factors) if f.kind == "reciprocal"), default=-1)
        above = [f for f in factors[: last + 1] if f.kind != "reciprocal"]
        below = [f.parts[0] for f in factors if f.kind == "reciprocal"]
        pieces = [self.text(factor, 2) for factor in factors[last + 1 :]]
        if below:
            top, bottom = (
                self.text(side[0]) if len(side) == 1 else self.product(side) or "1"
                for side in (above, below)
            )
            pieces.insert(0, f"\\frac{{{top}}}{{{bottom}}}")
        dotted = (
            (r" \cdot " if p[0].isdigit() or p.startswith(r"\frac") else r"\,") + p
            for p in pieces[1:]
        )
        return "".join([*pieces[:1], *dotted])

    def power(self, base: str, exponent: Node) -> str:
        return f"{f'{{{base}}}' if '^' in base else base}^{{{self.text(exponent)}}}"

    def call(self, name: str, arguments: list[str], known: bool) -> str:
        inside = ", ".join(arguments)
        if known and name == "sqrt":
            return f"\\sqrt{{{inside}}}"
        if known:
            plain = f"\\{name}" if name in _NAMED else f"\\operatorname{{{name}}}"
            name = r"\Gamma" if name == "gamma" else plain
        return name + self.bracketed(inside)

    def derivative(self, operand: Node, variable: str, order: int) -> str:
        if self.is_function_of(operand, variable):
            marks = "'" * order if order < 4 else f"^{{({order})}}"
            name = self.names[operand.word]
            return f"{f'{{{name}}}' if '^' in name else name}{marks}({variable})"
        d = "d" if len(self.context.variables) < 2 else r"\partial"
        k = f"^{{{order}}}" if order > 1 else ""
        return f"\\frac{{{d}{k}}}{{{d} {variable}{k}}} {self.text(operand, 3)}"

    def generator(self, operand: Node, order: int) -> str:
        return ("D" if order == 1 else f"D^{{{order}}}") + self.bracketed(self.text(operand))

    def vector(self, items: list[str]) -> str:
        return f"\\left[{', '.join(items)}\\right]"

    def matrix(self, rows: list[list[str]]) -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        if len(rows[0]) <= _WIDEST_PMATRIX:
            return f"\\begin{{pmatrix}} {body} \\end{{pmatrix}}"
        return f"\\left(\\begin{{array}}{{{'c' * len(rows[0])}}} {body} \\end{{array}}\\right)"


def notebook_latex(thing: object) -> str | None:
    """Return what Jupyter shows, or None for an object so large that text serves better."""
    length = sum(len(line) for section in sections_of(thing) for line in section.formulas)
    return Latex(thing).display() if length <= _LONGEST_IN_NOTEBOOK else None


def _word(name: str, literal: bool = False) -> str:
    if not literal and (name in _WORDS or name.isdigit()):
        return _WORDS.get(name, name)
    letters = [f"{_LETTERS[c]} " if c in _LETTERS else _SPECIAL.get(c, c) for c in name]
    return letters[0].strip() if len(name) == 1 else f"\\mathit{{{''.join(letters)}}}"


def _prose(text: str) -> Iterator[tuple[bool, str]]:
    """Yield a sentence in pieces, each marked True if it must be set as mathematics."""
    signs = _SPECIAL | _LETTERS
    for piece in filter(None, re.split(f"([{re.escape(''.join(signs))}])", text)):
        yield piece in signs, signs.get(piece, piece)
