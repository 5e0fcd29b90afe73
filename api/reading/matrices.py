"""Bare matrices: Mathematica's, Maple's and SymPy's, and symbolic MatrixMarket files."""

from __future__ import annotations

import re
from typing import Any

from ..core.errors import InputError, LimitError
from .letters import NAME, plain
from .limits import GREATEST_SIZE, check_size
from .scripts import Item, fault, nested_list
from .trees import Source

Rows = list[list[Source]]

_NAMED = rf"\s*+(?:{NAME}(?:\[[\w, ]*+\])?\s*+:?=\s*+)?"
_SIZES = r"(?:([0-9]{1,9})\s*+,\s*+([0-9]{1,9})\s*+,\s*+)?"
_CALL = rf"(?:\w++\.)?(?:\w*[Mm]atrix|array)\s*+\(\s*+{_SIZES}(?=[\[{{])"
_RULE = rf"\s*+({NAME})\s*+->\s*+(?=\{{)"
_START = re.compile(rf"{_NAMED}(?:({_CALL})|(<\||\{{)(?={_RULE})|(?=[\[{{]\s*+[\[{{]))")
_PLAIN_OPTIONS = (
    r"(?:\s*+,\s*+(?:datatype\s*=\s*anything|storage\s*=\s*(?:rectangular|sparse)"
    r"|order\s*=\s*\w++|shape\s*=\s*\[\]))*+\s*+\)"
)
_SYMMETRIES = {"general": "", "symmetric": "+", "skew-symmetric": "-"}


def script_matrices(text: str) -> dict[str, Rows] | None:
    """Return the matrices of a script by their variables or numbers, or None if it has none."""
    if not (start := _START.match(text)):
        if re.search(r"\{\s*+\{|Matrix\(\s*+\[|^[ \t]*+\[\s*+\[", text, re.MULTILINE):
            _after(text, 0, r"\Z", "only comments before the matrix")
        return None
    found: dict[str, Rows] = {}
    end = start.end()
    if start[4]:
        while rule := re.compile(rf",?{_RULE}").match(text, end):
            if rule[1] in found:
                raise fault(text, rule.start(1), f"{rule[1]} has two matrices")
            items, end = nested_list(text, rule.end())
            found[rule[1]] = _rows(items, mathematica=True)
            end = _after(text, end, r"\s*+", "")
        end = _after(text, end, r"\|>|\}", "the end of the association")
    elif start[1]:
        items, end = nested_list(text, end)
        if start[2]:
            items = _shaped(items, int(start[2]), int(start[3]))
        found["1"] = _rows(items, mathematica=False)
        end = _after(text, end, _PLAIN_OPTIONS, "')'; options of Matrix are not read")
    else:
        mathematica = text[end] == "{"
        items, end = nested_list(text, end)
        several = all(isinstance(m, list) and m and isinstance(m[0], list) for m in items)
        for number, matrix in enumerate(items if several else [items], 1):
            found[str(number)] = _rows(matrix, mathematica)
    _after(text, end, r"\s*+(?://\s*+MatrixForm)?[\s;:]*+\Z", "nothing after the matrix")
    return found


def _after(text: str, position: int, pattern: str, wanted: str) -> int:
    if not (match := re.compile(pattern).match(text, position)):
        rest = text[position:]
        raise fault(text, position + len(rest) - len(rest.lstrip("; \t\n")), f"expected {wanted}")
    return match.end()


def _rows(items: list[Any], mathematica: bool) -> Rows:
    rows = []
    for i, row in enumerate(items, 1):
        if isinstance(row, Item):
            raise InputError(f"line {row.line}: row {i} must be a list of entries")
        if any(isinstance(entry, list) for entry in row):
            raise InputError(f"row {i}: an entry is itself a list")
        places = (f"line {entry.line}: row {i}, column {j}" for j, entry in enumerate(row, 1))
        rows.append([Source(e.text, p, mathematica) for e, p in zip(row, places, strict=True)])
    return rows


