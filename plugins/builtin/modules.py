"""The built-in algorithms for modules."""

from .. import Registry, hookimpl


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
