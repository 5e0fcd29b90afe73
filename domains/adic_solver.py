"""Solving a square system over F_p[x] by Dixon's lifting, with polynomial arithmetic only.

The matrix is decomposed once modulo a polynomial m, and each further digit of the solution
in base m costs one substitution. The lifting stops when rational reconstruction gives a
solution small enough to be proved, so the cost follows the size of the answer.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import nmod_poly

from ..core.control import tick
from .modular.kernels import kernel
from .modular.words import packed, unpacked

_LEAST_DIGIT = 96
_GROWTH = 1.3
_LEAST_GAP = 8


def solutions(
    rows: Sequence[Sequence[nmod_poly]], sides: Sequence[Sequence[nmod_poly]], base: nmod_poly
) -> list[list[nmod_poly]]:
    """Return for each side b polynomials w, and then d ≠ 0, with Σ w[i]·rows[i] + d·b = 0.

    The leading minors of the rows must be coprime to the monic polynomial `base`.
    """
    slack = max((a.degree() for row in (*rows, *sides) for a in row), default=0)
    m = base ** -(-max(slack, _LEAST_DIGIT) // base.degree())
    equations = [list(column) for column in zip(*rows, strict=True)]
    decomposition = _Decomposition(equations, m)
    found, due = [], 0
    for number, side in enumerate(sides):
        residual, x, modulus = [-b for b in side], [m * 0] * len(rows), m**0
        while True:
            tick("lifting solutions", number, len(sides))
            digits = decomposition.solve(residual)
            x = [a + digit * modulus for a, digit in zip(x, digits, strict=True)]
            modulus *= m
            if modulus.degree() >= due:
                if weights := _reconstructed(x, modulus, slack):
                    break
                due = int(modulus.degree() * _GROWTH)
            residual = [
                _minus_products(b, equation, digits) // m
                for b, equation in zip(residual, equations, strict=True)
            ]
        found.append(weights)
    return found


def _minus_products(
    total: nmod_poly, left: Iterable[nmod_poly], right: Iterable[nmod_poly]
) -> nmod_poly:
    for a, b in zip(left, right, strict=False):
        if a and b:
            total = total - a * b
    return total


class _Decomposition:
    """Crout's LU modulo m, so that every entry is one sum of products and one remainder."""

    def __init__(self, matrix: Sequence[Sequence[nmod_poly]], m: nmod_poly) -> None:
        self._m = m
        self._lower: list[list[nmod_poly]] = []
        self._upper: list[list[nmod_poly]] = []
        self._inverses: list[nmod_poly] = []
        columns: list[list[nmod_poly]] = [[] for _ in matrix]
        for i, row in enumerate(matrix):
            tick("decomposing", i, len(matrix))
            lower: list[nmod_poly] = []
            for j, a in enumerate(row):
                entry = _minus_products(a, lower, columns[j]) % m
                if j < i:
                    lower.append(entry * self._inverses[j] % m)
                else:
                    columns[j].append(entry)
            self._lower.append(lower)
            self._upper.append([column[i] for column in columns[:i:-1]])
            self._inverses.append(columns[i][i].xgcd(m)[1])

    def solve(self, side: Sequence[nmod_poly]) -> list[nmod_poly]:
        """Return the solution modulo m."""
        m = self._m
        y: list[nmod_poly] = []
        for b, lower in zip(side, self._lower, strict=True):
            y.append(_minus_products(b, lower, y) % m)
        backward: list[nmod_poly] = []
        for b, upper, inverse in reversed([*zip(y, self._upper, self._inverses, strict=True)]):
            backward.append(_minus_products(b, upper, backward) % m * inverse % m)
        return backward[::-1]


def _reconstructed(x: list[nmod_poly], modulus: nmod_poly, slack: int) -> list[nmod_poly] | None:
    """Return d·x and d, if their degrees are so low that the congruence is an equation."""
    p, length = int(modulus.modulus()), modulus.degree()
    weights, d = list[nmod_poly](), modulus**0
    for a in x:
        weight = a * d % modulus
        if weight.degree() + max(slack, _LEAST_GAP) >= length:
            residue = [*map(int, weight.coeffs()), *[0] * (length - len(weight))]
            words, gap = kernel.denominator(
                packed(map(int, modulus.coeffs())), packed(residue), 0, p
            )
            if gap < _LEAST_GAP:
                return None
            factor = nmod_poly(unpacked(words).tolist(), p)
            weights = [w * factor for w in weights]
            weight, d = weight * factor % modulus, d * factor
        weights.append(weight)
    weights.append(d)
    return weights if max(w.degree() for w in weights) + slack < length else None
