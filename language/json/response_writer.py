"""Writes a response in the JSON profile, version 1.1."""

import json
import math
import re
from collections.abc import Iterable
from typing import Any, TypeAlias

import orjson

from ..datatypes import BOOLEAN, DOUBLE, INTEGER
from ..datatypes.paths import XPathExpression
from ..expressions import Value
from ..response import Attribute, Notice, PolicyId, Response, Result, Status
from ..writing import by_category, results_to_write

_Object: TypeAlias = dict[str, Any]
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def write_response(response: Response) -> bytes:
    """The response in UTF-8."""
    return dumps({"Response": [_result(result) for result in results_to_write(response)]})


def dumps(document: object) -> bytes:
    try:
        return orjson.dumps(document)
    except orjson.JSONEncodeError:  # an integer beyond 64 bits, or half of a surrogate pair
        return _SURROGATE.sub("\ufffd", json.dumps(document, ensure_ascii=False, separators=(",", ":"))).encode()


def _result(result: Result) -> _Object:
    members: _Object = {"Decision": result.decision, "Status": _status(result.status)}
    if result.obligations:
        members["Obligations"] = [_notice(notice) for notice in result.obligations]
    if result.advice:
        members["AssociatedAdvice"] = [_notice(notice) for notice in result.advice]
    if categories := by_category(result.attributes):
        members["Category"] = [
            {
                "CategoryId": category,
                "Attribute": [part for attribute in attributes for part in attribute_objects(attribute)],
            }
            for category, attributes in categories.items()
        ]
    if result.policies is not None:
        members["PolicyIdentifierList"] = _policies(result.policies)
    return members


def _status(status: Status) -> _Object:
    members: _Object = {"StatusCode": {"Value": status.code}}
    if status.message:
        members["StatusMessage"] = status.message
    if status.missing:
        members["StatusDetail"] = [_names(one.id, one.datatype.id, one.category, one.issuer) for one in status.missing]
    return members


def _notice(notice: Notice) -> _Object:
    assignments = [
        _names(one.id, value.datatype.id, one.category, one.issuer) | {"Value": _value(value)}
        for one in notice.assignments
        for value in one.values
    ]
    return {"Id": notice.id, "AttributeAssignment": assignments} if assignments else {"Id": notice.id}


def attribute_objects(attribute: Attribute) -> list[_Object]:
    """An Attribute object has one data type, so one from XML may take several."""
    by_type: dict[str, list[object]] = {}
    for value in attribute.values:
        by_type.setdefault(value.datatype.id, []).append(_value(value))
    return [
        _names(attribute.id, datatype, None, attribute.issuer) | {"Value": values if len(values) > 1 else values[0]}
        for datatype, values in by_type.items()
    ]


def _names(attribute_id: str, datatype: str, category: str | None, issuer: str | None) -> _Object:
    members = {"AttributeId": attribute_id, "DataType": datatype}
    if category is not None:
        members["Category"] = category
    if issuer is not None:
        members["Issuer"] = issuer
    return members


def _value(value: Value) -> object:
    # JSON has no number for INF and NaN, so they go as their text.
    if value.datatype in (BOOLEAN, INTEGER) or (value.datatype is DOUBLE and math.isfinite(value.value)):
        return value.value
    if isinstance(path := value.value, XPathExpression):
        members: _Object = {"XPathCategory": path.category, "XPath": path.path}
        if path.namespaces:
            members["Namespaces"] = [{"Prefix": prefix, "Namespace": uri} for prefix, uri in path.namespaces]
        return members
    return value.text


def _policies(policies: Iterable[PolicyId]) -> _Object:
    members: _Object = {}
    for policy in policies:
        name = "PolicySetIdReference" if policy.is_set else "PolicyIdReference"
        members.setdefault(name, []).append({"Id": policy.id, "Version": policy.version})
    return members
