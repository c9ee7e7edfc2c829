"""Writes a request in the JSON profile, version 1.1."""

from __future__ import annotations

from typing import Any

from ..datatypes import XPATH_EXPRESSION
from ..identifiers import OURS, REQUEST_CONTEXT
from ..request import Request
from ..writing import by_category
from ..xml.markup import only_version
from ..xml.request_writer import attributes_in, content_xml
from .response_writer import attribute_objects, dumps


def write_request(request: Request) -> bytes:
    """The request in UTF-8. Raises ValueError if its paths are in several versions of XPath."""
    distinct = dict.fromkeys(group for part in request.parts or ((request,),) for group in part)
    # A request needs a category, and so does each part of a multiple one.
    groups = {
        group: _categories(group) or [{"CategoryId": f"{OURS}category:empty-{number}", "Attribute": []}]
        for number, group in enumerate(distinct)
    }
    categories = [category for written in groups.values() for category in written]
    members: dict[str, Any] = {"Category": categories}
    if request.parts:
        for number, category in enumerate(categories):
            category["Id"] = f"attributes-{number}"
        ids = [[category["Id"] for group in part for category in groups[group]] for part in request.parts]
        members["MultiRequests"] = {"RequestReference": [{"ReferenceId": each} for each in ids]}
    paths = [
        path for group in groups for key, bag in group.bags.items() if key[2] == XPATH_EXPRESSION.id for path in bag
    ]
    options = {
        "XPathVersion": only_version(paths, "the request"),
        "ReturnPolicyIdList": request.return_policy_ids,
        "CombinedDecision": request.combined_decision,
    }
    return dumps({"Request": members | {name: value for name, value in options.items() if value}})


def _categories(request: Request) -> list[dict[str, Any]]:
    categories: dict[str, dict[str, Any]] = {}

    def named(category: str) -> dict[str, Any]:
        return categories.setdefault(category, {"CategoryId": category, "Attribute": []})

    for category, content in request.contents.items():
        if category != REQUEST_CONTEXT:
            named(category)["Content"] = content_xml(content)
    stated = attributes_in(request.bags, request.returned)
    for attributes, flags in ((request.returned, {"IncludeInResult": True}), (stated, {})):
        for category, group in by_category(attributes).items():
            named(category)["Attribute"] += [each | flags for one in group for each in attribute_objects(one)]
    return list(categories.values())
