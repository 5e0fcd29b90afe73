"""Writing sums and equations as a person would, in the syntax of problem files."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .fields import E, Field
from .forms import CONSTANT, Form

if TYPE_CHECKING:
    from .ring import OreRing

_MOST_PRIMES = 3
_STRUCTURE = re.compile(r"[()]| [-+] ")


def power_text(base: str, exponent: int) -> str:
    """Return base^exponent, and the empty text for exponent 0."""
    return "" if exponent == 0 else base if exponent == 1 else f"{base}^{exponent}"


def is_sum(text: str) -> bool:
    """Return whether the outermost operation of a coefficient's text is + or −."""
    if " " not in text:
        return False
    depth = 0
    for match in _STRUCTURE.finditer(text):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if depth == 0 and len(match[0]) > 1:
            return True
    return False


def sum_text(field: Field[E], terms: Iterable[tuple[E, str]]) -> str:
    """Return Σ coefficient*name over the terms. An empty name stands for 1."""
    pieces = []
    for coefficient, name in terms:
        if not coefficient:
            continue
        text = field.pretty(coefficient)
        negative = text.startswith("-")
        if name and is_sum(text):
            text = f"({field.pretty(-coefficient) if negative else text})"
        elif negative:
            text = text[1:]
        if name:
            text = name if text == "1" else f"{text}*{name}"
        pieces += [" - " if negative else " + ", text]
    if not pieces:
        return "0"
    pieces[0] = "-" if pieces[0] == " - " else ""
    return "".join(pieces)


def applied_text(ring: OreRing[E], name: str, order: int) -> str:
    """Return θ^order of the function `name`: y''(x), y(n + 2) or D^2(y(x)).

    A name that is no identifier is a closed form, such as sin(x), and has no argument added.
    """
    x, bare = ring.variable, name.isidentifier()
    plain = f"{name}({x})" if bare else f"({name})" if is_sum(name) else name
    if order == 0:
        return plain
    if ring.sigma_is_identity and ring.delta_x == ring.field.one and not ring.theta_one:
        if bare and order <= _MOST_PRIMES:
            return name + "'" * order + f"({x})"
        return f"diff({plain}, {x})" if order == 1 else f"diff({plain}, {x}, {order})"
    if bare and ring.theta_is_sigma and not ring.sigma_is_identity:
        return f"{name}({ring.field.text(ring.sigma(ring.x, order))})"
    return f"{power_text('D', order)}({plain})"


def form_text(ring: OreRing[E], form: Form[E], names: Sequence[str]) -> str:
    """Return a form in the functions `names`, each with its highest order first."""
    terms = sorted(form.keys() - {CONSTANT}, key=lambda term: (term[0], -term[1]))
    named = [(form[j, k], applied_text(ring, names[j], k)) for j, k in terms]
    return sum_text(ring.field, [*named, (form.get(CONSTANT, ring.field.zero), "")])


def equation_text(
    ring: OreRing[E], form: Form[E], names: Sequence[str], left: Iterable[int]
) -> str:
    """Return form = 0 with the columns `left` on the left side and the rest on the right."""
    columns = set(left)
    near = {term: c for term, c in form.items() if term[0] in columns}
    far = {term: -c for term, c in form.items() if term[0] not in columns}
    return f"{form_text(ring, near, names)} = {form_text(ring, far, names)}"


def generator_note(ring: OreRing[E]) -> str:
    """Return a sentence that says what D does."""
    field, x = ring.field, ring.variable
    if ring.sigma_is_identity:
        terms = [(ring.delta_x, f"f'({x})"), (ring.theta_one, f"f({x})")]
    else:
        moved = f"f({field.text(ring.sigma_x)})"
        terms = [(ring.theta_one + ring.kappa, moved), (-ring.kappa, f"f({x})")]
    return f"D(f({x})) stands for {sum_text(field, terms)}."


class Name(str):
    """A variable's name that remembers the user's own objects, such as SymPy's symbols.

    It stays in `field.symbols`, so every element and operator leads back to those objects.
    """

    origins: Mapping[str, object]


PRESENTERS: dict[str, Callable[[object], Any]] = {}
"""The ways to "latex" and to "sympy". The API supplies them, so that the core imports neither."""


class Mathematics:
    """An object that renders in Jupyter and converts to SymPy.

    Its `repr` must be formulas in the syntax of problem files, one a line, where an indented
    line continues the last. Or it has a method `formulas` or `sections`.
    """

    __slots__ = ()

    def to_sympy(self) -> Any:
        """Return this as SymPy objects, in the user's own symbols if it came from SymPy."""
        return PRESENTERS["sympy"](self)

    def _repr_latex_(self) -> Any:
        return PRESENTERS["latex"](self)
