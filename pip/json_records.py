"""Finds records in a JSON document. Everything here raises ValueError."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Annotated

from pydantic import AfterValidator

from ..language.datatypes.lexical import normalized
from ..language.errors import quoted
from ..language.json.parsing import Node, parse
from .records import Record


def _pointer(text: str) -> str:
    if text and not text.startswith("/"):
        raise ValueError(f"{quoted(text)} is not a JSON pointer; begin it with a slash")
    return text


Pointer = Annotated[str, AfterValidator(_pointer)]


def json_records(text: str, pointer: str, fields: Collection[str], named_by: str | None = None) -> Iterator[Record]:
    """What is at `pointer` is a list of records, or one. With `named_by`, an object's names are that field's values."""
    if not text.lstrip().startswith(("{", "[")):
        raise ValueError("line 1: it is not JSON records; begin with an object or an array")
    try:
        document = parse(text)
    except ValueError as error:
        raise ValueError(error if "; " in str(error) else f"{error}; mend it") from None
    found = _at(document, pointer)
    if found is None:
        raise ValueError(f"the document has nothing at {quoted(pointer)}; mend it, or `records`")
    if isinstance(found.value, list):
        for index, item in enumerate(found.value):
            yield _record(Node(item, found, index), fields)
    elif named_by is not None and not _has_key(found, named_by):
        for name, item in _members(found).items():
            place, record = _record(Node(item, found, name), fields)
            yield place, {named_by: name, **record}
    else:
        yield _record(found, fields)


def _has_key(node: Node, field: str) -> bool:
    """Whether it is one record. Somebody may be named as the key's field is."""
    key = _at(node, _pointer_to(field))
    return key is not None and not isinstance(key.value, dict)


def _record(node: Node, fields: Collection[str]) -> Record:
    _members(node)
    found = {field: _at(node, _pointer_to(field)) for field in fields}
    return node.path or "the document", {field: each.value for field, each in found.items() if each is not None}


def _pointer_to(field: str) -> str:
    return field if field.startswith("/") else "/" + field.replace("~", "~0").replace("/", "~1")


def _at(node: Node, pointer: str) -> Node | None:
    """RFC 6901, through objects alone. Whatever is below a null is null."""
    for step in pointer.split("/")[1:]:
        if node.value is None:
            break
        name = normalized(step.replace("~1", "/").replace("~0", "~"))
        members = _members(node)
        if name not in members:
            return None
        node = Node(members[name], node, name)
    return node


def _members(node: Node) -> dict[str, object]:
    given = node.members('make it one, or point to the records, as in records = "/users"')
    members = {normalized(name): value for name, value in given.items()}
    if len(members) < len(given):
        node.refuse("two members have one name, in different Unicode forms; keep one")
    return members
