"""Copying a live store to a file, and a file to a store. docs/backups.md describes both.

The columns are read from the database and not from `tables`, so a store or a backup of any earlier version will do.
"""

from __future__ import annotations

import os
import time
import zlib
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import groupby, islice
from pathlib import Path
from typing import Any

import sqlalchemy
from sqlalchemy import MetaData, Table
from sqlalchemy.exc import StatementError

from ..language.errors import quoted
from ..language.mutable import timestamp
from . import archive, limits, schema, tables
from .database import Connection
from .locations import locate
from .sqlite import SQLite


@dataclass(frozen=True)
class Copied:
    """`store` is its name without any password, and `taken` the time of the snapshot."""

    store: str
    taken: str
    rows: int


def back_up(location: str | os.PathLike[str], file: Path) -> Copied:
    """It reads one snapshot, so no writer waits for it. It neither creates nor migrates a store. Raises StoreError."""
    database, rows = locate(location, create=False), 0
    # Its log and its locks may be empty, and so look free to replace.
    if isinstance(database, SQLite) and os.path.realpath(file).startswith(f"{database.path}-"):
        raise archive.fault(file, "this name belongs to the store's own files; name another")
    with schema.adapted(database, database.reader) as (connection, adapter):
        connection.begin(time.monotonic() + limits.LOCK_SECONDS)
        version = schema.version_of(connection)
        if version is None:
            raise database.error("there is no store here; name the one that the server uses")
        taken = timestamp(datetime.now(UTC), brief=True)
        with archive.writing(file) as add:
            add({"version": version, "taken": taken})
            for table in _tables(connection, adapter):
                add({"table": table.name, "columns": table.c.keys()})
                with closing(connection.stream(str(table.select().compile(dialect=database.dialect)))) as found:
                    for row in found:
                        add(archive.packed(row))
                        rows += 1
    return Copied(database.name, taken, rows)


def restore(file: Path, location: str | os.PathLike[str], replace: bool = False) -> Copied:
    """One transaction makes the backup's own tables, fills them, and migrates them. Raises StoreError."""
    with archive.reading(file) as lines:
        try:
            heading, _ = next(lines)
            version, taken = heading["version"], heading["taken"]
            if version not in tables.VERSIONS:
                raise archive.too_new(file)
            database = locate(location)
            with schema.adapted(database, database.reader) as (connection, _):
                schema.version_of(connection)  # A writer would change the journal of another program's database.
            with schema.MIGRATING, schema.adapted(database, database.writer) as (connection, adapter):
                connection.begin_alone()
                _clear(connection, adapter, replace)
                schema.migrate_to(adapter, version)
                rows = _fill(adapter, _tables(connection, adapter), lines)
                schema.migrate_to(adapter, tables.VERSIONS[-1])
        except (ValueError, LookupError, TypeError, EOFError, StopIteration, zlib.error, StatementError) as error:
            # The checksum held, so another program wrote it. The error's own text could quote a stored secret.
            cause = f"its contents do not fit a store ({type(error).__name__}), and nothing was restored"
            raise archive.fault(file, f"{cause}; use a file that `xacml backup` wrote") from error
    return Copied(database.name, taken, rows)


def _tables(connection: Connection, adapter: sqlalchemy.Connection) -> list[Table]:
    """Those of ours that the database has, as it has them. The migrations keep the table of the version."""
    names = (schema.names_in(connection) & tables.metadata.tables.keys()) - {tables.version.name}
    found = MetaData()
    found.reflect(adapter, only=sorted(names))
    return found.sorted_tables


def _clear(connection: Connection, adapter: sqlalchemy.Connection, replace: bool) -> None:
    if schema.version_of(connection) is None:
        return
    present = _tables(connection, adapter)
    for table in [] if replace else present:
        if table.name != tables.head.name and adapter.execute(table.select().limit(1)).first():
            cause = f"the store holds data (in {quoted(table.name)}), and was left as it is"
            raise connection.database.error(f"{cause}; name an empty one, or give --force to discard that")
    for table in [*reversed(present), tables.version]:
        table.drop(adapter)


def _fill(adapter: sqlalchemy.Connection, wanted: list[Table], lines: Iterator[tuple[Any, int]]) -> int:
    """Raises ValueError or KeyError unless the lines have exactly these tables."""
    missing, count = {table.name: table for table in wanted}, 0
    for heading, rows in _sections(lines):
        table, columns = missing.pop(heading["table"]), heading["columns"]
        if sorted(columns) != sorted(table.c.keys()):
            raise ValueError("the columns differ")
        adapter.execute(table.delete())  # A migration may have put rows in it.
        for batch in _batches(rows):
            adapter.execute(table.insert(), [dict(zip(columns, archive.unpacked(row), strict=True)) for row in batch])
            count += len(batch)
    if missing:
        raise ValueError("a table is missing")
    return count


def _sections(lines: Iterator[tuple[Any, int]]) -> Iterator[tuple[dict[str, Any], Iterator[tuple[Any, int]]]]:
    """Each table's heading, and its rows."""
    heading: dict[str, Any] = {}

    def latest_heading(line: tuple[Any, int]) -> dict[str, Any]:
        nonlocal heading
        if isinstance(line[0], dict):
            heading = line[0]
        return heading

    for first, section in groupby(lines, latest_heading):
        yield first, islice(section, 1, None)


def _batches(rows: Iterator[tuple[Any, int]]) -> Iterator[list[Any]]:
    batch, held = [], 0
    for row, length in rows:
        batch.append(row)
        held += length
        if held >= limits.RESTORE_BATCH_BYTES:
            yield batch
            batch, held = [], 0
    if batch:
        yield batch
