"""Rules, policies and policy sets, as they are once read and type-checked. Nodes are never changed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from typing import Literal, TypeAlias

from .expressions import Designator, Expression, Selector, Value, Variable
from .functions.base import Function
from .identifiers import OURS

Effect: TypeAlias = Literal["Permit", "Deny"]

UPDATES = {f"{OURS}update:{operation}": operation for operation in ("set", "add", "remove")}


class Phase(StrEnum):
    """When, in the usage-control profile, a rule is evaluated or an update or obligation is due."""

    PRE = "pre-access"
    ONGOING = "ongoing-access"
    POST = "post-access"


@dataclass(eq=False, slots=True)
class Match:
    function: Function
    value: Value
    attribute: Designator | Selector


AllOf: TypeAlias = tuple[Match, ...]
AnyOf: TypeAlias = tuple[AllOf, ...]
Target: TypeAlias = tuple[AnyOf, ...]


@dataclass(eq=False, slots=True)
class AssignmentExpression:
    id: str
    expression: Expression
    category: str | None = None
    issuer: str | None = None


@dataclass(eq=False, slots=True)
class NoticeExpression:
    """An ObligationExpression or an AdviceExpression: they differ only in whether the PEP may ignore the result.

    One with a phase is a *term* of a marked policy: an update, or an obligation of the subject.
    """

    id: str
    effect: Effect
    is_obligation: bool
    assignments: tuple[AssignmentExpression, ...] = ()
    line: int | None = None
    phase: Phase | None = None
    interval: timedelta | None = None
    expires: timedelta | None = None

    @property
    def is_update(self) -> bool:
        return self.id in UPDATES


@dataclass(eq=False, slots=True)
class Rule:
    id: str
    effect: Effect
    target: Target = ()
    condition: Expression | None = None
    notices: tuple[NoticeExpression, ...] = ()
    description: str | None = None
    line: int | None = None
    phase: Phase | None = None
    factor: str | None = None
    """Of a marked rule: authorization, obligation or condition."""
    is_static: bool = False
    """Whether its condition is evaluated only once a session."""
    policy_id: str = ""
    """Of a marked rule."""


@dataclass(eq=False, slots=True)
class Reference:
    """A PolicyIdReference, or with `is_set` a PolicySetIdReference. The versions are patterns (5.13)."""

    id: str
    is_set: bool
    version: str | None = None
    earliest: str | None = None
    latest: str | None = None
    line: int | None = None


@dataclass(eq=False, slots=True)
class CombinerParameters:
    """Parameters for the algorithm: about one child (`kind` is Rule, Policy or PolicySet), or about none."""

    values: tuple[tuple[str, Value], ...]
    kind: str | None = None
    child_id: str | None = None


@dataclass(eq=False, slots=True)
class Policy:
    """A Policy, whose children are rules, or with `is_set` a PolicySet, whose children are policies and references."""

    id: str
    is_set: bool
    version: str
    algorithm: str
    target: Target = ()
    children: tuple[Rule | Policy | Reference, ...] = ()
    variables: tuple[Variable, ...] = ()
    notices: tuple[NoticeExpression, ...] = ()
    parameters: tuple[CombinerParameters, ...] = ()
    description: str | None = None
    xpath_version: str | None = None
    max_delegation_depth: int | None = None
    file: str = ""
    line: int | None = None
    groups: tuple[Group, ...] = ()
    """Its rules by phase and factor, if it is marked."""
    terms: tuple[tuple[Rule | None, NoticeExpression], ...] = ()
    """Its updates and phased obligations in document order, each with the rule that has it, if one does."""
    designators: tuple[Designator, ...] = ()
    """On a document's outermost policy: every designator in the document."""

    @property
    def kind(self) -> str:
        return "PolicySet" if self.is_set else "Policy"

    def expressions(self) -> Iterator[Expression]:
        """The outermost expressions in it and its rules, but not in the policies that it holds."""
        yield from (variable.expression for variable in self.variables)
        yield from (value for parameters in self.parameters for _, value in parameters.values)
        rules = [child for child in self.children if isinstance(child, Rule)]
        yield from (rule.condition for rule in rules if rule.condition is not None)
        owners: list[Policy | Rule] = [self, *rules]
        for owner in owners:
            for match in (match for any_of in owner.target for all_of in any_of for match in all_of):
                yield from (match.value, match.attribute)
            yield from (each.expression for notice in owner.notices for each in notice.assignments)


@dataclass(eq=False, slots=True)
class Group(Policy):
    """The rules of a marked policy that share a phase and a factor, which are combined as a policy of their own.

    A group with no Permit rule is a veto: it can deny, and passes by not applying.
    """

    phase: Phase = Phase.PRE
    is_veto: bool = False

    @property
    def kind(self) -> str:
        return "Group"
