"""From a file to the keys of a problem."""

from __future__ import annotations

import codecs
import json
import os
import sys
from typing import Any

from ..core.errors import InputError, LimitError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_keys(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return the keys of a JSON or TOML file; "-" is standard input."""
    name = os.fspath(path)
    text = _decoded(_content(name))
    if not text.strip():
        raise InputError("the file is empty")
    is_json = name.lower().endswith(".json") or text.lstrip().startswith("{")
    try:
        keys = _from_json(text) if is_json else _from_toml(text)
    except RecursionError:
        raise LimitError("the file's brackets are nested too deeply") from None
    if not isinstance(keys, dict):
        raise InputError('a problem file must hold keys, such as {"system": [[...]]}')
    return keys


def _content(name: str) -> bytes:
    if name == "-":
        return sys.stdin.buffer.read()
    try:
        with open(name, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def _decoded(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: not valid text; save the file as UTF-8") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, value in pairs:
        if key in keys:
            raise InputError(f"the key {key!r} is given twice")
        keys[key] = value
    return keys


def _from_json(text: str) -> Any:
    # Numbers stay text: that keeps decimals exact, and long integers readable.
    try:
        return json.loads(text, object_pairs_hook=_unique, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: invalid JSON: {error.msg}"
        ) from None


def _from_toml(text: str) -> Any:
    import tomllib

    try:
        return tomllib.loads(text, parse_float=str)
    except ValueError as error:
        raise InputError(f"invalid TOML: {error}") from None
