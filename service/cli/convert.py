"""`xacml convert`"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from .common import fail, report, write_whole
from .plugins import PluginFile, plugged


def command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Policies and requests, in XML.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Write each file here, under its own name."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files in DIR, but never an input.")] = False,
    plugin: PluginFile = None,
) -> None:
    """Write XACML 1.x and 2.0 policies and requests as XACML 3.0.

    One file goes to standard output unless -o is given. If any file cannot be converted, none is written, and the exit
    status is 2.
    """
    from ...language import limits
    from ...language.errors import PolicyError
    from ...pap.convert import convert

    if output is None and len(files) > 1:
        fail(f"{len(files)} files cannot share standard output; name a folder for them with -o")
    if output is not None and output.suffix.lower() in (".xml", ".xacml") and not output.exists():
        fail(f"{output}: -o names a folder; for one file, leave it out and write > {output}")
    extensions: dict[str, Any] = dict(plugged(plugin).extensions)
    errors: list[object] = []
    converted = []
    for file in files:
        try:
            with file.open("rb") as stream:
                converted.append(convert(stream.read(limits.POLICY_BYTES + 1), str(file), **extensions))
        except OSError as error:
            errors.append(f"{file}: cannot be read: {error.strerror}; name a policy or request file")
        except PolicyError as error:
            errors += error.problems
    if errors:
        fail(*errors)
    if output is not None and (clashes := list(_clashes(files, output, force))):
        fail(*clashes)

    for file, conversion in zip(files, converted, strict=True):
        report(conversion.warnings)
        if output is None:
            sys.stdout.buffer.write(conversion.xml)
        else:
            write_whole(output / file.name, conversion.xml)


def _clashes(files: Sequence[Path], folder: Path, force: bool) -> Iterator[str]:
    inputs = {_identity(file) for file in files}
    first: dict[str, Path] = {}
    for file in files:
        target = folder / file.name
        # Some file systems do not tell upper case from lower.
        if first.setdefault(file.name.casefold(), file) != file:
            yield f"{file}: {first[file.name.casefold()]} has the same name; convert the two into different folders"
        elif target.exists() and _identity(target) in inputs:
            yield f"{target}: this is an input, and is never overwritten; name another folder with -o"
        elif os.path.lexists(target) and not force:
            yield f"{target}: the file exists; remove it, or replace it with --force"


def _identity(file: Path) -> tuple[int, int]:
    status = file.stat()
    return status.st_dev, status.st_ino
