"""Finished images on disk, so that a killed run loses nothing.

A file's name has a hash of its matrix and one of its key, and it starts with a hash of that
name and its content. So an image of another problem is never used, nor a damaged one.
"""

from __future__ import annotations

import os
import warnings
from hashlib import sha256

from ...core.errors import InputError, OresmithWarning
from .packed_matrix import PackedMatrix

_FORMAT = b"oresmith image 1"
_DIGEST_BYTES = 32


_met: set[str] = set()
"""The matrices of this process. One job may solve several, and their images are not strangers."""


class Checkpoint:
    """The images of one matrix in a folder."""

    def __init__(self, folder: str, matrix: PackedMatrix) -> None:
        parts = (p if isinstance(p, bytes) else repr(p).encode() for p in vars(matrix).values())
        self._folder, self._prefix = folder, _digest(*map(_digest, parts)).hex()[:32]
        names = os.listdir(folder) if os.path.isdir(folder) else []
        present = {name.partition("-")[0] for name in names if name.endswith(".image")}
        _met.add(self._prefix)
        if present and not present & _met:
            _warn(f"the images in {folder} belong to another problem, and are not used")

    def _name(self, key: object) -> str:
        return f"{self._prefix}-{_digest(repr(key).encode()).hex()[:32]}.image"

    def load(self, key: object) -> bytes | None:
        """Return a stored image, or None if there is no sound one."""
        path = os.path.join(self._folder, name := self._name(key))
        try:
            with open(path, "rb") as file:
                digest, image = file.read(_DIGEST_BYTES), file.read()
        except OSError:
            return None
        if digest == _digest(name.encode(), image):
            return image
        _warn(f"{path} is damaged; computing that image again")
        return None

    def save(self, key: object, image: bytes) -> None:
        """Store an image, whole or not at all."""
        path = os.path.join(self._folder, name := self._name(key))
        draft = f"{path}.{os.getpid()}.part"
        try:
            os.makedirs(self._folder, exist_ok=True)
            with open(draft, "wb") as file:
                file.writelines([_digest(name.encode(), image), image])
            os.replace(draft, path)
        except OSError as error:
            raise InputError(
                f"cannot write to the checkpoint {self._folder}: {error.strerror}"
            ) from None


def _warn(message: str) -> None:
    warnings.warn(message, OresmithWarning, stacklevel=2)


def _digest(*parts: bytes) -> bytes:
    digest = sha256(_FORMAT)
    for part in parts:
        digest.update(part)
    return digest.digest()
