"""Vectors of residues as bytes: native 64-bit words, which the kernel reads in place."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from math import ceil, log2
from random import Random

from flint import fmpz

WORD = 8
BINARY_BYTES = 6
BINARY = 256**BINARY_BYTES
_PLACES = 15
DECIMAL: int = 10**_PLACES
"""BINARY and DECIMAL are the two bases in which the kernel writes long integers."""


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
    zeros, low, high = bytes(len(words)), 0, len(words) // size
    while low < high:
        middle = (low + high) // 2
        if zeros.startswith(memoryview(words)[middle * size :]):
            high = middle
        else:
            low = middle + 1
    return low


def digit_table(values: Sequence[int], radix: int, bits: int) -> bytes:
    """Return the values as [digit][value], with digits enough for `bits`; a negative one wraps."""
    count = ceil(bits / log2(radix))
    columns = [
        _digits(value % radix**count if value < 0 else value, radix, count) for value in values
    ]
    return packed(chain.from_iterable(zip(*columns, strict=True)))


def _digits(value: int, radix: int, count: int) -> list[int]:
    if radix == DECIMAL:
        text = str(fmpz(value)).zfill(count * _PLACES)
        return [int(text[end - _PLACES : end]) for end in range(len(text), 0, -_PLACES)]
    data = value.to_bytes(count * BINARY_BYTES, "little")
    return [
        int.from_bytes(data[i : i + BINARY_BYTES], "little")
        for i in range(0, len(data), BINARY_BYTES)
    ]


@lru_cache(maxsize=32)
def multipliers(width: int, bound: int, seed: int) -> bytes:
    """Return seeded words below min(bound, 2^16), with which to combine a vector's entries."""
    values = array("H", Random(seed).randbytes(2 * width))
    return packed(values if bound >= 2**16 else (value % bound for value in values))
