"""The usage handle: one session, as the application holds it."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Self, TypeVar

from ..language.errors import RequestError, SessionError, quoted
from ..language.policy import Phase
from ..language.request import Request
from ..language.response import Decision
from ..language.session import Obligation, Session, State
from . import limits
from .coroutines import completed, in_thread
from .errors import Denied, ObligationFailed, Refused, Revoked, Unavailable
from .holding import Holding
from .obligations import of_phase
from .threads import log

_Result = TypeVar("_Result")


class Usage:
    """Made by `PEP.session`. A `with` or `async with` block is entered only if the session is active, and leaving it
    ends the session. Any thread or task may use the handle."""

    def __init__(self, holding: Holding, request: Request, on_revoked: Callable[[Usage], object] | None) -> None:
        self._holding, self._request, self._on_revoked = holding, request, on_revoked
        self._begun = threading.Lock()
        self._advancing = threading.Lock()

    @property
    def session(self) -> Session:
        """The latest that the PDP has said of it."""
        return self._holding.known()

    @property
    def due(self) -> tuple[Obligation, ...]:
        """The outstanding obligations that the application handles by hand."""
        by_hand = self._holding.handlers.by_hand
        return tuple(each for each in self.session.obligations if each.phase and each.id in by_hand)

    @property
    def revoked(self) -> bool:
        """Whether it has stopped for any cause but the application's ending it."""
        return self._holding.refusal is not None or self._holding.keeper.is_inherited

    def check(self) -> None:
        """Raises Refused unless the session is active, and Revoked if it has been revoked. Never waits."""
        holding = self._holding
        if holding.keeper.is_inherited:
            raise Revoked("the session belongs to the process that this one was forked from")
        if (refusal := holding.refusal) is not None:
            raise Revoked(refusal.reason, refusal.decision, refusal.advice) from refusal
        holding.require_live()
        if not holding.granted:
            session = holding.session
            raise Refused("the session has not been started") if session is None else Refused.of(session)

    def wait(self, timeout: float | None = None) -> bool:
        """Waits until the session stops or the seconds have passed, and returns `revoked`."""
        if not self.revoked:
            stopped = threading.Event()
            with self._holding.watched(stopped.set):
                stopped.wait(timeout)
        return self.revoked

    def start(self) -> Self:
        """For a session that outlasts a block; call `end` after it. It stays pending while `due` holds pre-access
        obligations. Raises Refused, and the session has then been ended."""
        self._require_own_process()
        if not self._begun.acquire(blocking=False):
            raise SessionError("the session has been started already; take a new handle from pep.session()")
        with self._ended_on_failure():
            self._holding.require_live()
            self._holding.keeper.start(self._holding, self._request)
            self._advance()
            self._holding.hand_over(None if self._on_revoked is None else partial(self._call_back, self._on_revoked))
        return self

    def use(self, request: Request | None = None) -> Session:
        """Record a use, whose further attributes are in `request`. Raises Refused. After Denied the session goes on."""
        self.check()
        holding = self._holding
        answer = holding.ask(lambda session_id: holding.keeper.backend.use(session_id, request))
        holding.learn(answer, of_use=True)
        self.check()
        if answer.decision is not Decision.PERMIT:
            holding.handlers.attempt(of_phase(answer, None))
            raise Denied.of(answer)
        holding.handlers.fulfil(of_phase(answer, None), answer.advice)
        return answer

    def report(self, obligation_id: str, fulfilled: bool = True) -> None:
        """Tell the PDP of an obligation that is handled by hand. Raises Refused if that leaves a pending session
        denied, and SessionError if the session has no such obligation."""
        self._require_own_process()
        if not isinstance(fulfilled, bool):
            raise RequestError(f"fulfilled is {quoted(fulfilled)}; give True or False")
        holding = self._holding
        is_pending = not (holding.granted or holding.stopped)
        try:
            holding.report(obligation_id, fulfilled)
        except Unavailable:
            if not fulfilled:
                failure = ObligationFailed(f"the obligation {quoted(obligation_id)} was not fulfilled")
                holding.stop(failure, unfulfilled=obligation_id)
            raise
        if is_pending:
            with self._ended_on_failure():
                self._advance()

    def end(self) -> None:
        """May be repeated, and raises nothing: if the PDP is away, the session is ended in the background."""
        if not self._holding.keeper.is_inherited:
            self._holding.end()

    def __enter__(self) -> Self:
        if not self._begun.locked():
            self.start()
        with self._ended_on_failure():
            self.check()
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    async def wait_async(self, timeout: float | None = None) -> bool:
        loop, stopped = asyncio.get_running_loop(), asyncio.Event()

        def wake() -> None:
            with suppress(RuntimeError):  # The loop has been closed.
                loop.call_soon_threadsafe(stopped.set)

        if not self.revoked:
            with self._holding.watched(wake), suppress(TimeoutError):
                async with asyncio.timeout(timeout):
                    await stopped.wait()
        return self.revoked

    async def start_async(self) -> Self:
        return await self._begin_async(self.start)

    async def use_async(self, request: Request | None = None) -> Session:
        return await self._in_thread(partial(self.use, request))

    async def report_async(self, obligation_id: str, fulfilled: bool = True) -> None:
        await self._in_thread(partial(self.report, obligation_id, fulfilled))

    async def end_async(self) -> None:
        """Cancelling this stops the wait, and not the ending."""
        if not self._holding.keeper.is_inherited:
            self._holding.stop(None)
            await asyncio.shield(self._in_thread(self.end))

    async def __aenter__(self) -> Self:
        return await self._begin_async(self.__enter__)

    async def __aexit__(self, *_: object) -> None:
        await self.end_async()

    async def _begin_async(self, begin: Callable[[], Self]) -> Self:
        try:
            return await self._in_thread(begin)
        except asyncio.CancelledError:
            self._end_soon()
            raise

    def _end_soon(self) -> None:
        self._holding.end_soon()

    def _in_thread(self, action: Callable[[], _Result]) -> asyncio.Future[_Result]:
        self._require_own_process()
        self._holding.handlers.loop = asyncio.get_running_loop()
        return in_thread(self._holding.keeper.calls, action)

    def _require_own_process(self) -> None:
        if self._holding.keeper.is_inherited:
            self.check()

    @contextmanager
    def _ended_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            if isinstance(error, Refused):
                self._holding.stop(error)
            self.end()
            raise

    def _advance(self) -> None:
        """Take a new or pending session as far as the handlers can."""
        # The wait is limited because a handler that reports by hand would be waiting for itself.
        if not self._advancing.acquire(timeout=limits.HANDLER_SECONDS):
            raise ObligationFailed("a handler of the session's start has not returned")
        try:
            for _ in range(limits.ROUNDS):
                if not self._fulfil_round():
                    break
            self._holding.require_live()
            if self.session.state is State.ACTIVE:
                self._grant()
            elif self._holding.handlers.to_report(of_phase(self.session, Phase.PRE)):
                raise ObligationFailed(f"the PDP still asks for new obligations after {limits.ROUNDS} rounds")
        finally:
            self._advancing.release()

    def _fulfil_round(self) -> bool:
        """False if there was nothing to do."""
        holding, session = self._holding, self.session
        due = holding.handlers.to_report(of_phase(session, Phase.PRE))
        for obligation_id, group in due.items():
            holding.require_live()
            try:
                holding.handlers.fulfil(group, session.advice)
            except ObligationFailed as failure:
                holding.stop(failure, unfulfilled=obligation_id)
                raise
            holding.report(obligation_id, True)
        return bool(due)

    def _grant(self) -> None:
        holding, session = self._holding, self.session
        if holding.granted:
            return
        holding.handlers.fulfil(of_phase(session, None), session.advice)
        holding.grant()

    def _call_back(self, on_revoked: Callable[[Usage], object]) -> None:
        try:
            completed(on_revoked(self), self._holding.handlers.loop)
        except Exception:
            log.exception("the revocation callback of the session %s failed", self.session.id)
