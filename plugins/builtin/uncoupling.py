"""The built-in algorithms for `uncouple` and `scalar`."""

from .. import Registry, hookimpl

_FAMILY = "oresmith.algorithms.uncoupling"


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
