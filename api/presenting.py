"""Giving the core's objects their way to LaTeX and to SymPy, which load on first use."""

from typing import Any

from .core.notation import PRESENTERS as PRESENTERS


def _latex(thing: object) -> str | None:
    from .writing.latex import notebook_latex

    return notebook_latex(thing)


def _sympy(thing: object) -> Any:
    from .bridge.outward import to_sympy

    return to_sympy(thing)


PRESENTERS.update(latex=_latex, sympy=_sympy)
