"""The built-in algorithms for `uncouple` and `scalar`."""

from .. import Registry, hookimpl

_FAMILY = "oresmith.algorithms.uncoupling"
_NAMED = {
    "zuercher": "independent equations, one for each companion block",
    "incomplete-zuercher": "triangular equations, from a block-triangular matrix",
    "abramov-zima": "triangular equations, excluding the simplest unknown at each step",
    "gauss": "triangular equations in all the unknowns, by row operations",
    "cyclic-vector": "one equation for the whole system",
}


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
    registry.add_algorithm(
        "uncouple",
        "blocks",
        f"{_FAMILY}.blocks:uncouple_by_blocks",
        summary="block by block, in the system's own unknowns",
        priority=100,
    )
    for name, summary in _NAMED.items():
        word = name.replace("-", "_")
        registry.add_algorithm("uncouple", name, f"{_FAMILY}.{word}:{word}", summary=summary)
    registry.add_algorithm(
        "scalar",
        "modular",
        f"{_FAMILY}.least_equation:modular",
        summary="the first relation among y, Dy, ..., by modular images",
        priority=100,
        suits=f"{_FAMILY}.least_equation:modular_pays",
    )
    registry.add_algorithm(
        "scalar",
        "fraction-free",
        f"{_FAMILY}.least_equation:fraction_free",
        summary="the same relation by Bareiss elimination",
        priority=50,
    )
