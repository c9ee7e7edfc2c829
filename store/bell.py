"""How a writer tells other processes of a commit, so that they need not poll: it touches a file that they watch.

Polling often enough costs about 1% of a core. Only Linux has the watching (inotify), so elsewhere we poll after all.
"""

from __future__ import annotations

import ctypes
import os
import selectors
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Final

from . import limits

_IN_ATTRIB: Final = 0x4


def ring(path: Path) -> None:
    # The commit stands whatever happens here, and listeners also look when they have heard nothing.
    with suppress(OSError):
        os.utime(path)


class Listener:
    def __init__(self, path: Path) -> None:
        self._descriptor = _watch(path)

    def listen(self) -> bool:
        """Returns when it is time to look for commits, and tells whether the bell rang."""
        if self._descriptor is None:
            time.sleep(limits.SQLITE_POLL_SECONDS)
            return False
        time.sleep(limits.BELL_PAUSE_SECONDS)
        with selectors.PollSelector() as selector:
            selector.register(self._descriptor, selectors.EVENT_READ)
            return bool(selector.select(limits.BELL_SILENCE_SECONDS) and os.read(self._descriptor, 4096))

    def close(self) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)


def _watch(path: Path) -> int | None:
    """None where there is no inotify, or the user has used up their share of it."""
    if sys.platform != "linux":
        return None
    libc = ctypes.CDLL(None)
    descriptor: int = libc.inotify_init1(os.O_CLOEXEC)
    if descriptor < 0:
        return None
    if libc.inotify_add_watch(descriptor, os.fsencode(path), _IN_ATTRIB) < 0:
        os.close(descriptor)
        return None
    return descriptor
