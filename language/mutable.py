"""Mutable attributes: where they live, and their values as they are kept."""

from __future__ import annotations

import re
import unicodedata
from datetime import UTC, datetime, timedelta
from typing import Final, NamedTuple, TypeAlias

from .errors import quoted
from .identifiers import ENVIRONMENT, OURS, RESOURCE, RESOURCE_ID, SUBJECT, SUBJECT_ID, XACML_3, short
from .limits import ENTITY_LENGTH

USAGE: Final = OURS + "category:usage"
SESSION: Final = OURS + "category:session"
CATEGORIES: Final = (SUBJECT, RESOURCE, USAGE, SESSION, ENVIRONMENT)
"""Those that have an entity for values to live under."""

DOMAIN: Final = OURS + "subject:domain"
TYPE: Final = OURS + "type"
KINDS: Final = [
    *(f"{XACML_3}subject-type:{name}" for name in ("consumer", "provider", "identifiee")),
    *(f"{XACML_3}action-type:{name}" for name in ("consumer", "provider", "identifiee", "usage-control")),
    *(f"{XACML_3}resource-category:{name}" for name in ("privacy-sensitive", "privacy-nonsensitive", "derivative")),
]
"""What a designator's Type may be, and a category's TYPE attribute may list."""

SECOND: Final = 1_000_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

_VARIANT = re.compile(
    r"urn:oasis:names:tc:xacml:[123]\.0:(?:(?:subject|resource|action|environment):)?"
    r"(?=(?:attribute-class|condition-type|subject-type|action-type|resource-category):)"
)

ENTITY_PART: Final = "(?:[^%/]|%25|%2F)*"
SUBJECT_ENTITY: Final = re.compile(f"{ENTITY_PART}(?:/{ENTITY_PART})?")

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


def instant_of(moment: datetime) -> int:
    """Instants are whole microseconds since 1970."""
    return micros(moment - _EPOCH)


def moment_of(instant: int) -> datetime:
    return _EPOCH + timedelta(microseconds=instant)


def timestamp(at: int | datetime, *, brief: bool = False) -> str:
    """A moment as the product writes it: RFC 3339 in UTC, at a fixed width, so that texts sort as their moments do.

    `brief` drops the microseconds, for people. The zone is +00:00 and not Z, since that is what stores hold, and
    events are sent as they are stored.
    """
    moment = moment_of(at) if isinstance(at, int) else at.astimezone(UTC)
    return moment.isoformat(timespec="seconds" if brief else "microseconds")


def micros(duration: timedelta) -> int:
    return duration // timedelta.resolution


def escaped(part: str) -> str:
    """An id or a domain, as it stands in an entity."""
    return part.replace("%", "%25").replace("/", "%2F")


def subject_of(id: str, domain: str | None = None) -> str:
    """A subject's entity. Raises ValueError."""
    if not id or domain == "":
        raise ValueError("the subject's id or its domain is empty; fill it in")
    return subject_named(escaped(id) if domain is None else f"{escaped(domain)}/{escaped(id)}")


def subject_named(entity: str) -> str:
    """A subject's entity as requests have it, which is in Unicode's form NFC. Raises ValueError."""
    if not 0 < len(entity) <= ENTITY_LENGTH or not SUBJECT_ENTITY.fullmatch(entity):
        form = (
            f'ID or DOMAIN/ID in up to {ENTITY_LENGTH} characters, with "%25" for a "%" and "%2F" for a "/" in a part'
        )
        raise ValueError(f"no request has the subject {quoted(entity)}; give {form}")
    return unicodedata.normalize("NFC", entity)


def canonical_uri(uri: str) -> str:
    """A mark's URI as 3.0 spells it. The thesis also writes 1.0, and inserts a category."""
    uri = uri.strip()
    variant = _VARIANT.match(uri)
    return XACML_3 + uri[variant.end() :] if variant else uri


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
