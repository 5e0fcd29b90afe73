"""An example plugin. Every run of oresmith imports this module, so it only registers names."""

from oresmith.plugins import Registry, hookimpl


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Add one field and one algorithm."""
    registry.add_field(
        "plain", "oresmith_example.field:PlainField", summary="Q(x) on Python's own integers"
    )
    registry.add_algorithm(
        "uncouple",
        "first-unknown",
        "oresmith_example.algorithm:by_first_unknown",
        summary="one equation for the first unknown, if that one is cyclic",
    )
