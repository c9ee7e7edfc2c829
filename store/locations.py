"""From what a user writes to the database that it means."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Final

from ..language.errors import StoreError, quoted
from .database import Database
from .sqlite import SQLite

FILE_NAME: Final = "store.sqlite"
_CHOICES: Final = "give a path, sqlite:///PATH or postgresql://USER:PASSWORD@HOST/DATABASE"


def locate(location: str | os.PathLike[str], create: bool = True) -> Database:
    """Messages never repeat a location that is not understood, because it may hold a password."""
    text = os.fspath(location)
    if text.startswith(("postgresql://", "postgres://")):
        return _postgres(text)
    if text.startswith("sqlite:///"):
        name = text.removeprefix("sqlite:///")
        if name in ("", ":memory:") or "?" in name:
            raise StoreError("an sqlite:/// URL must name a file and take no options, as in sqlite:///store.sqlite")
        return SQLite(Path(name), create=create)
    if scheme := re.match(r"([A-Za-z][\w+]+):/", text):
        raise StoreError(f"the store's location, a {quoted(scheme[1])} URL, is not understood; {_CHOICES}")
    if not text or text == ":memory:" or "password=" in text:
        raise StoreError(f"the store's location is not understood; {_CHOICES}")
    path = Path(text)
    is_folder = os.path.isdir(path) or not path.suffix  # noqa: PTH112 (Path.is_dir can raise)
    return SQLite(path / FILE_NAME if is_folder else path, create=create)


def _postgres(url: str) -> Database:
    try:
        from .postgres import Postgres
    except ImportError as error:
        raise StoreError("a PostgreSQL store needs psycopg; install it with: pip install 'psycopg[binary]'") from error
    return Postgres(url)
