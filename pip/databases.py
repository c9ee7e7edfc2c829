"""The source of kind "sql": a query whose parameters are the keys."""

from __future__ import annotations

import math
import re
import sqlite3
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, Final, Self

import sqlalchemy
from pydantic import Field, PrivateAttr, ValidationInfo, model_validator
from sqlalchemy import URL, Connection, CursorResult, Engine, NullPool
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from ..language.datatypes.lexical import normalized
from ..language.errors import quoted
from ..language.limits import SOURCE_THREADS
from . import limits
from .cache import Cache
from .records import Answer, Record, RecordSettings, RecordSource, SourceFailure
from .settings import Secret, folder_of, suggestion

_READS = re.compile(r"(?:\s|\(|--[^\n]*\n|/\*.*?\*/)*+(?:select|with)\b", re.IGNORECASE | re.DOTALL)
_SQLITE_STEPS: Final = 10_000
"""Instructions between two looks at the clock."""
_IDLE_CONNECTIONS: Final = 4


class SqlSettings(RecordSettings):
    url: Secret
    query: str
    max_rows: int = Field(limits.ROWS, ge=1, le=100 * limits.ROWS)
    _folder: Path = PrivateAttr()

    @model_validator(mode="after")
    def _query_fits(self, info: ValidationInfo) -> Self:
        self._folder = folder_of(info)
        if not _READS.match(self.query):
            raise ValueError("query: a source only reads; begin it with SELECT or WITH")
        parameters = sqlalchemy.text(self.query).compile().params
        for name in parameters:
            if name not in self.keys:
                raise ValueError(f'query: :{name} is not in `keys`; add it there, as in {name} = "subject.id"')
        for name in self.keys:
            if name not in parameters or f"':{name}'" in self.query:
                raise ValueError(f"query: the key {quoted(name)} is not used; write :{name} in it, without quotes")
        return self

    def build(self) -> SqlSource:
        try:
            url = sqlalchemy.make_url(self.url.get_secret_value())
        except (SQLAlchemyError, ValueError):
            examples = "sqlite:///staff.db or postgresql://USER:PASSWORD@HOST/DATABASE"
            raise ValueError(f"url: it is not a database's URL; write one such as {examples}") from None
        if "@" in (url.host or ""):
            # The rest of the password would be taken for the host, which a driver's messages repeat.
            raise ValueError("url: it has a second @; write one in a password as %40")
        if url.get_backend_name() == "sqlite":
            if not url.database or url.query or url.host:
                raise ValueError("url: it must name a file and take no options; write one such as sqlite:///staff.db")
            url = url.set(database=str(self._folder / url.database))
        elif url.drivername in ("postgres", "postgresql"):
            url = url.set(drivername="postgresql+psycopg")
        return SqlSource(self, url)


class SqlSource(RecordSource):
    def __init__(self, settings: SqlSettings, url: URL) -> None:
        super().__init__(settings)
        self._settings, self._url = settings, url
        self._query = sqlalchemy.text(settings.query)
        self._cache = Cache(settings.lifetime, settings.timeout)
        try:
            self._engine = self._new_engine()  # It connects when it is first used.
        except ImportError as error:
            package = "'psycopg[binary]'" if error.name == "psycopg" else "the package that has it"
            raise ValueError(f"url: the driver {error.name} is not installed; pip install {package}") from None
        except (SQLAlchemyError, ValueError, TypeError):
            raise ValueError("url: SQLAlchemy does not know its scheme or options; check their spelling") from None
        # A server may just be down, and must not keep this one from starting. A file can be tried at once.
        if self._engine.name == "sqlite":
            try:
                self._ask(dict.fromkeys(self.keys))
            except (SourceFailure, TimeoutError) as error:
                raise ValueError(f"query: on {url.database}: {error}") from None

    def stop(self) -> None:
        super().stop()
        self._engine.dispose()

    def look_up(self, key: tuple[Any, ...]) -> tuple[Answer, float]:
        parameters = {
            name: value if isinstance(value, int) else each.datatype.format(value)
            for (name, each), value in zip(self.keys.items(), key, strict=True)
        }
        return self._cache.get(tuple(parameters.values()), partial(self._ask, parameters))

    def _new_engine(self) -> Engine:
        if self._url.get_backend_name() == "sqlite":
            # A connection that was kept would go on reading a file that has been replaced.
            return sqlalchemy.create_engine("sqlite://", creator=self._open_sqlite, poolclass=NullPool)
        psycopgs = {
            "connect_timeout": math.ceil(self._settings.timeout),
            # From a database in SQL_ASCII, psycopg would give text as bytes.
            "client_encoding": self._url.query.get("client_encoding", "UTF8"),
        }
        return sqlalchemy.create_engine(
            self._url,
            connect_args=psycopgs if self._url.get_driver_name().startswith("psycopg") else {},
            pool_size=_IDLE_CONNECTIONS,
            max_overflow=SOURCE_THREADS - _IDLE_CONNECTIONS,
            pool_timeout=self._settings.timeout,
            pool_pre_ping=True,
            hide_parameters=True,
        )

    def _open_sqlite(self) -> sqlite3.Connection:
        seconds = self._settings.timeout
        deadline = time.monotonic() + seconds
        connection = sqlite3.connect(Path(str(self._url.database)).as_uri() + "?mode=ro", timeout=seconds, uri=True)
        connection.set_progress_handler(lambda: time.monotonic() > deadline, _SQLITE_STEPS)
        # PostgreSQL has this function, so one query compares in NFC on both.
        connection.create_function("normalize", 1, lambda text: normalized(text) if isinstance(text, str) else text)
        return connection

    def _ask(self, parameters: dict[str, Any]) -> Answer:
        try:
            # Nothing is committed: leaving the block rolls back.
            with self._engine.connect() as connection:
                self._restrain(connection)
                with connection.execute(self._query, parameters, execution_options={"stream_results": True}) as result:
                    return self._settings.answer(self._records(result))
        except SQLAlchemyError as error:
            cause = " ".join(str(error.orig if isinstance(error, DBAPIError) else error).split())
            for secret in filter(None, (self._url.password, *self._url.normalized_query.get("password", ()))):
                cause = cause.replace(secret, "***")
            raise SourceFailure(f"the query failed ({cause}); check it, and the database") from None
        except ValueError as error:
            raise SourceFailure(str(error)) from None

    def _restrain(self, connection: Connection) -> None:
        if self._engine.name == "postgresql":
            connection.exec_driver_sql("SET TRANSACTION READ ONLY")
            connection.exec_driver_sql(f"SET LOCAL statement_timeout = {math.ceil(self._settings.timeout * 1000)}")

    def _records(self, result: CursorResult[Any]) -> Iterator[Record]:
        """Raises ValueError. An answer that is too large is never cut short, which could lose the row that denies."""
        columns = list(result.keys())
        for field, column in self._settings.attributes.items():
            if columns.count(field) > 1:
                raise ValueError(f"two columns are named {quoted(field)}; rename one with AS")
            if field not in columns and not column.optional:
                raise ValueError(f"there is no column {quoted(field)}; {suggestion(field, columns)}")
        size = 0
        for number, row in enumerate(result, 1):
            size += sum(len(str(value)) for value in row)
            if number > self._settings.max_rows:
                raise ValueError(f"there are more than {number - 1} rows; narrow the query, or raise `max_rows`")
            if size > limits.ANSWER_BYTES:
                raise ValueError(f"the rows hold more than {limits.ANSWER_BYTES} characters; narrow the query")
            yield f"row {number}", dict(zip(columns, row, strict=True))
