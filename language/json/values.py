"""An attribute's Value and DataType (JSON profile, 3.3)."""

from collections.abc import Callable

from ..datatypes import BOOLEAN, DATATYPES, DOUBLE, INTEGER, STRING, XPATH_EXPRESSION, DataType
from ..datatypes.paths import XPathExpression
from ..expressions import Value
from ..shorthand import PROFILE_CATEGORIES
from .parsing import Node, Number


def read_datatype(attribute: Node, items: list[Node], named: Callable[[str], DataType]) -> DataType:
    """The type that an attribute states, or else the one that its values imply."""
    stated = attribute.get("DataType")
    if stated is not None:
        return stated.read(named)
    implied = {_implied(item.value) for item in items}
    if len(implied) == 1:
        return implied.pop()
    # 3.3.2: integers among doubles are doubles, and any other mixture is strings.
    return DOUBLE if implied == {INTEGER, DOUBLE} else STRING


def _implied(value: object) -> DataType:
    if isinstance(value, bool):
        return BOOLEAN
    if isinstance(value, Number):
        return INTEGER if value.is_integer else DOUBLE
    return XPATH_EXPRESSION if isinstance(value, dict) and "XPath" in value else STRING


def read_text(item: Node) -> str:
    """A value's text, as XML would have it."""
    if isinstance(item.value, Number):
        return item.value.text
    if isinstance(item.value, bool):
        return BOOLEAN.format(item.value)
    if not isinstance(item.value, str):
        item.expected("a string, a number, true or false", "give each part an attribute of its own, or use Content")
    return item.text()


def check_kind(item: Node, stated: DataType) -> None:
    """Any value may be given as a string, but a number or a Boolean must be what a standard DataType says."""
    if isinstance(item.value, Number | bool) and stated.id in DATATYPES:
        suitable = (BOOLEAN,) if isinstance(item.value, bool) else (INTEGER, DOUBLE)
        if stated not in suitable:
            item.expected(f"a value of type {stated.name}", "correct the value or its DataType")


def read_path(item: Node, version: str | None = None) -> Value:
    """An xpathExpression."""
    item.check_members(("XPathCategory", "Namespaces", "XPath"))
    namespaces: dict[str, str] = {}
    for declaration in item.each("Namespaces"):
        declaration.check_members(("Prefix", "Namespace"))
        prefix, namespace = declaration.optional_text("Prefix"), declaration.require("Namespace").text()
        # The default namespace does not apply to the names in a path.
        if prefix and namespaces.setdefault(prefix, namespace) != namespace:
            declaration.refuse("its Prefix already stands for another namespace; declare it once")
    path, category = item.require("XPath").text(), read_category(item.require("XPathCategory"))
    return Value(XPATH_EXPRESSION, XPathExpression(path, category, tuple(sorted(namespaces.items())), version))


def read_category(name: Node) -> str:
    """The URI of a category, which may be given by its short name (4.2.2.1)."""
    return PROFILE_CATEGORIES.get(name.text(), name.value)
