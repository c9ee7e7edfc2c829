"""What is certain about the result of a rule, a policy or a reference, whatever the request."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

from ...language.datatypes import XPATH_EXPRESSION
from ...language.expressions import Designator
from ...language.policy import Effect, Match, NoticeExpression, Policy, Reference, Rule
from .algorithms import Traits, traits_of
from .formulas import FALSE, TRUE, Formula, Formulas
from .proofs import Proof
from .terms import Terms, is_standard

_BOTH: frozenset[Effect] = frozenset(("Permit", "Deny"))


@dataclass(eq=False, slots=True)
class Outline:
    node: Rule | Policy | Reference
    file: str
    key: int
    """The same for two that differ only in their ids and descriptions."""
    target: Formula | None
    """None for a reference that leads nowhere."""
    needs: Formula
    """Unless this is true, it gives neither Permit nor Deny."""
    reach: Formula
    """The same, and if this is false it is NotApplicable, unless an attribute source fails."""
    answers: Formula
    """Unless this is false, it is not NotApplicable."""
    gives: Mapping[Effect, Formula]
    """If an effect's formula is true it gives that effect, and if Indeterminate, that effect or Indeterminate."""
    effects: frozenset[Effect]
    """All that it may give."""
    has_notices: bool


class Outlines:
    def __init__(self, terms: Terms, formulas: Formulas, links: Mapping[Reference, Policy]) -> None:
        self._terms = terms
        self._formulas = formulas
        self._links = links
        self._known: dict[Rule | Policy | Reference, Outline] = {}

    def of(self, node: Rule | Policy | Reference, file: str) -> Outline:
        if node not in self._known:
            if isinstance(node, Policy):
                self._known[node] = self._policy(node)
            else:
                self._known[node] = self._rule(node, file) if isinstance(node, Rule) else self._reference(node, file)
        return self._known[node]

    def _rule(self, rule: Rule, file: str) -> Outline:
        formulas = self._formulas
        target = formulas.target(rule.target)
        condition = TRUE if rule.condition is None else formulas.of(rule.condition)
        if rule.is_static and rule.condition is not None and Proof().contradiction(condition) is None:
            # It keeps the value that it had earlier in the session, so it says nothing of the attributes now.
            condition = formulas.unknown(rule)
        needs = applies = formulas.all_of([target, condition])
        if any(self._may_be_in_doubt(match) for any_of in rule.target for all_of in any_of for match in all_of):
            # An Indeterminate target makes the rule Indeterminate even if its condition is false (7.11).
            in_doubt = formulas.unknown(("Indeterminate if this is, and else false", target.key))
            applies = formulas.all_of([target, formulas.any_of([condition, in_doubt])])
        return Outline(
            rule,
            file,
            key=formulas.key((rule.effect, applies.key, self._form(rule.notices))),
            target=target,
            needs=needs,
            reach=applies,
            answers=applies,
            gives={} if self._may_fail(rule.notices, rule.effect) else {rule.effect: applies},
            effects=_BOTH & {rule.effect},
            has_notices=any(notice.effect == rule.effect for notice in rule.notices),
        )

    def _reference(self, reference: Reference, file: str) -> Outline:
        if linked := self._links.get(reference):
            return replace(self.of(linked, linked.file), node=reference, file=file)
        key = self._formulas.key(
            (reference.id, reference.is_set, reference.version, reference.earliest, reference.latest)
        )
        return Outline(reference, file, key, None, TRUE, TRUE, FALSE, gives={}, effects=_BOTH, has_notices=True)

    def _policy(self, policy: Policy) -> Outline:
        # The algorithm of a marked policy combines its groups' rules, and says little of its own result.
        formulas, traits = self._formulas, Traits() if policy.groups else traits_of(policy.algorithm)
        children = [self.of(child, policy.file) for child in policy.children]
        target = needs = reach = formulas.target(policy.target)
        answers: Formula = FALSE
        if traits.default:
            answers = target
        elif traits.folds and children:
            answers = formulas.all_of([target, formulas.any_of(child.answers for child in children)])
            if not traits.hides_errors:
                needs = formulas.all_of([target, formulas.any_of(child.needs for child in children)])
                reach = formulas.all_of([target, formulas.any_of(child.reach for child in children)])
        # Otherwise ids and combiner parameters may count too, so it is the same as no other.
        algorithm = policy.algorithm if traits.name else policy
        form = (algorithm, target.key, tuple(child.key for child in children), self._form(policy.notices))
        return Outline(
            policy,
            policy.file,
            key=formulas.key(form),
            target=target,
            needs=needs,
            reach=reach,
            answers=answers,
            gives={
                effect: formulas.all_of([target, self._combined(effect, traits, children)])
                for effect in sorted(_BOTH)
                if not self._may_fail(policy.notices, effect)
            },
            effects=_effects(traits, children),
            has_notices=bool(policy.notices) or any(child.has_notices for child in children),
        )

    def _combined(self, effect: Effect, traits: Traits, children: Sequence[Outline]) -> Formula:
        """When the algorithm is sure to give the effect."""
        if effect == traits.default:
            return FALSE if any(traits.winner in child.effects for child in children) else TRUE
        if traits.hides_errors or not traits.folds:
            return FALSE
        if traits.takes_first:
            children = children[:1]
        # The losing effect yields to an error that could have been the winning one, as a policy's always could.
        unopposed = len(children) == 1 or all(
            isinstance(child.node, Rule) and child.node.effect == effect for child in children
        )
        if effect != traits.winner and not unopposed:
            return FALSE
        return self._formulas.any_of(child.gives.get(effect, FALSE) for child in children)

    def _may_be_in_doubt(self, match: Match) -> bool:
        """Whether some request makes the match Indeterminate."""
        return (
            not isinstance(match.attribute, Designator)
            or match.attribute.must_be_present
            or match.attribute.datatype is XPATH_EXPRESSION
            or not is_standard(match.function)
            or self._terms.of(match).failure is not None
        )

    def _may_fail(self, notices: Sequence[NoticeExpression], effect: Effect) -> bool:
        """Whether an obligation or advice can turn the effect into Indeterminate (7.18), as any attribute can."""
        assignments = [each for notice in notices if notice.effect == effect for each in notice.assignments]
        return any(self._terms.of(each.expression).constant is None for each in assignments)

    def _form(self, notices: Sequence[NoticeExpression]) -> Hashable:
        return tuple(
            (
                (notice.id, notice.effect, notice.is_obligation, notice.phase, notice.interval, notice.expires),
                *(
                    (each.id, each.category, each.issuer, self._terms.of(each.expression))
                    for each in notice.assignments
                ),
            )
            for notice in notices
        )


def _effects(traits: Traits, children: Sequence[Outline]) -> frozenset[Effect]:
    if not traits.folds:
        return _BOTH
    effects = {effect for child in children for effect in child.effects}
    if traits.default:
        effects.add(traits.default)
    elif traits.hides_errors and traits.winner == "Deny":
        effects.add("Deny")  # C.10: an error denies.
    return frozenset(effects)
