"""APML's rules, once their names are resolved."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ....language.expressions import Expression


class Name(NamedTuple):
    """A user has both parts. A whole domain has no id, and a resource has no domain."""

    domain: str
    id: str


@dataclass(eq=False)
class Party:
    """What a rule is about: a user, a domain or a resource, or a group of them."""

    label: str
    is_subject: bool
    names: frozenset[Name]
    """All that it holds, through nested groups."""
    members: tuple[Party, ...] = ()
    height: int = 0
    """A group is one above its highest member."""
    whole_domains: frozenset[str] = field(init=False)
    domains: frozenset[str] = field(init=False)
    """Those of which it holds anyone."""

    def __post_init__(self) -> None:
        self.whole_domains = frozenset(name.domain for name in self.names if not name.id)
        self.domains = frozenset(name.domain for name in self.names)

    def overlaps(self, other: Party) -> bool:
        return not (
            self.names.isdisjoint(other.names)
            and self.whole_domains.isdisjoint(other.domains)
            and other.whole_domains.isdisjoint(self.domains)
        )

    def covers(self, other: Party) -> bool:
        return other is self or all(name in self.names or name.domain in self.whole_domains for name in other.names)


@dataclass(eq=False)
class Context:
    name: str
    type: str
    holds: Expression


Rank: TypeAlias = tuple[bool, int, int, bool]


@dataclass(eq=False)
class AccessRule:
    number: int
    """Its place among the file's rules, from 1."""
    line: int | None
    subject: Party
    resource: Party
    context: Context | None
    allows: bool

    @property
    def rank(self) -> Rank:
        """Of the rules with one context that apply to a request, the lowest wins."""
        return bool(self.subject.whole_domains), self.subject.height, self.resource.height, self.allows
