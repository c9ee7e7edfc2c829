"""Writes a request as XACML 3.0."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from lxml import etree

from ..datatypes import DATATYPES, XPATH_EXPRESSION, opaque
from ..expressions import Key, Value
from ..identifiers import ENVIRONMENT, NAMESPACE, REQUEST_CONTEXT
from ..request import Bags, Request, combinations
from ..response import Attribute
from ..writing import by_category
from .legacy_request_reader import is_resource_content
from .markup import Lines, attribute_value, document, element, only_version, text_element
from .parsing import Element, split_tag


def write_request(request: Request) -> bytes:
    """The request in UTF-8. Raises ValueError if XML cannot hold it."""
    parts = request.parts or ((request,),)
    groups = dict.fromkeys(group for part in parts for group in part)
    paths = [
        path for group in groups for key, bag in group.bags.items() if key[2] == XPATH_EXPRESSION.id for path in bag
    ]
    children = []
    if version := only_version(paths, "the request"):
        children.append(element("RequestDefaults", {}, [text_element("XPathVersion", version)]))

    categories = {group: _categories(group) for group in groups}
    pairs = [(category, group) for group in groups for category in categories[group]]
    if request.parts and not _is_repetition(parts, pairs):
        children += _multi_requests(parts, categories)
    else:
        listed = [_attributes(category, categories[group][category]) for category, group in pairs]
        children += listed or [_attributes(ENVIRONMENT, [])]
    fields = {"ReturnPolicyIdList": request.return_policy_ids, "CombinedDecision": request.combined_decision}
    return document(element("Request", {"xmlns": NAMESPACE, **fields}, children))


def attributes_in(bags: Bags, apart_from: Iterable[Attribute] = ()) -> list[Attribute]:
    """The attributes that give these bags, with one data type and one issuer each."""
    taken: Counter[tuple[Key, str]] = Counter()
    for attribute in apart_from:
        for value in attribute.values:
            key = (attribute.category or "", attribute.id, value.datatype.id)
            for each in [key] if attribute.issuer is None else [key, (*key, attribute.issuer)]:
                taken[each, _identity(value)] += 1
    attributes = []
    # A key without an issuer holds every issuer's values too, so those are accounted for first.
    for full_key in sorted(bags, key=len, reverse=True):
        category, attribute_id, uri, *issuer = full_key
        datatype = DATATYPES.get(uri) or opaque(uri)
        values = []
        for value in (Value(datatype, item) for item in bags[full_key]):
            if taken[full_key, _identity(value)]:
                taken[full_key, _identity(value)] -= 1
            else:
                values.append(value)
                taken[full_key[:3], _identity(value)] += len(issuer)
        if values:
            attributes.append(Attribute(category, attribute_id, tuple(values), *issuer))
    return attributes


def with_markup(content: Element) -> list[Element]:
    """A category's content, among the comments and processing instructions that are beside it."""
    if is_resource_content(content):
        return [content]
    return [*reversed(list(content.itersiblings(preceding=True))), content, *content.itersiblings()]


def content_xml(content: Element) -> str:
    return "".join(etree.tostring(node, encoding="unicode", with_tail=False) for node in with_markup(content))


def _identity(value: Value) -> str:
    return repr(value.value) if value.datatype is XPATH_EXPRESSION else value.datatype.format(value.value)


def _categories(request: Request) -> dict[str, list[Lines]]:
    """The children of each category's <Attributes>."""
    categories: dict[str, list[Lines]] = {key[0]: [] for key in request.bags}
    for category, content in request.contents.items():
        if category != REQUEST_CONTEXT:
            categories[category] = [_content(content)]
    for attributes, returned in ((request.returned, True), (attributes_in(request.bags, request.returned), False)):
        for category, group in by_category(attributes).items():
            categories.setdefault(category, []).extend(_attribute(attribute, returned) for attribute in group)
    return categories


def _content(content: Element) -> Lines:
    xml = content_xml(content)
    if None in content.nsmap or all(split_tag(each.tag)[0] for each in content.iter(etree.Element)):
        return [f"<Content>{xml}</Content>"]
    # The request's default namespace must not take in elements that have none.
    return [f'<xacml:Content xmlns:xacml="{NAMESPACE}" xmlns="">{xml}</xacml:Content>']


def _attribute(attribute: Attribute, returned: bool) -> Lines:
    fields = {"AttributeId": attribute.id, "Issuer": attribute.issuer, "IncludeInResult": returned}
    return element("Attribute", fields, map(attribute_value, attribute.values))


def _attributes(category: str, children: list[Lines], xml_id: str | None = None) -> Lines:
    return element("Attributes", {"Category": category, "xml:id": xml_id}, children)


def _is_repetition(parts: tuple[tuple[Request, ...], ...], pairs: list[tuple[str, Request]]) -> bool:
    """Whether repeating the categories asks for just these decisions, so that MultiRequests is not needed."""
    counts = Counter(category for category, _ in pairs)
    if len(parts) == 1 or math.prod(counts.values()) != len(parts):
        return False
    written = {group for _, group in pairs}
    return [set(part) for part in combinations([pairs])] == [written.intersection(part) for part in parts]


def _multi_requests(
    parts: tuple[tuple[Request, ...], ...], categories: dict[Request, dict[str, list[Lines]]]
) -> list[Lines]:
    ids: dict[tuple[Request | None, str], str] = {}
    children, references = [], []
    for part in parts:
        wanted: list[tuple[Request | None, str]] = [
            (group, category) for group in part for category in categories[group]
        ]
        links = []
        for group, category in wanted or [(None, ENVIRONMENT)]:
            if (group, category) not in ids:
                ids[group, category] = f"attributes-{len(ids) + 1}"
                inside = categories[group][category] if group else []
                children.append(_attributes(category, inside, ids[group, category]))
            links.append(element("AttributesReference", {"ReferenceId": ids[group, category]}))
        references.append(element("RequestReference", {}, links))
    return [*children, element("MultiRequests", {}, references)]