def _shaped(items: list[Any], height: int, width: int) -> list[Any]:
    """Return the rows of Matrix(m, n, …): given as rows, as one list, or as {(i, j) = entry}."""
    check_size(max(height, width), "rows or columns")
    if any(isinstance(item, list) for item in items):
        if len(items) != height or any(len(row) != width for row in items):
            raise InputError(f"the rows do not make a matrix of {height} by {width}")
        return items
    cells = [re.match(r"\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)\s*=", i.text) for i in items]
    if not all(cells):
        if len(items) != height * width:
            raise InputError(f"{len(items)} entries do not make a matrix of {height} by {width}")
        return [items[i * width : (i + 1) * width] for i in range(height)]
    placed: dict[tuple[int, int], Item] = {}
    for cell, item in zip(filter(None, cells), items, strict=True):
        _place(placed, int(cell[1]), int(cell[2]), Item(item.text[cell.end() :], item.line))
    return _filled(placed, height, width)


def _place(placed: dict[tuple[int, int], Item], i: int, j: int, item: Item) -> None:
    if placed.setdefault((i, j), item) is not item:
        raise InputError(f"line {item.line}: row {i}, column {j} is given twice")


def _filled(placed: dict[tuple[int, int], Item], height: int, width: int) -> list[list[Item]]:
    for (i, j), item in placed.items():
        if not (0 < i <= height and 0 < j <= width):
            raise InputError(f"line {item.line}: row {i}, column {j} is outside the matrix")
    zero = Item("0", 0)
    return [[placed.get((i + 1, j + 1), zero) for j in range(width)] for i in range(height)]


def market_matrix(text: str) -> Rows | None:
    """Return the matrix of a MatrixMarket file, or None if the text is none."""
    header = re.match(r"(?:\s*+[%#](?!%?MatrixMarket).*+)*+\s*+%%?MatrixMarket(.*)", text, re.I)
    if not header:
        return None
    words = header[1].lower().split()
    known = len(words) == 4 and words[1] in ("array", "coordinate") and words[3] in _SYMMETRIES
    if not known or words[2] in ("complex", "pattern"):
        raise InputError(
            "the header must read %%MatrixMarket matrix array|coordinate TYPE "
            f"{'|'.join(_SYMMETRIES)}, with entries that are rational functions"
        )
    if text.count("\n") > 3 * GREATEST_SIZE**2:
        raise LimitError(f"the lines pass the limit for {GREATEST_SIZE} by {GREATEST_SIZE} entries")
    bare = (re.split("[%#]", line, maxsplit=1)[0].strip() for line in plain(text).split("\n"))
    size, *items = [Item(line, k) for k, line in enumerate(bare, 1) if line] or [Item("", 2)]
    sparse, mirror = words[1] == "coordinate", _SYMMETRIES[words[3]]
    if not re.fullmatch(r"\s+".join(["[0-9]{1,9}"] * (2 + sparse)), size.text):
        wanted = "rows, columns and entries" if sparse else "rows and columns"
        raise InputError(f"line {size.line}: expected the numbers of {wanted}")
    height, width, *count = map(int, size.text.split())
    check_size(max(height, width), "rows or columns")
    # An array lists its entries column by column, and only one triangle if it is symmetric.
    first = {"": -width, "+": 0, "-": 1}[mirror]
    cells = [(i + 1, j + 1) for j in range(width) for i in range(max(0, j + first), height)]
    if len(items) != (expected := count[0] if sparse else len(cells)):
        raise InputError(f"line {size.line} announces {expected} entries, but {len(items)} follow")
    placed: dict[tuple[int, int], Item] = {}
    for k, item in enumerate(items):
        if not sparse:
            i, j = cells[k]
        elif cell := re.match(r"([0-9]{1,9})\s+([0-9]{1,9})\s+", item.text):
            i, j, item = int(cell[1]), int(cell[2]), Item(item.text[cell.end() :], item.line)
        else:
            raise InputError(f"line {item.line}: expected a row, a column and an entry")
        _place(placed, i, j, item)
        if mirror and i != j:
            _place(placed, j, i, Item(f"{mirror}({item.text})", item.line))
    return _rows(_filled(placed, height, width), mathematica=False)
