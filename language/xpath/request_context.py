"""The whole request as an XACML 2.0 document, which is what the paths in 1.x and 2.0 policies read."""

from __future__ import annotations

from ..context import Context
from ..datatypes import DATATYPES, opaque
from ..errors import EvaluationError
from ..expressions import Designator
from ..identifiers import ACTION, ENVIRONMENT, REQUEST_CONTEXT, RESOURCE, SUBJECT
from ..limits import CHARACTERS_A_UNIT
from ..request import Bags
from ..response import Attribute
from ..writing import by_category
from ..xml import escaping
from ..xml.legacy_request_reader import is_resource_content
from ..xml.namespaces import LEGACY_CONTEXTS
from ..xml.parsing import Element, XmlError, parse
from ..xml.request_writer import attributes_in, content_xml

_ELEMENTS = {RESOURCE: "Resource", ACTION: "Action", ENVIRONMENT: "Environment"}


def request_context(context: Context) -> Element:
    """The request's own document if it has one, and if no source overrules what it says."""
    request = context.request
    bags = _believed(context)
    is_legacy = request.namespace in LEGACY_CONTEXTS
    # Only its reader gives an old request this content. In a 3.0 request it would be a forgery.
    if is_legacy and bags is request.bags and REQUEST_CONTEXT in request.contents:
        return request.contents[REQUEST_CONTEXT]

    context.spend(15 * sum(map(len, bags.values())))
    categories = by_category(attributes_in(bags))
    subjects = [category for category in categories if category not in _ELEMENTS] or [SUBJECT]
    xml = ""
    for category in [*subjects, *_ELEMENTS]:
        tag = _ELEMENTS.get(category, "Subject")
        named = f' SubjectCategory="{escaping.attribute(category)}"' if tag == "Subject" else ""
        inside = _resource_content(context) if category == RESOURCE else ""
        inside += "".join(_attribute(attribute, context) for attribute in categories.get(category, ()))
        xml += f"<context:{tag}{named}>{inside}</context:{tag}>"
    namespace = request.namespace if is_legacy else LEGACY_CONTEXTS[0]
    try:
        # With a prefix, since a default namespace would take in content that has none.
        return parse(f'<context:Request xmlns:context="{namespace}">{xml}</context:Request>')
    except XmlError as error:
        raise EvaluationError(f"the request has no XACML 2.0 form for a path to read: {error.cause}") from None


def _believed(context: Context) -> Bags:
    """The request's values, with a source's in place of any that it owns: a path must not be a way around it."""
    stated = context.request.bags
    context.spend(3 * len(stated))
    owned: Bags = {}
    for key, bag in stated.items():
        if len(key) == 3:
            known = context.bag(Designator(key[0], key[1], DATATYPES.get(key[2]) or opaque(key[2])))
            if known != bag:
                owned[key] = known
    return {key: bag for key, bag in stated.items() if key[:3] not in owned} | owned if owned else stated


def _resource_content(context: Context) -> str:
    element = context.request.contents.get(RESOURCE)
    if element is None:
        return ""
    # lxml searches the declarations that it has copied for each further one.
    context.spend(len(element.nsmap) ** 2 // 100)
    xml = content_xml(element)
    context.spend(len(xml) // CHARACTERS_A_UNIT)
    return xml if is_resource_content(element) else f"<context:ResourceContent>{xml}</context:ResourceContent>"


def _attribute(attribute: Attribute, context: Context) -> str:
    """An element for each value, which is the one layout that both 1.x and 2.0 allow."""
    names = {"AttributeId": attribute.id, "DataType": attribute.values[0].datatype.id, "Issuer": attribute.issuer}
    fields = "".join(f' {name}="{escaping.attribute(value)}"' for name, value in names.items() if value is not None)
    texts = [escaping.text(value.text) for value in attribute.values]
    context.spend((len(fields) * len(texts) + sum(map(len, texts))) // CHARACTERS_A_UNIT)
    return "".join(
        f"<context:Attribute{fields}><context:AttributeValue>{text}</context:AttributeValue></context:Attribute>"
        for text in texts
    )
