"""A store in an SQLite file, shared by the processes of one machine."""

from __future__ import annotations

import os
import sqlite3
import threading
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any, Final

from sqlalchemy.dialects.sqlite import pysqlite

from ..language.errors import StoreError
from . import bell, limits
from .database import Connection, Database

_SMALLEST_DATABASE: Final = 512
_FOREIGN: Final = "this file is not a store, and was left as it is; name another file"
_REMEDIES: Final = {
    sqlite3.SQLITE_FULL: "free some space",
    sqlite3.SQLITE_IOERR: "check the disk, its free space and any limit on the size of files",
    sqlite3.SQLITE_CORRUPT: "restore a backup",
    sqlite3.SQLITE_CANTOPEN: "check that the file is there, and that this user may write to it and to its folder",
    sqlite3.SQLITE_READONLY: "check that this user may write to the file and to its folder",
}

# Closing any descriptor of a file drops all of the process's POSIX locks on it, so no thread may connect to a file
# while another is still creating it.
_creating: Final = threading.Lock()


class SQLite(Database):
    dialect = pysqlite.SQLiteDialect_pysqlite(paramstyle="named")
    errors = (sqlite3.Error, OverflowError, OSError)
    remote = False
    list_tables = "SELECT name FROM sqlite_master"
    migration_lock = ()

    def __init__(self, path: Path, durable: bool = True, create: bool = True) -> None:
        self.name = str(path)
        self._durable = durable
        if not create and not os.path.exists(path):  # noqa: PTH110 (Path.exists can raise)
            raise self.error("there is no store here; name the one that the server uses")
        try:
            # Every process must arrive at the same lock files, by whatever link it came.
            self.path = path.resolve()
            _make_folder(self.path.parent)
            _make_file(self.path)
            size = self.path.stat().st_size
        except (OSError, ValueError, RuntimeError) as error:
            raise self.error(f"the store cannot be created: {error}") from error
        # SQLite takes a file of one byte for an empty database, and would write over it.
        if 0 < size < _SMALLEST_DATABASE or not self.path.is_file():
            raise self.error(_FOREIGN)
        self.queue_file = Path(f"{self.path}-queue")
        self.turn_file = Path(f"{self.path}-turn")
        """It is also the bell."""

    def reader(self) -> Connection:
        return _Reader(self, self.connect())

    def writer(self) -> Connection:
        with ExitStack() as opened:
            driver = opened.enter_context(closing(self.connect()))
            driver.execute("PRAGMA busy_timeout = 0")
            mode = _insist(driver, "PRAGMA journal_mode = WAL", time.monotonic() + limits.LOCK_SECONDS)
            if mode != [("wal",)]:
                raise self.error("SQLite cannot keep a write-ahead log here; put the store on a local disk")
            driver.execute(f"PRAGMA cache_size = -{limits.WRITER_CACHE_BYTES // 2**10}")
            queue = opened.enter_context(closing(_open_lock(self.queue_file)))
            turn = opened.enter_context(closing(_open_lock(self.turn_file)))
            opened.pop_all()
        return _Writer(self, driver, queue, turn)

    def connect(self, wait: bool = True) -> sqlite3.Connection:
        driver = _open(self.path, limits.LOCK_SECONDS if wait else 0)
        try:
            # In WAL mode, only FULL syncs the log at each commit. macOS needs fullfsync for that to reach the medium.
            driver.execute(f"PRAGMA synchronous = {'FULL' if self._durable else 'OFF'}")
            driver.execute("PRAGMA fullfsync = ON")
            driver.execute(f"PRAGMA journal_size_limit = {limits.LOG_BYTES}")
        except BaseException:
            driver.close()
            raise
        return driver

    def explain(self, error: Exception) -> StoreError:
        code = _code(error)
        if code == sqlite3.SQLITE_BUSY:
            return self.busy()
        if code == sqlite3.SQLITE_NOTADB:
            return self.error(_FOREIGN)
        return self.error(f"{error}; {_REMEDIES[code]}" if code in _REMEDIES else str(error))


class DataVersion:
    """Tells whether any other connection has committed since it was last asked. It never waits."""

    def __init__(self, database: SQLite) -> None:
        self._database = database
        self._driver: sqlite3.Connection | None = None
        self._last: int | None = None

    def changed(self) -> bool:
        try:
            if self._driver is None:
                self._driver = self._database.connect(wait=False)
            current = self._driver.execute("PRAGMA data_version").fetchone()[0]
        except sqlite3.Error as error:
            if _code(error) == sqlite3.SQLITE_BUSY:  # Another process is recovering the log.
                return True
            self.close()
            raise self._database.explain(error) from error
        last, self._last = self._last, current
        return bool(current != last)

    def close(self) -> None:
        if self._driver is not None:
            self._driver.close()
        self._driver = self._last = None


