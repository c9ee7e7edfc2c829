"""`xacml decide`."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import DEFAULT_COMBINE, Combine, ConfigFile, Policies, Root, Strict, configured, fail, load
from .plugins import PluginFile, plugged

if TYPE_CHECKING:
    from ...language.response import Response
    from ...pip.config import Config
    from ..formats import Format

# XML and JSON allow these unescaped, but a terminal takes them as commands or reorders text around them.
_UNSAFE = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def command(
    request: Annotated[
        str, typer.Argument(metavar="REQUEST", help="A request in XML or JSON, or - for standard input.")
    ],
    policies: Policies,
    explain: Annotated[bool, typer.Option("--explain", help="After the response, show how it was reached.")] = False,
    root: Root = None,
    strict: Strict = False,
    combine: Combine = DEFAULT_COMBINE,
    config: ConfigFile = None,
    plugin: PluginFile = None,
    reading: Annotated[
        list[str] | None,
        typer.Option(metavar="FACTOR=VALUE", help="Assume this assurance reading of the subject. May be repeated."),
    ] = None,
) -> None:
    """Decide one request and print the response.

    The exit status is 0 for Permit, 1 for any other decision, and 2 if a policy or the request cannot be read.
    """
    from ...language.errors import ConfigError
    from ..explanation import as_text
    from ..formats import UnreadableRequest, format_of

    added = plugged(plugin)
    settings = configured(config, added.sources)
    _assume(settings, reading or [])
    pdp = load(policies, root, strict, combine, settings.sources, added.extensions)
    name = "standard input" if request == "-" else request
    try:
        data = _read(request)
    except OSError as error:
        fail(f"{name}: cannot be read: {error.strerror}; name a file, or - for standard input")
    form = format_of(data)
    try:
        question = form.read(data)
    except UnreadableRequest as error:
        _show(error.response, form)
        fail(f"{name}: {error}")
    try:
        with settings:
            if settings.certificates:
                settings.certificates.refresh()
            explanation = pdp.explain(question) if explain else None
            response = explanation.response if explanation else pdp.decide(question)
    except ConfigError as error:
        fail(error)
    _show(response, form)
    if explanation:
        print("\n" + as_text(explanation), end="", flush=True)
    raise typer.Exit(0 if response.decision == "Permit" else 1)


def _assume(settings: Config, given: list[str]) -> None:
    from ...language.errors import RequestError

    readings = {name.strip(): value.strip() for name, _, value in (text.partition("=") for text in given)}
    if len(readings) < len(given) or not all(readings.values()):
        fail("--reading takes each factor once, with a value, as in --reading eToken=password")
    if settings.assurance:
        try:
            settings.assurance.assume(readings)
        except RequestError as error:
            fail(f"--reading: {error}")
    elif readings:
        fail("--reading needs assurance; name a settings file that has an [assurance] table with --config")


def _read(request: str) -> bytes:
    """At most one byte more than a request may have, which is enough for the reader to refuse it."""
    from ...language.limits import REQUEST_BYTES

    with open(0, "rb", closefd=False) if request == "-" else Path(request).open("rb") as stream:
        return stream.read(REQUEST_BYTES + 1)


def _show(response: Response, form: Format) -> None:
    """The response, indented, and in UTF-8 whatever the locale."""
    from lxml import etree

    from ...language.xml.parsing import parse
    from ..formats import XML

    if form is XML:
        root = parse(response.to_xml())
        etree.indent(root)
        text, escape = etree.tostring(root, encoding="unicode"), "&#x{:x};"
    else:
        text, escape = json.dumps(json.loads(response.to_json()), indent=2, ensure_ascii=False), "\\u{:04x}"
    typer.echo(_UNSAFE.sub(lambda found: escape.format(ord(found[0])), text).encode())
