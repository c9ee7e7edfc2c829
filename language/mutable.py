"""Mutable attributes: where they live, and their values as they are kept."""

from __future__ import annotations

from typing import Final, NamedTuple, TypeAlias

from .identifiers import ENVIRONMENT, OURS, RESOURCE, RESOURCE_ID, SUBJECT, SUBJECT_ID, short

USAGE: Final = OURS + "category:usage"
SESSION: Final = OURS + "category:session"
CATEGORIES: Final = (SUBJECT, RESOURCE, USAGE, SESSION, ENVIRONMENT)
"""Those that have an entity for values to live under."""

DOMAIN: Final = OURS + "subject:domain"
TYPE: Final = OURS + "type"

SESSION_PREFIX: Final = OURS + "session:"
SESSION_FACTS: Final = {
    SESSION_PREFIX + "id": "string",
    SESSION_PREFIX + "start-time": "dateTime",
    SESSION_PREFIX + "elapsed-seconds": "integer",
    SESSION_PREFIX + "idle-seconds": "integer",
    SESSION_PREFIX + "uses": "integer",
}
"""The session's read-only attributes, and their data types."""

Name: TypeAlias = tuple[str, str]
"""A category and an attribute id."""

IDENTITIES: Final = ((SUBJECT, SUBJECT_ID), (SUBJECT, DOMAIN), (RESOURCE, RESOURCE_ID))


class Slot(NamedTuple):
    category: str
    entity: str
    id: str


class Stored(NamedTuple):
    """A data type's URI, and each value's text with the instant at which it lapses, if it does."""

    datatype: str
    values: tuple[tuple[str, int | None], ...]


def why_not_writable(category: str, attribute_id: str) -> str | None:
    if category not in CATEGORIES:
        allowed = ", ".join(map(short, CATEGORIES))
        return f"its category has no entity to keep it under (those that have one are {allowed})"
    if (category, attribute_id) in IDENTITIES:
        return "it names the entity that other attributes are kept under"
    if attribute_id.startswith(SESSION_PREFIX):
        return "the session's own attributes are read-only"
    if category == ENVIRONMENT and short(attribute_id) in ("current-time", "current-date", "current-dateTime"):
        return "it comes from the clock"
    return None
