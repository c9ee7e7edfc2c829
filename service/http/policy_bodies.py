"""The JSON of /policies."""

from __future__ import annotations

import json
from base64 import b64decode
from collections.abc import Sequence
from dataclasses import asdict
from typing import Final, NamedTuple

from ...language.errors import PolicyError, quoted
from ...language.json.parsing import Node, Number
from ...language.mutable import timestamp
from ...pap.checks import Finding
from ...pap.checks.findings import coded
from ...pap.repository import Draft, Entry, Review, Role, Version
from ...pap.repository.documents import bytes_of
from .bodies import array, reading
from .exchange import HttpError
from .queries import is_whole

FINDINGS_SHOWN: Final = 200


class Edit(NamedTuple):
    put: dict[str, Draft]
    delete: list[str]
    expected: dict[str, int]
    comment: str


def read_edit(body: bytes) -> Edit:
    with reading(body, "put", "delete", "expected", "comment") as root:
        put = {id: _draft(node) for id, node in _by_id(root.get("put"))}
        delete = [each.text() for each in array(listed)] if (listed := root.get("delete")) else []
        if not (put or delete):
            raise ValueError('the change is empty; give "put" or "delete"')
        expected = {id: number(node) for id, node in _by_id(root.get("expected"))}
        return Edit(put, delete, expected, root.optional_text("comment") or "")


def number(node: Node) -> int:
    if not (isinstance(node.value, Number) and is_whole(node.value.text)):
        node.expected("a version's number", "give a whole number, 0 or more")
    return int(node.value.text)


def _by_id(node: Node | None) -> list[tuple[str, Node]]:
    return [(id, node.require(id)) for id in node.members("its members are the policies' ids")] if node else []


def _draft(node: Node) -> Draft:
    node.check_members(("xml", "xml_base64", "role", "source", "source_base64"))
    xml, role = _document(node, "xml"), node.get("role")
    if xml is None:
        node.refuse('the member "xml" is missing; add it')
    return Draft(xml, role.read(role_named) if role else None, _document(node, "source"))


def _document(node: Node, name: str) -> bytes | None:
    chosen = node.spelling(name, f"{name}_base64")
    member = node.get(chosen)
    return member.read(bytes_of if chosen == name else _decoded) if member else None


def _decoded(text: str) -> bytes:
    try:
        return b64decode(text, validate=True)
    except ValueError:
        raise ValueError("it is not base64; encode the bytes with padding, on one line") from None


def role_named(text: str) -> Role:
    if text not in ("root", "library"):
        raise ValueError(f'it is {quoted(text)}; give "root" or "library"')
    return "root" if text == "root" else "library"


def version_fields(version: Version) -> dict[str, object]:
    return asdict(version) | {"at": timestamp(version.at)}


def entry_fields(entry: Entry) -> dict[str, object]:
    version = entry.version and version_fields(entry.version)
    return {
        "id": entry.id,
        "role": entry.role,
        "description": entry.description,
        "file": entry.file,
        "version": version,
    }


def review_fields(review: Review) -> dict[str, object]:
    return {
        "problems": _findings(review.problems),
        "warnings": _findings(review.warnings),
        "changed": review.changed,
        "sessions": review.impact and asdict(review.impact),
    }


def refusal(error: PolicyError) -> dict[str, object]:
    """A problem document whose detail has a line for each problem."""
    shown = error.problems[:FINDINGS_SHOWN]
    document: dict[str, object] = json.loads(HttpError(422, "\n".join(map(str, shown))).document)
    return document | {"problems": _findings(list(map(coded, shown)))}


def _findings(findings: Sequence[Finding]) -> list[dict[str, object]]:
    return [asdict(finding) for finding in findings[:FINDINGS_SHOWN]]
