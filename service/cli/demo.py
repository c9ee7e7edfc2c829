"""`xacml demo`."""

import signal
import sys

import typer

from .common import fail


def command() -> None:
    """Start a server on sample policies, and show decisions, a limit on use and a download being cut off.

    The exit status is 0 if every outcome was the expected one, 1 if not, and 2 if the server could not be asked.
    """
    from ..demonstration import demonstrate
    from ..settings import ServerError

    # Leaving by an exception stops the server and removes its folder.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        as_expected = demonstrate()
    except ServerError as error:
        fail(*str(error).splitlines())
    raise typer.Exit(0 if as_expected else 1)
