"""Secrets that a server makes once, and keeps in its data folder."""

import os
import tempfile
from pathlib import Path

from . import limits
from .settings import ServerError


def kept(file: Path, new: bytes) -> bytes:
    """The secret in a file of the data folder, which is made to hold `new` if it is missing. Raises ServerError."""
    try:
        if not file.exists():
            _create(file, new)
    except OSError as error:
        raise ServerError(
            f"cannot keep secrets in the data folder {file.parent}: {error.strerror}; choose another with --data"
        ) from None
    try:
        if not file.is_file():
            raise ServerError(f"{file} is not a file; remove it to have a new one made")
        if os.name == "posix" and file.stat().st_mode & 0o077:
            raise ServerError(f"{file} is open to other users; chmod it to 600, or delete it to have a new one made")
        with file.open("rb") as stream:
            return stream.read(2 * limits.TOKEN_LENGTH).strip()
    except OSError as error:
        raise ServerError(
            f"{file}: cannot be read: {error.strerror}; run as its owner, or choose another --data"
        ) from None


def _create(file: Path, secret: bytes) -> None:
    """The file appears whole or not at all, and of servers that start together, the first to link it wins."""
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=file.parent, prefix=".token-") as draft:
        draft.write(secret + b"\n")
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, file)
        except FileExistsError:
            return
