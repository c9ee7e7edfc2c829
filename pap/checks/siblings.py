"""What rules or policies that one algorithm combines do to each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ...language.identifiers import short
from ...language.policy import Rule
from .algorithms import traits_of
from .covering import Covers
from .findings import Code, Finding, named, place, warning
from .formulas import FALSE, Formula, Formulas
from .outlines import Outline

_Found: TypeAlias = tuple[Outline, Code, str, str]
"""A child, then the code, the cause and the remedy."""


class Siblings:
    """Any list of children, in document order, under any algorithm. `above` is what the targets around them demand."""

    def __init__(self, children: Sequence[Outline], algorithm: str, above: Formula, formulas: Formulas) -> None:
        self._children = children
        self._traits = traits_of(algorithm)
        self._algorithm = short(algorithm)
        self._above = above
        self._formulas = formulas

    def findings(self) -> list[Finding]:
        """At most one for each child: the one that says most."""
        found: dict[Outline, Finding] = {}
        for analysis in (self._duplicates, self._conflicts, self._shadowed, self._without_effect, self._never_alone):
            for child, code, cause, remedy in analysis():
                if child not in found:
                    found[child] = warning(code, child.file, child.node.line, f"{named(child.node)} {cause}", remedy)
        return list(found.values())

    def _duplicates(self) -> Iterator[_Found]:
        first: dict[int, Outline] = {}
        for child in self._children if self._traits.folds else ():
            if first.setdefault(child.key, child) is not child:
                yield child, Code.DUPLICATE, f"repeats {_other(first[child.key], child)}", "remove one, or change it"

    def _conflicts(self) -> Iterator[_Found]:
        """Each is reported at the rule that loses, or else at the later one."""
        winner = self._traits.winner
        rules = [(child, child.node.effect) for child in self._children if isinstance(child.node, Rule)]
        first: dict[tuple[int, str], Outline] = {}
        for rule, effect in sorted(rules, key=lambda each: each[1] != winner):
            first.setdefault((rule.needs.key, effect), rule)
            opposite = "Deny" if effect == "Permit" else "Permit"
            if other := first.get((rule.needs.key, opposite)):
                cause = (
                    f"gives {effect} for the same target and condition as {_other(other, rule)}, which gives {opposite}"
                )
                yield rule, Code.CONFLICT, cause, "tell them apart, or remove one"

    def _shadowed(self) -> Iterator[_Found]:
        winner = self._traits.winner
        if not self._traits.folds:
            return
        offers = [child.gives.get(winner, FALSE) if winner else child.answers for child in self._children]
        covers: Covers[Outline] = Covers(offers)
        losers = []
        for child, offer in zip(self._children, offers, strict=True):
            if winner and winner not in child.effects:
                losers.append(child)
            elif cover := covers.find(self._within(child.reach), but=child):
                cause = f"is shadowed by {_other(cover, child)}, which comes first and applies whenever it does"
                yield child, Code.SHADOWED, cause, "move it above that one, or remove it"
            else:
                covers.add(offer, child)
        # What cannot give the winning effect loses to a later sibling too.
        for child in losers:
            if child.effects and (cover := covers.find(self._within(child.reach), but=child)):
                cause = f"is shadowed by {_other(cover, child)}, whose {winner} wins whenever it applies"
                yield child, Code.SHADOWED, cause, f"narrow that one, or use another algorithm than {self._algorithm}"

    def _without_effect(self) -> Iterator[_Found]:
        default = self._traits.default
        for child in self._children:
            if child.effects == {default} and not child.has_notices:
                cause = f"has no effect, as it can only give {default}, and {self._algorithm} ignores that"
                yield (
                    child,
                    Code.NO_EFFECT,
                    cause,
                    f"remove it, or use {str(default).lower()}-overrides if it should win",
                )

    def _never_alone(self) -> Iterator[_Found]:
        if self._traits.name != "only-one-applicable":
            return
        targets = {child: child.target for child in self._children if child.target is not None}
        covers: Covers[Outline] = Covers(targets.values())
        for child, target in targets.items():
            covers.add(target, child)
        for child, target in targets.items():
            if cover := covers.find(self._within(target), but=child):
                cause = f"can never apply alone, as the target of {_other(cover, child)} matches whenever its own does"
                yield (
                    child,
                    Code.NEVER_APPLIES,
                    cause,
                    "keep the targets apart, or only-one-applicable is Indeterminate",
                )

    def _within(self, formula: Formula) -> Formula:
        return self._formulas.all_of([formula, self._above])


def _other(other: Outline, child: Outline) -> str:
    return f"{named(other.node)} {place(other.file, other.node.line, child.file)}"
