"""Noticing commits, and waiting for them. One thread polls for other processes' commits, however many wait."""

from __future__ import annotations

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable

from ..language.errors import StoreError
from . import limits
from .sqlite import DataVersion


class Watcher(ABC):
    """Keeps a number that grows after every commit, and whenever there may have been one."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._number = 0
        self._waiting = 0
        self._closed = False

    def changes(self) -> int:
        return self._number

    def wait(self, seen: int, timeout: float) -> int:
        with self._changed:
            if self.changes() == seen and not self._closed:
                self._waiting += 1
                try:
                    self._watch()
                    self._changed.wait(min(timeout, threading.TIMEOUT_MAX))
                finally:
                    self._waiting -= 1
            return self.changes()

    def advance(self) -> None:
        with self._changed:
            self._number += 1
            self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self.advance()

    @abstractmethod
    def committed(self) -> None:
        """This store has just committed."""

    @abstractmethod
    def _watch(self) -> None:
        """A thread is about to wait."""


class LocalWatcher(Watcher):
    """Asks SQLite at every call, so the number is never behind. It polls only while a thread waits."""

    def __init__(self, version: DataVersion) -> None:
        super().__init__()
        self._version = version
        self._polling = False

    def changes(self) -> int:
        with self._changed:
            if not self._closed and self._version.changed():
                self.advance()
            return self._number

    def committed(self) -> None:
        with self._changed:
            if self._waiting:
                self._look()

    def close(self) -> None:
        with self._changed:
            super().close()
            self._version.close()

    def _watch(self) -> None:
        if not self._polling:
            threading.Thread(target=self._poll, name="xacml-store", daemon=True).start()
            self._polling = True

    def _poll(self) -> None:
        while True:
            time.sleep(limits.SQLITE_POLL_SECONDS)
            with self._changed:
                if not self._waiting:
                    self._polling = False
                    return
                self._look()

    def _look(self) -> None:
        try:
            self.changes()
        except StoreError:
            self.advance()  # Those who wait will meet the failure themselves.


class RemoteWatcher(Watcher):
    """Polls all the time, so that `changes` never touches the network."""

    def __init__(self, count_commits: Callable[[], int]) -> None:
        super().__init__()
        threading.Thread(
            target=self._poll, args=(count_commits, count_commits()), name="xacml-store", daemon=True
        ).start()

    def committed(self) -> None:
        self.advance()

    def _watch(self) -> None:
        pass

    def _poll(self, count_commits: Callable[[], int], last: int | None) -> None:
        while not self._closed:
            time.sleep(limits.POSTGRES_POLL_SECONDS)
            try:
                current = count_commits()
            except StoreError:
                current = None
            # While the server is out of reach the number keeps growing, so nobody takes what they hold for current.
            if current is None or current != last:
                self.advance()
            last = current
