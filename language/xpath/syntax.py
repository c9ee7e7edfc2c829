"""Paths as trees of elementpath's tokens, and what those tokens mean as steps."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, NamedTuple, TypeAlias

from elementpath import ElementPathError, XPath1Parser, XPath2Parser
from elementpath.collations import UNICODE_CODEPOINT_COLLATION
from elementpath.tdop import Parser

from ..errors import LimitError
from ..limits import PATH_DEPTH
from .items import PathError
from .nodes import Kind, Node

Token: TypeAlias = Any
"""elementpath makes its token classes at run time. A token is a sequence of its operands."""
NodeTest: TypeAlias = Callable[[Node], bool]

_TOO_DEEP = f"a path is nested more than {PATH_DEPTH} deep; split it up, or use fewer steps and operators"


class _Parser1(XPath1Parser):
    # XPath 1.0 allows (a | b)/c and id('a')/c, which elementpath leaves out.
    PATH_STEP_LABELS = XPath2Parser.PATH_STEP_LABELS
    PATH_STEP_SYMBOLS: ClassVar[set[str]] = XPath2Parser.PATH_STEP_SYMBOLS


class Step(NamedTuple):
    axis: str
    test: NodeTest
    predicates: tuple[Token, ...] = ()


def parse(path: str, namespaces: Mapping[str, str], version_1: bool) -> Token:
    """Raises PathError and LimitError."""
    parser: Any
    if version_1:
        parser = _Parser1(dict(namespaces))
    else:
        parser = XPath2Parser(dict(namespaces), default_collation=UNICODE_CODEPOINT_COLLATION)
    if parser.tokenizer is None:
        type(parser).build()
    try:
        # The XPath parsers' own `parse` goes on to evaluate the constant parts, with no limit.
        tree = Parser.parse(parser, path)
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None
    except (ElementPathError, ValueError, ArithmeticError) as error:
        raise PathError(str(error)) from None
    level: list[Token] = [tree]
    for _ in range(PATH_DEPTH):
        level = [operand for token in level for operand in token]
    if level:
        raise LimitError(_TOO_DEEP)
    return tree


def as_step(token: Token) -> Step | None:
    """The axis step that a token is, if it is one."""
    if token.symbol == "[":
        step = as_step(token[0])
        return step and step._replace(predicates=(*step.predicates, token[1]))
    if token.symbol == "..":
        return Step("parent", lambda node: True)
    if token.symbol == "@" or token.label == "axis":
        axis = "attribute" if token.symbol == "@" else token.symbol
        principal: Kind = "attribute" if axis == "attribute" else "namespace" if axis == "namespace" else "element"
        return Step(axis, node_test(token[0], principal))
    if token.label == "kind test" or _is_name(token):
        return Step("attribute" if token.symbol == "attribute" else "child", node_test(token, "element"))
    return None


def node_test(token: Token, principal: Kind) -> NodeTest:
    """`principal` is the kind of node that a name stands for."""
    if _is_name(token):
        return _name_test(token, principal)
    kind = token.symbol
    if token.label != "kind test":
        raise PathError(f"{token} is neither a name nor a kind of node")
    if kind.startswith("schema-") or len(token) > 1:
        raise PathError(f"{kind}() names a schema type, but Content has no schema")
    if kind == "node":
        return lambda node: True
    if len(token) == 0:
        return lambda node: node.kind == kind
    if kind == "processing-instruction":
        target = str(token[0].value).strip()
        return lambda node: node.kind == kind and node.name == target
    if kind == "document-node":
        test = node_test(token[0], "element")
        return lambda node: node.kind == kind and test(node.document.top)
    return node_test(token[0], kind)


def _is_name(token: Token) -> bool:
    if token.symbol == ":":
        return token[1].symbol in ("(name)", "*") and len(token[1]) == 0
    return token.symbol in ("(name)", "*") and len(token) == 0


def _name_test(token: Token, kind: Kind) -> NodeTest:
    name: str = token.name if token.symbol == ":" else token.value
    if name == "*":
        return lambda node: node.kind == kind
    if name.endswith("}*"):
        start = name.removesuffix("*")
        return lambda node: node.kind == kind and node.name.startswith(start)
    if token.symbol == ":" and token[0].symbol == "*":
        local, end = token[1].value, "}" + token[1].value
        return lambda node: node.kind == kind and (node.name == local or node.name.endswith(end))
    return lambda node: node.name == name and node.kind == kind
