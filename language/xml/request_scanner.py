"""Reads the usual request straight from its text, in less time than lxml takes just to parse it.

The usual request is UTF-8, asks for one decision and holds nothing but attributes with values of the standard
types. The scanner accepts a strict subset of XML and reports no errors: at anything else, right or wrong, it gives
None and the request goes to lxml and `request_reader`. A property test holds the two together.

What lies between two values is a run of tags. Runs recur from request to request, and mostly in the same order, so each
one's meaning is remembered with the run that last followed it. Values and decisions never are.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple
from unicodedata import is_normalized

from ..datatypes import DATATYPES, STRING, XPATH_EXPRESSION
from ..datatypes.lexical import WHITE_SPACE
from ..expressions import Key, shared_key
from ..identifiers import NAMESPACE
from ..request import EXPANDING, Bags
from .namespaces import XSI
from .parsing import XmlError, parse, split_tag

_MOST_BYTES = 2**20  # Too few for more than the limit on values.
_MOST_MARKUP = 2048
_MOST_CATEGORIES = 32
_REMEMBERED = 4096

_IN_LINES = b"\n" + bytes(range(0x20, 0x7F))
_SPACE = r"[ \t\r\n]"
_NAME = r"[!#-%'-;=?-~]+"  # Printable ASCII but for space and "&<>, so that it means what it says.
_HEAD = re.compile(
    rf"""(?:<\?xml version=["']1\.0["'](?: encoding=["'](?:UTF|utf)-8["'])?(?: standalone="(?:yes|no)")? ?\?>)?"""
    rf"{_SPACE}*<(\w+:|)Request{_SPACE}[^<>]*>"
)
_FIELD = re.compile(rf'{_SPACE}+(\w+)="({_NAME})"')
_TAG = re.compile(rf'{_SPACE}*<(/?)(\w+:|)(\w+)((?:{_SPACE}+\w+="{_NAME}")*){_SPACE}*(/?)>')
# Tags as letters: C, A and V open Attributes, Attribute and AttributeValue; lower case closes; r closes the request.
_LETTERS = {"Attributes": "C", "Attribute": "A", "AttributeValue": "V", "Request": "R"}
_FIELDS = {
    "C": ({"Category"},),
    "A": ({"AttributeId", "IncludeInResult"}, {"AttributeId", "IncludeInResult", "Issuer"}),
    "V": ({"DataType"},),
}
_FIRST = "(Cc)*CAV"
_FURTHER = "(a(c(Cc)*C)?A)?V|ac(Cc)*r"


class _Place(NamedTuple):
    """Where in a request a value stands. The last of `categories` is its own."""

    prefix: str
    categories: tuple[str, ...] = ()
    attribute: str = ""
    issuer: str | None = None


@dataclass(eq=False, slots=True)
class _Run:
    """A run of tags, and the value that it opens. The last run of a request opens none, and has no `key`."""

    markup: str
    length: int
    place: _Place | None
    key: Key | None = None
    issued: Key | None = None
    """The value's second key, if it has an issuer."""
    read: Callable[[str], Any] | None = None
    follower: _Run | None = None


_BEGINNING = _Run("", 0, None)
_runs: dict[tuple[_Place | None, str], _Run] = {}
"""By the place before them, and their text."""


def scan(data: bytes | str) -> Bags | None:
    if len(data) > _MOST_BYTES:
        return None
    try:
        text = data if isinstance(data, str) else data.decode()
    except UnicodeDecodeError:
        return None
    if "&" in text or not (text.isascii() or is_normalized("NFC", text)):
        return None
    bags: Bags = {}
    further: dict[Key, list[Any]] = {}
    before, position = _BEGINNING, 0
    while True:
        run = before.follower
        if run is None or not text.startswith(run.markup, position):
            run = before.follower = _run_at(text, position, before.place)
            if run is None:
                return None
        start = position + run.length
        if (key := run.key) is None:
            break
        position = text.find("<", start)
        value = text[start:position]
        if position < 0 or ">" in value or not (value.isprintable() or _is_lines(value)):
            return None
        if run.read is not None:
            try:
                value = run.read(value)
            except ValueError:
                return None
        if bags.setdefault(key, bag := (value,)) is not bag:
            further.setdefault(key, []).append(value)
        if run.issued is not None and bags.setdefault(run.issued, bag := (value,)) is not bag:
            further.setdefault(run.issued, []).append(value)
        before = run
    if start < len(text) and text[start:].strip(WHITE_SPACE):
        return None
    for key, values in further.items():
        bags[key] += tuple(values)
    return bags


def _is_lines(value: str) -> bool:
    """Whether it is printable but for line feeds. Such values are long, as a certificate is, and bytes are quicker."""
    if value.isascii():
        return not value.encode().translate(None, _IN_LINES)
    return value.replace("\n", "").isprintable()


def _run_at(text: str, position: int, place: _Place | None) -> _Run | None:
    """The run that begins there, if it is usual. `place` is that of the value before it."""
    # The search for the next value's end tag starts inside that of the value before.
    value_end = text.find("AttributeValue>", position + (len(place.prefix) + len("</A") if place else 0))
    markup = text[position : text.rfind(">", position, value_end if value_end > 0 else None) + 1]
    if len(markup) > _MOST_MARKUP:
        return None
    run = _runs.get((place, markup))
    if run is None and (run := _read_run(markup, place)) is not None:
        if len(_runs) >= _REMEMBERED:
            # All at once, since a run that is kept would keep its follower, and that one the next.
            _runs.clear()
            _BEGINNING.follower = None
        _runs[place, markup] = run
    return run


def _prefix(markup: str) -> tuple[str, int] | None:
    """The prefix of the request's elements and the end of its start tag, if the text up to there is usual."""
    match = _HEAD.match(markup)
    if match is None:
        return None
    try:
        root = parse(f"{match[0]}</{match[1]}Request>")
    except XmlError:
        return None
    fields = {name: value for name, value in root.items() if split_tag(name)[0] != XSI}
    usual = fields == {"ReturnPolicyIdList": "false", "CombinedDecision": "false"}
    return (match[1], match.end()) if usual and root.tag == f"{{{NAMESPACE}}}Request" else None


def _read_run(markup: str, place: _Place | None) -> _Run | None:
    """The meaning of a run of tags, if they are usual and in order."""
    if place is not None and markup.startswith(closing := f"</{place.prefix}AttributeValue>"):
        order, position = _FURTHER, len(closing)
    elif place is None and (head := _prefix(markup)):
        order, place, position = _FIRST, _Place(head[0]), head[1]
    else:
        return None
    letters, categories = "", list(place.categories)
    found: dict[str, str] = {}
    while position < len(markup):
        tag = _TAG.match(markup, position)
        if tag is None:
            return None
        closing, tag_prefix, name, written, empty = tag.groups()
        letter, pairs = _LETTERS.get(name), _FIELD.findall(written)
        fields = dict(pairs)
        if letter is None or tag_prefix != place.prefix or len(fields) < len(pairs):
            return None
        if (fields or empty) if closing else set(fields) not in _FIELDS.get(letter, ()):
            return None
        letters += letter.lower() if closing else letter + letter.lower() * len(empty)
        if "Category" in fields:
            categories.append(fields["Category"])
        found |= fields
        position = tag.end()
    datatype = DATATYPES.get(found.get("DataType", ""))
    if not re.fullmatch(order, letters) or found.get("IncludeInResult", "false") != "false":
        return None
    if not len(set(categories)) == len(categories) <= _MOST_CATEGORIES:
        return None
    if "DataType" not in found:
        return _Run(markup, len(markup), None)
    if datatype is None or datatype is XPATH_EXPRESSION or found.get("AttributeId") in EXPANDING:
        return None
    if "AttributeId" in found:
        place = _Place(place.prefix, tuple(categories), found["AttributeId"], found.get("Issuer"))
    key = shared_key(categories[-1], place.attribute, datatype.id)
    issued = None if place.issuer is None else (*key, place.issuer)
    read = None if datatype is STRING else datatype.parse  # The whole text is known to be normalised.
    return _Run(markup, len(markup), place, key, issued, read)
