"""Digests of what parts of a policy mean, which outlast edits to its layout, its descriptions and its other parts.

Sessions keep these in the store, so how they are computed must never change. A test pins it.
"""

from __future__ import annotations

import hashlib
import json
from functools import lru_cache

from ...language.datatypes.paths import XPathExpression
from ...language.expressions import Apply, Designator, Expression, Selector, Value, Variable
from ...language.mutable import micros
from ...language.policy import Policy, Rule


@lru_cache(maxsize=4096)
def static_key(rule: Rule) -> str:
    """What a session remembers a static condition by. An edited one is evaluated anew."""
    return _digest([rule.policy_id, rule.id, rule.condition and _meaning(rule.condition, {})])


def terms_digest(policy: Policy | None) -> str:
    """The same for two policies if their terms do the same, in the same order. Empty if there are none."""
    if policy is None or not policy.terms:
        return ""
    variables: dict[Variable, str] = {}
    return _digest(
        [
            [
                rule and rule.phase,
                term.id,
                term.phase,
                [duration and micros(duration) for duration in (term.interval, term.expires)],
                [
                    [each.category, each.id, each.issuer, _meaning(each.expression, variables)]
                    for each in term.assignments
                ],
            ]
            for rule, term in policy.terms
        ]
    )


def _meaning(expression: Expression, variables: dict[Variable, str]) -> str:
    if isinstance(expression, Variable):
        if expression not in variables:
            variables[expression] = _meaning(expression.expression, variables)
        return variables[expression]
    if isinstance(expression, Apply):
        arguments = [_meaning(argument, variables) for argument in expression.arguments]
        return _digest([expression.function.id, expression.applied and expression.applied.id, arguments])
    if isinstance(expression, Value):
        value = expression.value
        return _digest(
            [expression.datatype.id, _path(value) if isinstance(value, XPathExpression) else expression.text]
        )
    if isinstance(expression, Selector):
        return _digest(
            [_path(expression.path), expression.datatype.id, expression.context_id, expression.must_be_present]
        )
    assert isinstance(expression, Designator)
    return _digest(
        [expression.key, expression.must_be_present, expression.kind, expression.default and expression.default.text]
    )


def _path(path: XPathExpression) -> list[object]:
    return [path.category, path.path, [each for each in path.namespaces if f"{each[0]}:" in path.path]]


def _digest(parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]
