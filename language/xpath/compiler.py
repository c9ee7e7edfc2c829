"""Turns a parsed path into a function that charges for its work as it goes.

Neither libxml2 nor elementpath can be stopped part of the way through a path, so the steps and loops are done here.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Final

from ..errors import quoted
from ..identifiers import XPATH_1, XPATH_2
from ..limits import CACHED_PATHS
from . import version1, version2
from .items import Evaluator, Focus, Items, PathError, is_number, only_nodes, truth
from .nodes import AXES, Node, in_document_order
from .syntax import Step, Token, as_step, parse

_SET_OPERATORS: Final = {"|": operator.or_, "union": operator.or_, "intersect": operator.and_, "except": operator.sub}


@dataclass(frozen=True, slots=True)
class Path:
    """`ends_in_children` says that its last step is on the child axis, so that a further [n] counts siblings."""

    evaluate: Evaluator
    ends_in_children: bool


@lru_cache(maxsize=CACHED_PATHS)
def compile_path(text: str, namespaces: tuple[tuple[str, str], ...], version: str | None) -> Path:
    """Raises PathError and LimitError."""
    if version is None:
        try:
            return compile_path(text, namespaces, XPATH_1)
        except PathError:
            return compile_path(text, namespaces, XPATH_2)
    tree = parse(text, dict(namespaces), version == XPATH_1)
    last = as_step(tree[-1] if tree.symbol in ("/", "//") and len(tree) else tree)
    return Path(_Compiler(version == XPATH_1).compile(tree), last is not None and last.axis == "child")


@dataclass(frozen=True)
class _Compiler:
    version_1: bool
    variables: frozenset[str] = frozenset()

    def compile(self, token: Token) -> Evaluator:
        if step := as_step(token):
            return self._step(step)
        if token.label == "literal":
            value = version1.literal(token.value) if self.version_1 else version2.literal(token.value)
            return lambda focus: [value]
        form = _FORMS.get(token.symbol, _Compiler._call)
        evaluate = form(self, token)

        def charged(focus: Focus) -> Items:
            items = evaluate(focus)
            focus.document.pass_over(len(items))
            return items

        return charged

    def _step(self, step: Step) -> Evaluator:
        axis, test = AXES[step.axis], step.test
        predicates = [self.compile(predicate) for predicate in step.predicates]
        backwards = step.axis.startswith(("ancestor", "preceding"))

        def evaluate(focus: Focus) -> Items:
            nodes = axis(focus.node)
            focus.document.pass_over(len(nodes))
            found = list(filter(test, nodes))
            for predicate in predicates:
                found = _filtered(found, predicate, focus)
            return found[::-1] if backwards else found

        return evaluate

    def _path(self, token: Token) -> Evaluator:
        if len(token) == 0:
            return _root
        start = self.compile(token[0]) if len(token) == 2 else _root
        step = as_step(token[-1])
        if self.version_1 and step is None and token[-1].symbol != ".":
            raise PathError(f"in XPath 1.0, only a step can follow {token.symbol}")
        each = self.compile(token[-1]) if step is None else self._step(step)
        descends = token.symbol == "//"

        def evaluate(focus: Focus) -> Items:
            starts = only_nodes(start(focus), token.symbol)
            if descends:
                starts = _below(starts, step, focus)
            found: Items = []
            for position, node in enumerate(starts, 1):
                items = each(focus.on(node, position, len(starts)))
                focus.document.spend(1 + len(items) // 2)
                found += items
            if any(isinstance(item, Node) for item in found):
                return in_document_order(only_nodes(found, "a path that gives some nodes"))
            return found

        return evaluate

    def _filter(self, token: Token) -> Evaluator:
        items, predicate = map(self.compile, token)
        return lambda focus: _filtered(items(focus), predicate, focus)

    def _sequence(self, token: Token) -> Evaluator:
        if token.symbol == "(" and len(token) and token[0].span < token.span:
            raise PathError(f"{token[0]} is not a function")
        parts = [self.compile(part) for part in token]
        return lambda focus: [item for part in parts for item in part(focus)]

    def _prefixed_call(self, token: Token) -> Evaluator:
        return self._call(token[1])

    def _context_item(self, token: Token) -> Evaluator:
        return lambda focus: [focus.item]

    def _variable(self, token: Token) -> Evaluator:
        name = token.value
        if name not in self.variables:
            raise PathError(f"the variable {quoted(name)} is not defined")
        return lambda focus: focus.variables[name]

    def _set_operator(self, token: Token) -> Evaluator:
        operands, combine = [self.compile(operand) for operand in token], _SET_OPERATORS[token.symbol]

        def evaluate(focus: Focus) -> Items:
            left, right = (set(only_nodes(operand(focus), token.symbol)) for operand in operands)
            focus.document.spend(2 + len(left) + len(right))
            return in_document_order(combine(left, right))

        return evaluate

    def _logic(self, token: Token) -> Evaluator:
        left, right = map(self.compile, token)
        if token.symbol == "and":
            return lambda focus: [truth(left(focus)) and truth(right(focus))]
        return lambda focus: [truth(left(focus)) or truth(right(focus))]

    def _if(self, token: Token) -> Evaluator:
        condition, then, otherwise = map(self.compile, token)
        return lambda focus: then(focus) if truth(condition(focus)) else otherwise(focus)

    def _loop(self, token: Token) -> Evaluator:
        """for, some and every. The operands are each variable and its range, then the body."""
        compiler, ranges = self, []
        for variable, values in zip(token[:-1:2], token[1::2], strict=True):
            if variable.symbol != "$":
                raise PathError(f"{token.symbol} needs a variable before each 'in'")
            ranges.append((variable.value, compiler.compile(values)))
            compiler = _Compiler(self.version_1, compiler.variables | {variable.value})
        body = compiler.compile(token[-1])
        if token.symbol == "for":
            return lambda focus: [item for bound in _bindings(ranges, focus) for item in body(bound)]
        quantifier = any if token.symbol == "some" else all
        return lambda focus: [quantifier(truth(body(bound)) for bound in _bindings(ranges, focus))]

    def _call(self, token: Token) -> Evaluator:
        """A function, or an operator that evaluates all its operands. After some, a type's name follows."""
        operands = token[:1] if token.symbol in ("cast", "castable", "instance", "treat") else token[:]
        arguments = [self.compile(operand) for operand in operands]
        operation = version1.operation(token) if self.version_1 else version2.operation(token)

        def evaluate(focus: Focus) -> Items:
            focus.document.spend(1 + len(arguments))
            return operation(focus, *[argument(focus) for argument in arguments])

        return evaluate


