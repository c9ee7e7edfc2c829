"""The Multiple Decision profile: expands a request into individual ones, and combines their results."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..language import limits
from ..language.datatypes import ANY_URI, DATATYPES, STRING, XPATH_EXPRESSION, DataType
from ..language.errors import EvaluationError, LimitError, quoted
from ..language.expressions import Designator, Value
from ..language.identifiers import (
    CONTENT_SELECTOR,
    MULTIPLE_SELECTORS,
    NAMESPACE,
    PROCESSING_ERROR,
    RESOURCE,
    RESOURCE_CHILD,
    RESOURCE_ID,
    SCOPES,
    SYNTAX_ERROR,
)
from ..language.request import Bags, Request
from ..language.response import Decision, PolicyId, Result, Status
from .context import DecisionContext
from .outcomes import Outcome, Verdict, in_doubt

SCOPE_KEYS = tuple((RESOURCE, scope, STRING.id) for scope in SCOPES)
_SCOPE_VALUES = ("Immediate", "Children", "Descendants", "EntireHierarchy")


class Expansion:
    """The decisions of one request. They share an instant and a limit on work."""

    def __init__(self, context: DecisionContext, evaluate: Callable[[DecisionContext], Outcome]) -> None:
        self._request = context.request
        self._context = context
        self._evaluate = evaluate
        self._count = 0
        self._deadline = time.monotonic() + limits.EXPANSION_SECONDS

    def results(self) -> tuple[Result, ...]:
        """Raises LimitError."""
        request = self._request
        results: list[Result] = []
        for individual in map(request.individual, request.parts) if request.parts else [request]:
            try:
                results += self._by_scope(individual)
            except EvaluationError as error:
                results.append(self._result(individual, in_doubt(Verdict.INDETERMINATE_DP, error)))
        if request.combined_decision and (request.parts or len(results) > 1):
            return (_combined(results),)
        return tuple(results)

    def _enter(self, request: Request) -> DecisionContext:
        self._context = self._context.following(request)
        if request is not self._request:
            if time.monotonic() > self._deadline:
                seconds = limits.EXPANSION_SECONDS
                raise LimitError(f"the request's decisions take more than {seconds:g} seconds; ask for fewer at once")
            # A small request can repeat a large category in every one of its decisions, and have it sent back.
            returned = sum(20 + len(value.text) // 10 for attribute in request.returned for value in attribute.values)
            self._context.spend(len(request.bags) // 3 + returned)
        return self._context

    def _count_up_to(self, more: int) -> None:
        if self._count + more > limits.DECISIONS:
            raise LimitError(f"the request expands to more than {limits.DECISIONS} decisions; ask for fewer at once")

    def _by_scope(self, request: Request) -> list[Result]:
        scopes = [scope for key in SCOPE_KEYS for scope in request.bags.get(key, ())]
        if not scopes:
            return list(self._by_content(request))
        if len(scopes) > 1 or scopes[0] not in _SCOPE_VALUES:
            cause = f"the scope is {quoted(', '.join(scopes))}; give one of {', '.join(_SCOPE_VALUES)}"
            raise EvaluationError(f"{cause}, or a content selector for the nodes of a document", SYNTAX_ERROR)
        if scopes[0] == "Immediate":
            return [replace(result, resource_id=_resource_name(request)) for result in self._by_content(request)]
        ids = _resource_ids(request)
        if len(ids) != 1:
            raise EvaluationError(
                f"a scope needs exactly one resource-id, and the request has {len(ids)}", SYNTAX_ERROR
            )
        top = ids[0]
        for scope in SCOPES:
            request = _with_attribute(request, RESOURCE, scope, None)
        results = [
            replace(result, resource_id=node.text)
            for node in self._nodes(request, top, deep=scopes[0] != "Children")
            for result in self._by_content(_with_attribute(request, RESOURCE, RESOURCE_ID, node))
        ]
        return [_entire(results)] if scopes[0] == "EntireHierarchy" else results

    def _nodes(self, request: Request, top: Value, deep: bool) -> list[Value]:
        """A resource, then its children or all its descendants, each once."""
        if (RESOURCE, RESOURCE_CHILD) not in self._context.setting.suppliers:
            raise EvaluationError(f"the request has a scope, but no attribute source supplies {RESOURCE_CHILD}")
        children = Designator(RESOURCE, RESOURCE_CHILD, top.datatype)
        nodes, seen = [top], {top.value}
        for node in nodes:
            for child in self._enter(_with_attribute(request, RESOURCE, RESOURCE_ID, node)).bag(children):
                if child not in seen:
                    seen.add(child)
                    nodes.append(Value(top.datatype, child))
                    self._count_up_to(len(nodes))
            if not deep:
                break
        return nodes

    def _by_content(self, request: Request, depth: int = 0) -> Iterator[Result]:
        """Decide a request, once for each node that its content selectors choose."""
        key = next((key for key in request.bags if key[1] in MULTIPLE_SELECTORS), None)
        if key is None:
            self._count_up_to(1)
            self._count += 1
            yield remarked(self._result(request, self._evaluate(self._enter(request))), self._context)
            return
        category, name, datatype = key[:3]
        paths = request.bags[category, name, datatype]
        if len(paths) != 1:
            raise EvaluationError(f"a content selector needs one value, and has {len(paths)}", SYNTAX_ERROR)
        if depth == limits.SELECTORS:
            raise LimitError(f"the request has more than {limits.SELECTORS} content selectors; send fewer")
        from ..language.xpath import individual_paths

        nodes = individual_paths(paths[0], self._enter(request))
        if not nodes:
            raise EvaluationError(f"the content selector {quoted(paths[0].path)} selects no node")
        self._count_up_to(len(nodes))
        request = _with_attribute(request, category, CONTENT_SELECTOR, None)
        for node in nodes:
            # Each is a copy of the request, so none is made before the one before it has been paid for.
            individual = _with_attribute(request, category, name, Value(XPATH_EXPRESSION, node), CONTENT_SELECTOR)
            yield from self._by_content(individual, depth + 1)

    def _result(self, request: Request, outcome: Outcome) -> Result:
        return replace(
            outcome.result(),
            attributes=request.returned,
            policies=outcome.policies if request.return_policy_ids else None,
            resource_id=None if request.namespace == NAMESPACE else _resource_name(request),
        )


def _resource_ids(request: Request) -> list[Value]:
    datatypes: dict[DataType, None] = dict.fromkeys((STRING, ANY_URI, *DATATYPES.values()))
    return [
        Value(datatype, value)
        for datatype in datatypes
        for value in request.bags.get((RESOURCE, RESOURCE_ID, datatype.id), ())
    ]


def _resource_name(request: Request) -> str | None:
    return next((value.text for value in _resource_ids(request)), None)


def _with_attribute(request: Request, category: str, name: str, value: Value | None, rename: str = "") -> Request:
    """The request with one attribute removed, or given another value. It keeps its issuer and IncludeInResult."""
    bags: Bags = {}
    for key, bag in request.bags.items():
        if key[:2] != (category, name):
            bags[key] = bag
        elif value is not None:
            bags[category, rename or name, *key[2:]] = (value.value,)
    returned = []
    for attribute in request.returned:
        if (attribute.category, attribute.id) != (category, name):
            returned.append(attribute)
        elif value is not None:
            returned.append(replace(attribute, id=rename or name, values=(value,)))
    return request.replace(bags=bags, returned=tuple(returned))


def _combined(results: Sequence[Result]) -> Result:
    """One decision for all (section 4 of the profile), which has no way to say whose an obligation is."""
    decisions = {result.decision for result in results}
    if any(result.obligations or result.advice for result in results):
        cause = "an individual decision has obligations or advice"
    elif Decision.INDETERMINATE in decisions:
        reason = next(result.status.message for result in results if result.decision is Decision.INDETERMINATE)
        cause = f"an individual decision is Indeterminate ({reason})"
    elif len(decisions) > 1:
        cause = "the individual decisions differ"
    else:
        return Result(decisions.pop(), policies=_all_policies(results))
    status = Status(PROCESSING_ERROR, f"{cause}; ask without CombinedDecision to see them")
    return Result(Decision.INDETERMINATE, status, policies=_all_policies(results))


def _entire(results: Sequence[Result]) -> Result:
    """XACML 2.0's EntireHierarchy: Permit if every node is permitted, and Deny otherwise."""
    permitted = all(result.decision is Decision.PERMIT for result in results)
    decision = Decision.PERMIT if permitted else Decision.DENY
    agreeing = [result for result in results if result.decision is decision]
    return replace(
        results[0],
        decision=decision,
        status=Status(),
        obligations=tuple(notice for result in agreeing for notice in result.obligations),
        advice=tuple(notice for result in agreeing for notice in result.advice),
        policies=_all_policies(results),
    )


def _all_policies(results: Sequence[Result]) -> tuple[PolicyId, ...] | None:
    if results[0].policies is None:
        return None
    return tuple(dict.fromkeys(policy for result in results for policy in result.policies or ()))


def remarked(result: Result, context: DecisionContext) -> Result:
    """A refusal's status tells what the sources had to say."""
    if not context.remarks or result.decision is Decision.PERMIT:
        return result
    return replace(result, status=replace(result.status, message=context.with_remarks(result.status.message)))
