"""The size of an answer, and the part of it on which all right answers agree."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..reading.numbers import exact_integer

_OPERATORS = ("operator", "equations", "form", "matrix")
_VECTORS = ("rhs", "basis", "particular", "systems", "terms")
_UNIQUE = ("operator", "rank", "dimension", "dimensions", "irreducible", "integrable")
_UNIQUE_FORMS = ("popov", "hermite")


def sizes(data: Mapping[str, Any]) -> dict[str, int | None]:
    """Return the greatest order, degree and bit length in an answer, its transformations aside."""
    rings = [data["ring"]] if "ring" in data else data.get("operators", [])
    variables = "|".join(re.escape(ring["variable"]) for ring in rings)
    operators = list(_innermost([data.get(key) for key in _OPERATORS]))
    lists = [*operators, *_innermost([[data.get(key)] for key in _VECTORS])]
    degree, longest = 0, "0"
    for text in (text for texts in lists for text in texts):
        powers = re.findall(rf"\b(?:{variables})\b(?:\^([0-9]+))?", text) if variables else []
        degree = max([degree, *(int(power or 1) for power in powers)])
        numbers = re.findall(r"(?<![\w^])[0-9]+", text) or ["1"]
        longest = max([longest, *numbers], key=lambda digits: (len(digits), digits))
    return {
        "order": max(map(len, operators)) - 1 if operators else None,
        "degree": degree if lists else None,
        "bits": exact_integer(longest).bit_length() if lists else None,
    }


def fingerprint(job: str, data: Mapping[str, Any]) -> str | None:
    """Return a digest of what is unique in an answer, or None if nothing is."""
    unique = {key: data[key] for key in _UNIQUE if key in data}
    if "operator" in data:
        unique["rhs"] = data.get("rhs")
    if job in _UNIQUE_FORMS:
        unique["form"] = data["form"]
    if job == "uncouple":
        pivots = [next(filter(None, reversed(row))) for row in data["equations"]]
        unique["free"] = len(data["free"])
        unique["dimension"] = None if data["free"] else sum(len(p) - 1 for p in pivots)
    if "basis" in data:
        unique |= {"basis": len(data["basis"]), "particular": data.get("particular") is None}
    text = json.dumps(unique, sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16] if unique else None


def _innermost(value: Any) -> Iterator[list[str]]:
    """Yield the lists of texts within a JSON value."""
    items = list(value.values()) if isinstance(value, dict) else value
    if isinstance(items, list):
        if texts := [item for item in items if isinstance(item, str)]:
            yield texts
        for item in items:
            yield from _innermost(item)
