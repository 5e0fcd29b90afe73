"""Checked access to the keys of a problem."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..core.errors import InputError
from ..core.notation import Name
from .letters import NAME, plain
from .limits import check_size
from .numbers import exact_integer
from .trees import Source


class Keys:
    """The keys of one problem. Each method checks a value's shape and names the key if it fails."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = {key: value for key, value in values.items() if value is not None}

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def allow_only(self, known: Iterable[str]) -> None:
        """Refuse any other key, so that nothing is dropped in silence."""
        choices = list(known)
        for key in (key for key in self.values if key not in choices):
            from difflib import get_close_matches

            near = get_close_matches(str(key).lower(), choices, n=1)
            hint = (
                f"did you mean {near[0]!r}?" if near else f"the keys here are {', '.join(choices)}"
            )
            raise InputError(f"unknown key {key!r}; {hint}")

    def word(self, key: str, default: str) -> str:
        """Return a text."""
        value = self.values.get(key, default)
        if not isinstance(value, str):
            raise InputError(f"{key} must be a text, not {_kind(value)}")
        return plain(value).strip()

    def integer(self, key: str, default: int) -> int:
        """Return an integer that is not negative."""
        text = entry(self.values.get(key, default), key).text.strip().removesuffix(".0")
        if not (text.isascii() and text.isdigit()):
            raise InputError(f"{key} must be a whole number, not {text[:40]!r}")
        return exact_integer(text)

    def name(self, key: str, default: str) -> str:
        """Return the name of a symbol."""
        given = self.values.get(key)
        return _name(given if isinstance(given, Name) else self.word(key, default), key)

    def names(self, key: str) -> list[str]:
        """Return distinct names from a list or from a text such as "a, b"; none if the key is absent."""
        given = self.values.get(key, [])
        given = given.replace(",", " ").split() if isinstance(given, str) else _list(given, key)
        check_size(len(given), key)
        names = [_name(value, key) for value in given]
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise InputError(f"{key} lists {twice!r} twice")
        return names

    def expression(self, key: str, default: str) -> Source:
        """Return one entry."""
        return entry(self.values.get(key, default), key)

    def column(self, key: str) -> list[Source]:
        """Return a list of entries."""
        values = _list(self.values[key], key)
        check_size(len(values), f"entries of {key}")
        return [entry(value, f"{key}, entry {i}") for i, value in enumerate(values, 1)]

    def matrix(self, key: str) -> list[list[Source]]:
        """Return a nonempty rectangle of entries."""
        rows = [
            _list(row, f"{key}, row {i}") for i, row in enumerate(_list(self.values[key], key), 1)
        ]
        if not rows or not rows[0]:
            raise InputError(f"{key} is empty")
        check_size(len(rows), "rows")
        check_size(len(rows[0]), "columns")
        for i, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                raise InputError(
                    f"{key}, row {i}: ragged matrix: its length is {len(row)}, but row 1's is {len(rows[0])}"
                )
        return [
            [entry(value, f"{key}, row {i}, column {j}") for j, value in enumerate(row, 1)]
            for i, row in enumerate(rows, 1)
        ]


def entry(value: object, place: str) -> Source:
    """Return a text, an integer or a Fraction as the text of an entry."""
    if isinstance(value, str):
        return Source(plain(value), place)
    if isinstance(value, Source):
        return value
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        top = str(Decimal(value.numerator))  # str() refuses long integers.
        return Source(
            top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}", place
        )
    hint = "; write it as a text, which is read exactly" if isinstance(value, float) else ""
    raise InputError(f"{place}: expected a text or an integer, not {_kind(value)}{hint}")


def _list(value: object, place: str) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}: expected a list, not {_kind(value)}")
    return list(value)


def _name(value: object, place: str) -> str:
    if isinstance(value, Name):
        return value
    name = plain(value).strip() if isinstance(value, str) else ""
    if not name.isidentifier() or not re.fullmatch(NAME, name):
        raise InputError(f"{place}: {value!r} is no name; use letters, digits and _")
    if name == "D":
        raise InputError(f"{place}: the name D is kept for the operator; choose another")
    return name


def _kind(value: object) -> str:
    kinds = {
        str: "a text",
        dict: "a table",
        list: "a list",
        bool: "true or false",
        type(None): "null",
    }
    return kinds.get(type(value), f"a value of type {type(value).__name__}")
