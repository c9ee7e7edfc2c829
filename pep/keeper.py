"""All that one PEP keeps in one process: its sessions, and the threads that see to them."""

from __future__ import annotations

import atexit
import math
import secrets
import threading
import time
from functools import partial
from typing import Protocol

from ..language.errors import XacmlError
from ..language.request import Request
from ..language.session import Session
from . import feed, limits
from .backend import Backend
from .errands import Errands
from .errors import Unanswered, Unavailable
from .leases import Holder, Leases
from .threads import Job, Timers, Workers, generation


class Held(Holder, Protocol):
    def end(self) -> None: ...


class Keeper:
    """Making one starts no thread and opens no connection."""

    def __init__(self, backend: Backend, silence: float, stream: bool) -> None:
        self.backend = backend
        self.timers = Timers()
        self.errands = Errands()
        self.calls = Workers("xacml-pep-calls", limits.THREADS)
        self.callbacks = Workers("xacml-pep-callbacks", limits.THREADS)
        self.duties = Workers("xacml-pep-handlers", limits.THREADS)
        # Without a stream, the renewals are the signs of life.
        self.leases = Leases(backend, self.timers, math.inf if stream else silence)
        self._silence, self._streams = silence, stream
        self._generation = generation()
        self._lock = threading.Lock()
        self._feed: feed.Feed | None = None
        self._held: dict[str, Held] = {}
        self._starting = 0
        self._early: dict[str, Session] = {}
        """The latest events of unknown sessions. One may be a session whose start has yet to be answered."""
        self._has_started = self.closed = False

    @property
    def is_inherited(self) -> bool:
        """Whether it belongs to the process from which this one was forked."""
        return self._generation != generation()

    def require_open(self) -> None:
        if self.closed:
            raise Unavailable("the PEP has been closed")

    def start(self, holder: Held, request: Request) -> None:
        """Start a session, and tell the holder of it from now on."""
        # The stream must stand before the start, so that no event of the session comes before it.
        if stream := self._prepare():
            stream.require(self._silence / 2, self._silence)
        start = partial(self._start, holder, request, secrets.token_hex(16))
        try:
            start()
        except BaseException as error:
            if isinstance(error, Unanswered) or not isinstance(error, XacmlError):
                self.errands.add(partial(self._undo, holder, start), limits.LOST_START_SECONDS)
            raise
        self.require_open()

    def forget(self, session_id: str) -> None:
        with self._lock:
            self._held.pop(session_id, None)
            self.leases.drop(session_id)

    def take(self, session: Session) -> None:
        with self._lock:
            holder = self._held.get(session.id)
            if holder is None and self._starting:
                self._keep_early(session)
        if holder is not None:
            holder.learn(session)

    def doubt(self) -> None:
        self.leases.doubt(self._silence)

    def close(self) -> None:
        if self.is_inherited:
            return
        with self._lock:
            was_closed, self.closed = self.closed, True
            held = list(self._held.values())
        if was_closed:
            return
        atexit.unregister(self.close)
        for holder in held:
            holder.stop(Unavailable("the PEP has been closed"))
        try:
            for holder in held:
                holder.end()
        finally:
            if self._feed is not None:
                feed.leave(self.backend, self)
            self.timers.cancel(self)
            self.backend.close()

    def _prepare(self) -> feed.Feed | None:
        with self._lock:
            self.require_open()
            if not self._has_started:
                if self._streams:
                    self._feed = feed.join(self.backend, self)
                    self._listen(self._feed)
                atexit.register(self.close)
                self._has_started = True
            return self._feed

    def _start(self, holder: Held, request: Request, key: str) -> None:
        with self._lock:
            self._starting += 1
        try:
            sent = time.monotonic()
            session = self.backend.start(request, key)
            with self._lock:
                self._held[session.id] = holder
                early = self._early.pop(session.id, None)
                if session.state.is_live:
                    self.leases.add(holder, session, sent)
        finally:
            with self._lock:
                self._starting -= 1
                if not self._starting:
                    self._early = {}
        holder.learn(session)
        if early is not None:
            holder.learn(early)

    def _undo(self, holder: Held, start: Job) -> None:
        """Only repeating a start, with its key, tells which session it began."""
        start()
        self.duties.submit(holder.end)

    def _keep_early(self, session: Session) -> None:
        known = self._early.get(session.id)
        if known is None or known.version < session.version:
            self._early[session.id] = session
        if len(self._early) > limits.EARLY_EVENTS:
            self._early = {}
            self.doubt()

    def _listen(self, stream: feed.Feed) -> None:
        """Looks again at the instant when the stream will have been silent for too long."""
        now, deadline = time.monotonic(), stream.heard + self._silence
        if deadline <= now:
            cause = f" ({stream.trouble})" if stream.trouble else ""
            self.leases.stop(f"the PDP has been silent for {self._silence:g} s{cause}")
            deadline = now + self._silence / 4
        if not self.closed:
            self.timers.set(self, deadline, partial(self._listen, stream))
