"""What a plugin imports: the hook marker, the registry, and the types of its entries."""

from .hooks import hookimpl
from .registry import Registry

__all__ = ["Registry", "hookimpl"]
