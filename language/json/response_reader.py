"""Reads a response in the JSON profile, version 1.0 or 1.1.

An unknown member is an error, because it could be an obligation under another name.
"""

from ..datatypes import XPATH_EXPRESSION, DataType, datatype_named, opaque
from ..expressions import Designator, Value
from ..identifiers import OK
from ..reading import check_size, decision_named, value_or_text
from ..response import Attribute, Notice, PolicyId, Response, Result, Status
from .parsing import Node, parse
from .values import read_category, read_datatype, read_path, read_text

_RESULT = ("Decision", "Status", "Obligations", "AssociatedAdvice", "Category", "PolicyIdentifierList")
_ATTRIBUTE = ("AttributeId", "Value", "DataType", "Issuer")
_POLICY_KINDS = {"PolicyIdReference": False, "PolicySetIdReference": True}


def read_response(data: bytes | str) -> Response:
    """Raises ValueError, whose message begins with the path of what is wrong."""
    check_size(data)
    document = parse(data)
    document.check_members(("Response",))
    body = document.require("Response")
    return Response(tuple(map(_result, body.items())) or body.refuse("there is no result; give at least one"))


def _result(node: Node) -> Result:
    node.check_members(_RESULT)
    status, policies = node.get("Status"), node.get("PolicyIdentifierList")
    return Result(
        node.require("Decision").read(decision_named),
        _status(status) if status else Status(),
        tuple(map(_notice, node.each("Obligations"))),
        tuple(map(_notice, node.each("AssociatedAdvice"))),
        tuple(attribute for category in node.each("Category") for attribute in _returned(category)),
        _policies(policies) if policies else None,
    )


def _status(node: Node) -> Status:
    node.check_members(("StatusCode", "StatusMessage", "StatusDetail"))
    code = None
    if status_code := node.get("StatusCode"):
        status_code.check_members(("Value", "StatusCode"))
        code = status_code.optional_text("Value")
    missing = tuple(designator for detail in node.each("StatusDetail") for designator in _missing(detail))
    return Status(OK if code is None else code, node.optional_text("StatusMessage") or "", missing)


def _missing(detail: Node) -> list[Designator]:
    """The attributes that a detail names. A PDP may put anything else there too, and that is passed over."""
    if not isinstance(detail.value, dict):
        return []
    return [
        Designator(
            _category(node) or "",
            node.require("AttributeId").text(),
            read_datatype(node, node.each("Value"), _datatype),
            node.optional_text("Issuer"),
            must_be_present=True,
        )
        for node in detail.each("MissingAttributeDetail") or [detail]
        if isinstance(node.value, dict) and "AttributeId" in node.value
    ]


def _notice(node: Node) -> Notice:
    node.check_members(("Id", "AttributeAssignment", "AttributeAssignments"))  # WSO2's server writes the plural
    assignments = []
    for assignment in node.each(node.spelling("AttributeAssignment", "AttributeAssignments")):
        assignment.check_members((*_ATTRIBUTE, "Category"))
        whole = _attribute(assignment, _category(assignment))
        assignments += [Attribute(whole.category, whole.id, (value,), whole.issuer) for value in whole.values]
    return Notice(node.require("Id").text(), tuple(assignments))


def _datatype(name: str) -> DataType:
    """Any name will do, since a PDP returns the attributes that it was sent."""
    return datatype_named(name) or opaque(name)


def _category(node: Node) -> str | None:
    category = node.get("Category")
    return read_category(category) if category else None


def _returned(category: Node) -> list[Attribute]:
    category.check_members(("CategoryId", "Attribute", "Id", "Content"))
    category_id = read_category(category.require("CategoryId"))
    attributes = []
    for node in category.each("Attribute"):
        node.check_members((*_ATTRIBUTE, "IncludeInResult"))
        attributes.append(_attribute(node, category_id))
    return [attribute for attribute in attributes if attribute.values]


def _attribute(node: Node, category: str | None) -> Attribute:
    items = node.require("Value").items()
    datatype = read_datatype(node, items, _datatype)
    values: list[Value] = []
    for item in items:
        if datatype is XPATH_EXPRESSION and not isinstance(item.value, str):
            values.append(read_path(item))
        else:
            values.append(value_or_text(datatype, read_text(item)))
    return Attribute(category, node.require("AttributeId").text(), tuple(values), node.optional_text("Issuer"))


def _policies(node: Node) -> tuple[PolicyId, ...]:
    node.check_members(_POLICY_KINDS)
    policies = []
    for member, is_set in _POLICY_KINDS.items():
        for reference in node.each(member):
            reference.check_members(("Id", "Version"))
            policies.append(PolicyId(reference.require("Id").text(), reference.optional_text("Version") or "", is_set))
    return tuple(policies)
