"""The `xacml` command. Each module here is one command, and imports what is heavy only when it runs."""

from typing import Annotated

import typer

# Without rich, help starts in half the time and nothing that a user typed is read as markup.
app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("xacml", version("xacml-ucon"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Decide access requests with XACML 3.0 policies. Try `xacml demo` first."""


def main() -> None:
    app(prog_name="xacml")
