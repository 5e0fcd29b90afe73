"""The characters that people type or paste, and the names of the Greek ones."""

from __future__ import annotations

import re

_SMALL = (
    "Alpha Beta Gamma Delta CurlyEpsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi "
    "Rho FinalSigma Sigma Tau Upsilon CurlyPhi Chi Psi Omega"
)
GREEK = dict(zip(_SMALL.split(), map(chr, range(ord("α"), ord("ω") + 1)), strict=True))
"""Mathematica's name for each Greek letter."""
GREEK |= {
    "Capital" + name.removeprefix("Curly"): letter.upper()
    for name, letter in GREEK.items()
    if name != "FinalSigma"
}
GREEK |= {"Epsilon": "ϵ", "Phi": "ϕ", "CurlyTheta": "ϑ", "CurlyKappa": "ϰ", "CurlyRho": "ϱ"}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
NAME = rf"[^\W\d{SUPERSCRIPTS}][^\W{SUPERSCRIPTS}]*+"
"""The pattern of a name."""

_LOOKALIKES = {"-": "−–‐‑", "*": "·×⋅∗∙", "/": "÷∕⁄", "'": "′’ʹ´", "=": "⩵\uf431", "μ": "µ"}
_PLAIN = {ord(c): plain for plain, others in _LOOKALIKES.items() for c in others}
_PLAIN |= {ord(c): " " for c in "\u200b\u2060\u2062\ufeff"}
_PLAIN |= {ord("₀") + digit: str(digit) for digit in range(10)}
_PLAIN |= {code + 0xFEE0: chr(code) for code in range(ord("!"), ord("~"))}  # full-width forms
_SIGNS = {"Equal": "==", "Rule": "->", "Times": "*", "InvisibleSpace": " ", "Prime": "'"}
_SIGNS |= {"LeftAssociation": "<|", "RightAssociation": "|>", "ImaginaryI": "I", "Pi": "Pi"}
_SIGNS |= {"ExponentialE": "E", "IndentingNewLine": "\n", "InvisibleTimes": " "}


def plain(text: str) -> str:
    """Replace typographic signs by those of the keyboard, and \\[Gamma] by its letter."""
    if "\\[" in text:
        text = re.sub(r"\\\[(\w+)\]", lambda m: _SIGNS.get(m[1]) or GREEK.get(m[1], m[0]), text)
    return text if text.isascii() else text.translate(_PLAIN)


def spelled(name: str) -> str:
    """Return a name with its Greek letters spelt out in lower case: ε and ϵ give "epsilon"."""
    names = {letter: word.removeprefix("Curly").lower() for word, letter in GREEK.items()}
    return "".join(names.get(c, c).removeprefix("capital") for c in name)
