"""The built-in algorithms for factoring."""

from .. import Registry, hookimpl


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
