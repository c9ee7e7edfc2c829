"""Chooses the groups whose members are written out in targets.

Only targets are indexed, but they cannot share a list as conditions share a variable. So the room for names in targets
grows only with the size of the file.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from .model import AccessRule, Party

_FEW = 8
_ROOM_ANYWAY = 500
_MOST_ROOM = 50_000


class Listing:
    def __init__(self, rules: Sequence[AccessRule]) -> None:
        uses = Counter(party for rule in rules for party in (rule.subject, rule.resource))
        groups = sorted((party for party in uses if party.height), key=lambda group: len(group.names))
        room = min(_ROOM_ANYWAY + _FEW * len(rules) + sum(len(group.members) for group in groups), _MOST_ROOM)
        small = {
            group: len(group.names) * uses[group] for group in groups if min(len(group.names), uses[group]) <= _FEW
        }
        self.listed = {party for party in uses if not party.height} | _within(room, small)
        """The parties that are in the target of each of their rules."""

        wanted = {
            rule: min(rule.subject, rule.resource, key=lambda group: (uses[group], len(group.names)))
            for rule in rules
            if rule.subject not in self.listed and rule.resource not in self.listed
        }
        granted = _within(room, {group: len(group.names) for group in wanted.values()})
        self.shared = {rule: group for rule, group in wanted.items() if group in granted}
        """For a rule that would have no target: the group that is written once, for all such rules about it."""


def _within(room: int, costs: dict[Party, int]) -> set[Party]:
    chosen = set()
    for group, cost in costs.items():
        if cost <= room:
            room -= cost
            chosen.add(group)
    return chosen
