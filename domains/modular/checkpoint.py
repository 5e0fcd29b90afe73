"""Finished images on disk, so that a killed run loses nothing.

A file is named by a hash of its problem and key, and starts with a hash of that name and
its content. So an image of another problem is never found, and a damaged one never passes.
"""

from __future__ import annotations

import os
import warnings

from ...core.errors import InputError, OresmithWarning

_FORMAT = b"oresmith image 1"
_DIGEST_BYTES = 32


class Checkpoint:
    """A folder of images."""

    def __init__(self, folder: str) -> None:
        self._folder = folder

    def _path(self, fingerprint: bytes, key: tuple[int, ...]) -> str:
        return os.path.join(self._folder, _digest(fingerprint, repr(key).encode()).hex() + ".image")

    def load(self, fingerprint: bytes, key: tuple[int, ...]) -> bytes | None:
        """Return a stored image, or None if there is no sound one."""
        path = self._path(fingerprint, key)
        try:
            with open(path, "rb") as file:
                digest, image = file.read(_DIGEST_BYTES), file.read()
        except OSError:
            return None
        if digest == _digest(fingerprint, repr(key).encode(), image):
            return image
        warnings.warn(
            f"{path} is damaged; computing that image again", OresmithWarning, stacklevel=1
        )
        return None

    def save(self, fingerprint: bytes, key: tuple[int, ...], image: bytes) -> None:
        """Store an image, whole or not at all."""
        path = self._path(fingerprint, key)
        draft = f"{path}.{os.getpid()}.part"
        try:
            os.makedirs(self._folder, exist_ok=True)
            with open(draft, "wb") as file:
                file.writelines([_digest(fingerprint, repr(key).encode(), image), image])
            os.replace(draft, path)
        except OSError as error:
            raise InputError(
                f"cannot write to the checkpoint {self._folder}: {error.strerror}"
            ) from None


def _digest(*parts: bytes) -> bytes:
    from hashlib import sha256

    digest = sha256(_FORMAT)
    for part in parts:
        digest.update(part)
    return digest.digest()
