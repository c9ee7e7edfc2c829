"""`xacml demo`."""

import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..demos import DEMOS
from .common import DEFAULT_DATA, fail

_CONSOLE = "console"
_NAMES = ", ".join([*DEMOS, _CONSOLE])


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help=f"Show this sample instead: {_NAMES}.")] = None,
    stay: Annotated[bool, typer.Option("--stay", help="With sensors: keep the page up until Ctrl-C.")] = False,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="With console: the port. By default 8080.")
    ] = None,
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="With console: its data folder. By default .xacml/samples."),
    ] = None,
) -> None:
    """Show the engine at work on sample policies.

    It starts a server, and shows decisions, a limit on use and a download being cut off.
    `xacml demo console` serves the web console on samples until Ctrl-C, and prints a login link.

    The exit status is 0 if every outcome was the expected one, 1 if not, and 2 if the server could not be asked.
    """
    from ...language.errors import nearest, quoted

    if name is not None and name not in (*DEMOS, _CONSOLE):
        meant = nearest(name, [*DEMOS, _CONSOLE])
        remedy = f"did you mean {meant}?" if meant else f"use one of {_NAMES}"
        fail(f"xacml demo: there is no demo {quoted(name)}; {remedy}")
    if name != _CONSOLE and (port is not None or data is not None):
        fail("--port and --data are for the console; run `xacml demo console`")
    if stay and name not in ("sensors", _CONSOLE):
        fail("only the sample sensors has a page to keep up; run `xacml demo sensors --stay`")

    from ..demos.samples import demonstrate_sample, serve_console
    from ..demos.tour import demonstrate
    from ..settings import ServerError

    # Leaving by an exception stops the server and removes its folder.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        if name == _CONSOLE:
            serve_console(data or DEFAULT_DATA / "samples", 8080 if port is None else port)
            return
        as_expected = demonstrate() if name is None else demonstrate_sample(name, stay)
    except ServerError as error:
        fail(*str(error).splitlines())
    raise typer.Exit(0 if as_expected else 1)
