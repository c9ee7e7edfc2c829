"""What the processes of one server share of a port. Both objects are made before they fork."""

from __future__ import annotations

import json
import mmap
import struct
import sys
import tempfile
import weakref
import zlib
from typing import Final, NamedTuple

from .. import limits

_HEAD: Final = struct.Struct("IQI")
"""A checksum of the rest, how many times the slot has been written, and the length of the text."""
_SLOT: Final = 8 * limits.LINE_BYTES
"""Room for a line's text as JSON."""


class Reading(NamedTuple):
    text: str
    at: float
    """By the monotonic clock, which all the processes of a machine share."""


class SharedReading:
    """One sensor's latest reading. One process writes, and any reads without waiting.

    Two slots are written in turn, so one is whole even if the writer is stopped or killed halfway through the other.
    """

    def __init__(self) -> None:
        self._memory = mmap.mmap(-1, 2 * _SLOT)

    def get(self) -> Reading | None:
        # Both slots look torn to a reader that two writes overtook.
        _, text = max(self._newest(), self._newest())
        return Reading(*json.loads(text)) if text else None

    def put(self, reading: Reading) -> None:
        count, text = self._newest()[0] + 1, json.dumps(reading).encode()
        start = count % 2 * _SLOT
        self._memory[start : start + _HEAD.size + len(text)] = (
            _HEAD.pack(zlib.crc32(text, count), count, len(text)) + text
        )

    def _newest(self) -> tuple[int, bytes]:
        whole = [(0, b"")]
        for start in 0, _SLOT:
            checksum, count, length = _HEAD.unpack_from(self._memory, start)
            text = self._memory[start + _HEAD.size : start + _HEAD.size + length]
            if zlib.crc32(text, count) == checksum:
                whole.append((count, text))
        return max(whole)


class Turn:
    """The right to read the port. One process has it, and it passes on when that process ends, however it does."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lasts as long as this object
        weakref.finalize(self, self._file.close)

    def take(self) -> bool:
        if sys.platform != "win32":  # which has no fork, and so one process
            import fcntl

            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                return False
        return True

    def give_up(self) -> None:
        if sys.platform != "win32":
            import fcntl

            fcntl.lockf(self._file, fcntl.LOCK_UN)
