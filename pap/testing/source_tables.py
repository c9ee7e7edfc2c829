"""Attribute sources that are written in TOML: [[source]] tables and a [hierarchy]."""

from __future__ import annotations

from pathlib import Path

from ...language.shorthand import PROFILE_CATEGORIES
from ...language.sources import AttributeSource
from ...pip.static import HierarchySource, StaticSource
from .tables import Table

SOURCE_KEYS = ("prefix", "source", "hierarchy")
CATEGORIES = ("subject", "action", "resource", "environment")


def read_sources(file: Path) -> tuple[AttributeSource, ...]:
    """The sources in a file that holds nothing else. Raises CaseError."""
    table = Table.read(file)
    table.allow(*SOURCE_KEYS)
    return sources_in(table)


def sources_in(table: Table) -> tuple[AttributeSource, ...]:
    prefix = table.get("prefix", str) or ""
    sources: list[AttributeSource] = [_source(source, prefix) for source in table.tables("source")]
    hierarchy = table.get("hierarchy", dict)
    if hierarchy is not None:
        try:
            sources.append(HierarchySource(hierarchy))
        except ValueError as error:
            raise table.error(str(error)) from None
    return tuple(sources)


def category_in(table: Table, name: str) -> str:
    """A category's URI or short name. Any other word must be a slip."""
    return name if ":" in name else table.choice("category", name, (*CATEGORIES, *PROFILE_CATEGORIES))


def _source(table: Table, prefix: str) -> StaticSource:
    table.allow("category", "attribute", "values", "by", "issuer", "fallback")
    category = category_in(table, table.require("category", str))
    by = table.texts("by")
    if len(by) > 2:
        raise table.error('"by" has too many names', 'give an attribute, or a category and one: ["subject", "id"]')
    given = table.require("values", object)
    if not by and isinstance(given, dict) and "value" not in given:
        raise table.error('"values" is a table, but nothing says what its keys are', 'add by = "id", for instance')
    try:
        return StaticSource(
            category,
            table.require("attribute", str),
            table.attributes("values") if by else table.values("values"),
            by=(category_in(table, by[0]) if len(by) == 2 else category, by[-1]) if by else None,
            prefix=prefix,
            issuer=table.get("issuer", str),
            fallback=table.get("fallback", bool) or False,
        )
    except ValueError as error:
        raise table.error(str(error)) from None
