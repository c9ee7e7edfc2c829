"""The `xacml` command. Each command's module is loaded on need, and imports what is heavy only when it runs."""

import gc
import io
import sys
from collections import UserDict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Annotated, Any, Final

import typer
from typer.core import TyperGroup

from .common import FAILED, fail, report
from .words import PlainCommand, as_typed

_COMMANDS: Final = {
    "demo": "demo.command",
    "decide": "decide.command",
    "serve": "serve.command",
    "login": "login.command",
    "new": "new.command",
    "check": "check.command",
    "test": "test.command",
    "convert": "convert.command",
    "backup": "backups.backup",
    "restore": "backups.restore",
    "board": "board.command",
    "gateway": "gateway.command",
    "policy": "policy.app",
    "token": "token.app",
    "ca": "ca.app",
    "import": "importing.app",
}
"""Each command's module here, and its function or its group of commands in that."""

_HURRIED: Final = "decide"
"""The command that scripts run for each request."""
_USUAL_COLLECTING: Final = gc.get_threshold()
_RARE_COLLECTING: Final = 100_000
"""New objects between two runs of the garbage collector. Importing and loading make many, and little garbage."""


class _Commands(UserDict[str, Any]):
    """Imports and builds a command when it is first asked for, so that none pays for the others."""

    def __getitem__(self, name: str) -> Any:
        if isinstance(self.data[name], str):
            module, _, member = self.data[name].partition(".")
            found = getattr(import_module(f".{module}", __name__), member)
            holder = typer.Typer(rich_markup_mode=None)
            if isinstance(found, typer.Typer):
                holder.add_typer(found, name=name)
            else:
                holder.command(name, cls=PlainCommand if name == _HURRIED else None)(found)
            self.data[name] = typer.main.get_group(holder).commands[name]
        return self.data[name]


class _Group(TyperGroup):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.commands = _Commands(_COMMANDS)
        self._words: list[str] = []

    def get_params(self, ctx: Any) -> list[Any]:
        return as_typed(super().get_params(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        self._words = list(args)
        with self._in_our_words():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        """This is where a command's own arguments are read."""
        with self._in_our_words():
            return super().invoke(ctx)

    @contextmanager
    def _in_our_words(self) -> Iterator[None]:
        try:
            yield
        except typer.TyperException as error:
            if type(error).__name__ == "NoArgsIsHelpError":  # A group that is named alone shows its help.
                raise
            from .mistakes import described

            fail(described(error, self, self._words))


# Without rich, help starts in half the time and nothing that a user typed is read as markup.
app = typer.Typer(
    cls=_Group, add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("xacml", version("xacml-ucon"))
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Decide access requests with XACML 3.0 policies. Try `xacml demo` first."""
    if context.invoked_subcommand != _HURRIED:  # Others may run for long, and a server's garbage may hold requests.
        gc.set_threshold(*_USUAL_COLLECTING)


def _dropped(unraisable: "sys.UnraisableHookArgs") -> None:
    """Commands that stay up exit from a signal's handler. Python drops that exit if it interrupts a finaliser or a weak
    reference's callback, so the signal is sent again."""
    if not isinstance(unraisable.exc_value, SystemExit):
        sys.__unraisablehook__(unraisable)
        return
    import os
    import signal
    import threading

    again = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGTERM))
    again.daemon = True
    again.start()


def main() -> None:
    sys.unraisablehook = _dropped
    gc.set_threshold(_RARE_COLLECTING)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="xacml")
    except Exception as error:
        # Python would exit with 1, which scripts take for an answer.
        if sys.flags.dev_mode:
            raise
        if isinstance(error, OSError):
            report([f"xacml: {error}"])
            with suppress(OSError):
                sys.stdout.close()  # If it is what failed, Python would try it again on the way out.
        else:
            report([f"xacml: internal error: {error!r}; run it again with PYTHONDEVMODE=1, and report what it prints"])
        sys.exit(FAILED)
    finally:
        gc.freeze()  # Or Python would search every object for garbage, several times, on its way out.
