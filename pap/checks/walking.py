"""Ways through a document's policies, rules and expressions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from ...language.expressions import Apply, Expression, Variable
from ...language.policy import Match, Policy, Rule
from ...pdp.linking import descendants

Owner: TypeAlias = Policy | Rule | Variable
"""What has expressions written in it, and a line to report them on."""


def policies_in(document: Policy) -> list[Policy]:
    """Each before those that are written inside it."""
    return [node for node in descendants(document) if isinstance(node, Policy)]


def rules_of(policy: Policy) -> list[Rule]:
    return [child for child in policy.children if isinstance(child, Rule)]


def owners_in(document: Policy) -> Iterator[Owner]:
    for policy in policies_in(document):
        yield policy
        yield from policy.variables
        yield from rules_of(policy)


def written_in(owner: Owner) -> Iterator[Match | Expression]:
    """Its own matches and expressions, and all their parts. A variable is given, but not what it is defined as."""
    if isinstance(owner, Variable):
        yield from _parts([owner.expression])
        return
    for any_of in owner.target:
        for all_of in any_of:
            for match in all_of:
                yield from (match, match.value, match.attribute)
    if isinstance(owner, Rule) and owner.condition is not None:
        yield from _parts([owner.condition])
    yield from _parts(assignment.expression for notice in owner.notices for assignment in notice.assignments)


def _parts(expressions: Iterable[Expression]) -> Iterator[Expression]:
    pending = list(expressions)[::-1]
    while pending:
        expression = pending.pop()
        yield expression
        if isinstance(expression, Apply):
            pending += reversed(expression.arguments)
