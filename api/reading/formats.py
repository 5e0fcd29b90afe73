"""From a file in any format to the keys of a problem."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from .files import read_text
from .keyed import folded_keys, from_json, from_toml
from .keys import Keys

if TYPE_CHECKING:
    from .matrices import Rows

Say = Callable[[str], None]
"""Receives a sentence that says what was inferred."""

_JSON = r"""(?:\s++|(?://|#).*+|/\*[\s\S]*?\*/)*+\{\s*+(?:[}/#]|["'“]?\w++\s*+["'”]?\s*+:(?!=))"""
_TOML = (
    r"""(?im)^[ \t]*+(?:["']?(?:systems?|matrix|equations|operators?|variable|unknowns|parameters)"""
    r"""["']?\s*+=\s*+(?:["'“]|\[[\s\[]*+["'“#{]|\[[-\s\[\]0-9,]*+(?:["']|$))|\[\[operators)"""
)


def file_keys(path: str | os.PathLike[str], given: Mapping[str, Any], say: Say) -> dict[str, Any]:
    """Return a file's keys, joined with those `given`. The content decides the format."""
    text, name, given = read_text(path), os.fspath(path).lower(), folded_keys(given)
    is_list = text.lstrip().startswith("[")
    if re.match(_JSON, text) or (name.endswith(".json") and not is_list):
        found = from_json(text)
    elif name.endswith(".toml") or re.search(_TOML, text):
        found = from_toml(text)
    else:
        return _script_keys(text, given, say)
    if not isinstance(found, dict):
        raise InputError('a problem file must hold keys, such as {"system": [[...]]}')
    if "format_version" in found:
        raise InputError("this is a saved result, not a problem")
    found = folded_keys(found)
    for key in found.keys() & given.keys():
        if str(found[key]) != str(given[key]):
            raise InputError(f"the file gives {key} as {found[key]}, so --{key} cannot change it")
    return completed(found | given, say)


def completed(values: Mapping[str, Any], say: Say) -> dict[str, Any]:
    """Return the keys, with what `equations` imply if they come without `unknowns`."""
    keys = folded_keys(values)
    bare = "equations" in keys and not {"unknowns", "operators", "system", "matrix"} & keys.keys()
    return inferred(keys, say) if bare else keys


def inferred(values: Mapping[str, Any], say: Say, known: Collection[str] = ()) -> dict[str, Any]:
    """Return the keys of bare `equations`, or of a bare `system` or `matrix`, completed."""
    from .inference import equation_keys, matrix_keys

    keys = dict(values)
    if "equations" in keys:
        keys |= equation_keys(Keys(keys), known)
        what = f"equations in {', '.join(keys['unknowns'])}"
    else:
        keys |= matrix_keys(Keys(keys))
        rows = keys.get("system") or keys["matrix"]
        kind = "first-order system" if "system" in keys else "matrix of operators in D"
        what = f"a {len(rows)} by {len(rows[0])} {kind}"
    parameters = ", ".join(keys["parameters"]) or "none"
    say(
        f"read as {what}; operator {keys['operator']}, variable {keys['variable']}, "
        f"parameters {parameters}"
    )
    return keys


def matrix_key(rows: Rows) -> str:
    """Return "matrix" if an entry holds the generator D, and "system" otherwise."""
    texts = (entry.text for row in rows for entry in row if "D" in entry.text)
    return "matrix" if any(re.search(r"(?<![^\W0-9])D\b", text) for text in texts) else "system"


def _script_keys(text: str, given: dict[str, Any], say: Say) -> dict[str, Any]:
    from .lines import script_equations
    from .matrices import market_matrix, script_matrices
    from .scripts import stripped

    if (rows := market_matrix(text)) is None:
        text = stripped(text)
        if (matrices := script_matrices(text)) is None:
            return inferred(given | {"equations": script_equations(text)}, say)
        rows = _chosen(matrices, given)
    return inferred(given | {matrix_key(rows): rows}, say)


def _chosen(matrices: dict[str, Rows], given: dict[str, Any]) -> Rows:
    """Pick from a list of matrices by `part`, or from an association by `variable`."""
    from .inference import matching

    option = "part" if "1" in matrices else "variable"
    wanted = given.pop(option, None)
    if wanted is None and len(matrices) == 1:
        [wanted] = matrices
    label = matching(Keys({option: str(wanted)}).word(option, ""), matrices)
    if label not in matrices:
        raise InputError(
            f"choose one of the file's matrices by --{option} (candidates: {', '.join(matrices)})"
        )
    if option == "variable":
        given["variable"] = label
        if not any(label in entry.text for row in matrices[label] for entry in row):
            raise InputError(f"the matrix of {label} is free of {label}; write a problem file")
    return matrices[label]
