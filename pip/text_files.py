"""Reads the files that people edit. Both functions raise ValueError."""

from __future__ import annotations

import stat
from pathlib import Path

from ..language.encoding import to_utf8


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if stat.S_ISFIFO(path.stat().st_mode):
            raise ValueError("it is a pipe, which may never end; name a file")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise ValueError(f"it cannot be read: {error.strerror}; check the path and its permissions") from None
    if len(data) > limit:
        raise ValueError(f"it is larger than the limit of {limit // 2**20} MiB; make it smaller")
    return data


def decoded(data: bytes, encoding: str | None = None, remedy: str = "save the file as UTF-8") -> str:
    """A byte-order mark decides, and then `encoding`. A code page is never guessed."""
    data = to_utf8(data, encoding)
    try:
        return data.decode().lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = len(data[: error.end].splitlines())
        raise ValueError(f"line {line}: the byte 0x{data[error.start]:02X} is not UTF-8; {remedy}") from None
