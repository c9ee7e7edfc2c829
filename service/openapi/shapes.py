"""The terms in which routes are described: JSON Schema's, and OpenAPI's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, TypeAlias

from .. import limits

Json: TypeAlias = dict[str, Any]

TEXT: Final[Json] = {"type": "string"}
FLAG: Final[Json] = {"type": "boolean"}
NUMBER: Final[Json] = {"type": "number"}
WHOLE: Final[Json] = {"type": "integer", "minimum": 0}
WORD: Final = TEXT | {"minLength": 1}
SECONDS: Final = NUMBER | {"exclusiveMinimum": 0}
INSTANT: Final[Json] = {"type": "string", "format": "date-time", "pattern": r"\.[0-9]{6}\+00:00$"}
SCALAR: Final[Json] = {"type": ["string", "number", "boolean"]}


@dataclass(frozen=True)
class Operation:
    """What the route table does not say. `problems` are this route's own, by status: `document` adds the common ones.

    `keyed` if it honours Idempotency-Key.
    """

    id: str
    summary: str
    replies: Mapping[int, Json]
    description: str = ""
    parameters: Sequence[Json] = ()
    body: Json | None = None
    problems: Mapping[int, str] = field(default_factory=dict)
    keyed: bool = False


@dataclass(frozen=True)
class Topic:
    """`operations` are by method and path, as in "GET /tokens". `page` is the manual's."""

    name: str
    page: str
    operations: Mapping[str, Operation]
    schemas: Mapping[str, Json]


def ref(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def said(schema: Json, description: str) -> Json:
    return schema | {"description": description}


def text(least: int, most: int) -> Json:
    return TEXT | {"minLength": least, "maxLength": most}


def one_of(words: Iterable[str]) -> Json:
    return TEXT | {"enum": list(map(str, words))}


def nullable(schema: Json) -> Json:
    if isinstance(schema.get("type"), str) and "enum" not in schema:
        return schema | {"type": [schema["type"], "null"]}
    return {"anyOf": [schema, {"type": "null"}]}


def array(items: Json, most: int | None = None) -> Json:
    return {"type": "array", "items": items} | ({} if most is None else {"maxItems": most})


def mapping(values: Json) -> Json:
    return {"type": "object", "additionalProperties": values}


def record(required: Mapping[str, Json], optional: Mapping[str, Json] | None = None) -> Json:
    """An object that may have further members, as a later release's replies may."""
    schema: Json = {"type": "object", "properties": {**required, **(optional or {})}}
    return schema | ({"required": list(required)} if required else {})


def closed(required: Mapping[str, Json], optional: Mapping[str, Json] | None = None) -> Json:
    return record(required, optional) | {"additionalProperties": False}


def page(name: str, item: Json, **more: Json) -> Json:
    return record({name: array(item), "next": said(nullable(TEXT), "The next page's `cursor`, or null."), **more})


def parameter(place: str, name: str, schema: Json, description: str, example: object = None) -> Json:
    fields = {"in": place, "name": name, "schema": schema, "description": description, "required": place == "path"}
    return fields if example is None else fields | {"example": example}


def segment(name: str, description: str, example: str) -> Json:
    return parameter("path", name, WORD, f"{description} Percent-encode it.", example)


def required(given: Json) -> Json:
    return given | {"required": True}


PAGING: Final = (
    parameter(
        "query",
        "limit",
        {"type": "integer", "minimum": 1, "maximum": limits.MOST_LISTED, "default": limits.LISTED},
        "The most items on the page.",
    ),
    parameter("query", "cursor", TEXT, "The `next` of the page before."),
)


def json_body(schema: Json, example: object, is_required: bool = True) -> Json:
    return {"required": is_required, "content": {"application/json": {"schema": schema, "example": example}}}


def reply(description: str, content: Mapping[str, Json], **headers: Json) -> Json:
    """`content` has a schema for each media type. In a header's name, _ stands for -."""
    fields: Json = {"description": description, "headers": {name.replace("_", "-"): headers[name] for name in headers}}
    return fields | ({"content": {name: {"schema": content[name]} for name in content}} if content else {})


def json_reply(description: str, schema: Json, **headers: Json) -> Json:
    return reply(description, {"application/json": schema}, **headers)


def header(description: str, is_required: bool = True, schema: Json = TEXT) -> Json:
    return {"description": description, "required": is_required, "schema": schema}


def linked(response: Json, operations: Iterable[str], **parameters: str) -> Json:
    """Each parameter is a JSON pointer into the reply's body."""
    values = {name: f"$response.body#{pointer}" for name, pointer in parameters.items()}
    return response | {"links": {name: {"operationId": name, "parameters": values} for name in operations}}
