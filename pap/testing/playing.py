"""Plays a script's steps, and says how the first that fails differs from what it expects."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import UTC, datetime, time, timedelta
from typing import Final

from ...language.errors import RequestError, SessionError, quoted
from ...language.mutable import instant_of, moment_of, timestamp
from ...language.session import Session
from ...language.sources import ManualClock
from .expectations import Difference, notice_differences
from .pairing import unpaired
from .scripts import Assure, Call, Checks, Replace, Report, Script, Step, Wait, Write
from .stage import Stage

STOPS: Final = 50_000
"""Instants at which something falls due, in one move of the clock. A day of the manager's rechecks fits."""
SPAN: Final = timedelta(days=10_000)
"""How far a script may move the clock in all. It is well within the longest lease."""


def play(script: Script, stage: Stage, clock: ManualClock) -> list[Difference]:
    """Nothing if every step is as expected. The steps after a failure are not played: they would only repeat it."""
    player = _Player(stage, clock)
    for step in script.steps:
        try:
            found = player.play(step)
        except (RequestError, SessionError) as error:
            found = [Difference("error", str(error))]
        if found:
            return [Difference("step", step.label), *found, *player.accounts(step)]
    return []


class _Player:
    def __init__(self, stage: Stage, clock: ManualClock) -> None:
        self._stage, self._manager, self._ids = stage, stage.manager, stage.session_ids
        self._clock, self._began = clock, clock.now()
        self._answers: dict[str, Session] = {}
        """What this step's call returned. Only that has the decision and the reason of a use."""

    def play(self, step: Step) -> list[Difference]:
        self._answers = {}
        match step.action:
            case Call() as call:
                self._answers[step.session] = answer = self._call(call, step.session)
                self._ids[step.session] = answer.id
            case Report(obligation, fulfilled):
                self._answers[step.session] = self._manager.report(self._ids[step.session], obligation, fulfilled)
            case Wait(until):
                self._wait(until)
            case Write(attributes, lifetime):
                self._stage.write(attributes, lifetime)
            case Assure() as said:
                self._stage.assure(said)
            case Replace() as policies:
                self._manager.publish(self._stage.later[policies])
        self._manager.settle()
        return list(self._differences(step))

    def accounts(self, step: Step) -> Iterator[Difference]:
        """How each session that a step is about stands, and why."""
        for name in dict.fromkeys([step.session, *(name for name, _ in step.checks.states)]):
            if name in self._ids:
                session = self._session(name)
                why = "; ".join(filter(None, (session.reason, *session.failures)))
                yield Difference("session", f"{quoted(name)} is {session.state}" + (f": {why}" if why else ""))

    def _call(self, call: Call, name: str) -> Session:
        match call.verb:
            case "start":
                return self._manager.start(call.request)
            case "use-once":
                return self._manager.use_once(call.request)
            case "use":
                return self._manager.use(self._ids[name], call.request)
            case "renew":
                return self._manager.get(self._ids[name])
            case "end":
                return self._manager.end(self._ids[name])

    def _wait(self, until: timedelta | datetime | time) -> None:
        """The clock stops wherever something falls due. One leap would miss what only a recheck can find."""
        now = self._clock.now()
        if isinstance(until, time):
            wait = (datetime.combine(now.date(), until, UTC) - now) % timedelta(days=1)
        else:
            wait = until - now if isinstance(until, datetime) else until
        if wait < timedelta():
            shown = timestamp(now, brief=True)
            raise RequestError(f"the clock shows {shown} and cannot go back; give the case an earlier time")
        if wait > SPAN - (now - self._began):
            raise RequestError(f"a script's clock moves at most {SPAN.days} days in all; advance by less")
        end = now + wait
        for _ in range(STOPS):
            with self._manager.store.read() as snapshot:
                due = snapshot.next_due()
            stop = end if due is None or due > instant_of(end) else moment_of(due)
            self._clock.advance(stop - self._clock.now())
            self._manager.settle()
            if stop == end:
                return
        raise RequestError(f"timers fell due more than {STOPS} times; advance by less, or end the sessions first")

    def _session(self, name: str) -> Session:
        return self._answers[name] if name in self._answers else self._manager.get(self._ids[name], renew=False)

    def _differences(self, step: Step) -> Iterator[Difference]:
        for name, state in step.checks.states:
            if (actual := self._session(name).state) is not state:
                yield Difference("state", f"expected {quoted(name)} to be {state}, got {actual}")
        if step.session:
            yield from _of_session(step.checks, self._session(step.session))
        for attribute in step.checks.stored:
            yield from self._stage.differences(attribute)


def _of_session(wanted: Checks, session: Session) -> Iterator[Difference]:
    if wanted.decision not in (None, session.decision):
        yield Difference("decision", f"expected {wanted.decision}, got {session.decision}")
    if wanted.reason is not None and wanted.reason not in session.reason:
        yield Difference("reason", f"lacks {quoted(wanted.reason)}")
    yield from notice_differences("obligations", wanted.obligations, session.obligations)
    yield from notice_differences("advice", wanted.advice, session.advice)
    if wanted.failures is not None:
        lacking, extra = unpaired(wanted.failures, session.failures, lambda words, failure: words in failure)
        yield from (Difference("failures", f"lacks {quoted(words)}") for words in lacking)
        yield from (Difference("failures", f"unexpected: {failure}") for failure in extra)
