"""PUT and GET /attributes: the mutable attributes, for administrators."""

from __future__ import annotations

import json
import math

from ...language.datatypes import BOOLEAN, INTEGER, DataType
from ...language.errors import quoted
from ...language.identifiers import ENVIRONMENT
from ...language.json.parsing import Node
from ...language.json.values import check_kind, read_text
from ...language.mutable import CATEGORIES
from ...language.shorthand import category_named, stated_datatype
from ...pdp.ucon import MutableAttribute
from ..tokens.callers import Role
from .bodies import array, json_body, reading, seconds
from .exchange import Exchange, HttpError
from .managed import ManagerRoutes
from .queries import Query
from .routing import Route


class AttributeRoutes(ManagerRoutes):
    def routes(self) -> list[Route]:
        return [Route("GET", "/attributes", Role.ADMIN, self._get), Route("PUT", "/attributes", Role.ADMIN, self._put)]

    async def _get(self, exchange: Exchange) -> None:
        category, entity = _query(exchange)

        def get() -> bytes:
            return json.dumps([_fields(each) for each in self._manager.attributes(category, entity)]).encode()

        await exchange.reply_json(200, await self._readers.run(get))

    async def _put(self, exchange: Exchange) -> None:
        body = await json_body(exchange)

        def put() -> bytes:
            with reading(body, "category", "entity", "id", "datatype", "values", "lifetime") as root:
                category, entity = _place(root)
                name, datatype = root.require("id").text(), root.require("datatype").read(stated_datatype)
                values = [_text(item, datatype) for item in array(root.require("values"))]
                lifetime = seconds(root.get("lifetime"), "leave it out for values that do not lapse")
            written = self._manager.set_attribute(category, entity, name, values, datatype, lifetime=lifetime)
            return json.dumps(_fields(written)).encode()

        await exchange.reply_json(200, await self._writers.run(put))


def _query(exchange: Exchange) -> tuple[str, str]:
    given = Query(exchange, "category", "entity").given
    if "category" not in given:
        raise HttpError(400, "the query takes category and entity, once each, as in ?category=subject&entity=alice")
    try:
        return _place(Node(given))
    except ValueError as error:
        raise HttpError(400, str(error)) from None


def _place(fields: Node) -> tuple[str, str]:
    """A category and an entity. Raises ValueError."""
    category, entity = fields.require("category").read(_category), fields.optional_text("entity")
    if category == ENVIRONMENT and entity:
        raise ValueError('entity: the environment has only one; give "", or leave it out')
    if category != ENVIRONMENT and entity is None:
        raise ValueError("entity: it is missing; say whose attributes are meant")
    return category, entity or ""


def _category(name: str) -> str:
    if category_named(name) not in CATEGORIES:
        raise ValueError(f"{quoted(name)} holds no mutable attributes; give one of {', '.join(CATEGORIES)}")
    return category_named(name)


def _text(item: Node, datatype: DataType) -> str:
    """Raises ValueError."""
    check_kind(item, datatype)
    text = read_text(item)
    try:
        datatype.parse(text)
    except ValueError as error:
        item.refuse(error)
    return text


def _fields(attribute: MutableAttribute) -> dict[str, object]:
    return {
        "category": attribute.category,
        "entity": attribute.entity,
        "id": attribute.id,
        "datatype": attribute.datatype.id,
        "values": [_natural(value, attribute.datatype) for value in attribute.values],
        **({} if attribute.lifetime is None else {"lifetime": attribute.lifetime}),
    }


def _natural(value: object, datatype: DataType) -> object:
    if isinstance(value, str) or datatype in (BOOLEAN, INTEGER) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return datatype.format(value)
