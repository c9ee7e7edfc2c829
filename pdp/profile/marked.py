"""What a marked policy decides. The compiled path and the plain evaluator differ only in how they evaluate a group."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from ...language.errors import EvaluationError, quoted
from ...language.policy import Group, NoticeExpression, Phase, Policy
from ..outcomes import INDETERMINATES, NOT_APPLICABLE, Grant, Outcome, Verdict, gather, in_doubt

if TYPE_CHECKING:
    from ..context import DecisionContext
    from ..evaluator import Evaluator

DecidePolicy: TypeAlias = "Callable[[Policy, DecisionContext], Outcome]"
_Results: TypeAlias = list[tuple[Group, Outcome]]


def decide_marked(policy: Policy, evaluator: Evaluator, decide: DecidePolicy) -> Outcome:
    """The outcome of a policy's groups, with its own obligations and advice. Its target is the caller's business."""
    context = evaluator.context
    granting = context.usage.granting
    results: _Results = []
    failure = None
    if granting is None:
        results = _evaluate(policy, Phase.PRE, context, decide)
        if all(_passes(*result) for result in results):
            due = [*(term for _, outcome in results for term in outcome.terms), *policy.notices]
            try:
                evaluator = updated(evaluator, updates(in_order(policy, due), Phase.PRE))
            except EvaluationError as error:
                failure = error
    if not any(outcome.verdict is Verdict.DENY for _, outcome in results):
        results += _evaluate(policy, Phase.ONGOING, evaluator.context, decide)

    has_pre_rules = policy.groups[0].phase is Phase.PRE
    is_granting = granting is not None and policy.id in granting
    verdict = _verdict(results)
    if (
        verdict is Verdict.PERMIT
        and all(group.is_veto for group in policy.groups)
        and not (is_granting and has_pre_rules)
    ):
        verdict = evaluator.tree.algorithms[policy.algorithm].outcome([]).verdict
    if verdict is Verdict.PERMIT and granting is not None and not is_granting and (has_pre_rules or policy.terms):
        return NOT_APPLICABLE
    if verdict is Verdict.PERMIT and failure is not None:
        return in_doubt(verdict, failure)
    if verdict is not Verdict.PERMIT:
        group = next((group for group, outcome in results if outcome is NOT_APPLICABLE and not group.is_veto), None)
        if group is not None:
            context.refuses(Verdict.NOT_APPLICABLE, f"no {group.id} rule of {quoted(policy.id)} permits")

    outcome = evaluator.notify(policy.notices, gather(verdict, [outcome for _, outcome in results]))
    if outcome.verdict is not Verdict.PERMIT:
        return outcome
    context.usage.permits[policy.id] = outcome
    return replace(outcome, terms=(), grants=(Grant(policy, in_order(policy, outcome.terms)),))


def ongoing_terms(policy: Policy, context: DecisionContext, decide: DecidePolicy) -> list[NoticeExpression]:
    """The terms of the ongoing rules that permit now, whatever the other groups say."""
    if not any(rule is not None and rule.phase is Phase.ONGOING for rule, _ in policy.terms):
        return []
    return [term for group in policy.groups if group.phase is Phase.ONGOING for term in decide(group, context).terms]


def in_order(policy: Policy, notices: Iterable[NoticeExpression]) -> tuple[NoticeExpression, ...]:
    """Those of the notices that are the policy's terms, in document order."""
    wanted = set(notices)
    return tuple(term for _, term in policy.terms if term in wanted)


def updates(terms: Iterable[NoticeExpression], phase: Phase) -> list[NoticeExpression]:
    """The updates of a phase, but for those that run on a timer."""
    return [term for term in terms if term.is_update and term.phase is phase and term.interval is None]


def updated(evaluator: Evaluator, terms: Sequence[NoticeExpression]) -> Evaluator:
    """An evaluator that sees the updates carried out, in order, on a tentative ledger. Raises EvaluationError."""
    if not terms:
        return evaluator
    tentative = evaluator.within(evaluator.context.tentative())
    carry_out(tentative, terms)
    return tentative


def carry_out(evaluator: Evaluator, terms: Iterable[NoticeExpression]) -> None:
    """The same on the evaluator's own ledger, which must be a tentative one: a failure leaves it half changed."""
    for term in terms:
        for assignment in term.assignments:
            evaluator.update(term, assignment)


def _evaluate(policy: Policy, phase: Phase, context: DecisionContext, decide: DecidePolicy) -> _Results:
    results = []
    for group in policy.groups:
        if group.phase is phase:
            outcome = decide(group, context)
            results.append((group, outcome))
            if outcome.verdict is Verdict.DENY:
                break
    return results


def _passes(group: Group, outcome: Outcome) -> bool:
    return outcome.verdict is (Verdict.NOT_APPLICABLE if group.is_veto else Verdict.PERMIT)


def _verdict(results: _Results) -> Verdict:
    """All groups must pass. An Indeterminate says which effects the policy could have had, as a rule's does."""
    verdicts = [outcome.verdict for _, outcome in results]
    if Verdict.DENY in verdicts:
        return Verdict.DENY
    if not any(verdict in INDETERMINATES for verdict in verdicts):
        return Verdict.PERMIT if all(_passes(*result) for result in results) else Verdict.NOT_APPLICABLE
    if Verdict.INDETERMINATE_D not in verdicts and Verdict.INDETERMINATE_DP not in verdicts:
        return Verdict.INDETERMINATE_P
    hopeless = (Verdict.NOT_APPLICABLE, Verdict.INDETERMINATE_D)
    could_permit = all(group.is_veto or outcome.verdict not in hopeless for group, outcome in results)
    return Verdict.INDETERMINATE_DP if could_permit else Verdict.INDETERMINATE_D
