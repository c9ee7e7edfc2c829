"""The requests of sessions: the one that starts it, and the attributes that each use adds."""

from __future__ import annotations

from collections import Counter

from ...language import limits
from ...language.errors import RequestError, quoted
from ...language.identifiers import REQUEST_CONTEXT
from ...language.mutable import Name
from ...language.request import Bags, Request
from ...language.xml.request_writer import content_xml
from ..multiple import SCOPE_KEYS


def as_kept(request: Request) -> bytes:
    """Raises RequestError for a request that a session cannot take."""
    scopes = [scope for key in SCOPE_KEYS for scope in request.bags.get(key, ())]
    parts = request.parts
    if len(parts) > 1 or any(scope != "Immediate" for scope in scopes) or request.selects_content:
        raise RequestError("a session is about one decision, and the request asks for several; send one for each")
    if parts:
        return as_kept(request.individual(parts[0]))
    try:
        data = request.replace(returned=(), return_policy_ids=False, combined_decision=False).to_json()
    except ValueError as error:
        raise RequestError(str(error)) from None
    if len(data) > limits.SESSION_REQUEST_BYTES:
        raise RequestError(f"a session's request may take {limits.SESSION_REQUEST_BYTES} bytes as JSON; send less")
    return data


def contradiction(start: Request, use: Request, ignored: set[Name]) -> str | None:
    """What a use says otherwise than the start did. The values of `ignored` attributes count in neither."""
    before, after = _by_name(start.bags), _by_name(use.bags)
    for name in before.keys() & after.keys() - ignored:
        if before[name] != after[name]:
            return f"the use gives {quoted(name[1])} another value than the session started with"
    for category in start.contents.keys() & use.contents.keys() - {REQUEST_CONTEXT}:
        if content_xml(start.contents[category]) != content_xml(use.contents[category]):
            return f"the use gives {quoted(category)} other Content than the session started with"
    return None


def extended(start: Request, use: Request) -> Request:
    return start.replace(bags=use.bags | start.bags, contents={**use.contents, **start.contents})


def _by_name(bags: Bags) -> dict[Name, Counter[object]]:
    """Each attribute's values in every data type and from every issuer, in no order."""
    found: dict[Name, Counter[object]] = {}
    for key, bag in bags.items():
        # NaN equals nothing, so it is counted by name.
        found.setdefault((key[0], key[1]), Counter()).update((key, "NaN" if value != value else value) for value in bag)
    return found
