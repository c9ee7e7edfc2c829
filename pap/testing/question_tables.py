"""Reads the keys of a request and those of an expectation, from whatever table has them."""

from __future__ import annotations

from ...language import identifiers
from ...language.errors import RequestError, quoted
from ...language.expressions import Value
from ...language.request import Request
from ...language.response import Attribute, Decision
from ...language.shorthand import bags_of, stated_datatype
from .expectations import Expected, ExpectedNotice
from .source_tables import CATEGORIES, category_in
from .tables import Table

REQUEST_KEYS = (*CATEGORIES, "categories")
EXPECTATION_KEYS = ("decision", "status", "obligations", "advice")

_STATUSES = {
    identifiers.short(code): code
    for code in (identifiers.OK, identifiers.MISSING_ATTRIBUTE, identifiers.SYNTAX_ERROR, identifiers.PROCESSING_ERROR)
}


def read_request(table: Table, prefix: str) -> Request:
    others = table.within(table.get("categories", dict) or {}, "categories")
    named = [(name, _category(table, name)) for name in CATEGORIES if name in table.data]
    named += [(category_in(others, name), _category(others, name)) for name in others.data]
    try:
        return Request.of(bags_of(named, prefix))
    except RequestError as error:
        raise table.error(str(error)) from None


def read_results(table: Table, prefix: str) -> tuple[Expected, ...]:
    """One result from the table's own keys, or several from its `result` tables."""
    results = table.tables("result")
    if not results:
        return (_expected(table, prefix),)
    for key in EXPECTATION_KEYS:
        if key in table.data:
            raise table.error(f'{quoted(key)} stands beside "result"', "state it in each result")
    for result in results:
        result.allow("resource", *EXPECTATION_KEYS)
    return tuple(_expected(result, prefix, result.get("resource", str)) for result in results)


def _category(table: Table, name: str) -> object:
    return table.attributes(name) if isinstance(table.data[name], dict) else table.values(name)


def _expected(table: Table, prefix: str, resource_id: str | None = None) -> Expected:
    status = table.get("status", str)
    if status is not None and ":" not in status:
        status = _STATUSES[table.choice("status", status, _STATUSES)]
    return Expected(
        read_decision(table),
        status,
        obligations=read_notices(table, "obligations", prefix),
        advice=read_notices(table, "advice", prefix),
        resource_id=resource_id,
    )


def read_decision(table: Table) -> Decision:
    return Decision(table.choice("decision", table.require("decision", str), list(Decision)))


def read_notices(table: Table, key: str, prefix: str) -> tuple[ExpectedNotice, ...] | None:
    items = table.get(key, list)
    if items is None:
        return None
    notices = (table.within(item if isinstance(item, dict) else {"id": item}, key) for item in items)
    return tuple(_notice(notice, prefix) for notice in notices)


def _notice(table: Table, prefix: str) -> ExpectedNotice:
    table.allow("id", "values")
    name = table.require("id", str)
    notice_id = name if ":" in name else prefix + name
    if "values" not in table.data:
        return ExpectedNotice(notice_id)
    try:
        # No name is short for anything in a category that is not standard.
        bags = bags_of([("values", table.attributes("values"))], prefix)
    except RequestError as error:
        raise table.error(str(error)) from None
    if any(len(key) > 3 for key in bags):
        raise table.error("the issuer of an assignment is not compared", "leave it out")
    assignments = tuple(
        Attribute(None, attribute_id, (Value(stated_datatype(datatype), value),))
        for (_, attribute_id, datatype), bag in bags.items()
        for value in bag
    )
    return ExpectedNotice(notice_id, assignments, loose=True)
