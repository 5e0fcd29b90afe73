"""Take apart linear systems of differential, difference and q-difference equations, exactly.

>>> import oresmith
>>> oresmith.scalar({"system": [[0, 1], ["x", 0]]})
y1''(x) - x*y1(x) = 0
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._public import *  # noqa: F403

__version__ = "0.1.0"

import_module(f"{__name__}.presenting")

if not TYPE_CHECKING:
    # The names load on first use, so that a command pays only for the job that it runs.

    def __dir__() -> list[str]:
        return [name for name in vars(import_module(f"{__name__}._public")) if name[0] != "_"]

    def __getattr__(name: str) -> object:
        if name == "__all__":
            return sorted(__dir__())
        if name[0] == "_" or name not in __dir__():
            raise AttributeError(f"module 'oresmith' has no attribute {name!r}")
        return getattr(import_module(f"{__name__}._public"), name)
