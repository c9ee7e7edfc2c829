"""Finds the path over a resource's Content that selects just what a path over the whole request does."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from ..datatypes.paths import XPathExpression
from ..identifiers import RESOURCE, XPATH_2
from ..xml.namespaces import LEGACY_CONTEXTS
from . import path_problem
from .syntax import Token, as_step, parse

_THROUGH_CONTENT = re.compile(
    r"(?:/([\w.-]+):Request/|\./)?([\w.-]+):Resource/([\w.-]+):ResourceContent(/.+)", re.DOTALL
)
_NAMED_ANYWHERE = re.compile(r"//(?:([\w.-]+):(?:\*|[\w.-]+)|[\w.-]+)(?:[/\[].*)?", re.DOTALL)
_DOWNWARDS = ("self", "child", "attribute", "descendant", "descendant-or-self")


def portable(expression: XPathExpression, elements_or_attributes: bool = False) -> XPathExpression | None:
    """None if there is no such path, or if it might select other kinds of node than those asked for."""
    prefixes = dict(expression.namespaces)
    context = {prefix for prefix, uri in prefixes.items() if uri in LEGACY_CONTEXTS}
    if (through := _THROUGH_CONTENT.fullmatch(expression.path)) and context >= set(through.groups()[:3]) - {None}:
        text = through[4]
    elif _NAMED_ANYWHERE.fullmatch(expression.path):
        # Elements of other namespaces than the request's can only be in its content.
        text = expression.path
    else:
        return None
    inside = replace(expression, path=text, category=RESOURCE)
    if any(f"{prefix}:" in text for prefix in context):
        return None
    if any(map(path_problem, (expression, inside, replace(inside, version=XPATH_2)))):
        return None
    steps = _steps(parse(text, prefixes, version_1=False))
    if not steps or not _is_named(steps[0]) or (elements_or_attributes and not _is_named(steps[-1], "attribute")):
        return None
    return None if any(_looks_outside(token) for step in steps for token in _tokens(step)) else inside


def _steps(tree: Token) -> list[Token]:
    """The steps of a path that starts at the root and is nothing but steps; or else none."""
    if tree.symbol not in ("/", "//") or len(tree) == 0 or as_step(tree[-1]) is None:
        return []
    if len(tree) == 1:
        return [tree[0]]
    before = _steps(tree[0])
    return before and [*before, tree[1]]


def _is_named(step: Token, also: str | None = None) -> bool:
    """Whether a step selects elements by name, or else is on the axis `also`."""
    while step.symbol == "[":
        step = step[0]
    found = as_step(step)
    return step.symbol in ("(name)", ":", "*") or (found is not None and found.axis == also)


def _tokens(token: Token) -> Iterator[Token]:
    yield token
    for operand in token:
        yield from _tokens(operand)


def _looks_outside(token: Token) -> bool:
    if token.symbol in ("/", "//"):
        return len(token) < 2
    step = as_step(token)
    return token.symbol in ("id", "lang", "root") if step is None else step.axis not in _DOWNWARDS
