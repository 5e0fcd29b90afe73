"""JSON and TOML."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from ..core.errors import InputError, LimitError
from .scripts import blanked

_STRING = r'"(?:[^"\\\n]++|\\.)*+"'


def from_json(text: str, exact: bool = True) -> Any:
    """Return the value of JSON, which may have comments and trailing commas.

    With `exact`, numbers stay text: that keeps decimals exact, and long integers readable.
    """
    number = str if exact else None
    decoder = json.JSONDecoder(
        object_pairs_hook=_unique, parse_int=number, parse_float=number, strict=False
    )
    try:
        try:
            return decoder.decode(text)
        except json.JSONDecodeError:
            for extra in (r"(?://|#).*+|/\*[\s\S]*?(?:\*/|\Z)|[^\S\n ]", r",(?=\s*+[\]}])"):
                text = re.sub(f"({_STRING})|{extra}", lambda m: m[1] or blanked(m[0]), text)
            return decoder.decode(text)
    except json.JSONDecodeError as error:
        hint = _hint(text[error.pos : error.pos + 1])
        raise InputError(
            f"line {error.lineno}, column {error.colno}: invalid JSON: {error.msg}{hint}"
        ) from None
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"invalid JSON: {error}") from None
    except RecursionError:
        raise LimitError("the file's brackets are nested too deeply") from None


def from_toml(text: str) -> Any:
    """Return the keys of TOML."""
    import tomllib

    try:
        return tomllib.loads(text.replace("\xa0", " "), parse_float=lambda t: t.replace("_", ""))
    except ValueError as error:
        raise InputError(f"invalid TOML: {error}{_hint('“' if '“' in text else '')}") from None
    except RecursionError:
        raise LimitError("the file's brackets are nested too deeply") from None


def folded_keys(values: Mapping[Any, Any]) -> dict[str, Any]:
    """Return a problem's keys in lower case, and likewise the names of its operators."""
    keys = _unique([(str(key).strip().lower(), value) for key, value in values.items()])
    if isinstance(keys.get("operator"), str):
        keys["operator"] = keys["operator"].lower()
    if isinstance(keys.get("operators"), list):
        keys["operators"] = [
            folded_keys(one) if isinstance(one, Mapping) else one for one in keys["operators"]
        ]
    return {key: value for key, value in keys.items() if value is not None}


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, value in pairs:
        if key in keys:
            raise InputError(f"the key {key!r} is given twice")
        keys[key] = value
    return keys


def _hint(character: str) -> str:
    return '; use straight double quotes (")' if character and character in "'“”„‘" else ""
