"""The one way that XML is parsed: any encoding, and no DTD, entity or network access."""

from __future__ import annotations

import re
from collections.abc import Iterator
from io import BytesIO
from typing import Any, TypeAlias

from lxml import etree

from ..encoding import to_utf8

Element: TypeAlias = etree._Element

WHITE_SPACE = " \t\r\n"

_OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "collect_ids": False,
}
_PARSER = etree.XMLParser(**_OPTIONS)
_STARTS_AT_ROOT = re.compile(rb"<[A-Za-z]").match
_PROLOG_ITEM = re.compile(rb"\s+|<\?.*?\?>|<!--.*?-->", re.DOTALL).match
_LATE_DECLARATION = re.compile(rb"(\s+)<\?xml\s[^>]*\?>").match
_POSITION = re.compile(r",? line \d+, column \d+.*| \(<string>, line \d+\)", re.DOTALL)


class XmlError(ValueError):
    """A document is not well-formed, or has a DTD."""

    def __init__(self, cause: str, remedy: str = "", line: int | None = None) -> None:
        super().__init__(("" if line is None else f"line {line}: ") + cause + (f"; {remedy}" if remedy else ""))
        self.cause = cause
        self.remedy = remedy
        self.line = line


def parse(data: bytes | str) -> Element:
    """The root element, with comments and processing instructions kept."""
    if not (type(data) is bytes and _STARTS_AT_ROOT(data)):
        data = _prepared(data)
    try:
        root: Element = etree.fromstring(data, _PARSER)
    except etree.XMLSyntaxError as error:
        raise _explained(error) from None
    return root


def stream(data: bytes | str, *tags: str) -> Iterator[Element]:
    """Each element with one of the tags as soon as it ends, then the root if it has another. Comments are dropped.

    A caller that clears each element never holds a large document's whole tree.
    """
    events = etree.iterparse(BytesIO(_prepared(data)), tag=tags, remove_comments=True, remove_pis=True, **_OPTIONS)
    last = None
    try:
        for _, last in events:
            yield last
    except etree.XMLSyntaxError as error:
        raise _explained(error) from None
    if events.root is not None and events.root is not last:
        yield events.root


def split_tag(tag: object) -> tuple[str, str]:
    """The namespace and the local name in one of lxml's tags or attribute names."""
    namespace, _, name = str(tag).rpartition("}")
    return namespace[1:], name


def name_of(element: Element) -> str:
    return split_tag(element.tag)[1]


def prefixes(element: Element) -> tuple[tuple[str, str], ...]:
    """The namespace prefixes in scope at an element, which a path written there may use."""
    return tuple(sorted((prefix, uri) for prefix, uri in element.nsmap.items() if prefix))


def _prepared(data: bytes | str) -> bytes:
    try:
        text = to_utf8(data if isinstance(data, str) else bytes(data))
    except ValueError as error:
        raise XmlError(str(error)) from None
    if late := _LATE_DECLARATION(text):
        text = late[1] + text[late.end() :]
    position = 0
    while item := _PROLOG_ITEM(text, position):
        position = item.end()
    if position == len(text):
        raise XmlError("the document is empty", "it needs a root element")
    if text.startswith(b"<!DOCTYPE", position):
        line = text.count(b"\n", 0, position) + 1
        raise XmlError("a DOCTYPE is not allowed", "remove it, and write out any entities that it defines", line)
    return text


def _explained(error: etree.XMLSyntaxError) -> XmlError:
    cause = _POSITION.sub("", str(error.msg)).strip()[:300]
    remedy = "mend the XML"
    if "depth" in cause:
        cause, remedy = "elements are nested more than 256 deep", "flatten the document"
    elif "XML_PARSE_HUGE" in cause:
        cause, remedy = "one text, name or attribute is longer than the parser's limit of 10 MB", "shorten it"
    elif "encoding" in cause or "UTF-8" in cause:
        cause, remedy = "the bytes are not UTF-8", "save the document as UTF-8, or name its encoding in <?xml ...?>"
    else:
        cause = f"not well-formed XML: {cause}"
    return XmlError(cause, remedy, error.lineno or None)
