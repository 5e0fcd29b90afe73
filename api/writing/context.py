"""What a reader of formulas must know about the object that printed them."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field, is_dataclass
from itertools import islice
from typing import Any

from ..core.fields import Field
from ..core.matrix import OreMatrix
from ..core.notation import Name
from ..core.polynomial import OrePolynomial
from ..core.results import Result, Section
from ..core.ring import OreRing
from ..core.system import System
from ..reading.closed_forms import KNOWN_FUNCTIONS
from ..reading.trees import Node

CONSTANTS = {"pi": "pi", "Pi": "pi", "π": "pi", "E": "E", "I": "I", "infinity": "oo"}
"""The constants of formulas, with SymPy's names for them."""
OPERATIONS = {"integral": 2, "product": 4}
"""integral(f, x) and product(f, j, first, last), with their numbers of arguments."""
_ENOUGH = 16


@dataclass
class Context:
    """The ring in which D acts, the field's symbols, the unknowns, and the user's objects for names."""

    ring: OreRing[Any] | None = None
    characteristic: int = 0
    symbols: set[str] = field(default_factory=set)
    variables: set[str] = field(default_factory=set)
    unknowns: set[str] = field(default_factory=set)
    origins: dict[str, Any] = field(default_factory=dict)

    def is_known(self, node: Node) -> bool:
        """Return whether a name or a call is mathematics' own, such as pi or sin."""
        word = node.word
        if node.kind == "name":
            return word in CONSTANTS and word not in self.symbols
        known = word in KNOWN_FUNCTIONS or word == "diff" or OPERATIONS.get(word) == len(node.parts)
        return known and word not in self.unknowns


def context_of(thing: object) -> Context:
    """Return the context of a result, or of any part of one."""
    context = Context()
    for part in _parts(thing):
        if isinstance(part, Name):
            context.origins.update(part.origins)
        elif isinstance(part, Field):
            context.symbols.update(part.symbols)
            context.characteristic = part.characteristic
        elif isinstance(part, OreRing):
            context.ring = context.ring or part
            context.variables.add(part.variable)
        elif isinstance(part, System):
            context.unknowns.update(part.unknowns)
    return context


def sections_of(thing: object) -> list[Section]:
    """Return the prose and the formulas of a result, or of any other `Mathematics`."""
    if isinstance(thing, Result):
        return thing.sections()
    if callable(formulas := getattr(thing, "formulas", None)):
        return [Section("", tuple(formulas()))]
    return [Section("", tuple(filter(None, re.split(r"\n(?! )", repr(thing)))))]


def _parts(thing: object) -> Iterator[object]:
    """Yield the objects that a thing holds, nearest first. A few items speak for a long list."""
    queue, seen = deque([thing]), dict[int, object]()
    while queue:
        part = queue.popleft()
        if id(part) in seen:
            continue
        seen[id(part)] = part
        yield part
        if isinstance(part, Field):
            queue += part.symbols
        elif isinstance(part, OreMatrix | OrePolynomial):
            queue.append(part.ring)
        elif isinstance(part, tuple | list):
            queue += islice(part, _ENOUGH)
        elif is_dataclass(part):
            queue += (getattr(part, name) for name in part.__dataclass_fields__)
        elif isinstance(owner := getattr(part, "field", None), Field):
            queue.append(owner)
