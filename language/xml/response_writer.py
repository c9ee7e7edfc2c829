"""Writes a response as XML, in the XACML version of its request. The result is valid whatever the response holds."""

import re
from collections.abc import Iterable

from lxml import etree

from ..datatypes.paths import XPathExpression
from ..expressions import Designator, Value
from ..identifiers import NAMESPACE, XACML_1
from ..response import Attribute, Decision, Notice, PolicyId, Response, Result, Status
from ..writing import by_category, results_to_write
from . import escaping
from .namespaces import LEGACY_CONTEXTS, XML

_VERSION = re.compile(r"[0-9]+(?:\.[0-9]+)*")
_RESERVED_PREFIXES = {"xml", "xmlns"}
_RESERVED_NAMESPACES = {"", XML, "http://www.w3.org/2000/xmlns/"}


def write_response(response: Response) -> bytes:
    """The response in UTF-8."""
    namespace = response.namespace
    if namespace in LEGACY_CONTEXTS:
        results = [_legacy_result(result, namespace) for result in results_to_write(response)]
    else:
        namespace = NAMESPACE
        results = [_result(result) for result in results_to_write(response)]
    document = f'<?xml version="1.0" encoding="UTF-8"?>\n<Response xmlns="{namespace}">{"".join(results)}</Response>'
    return document.encode()


def _result(result: Result) -> str:
    xml = f"<Result><Decision>{result.decision}</Decision>{_status(result.status, NAMESPACE)}"
    if result.obligations:
        xml += f"<Obligations>{_notices('Obligation', result.obligations)}</Obligations>"
    if result.advice:
        xml += f"<AssociatedAdvice>{_notices('Advice', result.advice)}</AssociatedAdvice>"
    if result.attributes:
        for category, attributes in by_category(result.attributes).items():
            xml += f'<Attributes Category="{escaping.uri(category)}">{"".join(map(_returned, attributes))}</Attributes>'
    if result.policies is not None:
        xml += f"<PolicyIdentifierList>{''.join(map(_policy_id, result.policies))}</PolicyIdentifierList>"
    return xml + "</Result>"


def _legacy_result(result: Result, namespace: str) -> str:
    """XACML 1.x and 2.0 have no advice, returned attributes or policy ids."""
    resource = "" if result.resource_id is None else f' ResourceId="{escaping.attribute(result.resource_id)}"'
    xml = f"<Result{resource}><Decision>{result.decision}</Decision>{_status(result.status, namespace)}"
    if result.obligations and result.decision in (Decision.PERMIT, Decision.DENY):
        xml += f'<Obligations xmlns="{namespace.replace(":context", ":policy", 1)}">'
        for obligation in result.obligations:
            xml += f'<Obligation ObligationId="{escaping.uri(obligation.id)}" FulfillOn="{result.decision}">'
            for assignment in obligation.assignments:
                xml += _values(
                    "AttributeAssignment", f' AttributeId="{escaping.uri(assignment.id)}"', assignment.values
                )
            xml += "</Obligation>"
        xml += "</Obligations>"
    return xml + "</Result>"


def _status(status: Status, namespace: str) -> str:
    xml = f'<Status><StatusCode Value="{escaping.uri(status.code)}"/>'
    if status.message:
        xml += f"<StatusMessage>{escaping.text(status.message)}</StatusMessage>"
    if status.missing and not namespace.startswith(XACML_1):  # MissingAttributeDetail came with 2.0
        xml += f"<StatusDetail>{''.join(_missing(one, namespace) for one in status.missing)}</StatusDetail>"
    return xml + "</Status>"


def _missing(designator: Designator, namespace: str) -> str:
    category = designator.category if namespace == NAMESPACE else None
    names = _names(designator.id, category, designator.issuer)
    return f'<MissingAttributeDetail{names} DataType="{escaping.uri(designator.datatype.id)}"/>'


def _notices(tag: str, notices: Iterable[Notice]) -> str:
    xml = ""
    for notice in notices:
        xml += f'<{tag} {tag}Id="{escaping.uri(notice.id)}">'
        for one in notice.assignments:
            xml += _values("AttributeAssignment", _names(one.id, one.category, one.issuer), one.values)
        xml += f"</{tag}>"
    return xml


def _returned(attribute: Attribute) -> str:
    names = _names(attribute.id, None, attribute.issuer)
    return f'<Attribute{names} IncludeInResult="true">{_values("AttributeValue", "", attribute.values)}</Attribute>'


def _names(attribute_id: str, category: str | None, issuer: str | None) -> str:
    """The XML attributes that say which XACML attribute an element is about."""
    xml = f' AttributeId="{escaping.uri(attribute_id)}"'
    if category is not None:
        xml += f' Category="{escaping.uri(category)}"'
    if issuer is not None:
        xml += f' Issuer="{escaping.attribute(issuer)}"'
    return xml


def _values(tag: str, names: str, values: Iterable[Value]) -> str:
    xml = ""
    for value in values:
        scope = _scope(value.value) if isinstance(value.value, XPathExpression) else ""
        xml += f'<{tag}{names} DataType="{escaping.uri(value.datatype.id)}"{scope}>{escaping.text(value.text)}</{tag}>'
    return xml


def _scope(path: XPathExpression) -> str:
    xml = f' XPathCategory="{escaping.uri(path.category)}"'
    for prefix, namespace in dict(path.namespaces).items():
        if _is_prefix(prefix) and namespace not in _RESERVED_NAMESPACES:
            xml += f' xmlns:{prefix}="{escaping.strict_uri(namespace)}"'
    return xml


def _is_prefix(prefix: str) -> bool:
    try:
        return prefix not in _RESERVED_PREFIXES and etree.QName(prefix).localname == prefix
    except ValueError:
        return False


def _policy_id(policy: PolicyId) -> str:
    tag = "PolicySetIdReference" if policy.is_set else "PolicyIdReference"
    version = f' Version="{policy.version}"' if _VERSION.fullmatch(policy.version) else ""
    return f"<{tag}{version}>{escaping.uri(policy.id)}</{tag}>"
