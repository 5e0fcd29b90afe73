"""Writing rows in several operators, for people and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from .descriptions import ring_data
from .fields import E
from .laurent import LaurentAlgebra, Powers, Row
from .notation import applied_text, sum_text
from .ring import OreRing


def monomial_text(algebra: LaurentAlgebra[E], name: str, powers: Powers) -> str:
    """Return plain operators applied to a function, such as diff(y(x, k + 1), x, 2)."""
    field = algebra.field
    if len(powers) == 1 and powers[0] >= 0:
        return applied_text(algebra.rings[0], name, powers[0])
    point = [field.symbol(variable) for variable in algebra.variables]
    for i in algebra.shifts:
        point = [algebra.rings[i].sigma(x, powers[i]) for x in point]
    text = f"{name}({', '.join(map(field.text, point))})"
    for ring, power in zip(algebra.rings, powers, strict=True):
        if power and ring.sigma_is_identity:
            text = _derivative_text(ring, text, power)
    return text


def _derivative_text(ring: OreRing[E], text: str, power: int) -> str:
    if ring.delta_x == ring.field.one:
        return f"diff({text}, {ring.variable}{f', {power}' if power > 1 else ''})"
    for _ in range(power):
        text = f"({sum_text(ring.field, [(ring.delta_x, f'diff({text}, {ring.variable})')])})"
    return text


def row_text(algebra: LaurentAlgebra[E], row: Row[E], names: Sequence[str]) -> str:
    """Return a row in the functions `names`, each with its highest order first."""
    monomials = sorted(row, key=lambda m: (-m[0], sum(m[1]), m[1]), reverse=True)
    terms = [(row[j, e], monomial_text(algebra, names[j], e)) for j, e in monomials]
    return sum_text(algebra.field, terms)


def row_data(algebra: LaurentAlgebra[E], row: Row[E]) -> list[dict[str, Any]]:
    """Return a row as it stands in JSON: a list of terms."""
    return [
        {"column": j, "powers": list(e), "coefficient": algebra.field.text(row[j, e])}
        for j, e in sorted(row)
    ]


def row_from_data(terms: Iterable[Mapping[str, Any]], read: Callable[[str], E]) -> Row[E]:
    """Undo `row_data`."""
    pairs = (((t["column"], tuple(t["powers"])), read(t["coefficient"])) for t in terms)
    return {monomial: c for monomial, c in pairs if c}


def algebra_data(algebra: LaurentAlgebra[E]) -> dict[str, Any]:
    """Return the JSON keys that say how to read coefficients and operators."""
    operators = []
    for ring, generator in zip(algebra.stated, algebra.generators, strict=True):
        described = ring_data(ring)["ring"]
        del described["parameters"], described["characteristic"]
        operators.append({"generator": generator, **described})
    return {
        "operators": operators,
        "parameters": [name for name in algebra.field.symbols if name not in algebra.variables],
        "characteristic": algebra.field.characteristic,
    }
