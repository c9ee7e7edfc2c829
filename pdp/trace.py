"""The record of how a decision was reached."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..language.response import Response


@dataclass(slots=True)
class Step:
    """One thing that was evaluated, and beneath it what its result came from.

    `kind` is PolicySet, Policy, Group (of a marked policy's rules), Rule, Reference, Target, Match, Condition,
    Expression, Attribute, Update, Obligation or Advice.
    `label` is an id, or an expression as text. `result` is a decision, Match or NoMatch, a value as text, or
    Indeterminate, and then `error` says why. `decisive` marks the rules and policies whose result became the decision.
    `hint` is for an attribute with no values: how the request's nearest attribute differs from it.
    """

    kind: str
    label: str
    result: str = ""
    error: str = ""
    file: str = ""
    line: int | None = None
    decisive: bool = False
    steps: list[Step] = field(default_factory=list)
    hint: str = ""

    def walk(self) -> Iterator[Step]:
        yield self
        for step in self.steps:
            yield from step.walk()


@dataclass(frozen=True, slots=True)
class Explanation:
    """A response, and a tree of steps for each individual decision behind it."""

    response: Response
    trees: tuple[Step, ...]
