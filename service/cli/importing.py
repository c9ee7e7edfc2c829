"""`xacml import`, with a command for each kind of file."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import fail, report, write_whole

if TYPE_CHECKING:
    from ...pap.convert import Conversion

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Write the rules of another model as XACML 3.0.")

Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it here, and not to standard output.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the output file, but never the input.")]


@app.command("apml")
def apml(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An <apml> document, or a bare list of <apr> rules.")],
    output: Output = None,
    force: Force = False,
    home: Annotated[
        str | None, typer.Option("--home", metavar="DOMAIN", help="The domain of users without a provider.")
    ] = None,
    timezone: Annotated[
        str | None, typer.Option("--timezone", metavar="ZONE", help="The IANA time zone, if the file names none.")
    ] = None,
    context_type: Annotated[
        list[str] | None,
        typer.Option(
            "--context-type",
            metavar="NAME,FUNCTION,CATEGORY,ATTRIBUTE",
            help="A further type of context, such as network,string-ip-range-match,subject,address. May be repeated.",
        ),
    ] = None,
) -> None:
    """Write APML rules as one XACML policy set.

    If the file has errors, all are listed by line, nothing is written, and the exit status is 2.
    """
    from ...language.errors import quoted
    from ...pap.importers.apml import ContextType, import_apml, limits

    types = []
    for text in context_type or ():
        parts = [part.strip() for part in text.split(",", 3)]
        if len(parts) != 4 or not all(parts):
            fail(f"--context-type is {quoted(text)}; write NAME,FUNCTION,CATEGORY,ATTRIBUTE")
        types.append(ContextType(*parts))

    def translate(data: bytes) -> Conversion:
        return import_apml(data, str(file), home=home, timezone=timezone, context_types=types)

    _import(file, limits.FILE_BYTES, translate, output, force)


@app.command("roles")
def roles(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A roles file, such as staff.roles.")],
    output: Output = None,
    force: Force = False,
) -> None:
    """Write a roles file as one XACML policy set.

    If the file has errors, all are listed by line, nothing is written, and the exit status is 2.
    """
    from ...pap.importers.roles import import_roles, limits

    _import(file, limits.FILE_BYTES, lambda data: import_roles(data, str(file)), output, force)


@app.command("oloa")
def oloa(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A <ResourceObjects> document.")],
    output: Output = None,
    force: Force = False,
    mode: Annotated[
        str, typer.Option("--mode", metavar="MODE", help="The entries that count: rbac, rloa, attribute or combined.")
    ] = "rloa",
    roles: Annotated[
        str, typer.Option("--roles", metavar="ID", help="The policy set that gives roles their permissions.")
    ] = "urn:xacml-ucon:roles",
) -> None:
    """Write resources' levels of assurance as one XACML policy set.

    Where assurance suffices, that set asks the roles'.
    If the file has errors, all are listed by line, nothing is written, and the exit status is 2.
    """
    from ...pap.importers.oloa import import_oloa, limits

    _import(file, limits.FILE_BYTES, lambda data: import_oloa(data, str(file), mode=mode, roles=roles), output, force)


def _import(
    file: Path, most_bytes: int, translate: Callable[[bytes], Conversion], output: Path | None, force: bool
) -> None:
    from ...language.errors import PolicyError

    try:
        with file.open("rb") as stream:
            conversion = translate(stream.read(most_bytes + 1))
    except OSError as error:
        fail(f"{file}: cannot be read: {error.strerror}; name a file of rules")
    except PolicyError as error:
        fail(*error.problems)
    except ValueError as error:
        fail(error)
    report(conversion.warnings)
    if output is None:
        sys.stdout.buffer.write(conversion.xml)
    elif output.exists() and output.samefile(file):
        fail(f"{output}: this is the input, and is never overwritten; name another file with -o")
    elif output.exists() and not output.is_file():
        fail(f"{output}: this is not a regular file; name a file with -o")
    elif (output.exists() or output.is_symlink()) and not force:
        fail(f"{output}: the file exists; remove it, or replace it with --force")
    else:
        write_whole(output, conversion.xml)
