"""What the commands share: options, loading policies, and the one way to fail."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from ...language.sources import AttributeSource
    from ...pdp import PDP
    from ...pdp.loading import LoadOptions
    from ...pip.config import Config

FAILED = 2
"""The exit status of a command that could not do its job. 0 and 1 are answers."""

DEFAULT_COMBINE = "deny-overrides"
DEFAULT_DATA = Path(".xacml")
DEFAULT_HOST = "127.0.0.1"

WARNINGS_SHOWN = 20
"""When policies are loaded for another job. A large set can have one for every policy."""


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


OutputFormat = Annotated[Format, typer.Option("--format", help="How to print the answer.")]
Policies = Annotated[
    list[Path],
    typer.Option("--policy", "-p", metavar="PATH", help="A policy file, or a folder of them. May be repeated."),
]
Root = Annotated[
    list[str] | None,
    typer.Option("--root", metavar="ID", help="The id of a policy that decisions start from. May be repeated."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Refuse policies that would load with a warning.")]
Combine = Annotated[
    str, typer.Option("--combine", metavar="ALGORITHM", help="How several roots combine: a short name or a URI.")
]
ConfigFile = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", help="A settings file in TOML, with attribute sources.")
]
Host = Annotated[str, typer.Option("--host", metavar="ADDRESS", help="The address to listen on.")]
Port = Annotated[int, typer.Option("--port", metavar="N", min=0, max=65535, help="The port. 0 finds a free one.")]
TlsCert = Annotated[
    Path | None, typer.Option("--tls-cert", metavar="FILE", help="A certificate and its chain, in PEM.")
]
TlsKey = Annotated[Path | None, typer.Option("--tls-key", metavar="FILE", help="Its private key, in PEM.")]


def report(messages: Iterable[object]) -> None:
    """Write each message on standard error, as one line that a terminal cannot take for commands."""
    from ...language.errors import printable

    for message in messages:
        print(printable(str(message)), file=sys.stderr, flush=True)


def print_table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    from ...language.errors import printable

    lines = [list(map(printable, line)) for line in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def fail(*messages: object) -> NoReturn:
    """Say why the command cannot go on, a line for each message, and exit with status 2."""
    report(messages)
    raise typer.Exit(FAILED)


def seconds_of(option: str, text: str | None) -> int | None:
    """A number with no unit is of seconds."""
    from ...language.spans import seconds_in

    if text is None:
        return None
    seconds = seconds_in(text + "s" if text.isdigit() else text)
    if seconds is None or not seconds.is_integer():
        fail(f'{option} is "{text}"; give a whole number and a unit, as in 90d, 12h, 30m or 45s')
    return int(seconds)


def configured(file: Path | None, more: Sequence[AttributeSource] = ()) -> Config:
    """What --config describes, and a plugin's sources. Errors end the command."""
    from ...language.errors import ConfigError
    from ...pip.config import Config

    try:
        return Config([*(Config.load(file).sources if file else ()), *more])
    except ConfigError as error:
        fail(*str(error).splitlines())


def load(
    paths: Sequence[Path],
    root: Sequence[str] | None = None,
    strict: bool = False,
    combine: str = DEFAULT_COMBINE,
    sources: Sequence[AttributeSource] = (),
    extensions: LoadOptions | None = None,
) -> PDP:
    """The PDP that the options describe. Warnings go to standard error, and errors end the command."""
    from ...language.errors import PolicyError
    from ...pdp import PDP

    options: LoadOptions = {"root": root or None, "strict": strict, "combine": combine}
    try:
        pdp = PDP.load(*paths, sources=sources, **(options | (extensions or {})))
    except PolicyError as error:
        fail(*error.problems)
    report(pdp.warnings[:WARNINGS_SHOWN])
    if len(pdp.warnings) > WARNINGS_SHOWN:
        report([f"and {len(pdp.warnings) - WARNINGS_SHOWN} more; xacml check lists every warning"])
    return pdp


def write_whole(target: Path, data: bytes) -> None:
    """The file appears whole or not at all, so a server that watches the folder never loads half a policy."""
    from ...language.saving import save_whole

    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        save_whole(target, data)
    except OSError as error:
        fail(f"{target}: cannot be written: {error.strerror}; name a folder that can be written to")
