"""XPath over a request's Content. The evaluator, and elementpath with it, is imported when a path is first used."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from .. import limits
from ..context import Context
from ..datatypes import STRING, XPATH_EXPRESSION
from ..datatypes.lexical import TooLong
from ..datatypes.paths import XPathExpression
from ..errors import EvaluationError, LimitError, quoted
from ..expressions import Bag, Designator, Selector
from ..identifiers import MISSING_ATTRIBUTE, SYNTAX_ERROR, short

if TYPE_CHECKING:
    from .nodes import Node

__all__ = ["individual_paths", "path_problem", "select"]


def select(selector: Selector, context: Context) -> Bag:
    """An AttributeSelector's values (7.3.7). Raises EvaluationError and LimitError."""
    key = (select, selector.path, selector.datatype, selector.context_id)
    if key not in context.memo:
        context.memo[key] = _values(selector, context)
    bag: Bag = context.memo[key]
    if selector.must_be_present and not bag:
        path = selector.path
        raise EvaluationError(
            f"the path {quoted(path.path)} selects nothing in the Content of {quoted(short(path.category))}",
            MISSING_ATTRIBUTE,
        )
    return bag


def individual_paths(expression: XPathExpression, context: Context) -> list[XPathExpression]:
    """For each node that a path selects, a path to that node alone. Raises EvaluationError and LimitError."""
    from .evaluation import compiled, nodes_of

    nodes = nodes_of(expression, context)
    if len(nodes) > limits.DECISIONS:
        raise LimitError(
            f"the path {quoted(expression.path)} selects {len(nodes)} nodes, "
            f"but a request may ask for {limits.DECISIONS} decisions; select fewer, or send several requests"
        )
    text = expression.path.strip()
    if not compiled(expression).ends_in_children or len({node.parent for node in nodes}) > 1:
        text = f"({text})"
    paths = [replace(expression, path=f"{text}[{place}]") for place in range(1, len(nodes) + 1)]
    for path, node in zip(paths, nodes, strict=True):
        # Each decision would otherwise search the whole document for its node.
        node.document.selections[path, None] = [node]
    return paths


def path_problem(expression: XPathExpression) -> str | None:
    """Why a path is Indeterminate whatever the request holds, if it is."""
    from .evaluation import compiled

    try:
        compiled(expression)
    except (EvaluationError, LimitError) as error:
        return str(error)
    return None


def _values(selector: Selector, context: Context) -> Bag:
    from .evaluation import compiled, document_of, evaluate

    path, datatype = selector.path, selector.datatype
    if document_of(path.category, context) is None:
        compiled(path)
        return ()
    start = None if selector.context_id is None else _context_node(path.category, selector.context_id, context)
    nodes = evaluate(path, context, start)
    if nodes and datatype is XPATH_EXPRESSION:
        raise EvaluationError("a selected node cannot become an xpathExpression", SYNTAX_ERROR)
    texts = [node.text() for node in nodes]
    context.spend(len(texts) if datatype is STRING else sum(10 + min(len(text), limits.NAME_LENGTH) for text in texts))
    try:
        return tuple(map(datatype.parse, texts))
    except TooLong as error:
        raise LimitError(str(error)) from None
    except ValueError as error:
        raise EvaluationError(f"the path {quoted(path.path)} selects a bad {datatype.name}: {error}") from None


def _context_node(category: str, attribute_id: str, context: Context) -> Node:
    from .evaluation import nodes_of

    designator = Designator(category, attribute_id, XPATH_EXPRESSION)
    paths = context.bag(designator)
    name = f"the context selector {quoted(attribute_id)}"
    if not paths:
        raise EvaluationError(f"{name} is missing", MISSING_ATTRIBUTE, (designator,))
    if len(paths) > 1:
        raise EvaluationError(f"{name} has {len(paths)} values, but needs one", SYNTAX_ERROR)
    if paths[0].category != category:
        raise EvaluationError(f"{name} needs the XPathCategory {quoted(category)} (5.30)", SYNTAX_ERROR)
    nodes = nodes_of(paths[0], context)
    if len(nodes) != 1:
        raise EvaluationError(f"{name} selects {len(nodes)} nodes, but must select one", SYNTAX_ERROR)
    return nodes[0]
