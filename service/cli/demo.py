"""`xacml demo`."""

import signal
import sys
from enum import StrEnum
from typing import Annotated

import typer

from .common import fail


class Sample(StrEnum):
    CAMPUS = "campus"
    MALL = "mall"
    SENSORS = "sensors"


def command(
    name: Annotated[
        Sample | None, typer.Argument(metavar="NAME", help="Show this sample instead: campus, mall or sensors.")
    ] = None,
    stay: Annotated[bool, typer.Option("--stay", help="With sensors: keep the page up until Ctrl-C.")] = False,
) -> None:
    """Start a server on sample policies, and show decisions, a limit on use and a download being cut off.

    The exit status is 0 if every outcome was the expected one, 1 if not, and 2 if the server could not be asked.
    """
    if stay and name is not Sample.SENSORS:
        fail("only the sample sensors has a page to keep up; run `xacml demo sensors --stay`")

    from ..demonstration import demonstrate
    from ..settings import ServerError

    # Leaving by an exception stops the server and removes its folder.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        if name is None:
            as_expected = demonstrate()
        else:
            from ..demo_samples import demonstrate_sample  # It loads cryptography.

            as_expected = demonstrate_sample(name, stay)
    except ServerError as error:
        fail(*str(error).splitlines())
    raise typer.Exit(0 if as_expected else 1)