class _Reader(Connection):
    def begin(self, deadline: float) -> None:
        self.cursor.execute("BEGIN")


class _Writer(Connection):
    """Processes take turns through two locks, because SQLite's own goes straight back to whoever just released it.

    Only the holder of `queue` may try for `turn`, so a process that has just written finds itself behind one that was
    waiting. `turn` is held through the checkpoint that can follow a commit: with another process already appending, a
    checkpoint would never reach the end of the log, and the log would grow without bound.
    """

    def __init__(
        self, database: SQLite, driver: sqlite3.Connection, queue: sqlite3.Connection, turn: sqlite3.Connection
    ) -> None:
        super().__init__(database, driver)
        self._queue = queue
        self._turn = turn
        self._bell = database.turn_file
        self._rows = 0
        self._log_pages: int | None = None

    def begin(self, deadline: float) -> None:
        try:
            _insist(self._queue, "BEGIN IMMEDIATE", deadline)
            _insist(self._turn, "BEGIN IMMEDIATE", deadline)
        finally:
            self._queue.rollback()
        _insist(self.driver, "BEGIN IMMEDIATE", deadline)

    def begin_alone(self) -> None:
        # In WAL mode every connection that has read keeps a shared lock on the file until it closes.
        self.driver.execute("PRAGMA locking_mode = EXCLUSIVE")
        try:
            _insist(self.driver, "BEGIN EXCLUSIVE", time.monotonic() + limits.ALONE_SECONDS)
        except sqlite3.OperationalError as error:
            raise self.database.in_use() if _code(error) == sqlite3.SQLITE_BUSY else error from None

    def commit(self, count: int = 0) -> None:
        self._plan_checkpoint()
        super().commit()
        self._turn.rollback()
        bell.ring(self._bell)

    def _plan_checkpoint(self) -> None:
        """Large transactions come in runs that write the same index pages again, and a checkpoint copies each once."""
        before, self._rows = self._rows, self.driver.total_changes
        pages = limits.LONG_LOG_PAGES if self._rows - before >= limits.LARGE_TRANSACTION_ROWS else limits.LOG_PAGES
        if pages != self._log_pages:
            self.driver.execute(f"PRAGMA wal_autocheckpoint = {pages}")
            self._log_pages = pages

    def rollback(self) -> None:
        super().rollback()
        self._turn.rollback()

    def close(self) -> None:
        super().close()
        self._turn.close()
        self._queue.close()


def _insist(driver: sqlite3.Connection, sql: str, deadline: float) -> list[Any]:
    """Retries while the database is locked. SQLite's busy handler sleeps up to 100 ms, or hundreds of turns."""
    started = time.monotonic()
    while True:
        try:
            return driver.execute(sql).fetchall()
        except sqlite3.OperationalError as error:
            now = time.monotonic()
            if _code(error) != sqlite3.SQLITE_BUSY or now >= deadline:
                raise
        time.sleep(min(0.0001 + (now - started) / 50, 0.002))


def _code(error: Exception) -> int:
    """The primary result code, which is the low byte of an extended one."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _open(path: Path, timeout: float) -> sqlite3.Connection:
    # mode=rw: a store that has been deleted must not come back empty.
    uri = path.as_uri() + "?mode=rw"
    return sqlite3.connect(uri, uri=True, timeout=timeout, isolation_level=None, check_same_thread=False)


def _open_lock(path: Path) -> sqlite3.Connection:
    """An empty database as a lock: that works on every platform, and a process that dies lets go of it."""
    _make_file(path)
    driver = _open(path, limits.LOCK_SECONDS)
    # It is let go by a rollback, which SQLite leaves undefined if the journal is OFF.
    driver.executescript("PRAGMA journal_mode = MEMORY; PRAGMA busy_timeout = 0")
    return driver


def _make_file(path: Path) -> None:
    with _creating, suppress(FileExistsError):
        path.touch(0o600, exist_ok=False)


def _make_folder(folder: Path) -> None:
    if folder.is_dir():
        return
    _make_folder(folder.parent)
    folder.mkdir(0o700, exist_ok=True)
    sync_folder(folder.parent)  # SQLite syncs the store's folder, but not that folder's entry in its parent.


def sync_folder(folder: Path) -> None:
    """Not every platform can."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
