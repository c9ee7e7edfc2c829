"""What the XML and JSON response writers share."""

from collections.abc import Iterable
from dataclasses import replace

from .datatypes.paths import XPathExpression
from .identifiers import PROCESSING_ERROR
from .limits import MESSAGE_LENGTH, RESPONSE_LENGTH
from .response import Attribute, Response, Result

_MARKUP = 100  # about what the tags or member names around a value take


def results_to_write(response: Response) -> list[Result]:
    """The results, with long messages cut short, or one refusal in their place if they cannot be written."""
    room = RESPONSE_LENGTH
    results = []
    for result in response.results:
        room = _room_after(result.attributes, room)
        for notice in result.obligations + result.advice:
            room = _room_after(notice.assignments, room)
        if room < 0:
            return _refusal(
                f"the response would be longer than {RESPONSE_LENGTH} characters; "
                "mark fewer attributes IncludeInResult, or ask for fewer decisions"
            )
        if len(result.status.message) > MESSAGE_LENGTH:
            message = result.status.message[: MESSAGE_LENGTH - 3] + "..."
            result = replace(result, status=replace(result.status, message=message))
        results.append(result)
    return results or _refusal("the request led to no decision")


def by_category(attributes: Iterable[Attribute]) -> dict[str, list[Attribute]]:
    """The attributes that a result returns, in the order in which their categories first appear."""
    categories: dict[str, list[Attribute]] = {}
    for attribute in attributes:
        if attribute.values:
            categories.setdefault(attribute.category or "", []).append(attribute)
    return categories


def _room_after(attributes: Iterable[Attribute], room: int) -> int:
    for attribute in attributes:
        around = _MARKUP + len(attribute.id) + len(attribute.category or "") + len(attribute.issuer or "")
        for value in attribute.values:
            room -= around + len(value.datatype.id) + len(value.text)
            if isinstance(path := value.value, XPathExpression):
                room -= len(path.category) + sum(_MARKUP + len(prefix) + len(uri) for prefix, uri in path.namespaces)
            if room < 0:
                return room
    return room


def _refusal(message: str) -> list[Result]:
    return list(Response.refusal(PROCESSING_ERROR, message).results)
