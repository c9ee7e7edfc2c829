"""--plugin: a Python file that gives the commands what `PDP.load` takes as extensions."""

from __future__ import annotations

import sys
import traceback
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .common import fail

if TYPE_CHECKING:
    from ...language.sources import AttributeSource
    from ...pdp.loading import LoadOptions

PluginFile = Annotated[
    Path | None,
    typer.Option("--plugin", metavar="FILE", help="Python with your own functions, datatypes, algorithms or sources."),
]


@dataclass(frozen=True)
class Plugin:
    extensions: LoadOptions
    sources: tuple[AttributeSource, ...] = ()


def plugged(file: Path | None) -> Plugin:
    """What the file defines. Errors end the command."""
    if file is None:
        return Plugin({})
    from ...language import AttributeSource, DataType, Function
    from ...pdp import PDP, Algorithm

    names = vars(_run(file))
    kinds = {"functions": Function, "datatypes": DataType, "algorithms": Algorithm, "sources": AttributeSource}
    if not names.keys() & kinds:
        fail(f"{file}: it adds nothing; define a list named functions, datatypes, algorithms or sources")
    lists: dict[str, Any] = {name: names.get(name, ()) for name in kinds}
    for name, items in lists.items():
        if not isinstance(items, list | tuple) or not all(isinstance(item, kinds[name]) for item in items):
            fail(f"{file}: {name} is not a list of {kinds[name].__name__} objects; make it one, or rename it")
    try:
        PDP.from_xml(**lists)
    except ValueError as error:
        fail(f"{file}: {error}")
    return Plugin(
        {"functions": lists["functions"], "datatypes": lists["datatypes"], "algorithms": lists["algorithms"]},
        tuple(lists["sources"]),
    )


def _run(file: Path) -> ModuleType:
    try:
        source = file.read_bytes()
    except OSError as error:
        fail(f"{file}: cannot be read: {error.strerror}; give --plugin a Python file")
    # Dataclasses look their module up by its name.
    module = sys.modules["xacml_plugin"] = ModuleType("xacml_plugin")
    module.__file__ = str(file)
    try:
        exec(compile(source, str(file), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:  # An exit with 0 would pass for a Permit.
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
        place = f"{file}:{lines[-1]}" if lines else file
        fail(f"{place}: {type(error).__name__}: {error}; mend the plugin")
    return module
