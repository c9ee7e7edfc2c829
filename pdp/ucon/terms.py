"""The updates and obligations that a session was granted under: which are due when."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...language.mutable import micros, moment_of
from ...language.policy import NoticeExpression, Phase, Policy
from ...language.session import Obligation
from ..evaluator import Evaluator
from ..outcomes import Grant
from ..profile.marked import in_order, ongoing_terms
from .record import Granted, Record
from .revisions import Revision


def granted(record: Record, revision: Revision) -> Iterator[tuple[Granted, Policy]]:
    """The granting policies that have terms. `revision` must be one in which those are unchanged."""
    return ((grant, revision.tree.marked[grant.policy]) for grant in record.grants if grant.digest)


def changed_policy(record: Record, revision: Revision) -> str | None:
    """The id of a granting policy whose terms are not the same in this revision."""
    return next((each.policy for each in record.grants if each.digest != revision.terms_digest(each.policy)), None)


def with_new(known: Sequence[Granted], grants: Iterable[Grant]) -> tuple[list[Granted], list[NoticeExpression]]:
    """The granting policies with the terms of the rules that permit for the first time added, and those terms."""
    permitting = {grant.policy.id: grant for grant in grants}
    result, added = [], []
    for each in known:
        grant, positions = permitting.get(each.policy), list(each.terms)
        for position, (_, term) in enumerate(grant.policy.terms if grant else ()):
            if grant and term in grant.terms and position not in positions:
                positions.append(position)
                added.append(term)
        result.append(Granted(each.policy, each.digest, positions))
    return result, added


def running(grant: Granted, policy: Policy, evaluator: Evaluator, revision: Revision) -> Sequence[NoticeExpression]:
    """The policy's own terms, those of the pre rules that permitted, and those of the ongoing rules that permit now."""
    owned = (policy.terms[position] for position in grant.terms)
    lasting = [term for rule, term in owned if rule is None or rule.phase is Phase.PRE]
    return in_order(policy, [*lasting, *ongoing_terms(policy, evaluator.context, revision.decide)])


def final(record: Record, revision: Revision) -> list[NoticeExpression]:
    terms = (
        policy.terms[position][1] for grant, policy in granted(record, revision) for position in sorted(grant.terms)
    )
    return [term for term in terms if term.phase is Phase.POST]


def next_tick(record: Record, revision: Revision, after: int) -> int | None:
    """Timers count from the session's start, so a late tick does not move the later ones."""
    started = record.started or 0
    intervals = (
        micros(term.interval)
        for grant, policy in granted(record, revision)
        for position, (rule, term) in enumerate(policy.terms)
        if term.is_update and term.interval and (position in grant.terms or (rule and rule.phase is Phase.ONGOING))
    )
    return min((after + interval - (after - started) % interval for interval in intervals), default=None)


def ticks_at(term: NoticeExpression, record: Record, at: int) -> bool:
    return term.is_update and term.interval is not None and (at - (record.started or 0)) % micros(term.interval) == 0


def upcoming(terms: Iterable[NoticeExpression]) -> list[str]:
    return [term.id for term in terms if term.phase is Phase.POST and not term.is_update]


def obligations(terms: Iterable[NoticeExpression], phase: Phase, evaluator: Evaluator) -> list[Obligation]:
    """The subject's obligations of a phase, with their values. Raises EvaluationError."""
    found = []
    for term in terms:
        if term.phase is phase and not term.is_update:
            notice, interval = evaluator.notice(term), term.interval
            deadline = None if interval is None else moment_of(evaluator.context.instant) + interval
            found.append(
                Obligation(
                    notice.id, notice.assignments, phase, interval.total_seconds() if interval else None, deadline
                )
            )
    return found