_FORMS: Final[Mapping[str, Callable[[_Compiler, Token], Evaluator]]] = {
    **dict.fromkeys(("/", "//"), _Compiler._path),
    **dict.fromkeys(("(", ","), _Compiler._sequence),
    **dict.fromkeys(("and", "or"), _Compiler._logic),
    **dict.fromkeys(("for", "some", "every"), _Compiler._loop),
    **dict.fromkeys(_SET_OPERATORS, _Compiler._set_operator),
    "[": _Compiler._filter,
    ":": _Compiler._prefixed_call,
    ".": _Compiler._context_item,
    "$": _Compiler._variable,
    "if": _Compiler._if,
}


def _root(focus: Focus) -> Items:
    return [focus.node.document.root]


def _below(starts: list[Node], step: Step | None, focus: Focus) -> list[Node]:
    """The nodes from which the step after // is taken. For a child step, only those that have such a child matter."""
    found: set[Node] = set()
    for start in starts:
        focus.document.pass_over(start.end - start.index)
        if step and step.axis == "child":
            found.update(node.parent for node in filter(step.test, start.descendants()) if node.parent)
        else:
            found.update((start, *start.descendants()))
    return in_document_order(found)


def _filtered(items: Items, predicate: Evaluator, focus: Focus) -> Items:
    focus.document.spend(2 * len(items))
    kept = []
    for position, item in enumerate(items, 1):
        result = predicate(focus.on(item, position, len(items)))
        if result[0] == position if len(result) == 1 and is_number(result[0]) else truth(result):
            kept.append(item)
    return kept


def _bindings(ranges: Sequence[tuple[str, Evaluator]], focus: Focus) -> Iterator[Focus]:
    (name, values), *rest = ranges
    for value in values(focus):
        focus.document.spend(2 + len(ranges) + len(focus.variables) // 8)
        if rest:
            yield from _bindings(rest, focus.bind(name, [value]))
        else:
            yield focus.bind(name, [value])
