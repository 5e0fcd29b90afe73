"""From a file to its text, however it was saved."""

from __future__ import annotations

import codecs
import os
import re
import sys
from typing import BinaryIO

from ..core.errors import InputError, LimitError
from .limits import GREATEST_FILE

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF file",
    b"{\\rtf": "rich text",
    b"(* Content-type: application/vnd.wolfram": "a notebook",
}
_CHUNK = 2**20


def read_text(path: str | os.PathLike[str], limit: int = GREATEST_FILE) -> str:
    """Return a file's text with plain line ends, and no Markdown fence; "-" is standard input.

    A byte of some legacy code page becomes U+FFFD. That is harmless in a comment, and the
    parser refuses it anywhere else, so no code page is ever guessed.
    """
    content = _content(os.fspath(path), limit)
    for start, kind in _FOREIGN.items():
        if content.startswith(start):
            raise InputError(f"this is {kind}; save the problem as plain text")
    text = content.decode(_encoding(content), errors="replace").lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file")
    if not text or text.isspace():
        raise InputError("the file is empty")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(ending, "\n")
    if "\ufffd" in text:
        # In East Asian code pages, the second byte of a letter may be that of a backslash.
        text = re.sub(r'\ufffd\\(?!["\n\[])', "\ufffd\ufffd", text)
    return re.sub(r"(?m)^```\w*[ \t]*$", "", text) if "```" in text else text


def _content(name: str, limit: int) -> bytes:
    try:
        if name == "-":
            return _at_most(sys.stdin.buffer, limit)
        with open(name, "rb") as file:
            _check(os.fstat(file.fileno()).st_size, limit)
            return _at_most(file, limit)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def _at_most(file: BinaryIO, limit: int) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(_CHUNK):
        chunks.append(chunk)
        _check(size := size + len(chunk), limit)
    return b"".join(chunks)


def _check(size: int, limit: int) -> None:
    if size > limit:
        raise LimitError(f"the file passes the limit of {limit >> 20:,} MB")


def _encoding(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    # With no mark, UTF-16 shows in the zero byte beside every ASCII character.
    head = content[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and not min(even, odd):
        return "utf-16-be" if even else "utf-16-le"
    return "utf-8"
