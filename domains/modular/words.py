"""Vectors of residues as bytes: native 64-bit words, which the kernel reads in place."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from functools import lru_cache
from random import Random

WORD = 8


def packed(values: Iterable[int]) -> bytes:
    """Return the values as words."""
    return array("Q", values).tobytes()


def unpacked(words: bytes) -> memoryview:
    """Return a view of the words as integers."""
    return memoryview(words).cast("Q")


def column(words: bytes, index: int, width: int) -> bytes:
    """Return one entry of each row."""
    return unpacked(words)[index::width].tobytes()


def used_rows(words: bytes, width: int) -> int:
    """Return the number of rows without the zero rows at the end."""
    size = width * WORD
    rows, zeros = len(words) // size, bytes(size)
    while rows and words.startswith(zeros, (rows - 1) * size):
        rows -= 1
    return rows


@lru_cache(maxsize=32)
def multipliers(width: int, bound: int, seed: int) -> bytes:
    """Return seeded words below min(bound, 2^16), with which to combine a vector's entries."""
    values = array("H", Random(seed).randbytes(2 * width))
    return packed(values if bound >= 2**16 else (value % bound for value in values))
