"""The XPath-based functions (A.3.15), and those of XACML 1.0 that they replace."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Final

from ..datatypes.base import DataType
from ..datatypes.paths import XPATH_EXPRESSION, XPathExpression
from ..datatypes.primitives import BOOLEAN, INTEGER, STRING
from ..identifiers import OURS, XACML_1, XACML_3
from .base import Function

if TYPE_CHECKING:
    from ..context import Context
    from ..xpath.nodes import Node


def _nodes(context: Context, expression: XPathExpression) -> set[Node]:
    from ..xpath.evaluation import nodes_of

    nodes = nodes_of(expression, context)
    context.spend(len(nodes) // 8)
    return set(nodes)


def _count(context: Context, expression: XPathExpression) -> int:
    return len(_nodes(context, expression))


def _equal(context: Context, first: XPathExpression, second: XPathExpression) -> bool:
    return not _nodes(context, first).isdisjoint(_nodes(context, second))


def _matcher(below: tuple[str, ...] | None) -> Callable[[Context, XPathExpression, XPathExpression], bool]:
    """xpath-node-match, for which only nodes of the kinds in `below` count as being below another. None is all."""

    def match(context: Context, first: XPathExpression, second: XPathExpression) -> bool:
        tops = _nodes(context, first)
        for node in _nodes(context, second):
            ancestors = node.ancestors() if below is None or node.kind in below else ()
            context.spend(1 + len(ancestors) // 8)
            if node in tops or not tops.isdisjoint(ancestors):
                return True
        return False

    return match


def _family(version: str, match: Callable[..., bool]) -> tuple[Function, ...]:
    def function(name: str, arity: int, returns: DataType, call: Callable[..., Any]) -> Function:
        parameters = (XPATH_EXPRESSION.one,) * arity
        return Function(f"{version}function:xpath-node-{name}", parameters, returns.one, call, contextual=True)

    return (
        function("count", 1, INTEGER, _count),
        function("equal", 2, BOOLEAN, _equal),
        function("match", 2, BOOLEAN, match),
    )


# In a policy these take strings, which the reader turns into paths over the whole request.
_LEGACY: Final = _family(XACML_1, _matcher(below=("element", "attribute")))

LEGACY_XPATH_IDS: Final = frozenset(function.id for function in _LEGACY)


def _from_string(text: str, scope: XPathExpression) -> XPathExpression:
    return replace(scope, path=text)


def _with_string(function: Function) -> Function:
    def call(context: Context, first: XPathExpression, second: str) -> Any:
        return function.call(context, first, _from_string(second, first))

    parameters = (XPATH_EXPRESSION.one, STRING.one)
    return replace(function, id=f"{OURS}function:{function.name}-string", parameters=parameters, call=call)


# A 1.x or 2.0 policy may take a path from a string in the request, for which 3.0 has no function. These stand in.
PATH_FROM_STRING: Final = Function(
    OURS + "function:xpathExpression-from-string",
    (STRING.one, XPATH_EXPRESSION.one),
    XPATH_EXPRESSION.one,
    _from_string,
)
"""The string as a path, with the category, prefixes and version of the second argument."""
WITH_STRING: Final = {function.id: _with_string(function) for function in _LEGACY if function.returns is BOOLEAN.one}
"""For a Match, which cannot hold a call: by each old function's id, its form whose second argument is a string."""

XPATH_FUNCTIONS: Final = (
    *_family(XACML_3, _matcher(below=None)),
    *_LEGACY,
    PATH_FROM_STRING,
    *WITH_STRING.values(),
)
