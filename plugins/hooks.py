"""The one hook through which fields, operators and algorithms arrive."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from .registry import Registry

GROUP = "oresmith"
hookspec = pluggy.HookspecMarker(GROUP)
hookimpl = pluggy.HookimplMarker(GROUP)


@hookspec
def oresmith_register(registry: Registry) -> None:
    """Add fields, operators and algorithms to the registry."""
