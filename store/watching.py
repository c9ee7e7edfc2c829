"""Noticing commits, and waiting for them. One thread looks for other processes' commits, however many wait."""

from __future__ import annotations

import threading
import time
from abc import ABC, abstractmethod
from contextlib import closing

from ..language.errors import StoreError
from . import limits, statements
from .bell import Listener
from .database import Connection, Database, Runner
from .sqlite import DataVersion, SQLite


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
    """Asks SQLite at every call, so the number is never behind. Its thread starts with a wait, and ends in a lull."""

    def __init__(self, database: SQLite) -> None:
        super().__init__()
        self._version = DataVersion(database)
        self._bell = database.turn_file
        self._listening = False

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
        if not self._listening:
            threading.Thread(target=self._listen, name="xacml-store", daemon=True).start()
            self._listening = True

    def _listen(self) -> None:
        with closing(Listener(self._bell)) as listener:
            rang = True
            while True:
                with self._changed:
                    if self._waiting:
                        self._look()
                    elif self._closed or not rang:
                        self._listening = False
                        return
                rang = listener.listen()

    def _look(self) -> None:
        try:
            self.changes()
        except StoreError:
            self.advance()  # Those who wait will meet the failure themselves.


class RemoteWatcher(Watcher):
    """Polls all the time, so that `changes` never touches the network."""

    def __init__(self, database: Database) -> None:
        super().__init__()
        self._database = database
        self._connection: Connection | None = None
        threading.Thread(target=self._poll, args=(self._count_commits(),), name="xacml-store", daemon=True).start()

    def committed(self) -> None:
        self.advance()

    def _watch(self) -> None:
        pass

    def _poll(self, last: int | None) -> None:
        while not self._closed:
            time.sleep(limits.POSTGRES_POLL_SECONDS)
            current = self._count_commits()
            # While the server is out of reach the number keeps growing, so nobody takes what they hold for current.
            if current is None or current != last:
                self.advance()
            last = current
        self._disconnect()

    def _count_commits(self) -> int | None:
        failures: tuple[type[Exception], ...] = (StoreError, *self._database.errors)
        try:
            self._connection = self._connection or self._database.reader()
            rows = Runner(self._connection).rows(statements.COMMITS)
        except failures:
            self._disconnect()
            return None
        return rows[0][0] if rows else None

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None
