"""Rules, policies and policy sets, as they are once read and type-checked. Nodes are never changed."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

from .expressions import Designator, Expression, Selector, Value, Variable
from .functions.base import Function

Effect: TypeAlias = Literal["Permit", "Deny"]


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
    """An ObligationExpression or an AdviceExpression: they differ only in whether the PEP may ignore the result."""

    id: str
    effect: Effect
    is_obligation: bool
    assignments: tuple[AssignmentExpression, ...] = ()
    line: int | None = None


@dataclass(eq=False, slots=True)
class Rule:
    id: str
    effect: Effect
    target: Target = ()
    condition: Expression | None = None
    notices: tuple[NoticeExpression, ...] = ()
    description: str | None = None
    line: int | None = None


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

    @property
    def kind(self) -> str:
        return "PolicySet" if self.is_set else "Policy"
