"""`xacml backup` and `xacml restore`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import DEFAULT_DATA, fail

File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup.")]
Data = Annotated[Path, typer.Option("--data", metavar="DIR", help="The server's data folder.")]
Location = Annotated[
    str | None,
    typer.Option("--store", metavar="URL", help="sqlite:///PATH or postgresql://..., in place of SQLite in --data."),
]


def backup(file: File, data: Data = DEFAULT_DATA, store: Location = None) -> None:
    """Write a snapshot of the store to a file. Servers may go on running."""
    from ...language.errors import StoreError, printable
    from ...store.backups import back_up
    from ..storage import location_of

    if str(file) == "-":
        fail("a backup cannot go to standard output; name a file")
    try:
        copied = back_up(location_of(data, store), file)
    except StoreError as error:
        fail(error)
    print(printable(f"Wrote {copied.rows} rows of {copied.store}, as of {copied.taken}, to {file}"))


def restore(
    file: File,
    data: Data = DEFAULT_DATA,
    store: Location = None,
    replace: Annotated[bool, typer.Option("--force", help="Discard whatever the store holds.")] = False,
) -> None:
    """Fill an empty store, in SQLite or PostgreSQL, from a backup. Stop its servers first."""
    from ...language.errors import StoreError, printable
    from ...store import backups
    from ..storage import location_of

    try:
        copied = backups.restore(file, location_of(data, store), replace)
    except StoreError as error:
        fail(error)
    print(printable(f"Restored {copied.rows} rows, as of {copied.taken}, to {copied.store}"))
