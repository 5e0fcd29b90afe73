"""Writing a file whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress

from ..core.errors import InputError


def check_writable(path: str, inputs: Iterable[str] = ()) -> None:
    """Fail before the work is done, rather than after it."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isfile(path) and any(
        os.path.isfile(name) and os.path.samefile(path, name) for name in inputs
    ):
        raise InputError(f"cannot write {path}: it is the problem's own file")
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(folder):
        raise InputError(f"cannot write {path}: there is no folder {folder}")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def write_whole(path: str, pieces: Iterable[str] | bytes) -> None:
    """Replace a file by new text or bytes. On failure the old file stays as it was."""
    special = os.path.exists(path) and not os.path.isfile(path)
    target = path if special else os.path.realpath(path)
    draft = target if special else f"{target}.{os.getpid()}.part"
    try:
        with open(draft, "wb") as file:
            file.writelines([pieces] if isinstance(pieces, bytes) else map(str.encode, pieces))
        if not special:
            if os.path.exists(target):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if not special:
            with suppress(OSError):
                os.remove(draft)
