"""What a PEP knows of one session, and what it does about that in the background and at the end."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from ..language.errors import SessionError, UnknownSession, quoted
from ..language.policy import Phase
from ..language.response import Decision
from ..language.session import Obligation, Session, State
from .errors import Denied, ObligationFailed, Refused, Revoked, Unavailable
from .keeper import Keeper
from .obligations import Handlers, of_phase
from .threads import Job


class Holding:
    """A session stops once: by a refusal, or because the application ends it. It is then ended at the PDP, and the
    obligations of its end are carried out as soon as the application has let go of it."""

    def __init__(self, keeper: Keeper, handlers: Handlers) -> None:
        self.keeper, self.handlers = keeper, handlers
        self.session: Session | None = None
        self.refusal: Refused | None = None
        self.stopped = False
        self.granted = False
        """Whether it has been active, and the obligations of its start have been carried out."""
        self._lock = threading.Lock()
        self._watchers: list[Job] = []
        self._handed_over = False
        self._on_refusal: Job | None = None
        self._last: Session | None = None
        """The finished session. Unlike the answer to a use, it has the obligations of the end."""
        self._unfulfilled: str | None = None
        self._ongoing = 0
        """How many of the ongoing obligations are being seen to. The PDP only ever adds to their list."""
        self._timers: set[object] = set()
        self._concluded = False

    def known(self) -> Session:
        if self.session is None:
            raise SessionError("the session has not been started; enter it with `with`, or call start()")
        return self.session

    def learn(self, session: Session, of_use: bool = False) -> None:
        """Answers and events come in any order, and any number of times."""
        refusal: Refused | None
        if session.state.is_live:
            is_refused_use = of_use and session.decision is not Decision.PERMIT
            binding = [each for each in session.obligations if each.phase or not is_refused_use]
            refusal = self.handlers.lacking(binding, session.upcoming, session.advice)
        else:
            refusal = (Denied if session.state is State.DENIED else Revoked).of(session)
        with self._lock:
            known = self.session
            if known is None or session.version >= known.version:
                self.session = session
            if self._last is None and not (session.state.is_live or of_use):
                self._last = session
            # Under the same lock, so that nobody sees the news without its refusal.
            has_stopped = refusal is not None and self._halt(refusal, None)
            gained = self._new_ongoing() if self.granted else {}
        if has_stopped:
            self._announce()
        for obligation_id, group in gained.items():
            self.keeper.duties.submit(partial(self._keep_up, obligation_id, group))

    def grant(self) -> None:
        """Carry out the ongoing obligations for the first time, and from then on in the background. Raises Refused."""
        while not self.granted:
            with self._lock:
                self.require_live()
                due = self._new_ongoing()
                self.granted = not due
            for obligation_id, group in due.items():
                self._keep_up(obligation_id, group)

    def _new_ongoing(self) -> dict[str, list[Obligation]]:
        """Each is given out once."""
        ongoing = of_phase(self.known(), Phase.ONGOING)
        new, self._ongoing = ongoing[self._ongoing :], max(self._ongoing, len(ongoing))
        return self.handlers.to_report(new)

    def _keep_up(self, obligation_id: str, group: list[Obligation]) -> None:
        """Carry out an ongoing obligation, and again after each half of its interval."""
        if self.stopped:
            return
        began = time.monotonic()
        try:
            self.handlers.fulfil(group)
        except ObligationFailed as failure:
            self.stop(failure, unfulfilled=obligation_id)
            return
        except BaseException:
            self.stop(ObligationFailed(f"the handler of {quoted(obligation_id)} was interrupted"), obligation_id)
            raise
        intervals = [each.interval for each in group if each.interval is not None]
        if intervals and not self.stopped:
            self.keeper.errands.run(partial(self.report, obligation_id, True))
            again = partial(self.keeper.duties.submit, partial(self._keep_up, obligation_id, group))
            key = (self, id(group))
            with self._lock:
                if not self.stopped:
                    self._timers.add(key)
                    self.keeper.timers.set(key, began + min(intervals) / 2, again)

    def report(self, obligation_id: str, fulfilled: bool) -> None:
        self.learn(self.ask(lambda session_id: self.keeper.backend.report(session_id, obligation_id, fulfilled)))

    def ask(self, call: Callable[[str], Session]) -> Session:
        try:
            return call(self.known().id)
        except UnknownSession as error:
            self.stop(Revoked(str(error)))
            raise Revoked(str(error)) from None

    def hand_over(self, on_refusal: Job | None) -> None:
        """The start is over. A refusal from now on ends the session in the background, and calls back."""
        with self._lock:
            self.require_live()
            self._handed_over, self._on_refusal = True, on_refusal

    def require_live(self) -> None:
        if self.stopped:
            raise self.refusal or Refused("the session has been ended")

    def stop(self, refusal: Refused | None, unfulfilled: str | None = None) -> None:
        """Never waits. `unfulfilled` is an obligation to report so, which ends the session with that reason."""
        with self._lock:
            has_stopped = self._halt(refusal, unfulfilled)
        if has_stopped:
            self._announce()

    def _halt(self, refusal: Refused | None, unfulfilled: str | None) -> bool:
        if self.stopped:
            return False
        self.refusal, self._unfulfilled, self.stopped = refusal, unfulfilled, True
        return True

    def _announce(self) -> None:
        if self.session is not None:
            self.keeper.leases.drop(self.session.id)
        for key in self._timers:
            self.keeper.timers.cancel(key)
        for watcher in self._watchers.copy():
            watcher()
        if self.refusal is not None and self._handed_over:
            if self._on_refusal is not None and not isinstance(self.refusal, Denied):
                self.keeper.callbacks.submit(self._on_refusal)
            # A PEP that is closing ends its sessions itself.
            if self._last is None and not self.keeper.closed:
                self.keeper.errands.add(self._finish)

    @contextmanager
    def watched(self, watcher: Job) -> Iterator[None]:
        """The watcher is called when the session stops, or now if it has. It must not wait."""
        with self._lock:
            self._watchers.append(watcher)
        try:
            if self.stopped:
                watcher()
            yield
        finally:
            with self._lock:
                self._watchers.remove(watcher)

    def end(self) -> None:
        self.stop(None)
        if self.session is None:
            return  # A start that is under way, or whose answer was lost, comes back here once it knows the session.
        self.keeper.forget(self.session.id)
        try:
            if self._last is None and not self._is_cut_off():
                self.keeper.errands.attempt(self._finish)
        finally:
            is_finished = self._last is not None
            if not is_finished:
                self.keeper.errands.add(self._conclude_when_finished)
        if is_finished:
            self._conclude()

    def end_soon(self) -> None:
        self.stop(None)
        if not self._concluded:
            self.keeper.duties.submit(self.end)

    def _is_cut_off(self) -> bool:
        """Whether the PDP was lost, so that the application would probably wait for it in vain."""
        return isinstance(self.refusal, Unavailable) and not self.keeper.closed

    def _finish(self) -> None:
        """Raises Unavailable."""
        with suppress(Revoked):
            if self._last is None and self._unfulfilled is not None:
                with suppress(SessionError):
                    self.report(self._unfulfilled, False)
            if self._last is None:
                self.learn(self.ask(self.keeper.backend.end))

    def _conclude_when_finished(self) -> None:
        self._finish()
        self.keeper.duties.submit(self._conclude)

    def _conclude(self) -> None:
        with self._lock:
            last, was_concluded, self._concluded = self._last, self._concluded, True
        if last is None or was_concluded:
            return
        self.handlers.attempt(of_phase(last, None))
        for obligation_id, group in self.handlers.to_report(of_phase(last, Phase.POST)).items():
            self.keeper.errands.run(partial(self.report, obligation_id, self.handlers.attempt(group)))
