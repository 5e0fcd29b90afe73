"""Filling the registry from the entry-point group `oresmith`."""

from __future__ import annotations

import warnings
from functools import cache
from importlib.metadata import EntryPoint, entry_points

import pluggy

from ..core.errors import OresmithWarning
from . import hooks
from .registry import Registry


@cache
def installed() -> Registry:
    """Return the registry of all installed plugins. A broken one costs a warning."""
    registry = Registry()
    # Ours go first, so that a clash never replaces a built-in name.
    points = sorted(
        entry_points(group=hooks.GROUP), key=lambda point: "" if _is_ours(point) else point.value
    )
    for point in points:
        package = hooks.GROUP if _is_ours(point) or not point.dist else point.dist.name
        try:
            with registry.adding(package):
                _register(point.load(), registry)
        except (Exception, SystemExit) as error:
            message = f"the plugin {point.name!r} of {package} is broken: {error!r}"
            warnings.warn(message, OresmithWarning, stacklevel=2)
    return registry


def _is_ours(point: EntryPoint) -> bool:
    return point.value.startswith(f"{__package__}.builtin.")


def _register(plugin: object, registry: Registry) -> None:
    """Call one plugin through a manager of its own, so that its failure stops no other."""
    manager = pluggy.PluginManager(hooks.GROUP)
    manager.add_hookspecs(hooks)
    manager.register(plugin)
    manager.check_pending()
    if not manager.hook.oresmith_register.get_hookimpls():
        raise LookupError("it has no function oresmith_register marked with @hookimpl")
    manager.hook.oresmith_register(registry=registry)
