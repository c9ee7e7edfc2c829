"""Finds, for each rule, the requests for which a more specific rule takes its place."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from ....language.errors import PolicyError, Problem
from . import limits
from .model import AccessRule, Context, Party

Overrides: TypeAlias = tuple[tuple[Party | None, Party | None], ...]
"""Pairs of a subject and a resource. None stands for all that the overridden rule is about."""

_NAMES_A_STEP = 8


def overrides_of(rules: Iterable[AccessRule], file: str) -> dict[AccessRule, Overrides]:
    """The rules that can ever win, most specific first. Raises PolicyError.

    Only rules of the other permission count: giving way to a rule with the same context and permission changes nothing.
    """
    found: dict[AccessRule, Overrides] = {}
    earlier: dict[tuple[Context | None, bool], list[AccessRule]] = {}
    seen: set[tuple[Context | None, Party, Party]] = set()
    shared: dict[Overrides, Overrides] = {}
    steps = written = 0
    for rule in sorted(rules, key=lambda rule: rule.rank):
        subject, resource = rule.subject, rule.resource
        if not subject.names or not resource.names or (rule.context, subject, resource) in seen:
            continue
        seen.add((rule.context, subject, resource))
        pairs: dict[tuple[Party | None, Party | None], None] = {}
        for rival in earlier.get((rule.context, not rule.allows), ()):
            steps += _steps(rival.subject, subject) + _steps(rival.resource, resource)
            if rival.resource.overlaps(resource) and rival.subject.overlaps(subject):
                pairs[_unless_all(rival.subject, subject), _unless_all(rival.resource, resource)] = None
            if steps > limits.COMPARISONS:
                raise _too_many(file, rule, f"comparing the rules takes more than {limits.COMPARISONS} steps")
        if (None, None) in pairs:
            continue
        overrides = tuple(pairs)
        written += 0 if overrides in shared else len(overrides)
        if written > limits.OVERRIDES:
            raise _too_many(file, rule, f"rules override one another in more than {limits.OVERRIDES} ways")
        found[rule] = shared.setdefault(overrides, overrides)
        earlier.setdefault((rule.context, rule.allows), []).append(rule)
    return found


def _steps(rival: Party, own: Party) -> int:
    """Comparing goes through the smaller party, except that a whole domain is held against each name."""
    return 1 + (len(own.names) if rival.whole_domains else min(len(rival.names), len(own.names))) // _NAMES_A_STEP


def _unless_all(rival: Party, own: Party) -> Party | None:
    return None if rival.covers(own) else rival


def _too_many(file: str, rule: AccessRule, cause: str) -> PolicyError:
    return PolicyError([Problem(file, rule.line, cause, "join rules of one context and permission through groups")])
