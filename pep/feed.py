"""The one event stream that a process holds to a server, and when it last gave a sign of life."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Hashable
from typing import Protocol

from ..language.session import Session
from .backend import Backend
from .errors import Unavailable
from .threads import generation, log, pause_after


class Listener(Protocol):
    """Called in the stream's thread, so neither call may wait."""

    def take(self, session: Session) -> None: ...

    def doubt(self) -> None:
        """Events may have been missed."""


class Feed:
    def __init__(self, backend: Backend) -> None:
        self.cursor: str | None = None
        self.heard = -math.inf
        """By the monotonic clock, when the server was last known to be keeping its sessions up to date."""
        self.trouble = ""
        """Why the stream is not open."""
        self.listeners: tuple[Listener, ...] = ()
        self.closed = False
        self._backend = backend
        self._changed = threading.Condition()
        self._wanted = threading.Event()
        self._attempts = self._failures = 0

    def require(self, within: float, timeout: float) -> None:
        """Returns once there has been a sign of life within that many seconds. Raises Unavailable."""

        def is_fresh() -> bool:
            return time.monotonic() - self.heard < within

        with self._changed:
            attempts = self._attempts
            self._wanted.set()
            self._changed.wait_for(lambda: is_fresh() or self._attempts != attempts, timeout)
            if not is_fresh():
                raise Unavailable(self.trouble or "the PDP gives no sign that it is keeping its sessions up to date")

    def reach(self, cursor: str) -> None:
        """The events up to this one have been passed on."""
        is_first, self.cursor, self.trouble = self.cursor is None, cursor, ""
        # Only the first opening counts as a sign of life. Otherwise reconnecting would hide any silence.
        if is_first:
            self.alive()

    def alive(self, ago: float = 0) -> None:
        with self._changed:
            self.heard, self._failures = max(self.heard, time.monotonic() - ago), 0
            self._changed.notify_all()

    def event(self, data: bytes) -> None:
        try:
            session = Session.from_json(data)
        except ValueError as error:
            log.error("an event cannot be read, so every session is checked: %s", error)
            self.reset()
            return
        for listener in self.listeners:
            listener.take(session)

    def reset(self) -> None:
        for listener in self.listeners:
            listener.doubt()

    def run(self) -> None:
        while not self.closed:
            try:
                self._backend.follow(self)
                trouble = "the PDP closed the event stream"
            except Unavailable as error:
                trouble = str(error)
            except Exception as error:
                trouble = f"the event stream failed: {error!r}"
            with self._changed:
                self.trouble = trouble
                self._attempts += 1
                self._failures += 1
                self._wanted.clear()
                self._changed.notify_all()
            if self._failures == 1 and not self.closed:
                log.warning("%s; opening it again", trouble)
            self._wanted.wait(pause_after(self._failures))


class _Feeds:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.by_source: dict[Hashable, Feed] = {}


_by_generation: dict[int, _Feeds] = {}


def join(backend: Backend, listener: Listener) -> Feed:
    feeds = _by_generation.setdefault(generation(), _Feeds())
    with feeds.lock:
        feed = feeds.by_source.get(backend.source)
        if feed is None:
            feed = Feed(backend)
            threading.Thread(target=feed.run, name="xacml-pep-events", daemon=True).start()
            feeds.by_source[backend.source] = feed
        feed.listeners += (listener,)
        return feed


def leave(backend: Backend, listener: Listener) -> None:
    """The last to leave closes the stream, which notices at the next sign of life."""
    feeds = _by_generation[generation()]
    with feeds.lock:
        feed = feeds.by_source[backend.source]
        feed.listeners = tuple(each for each in feed.listeners if each is not listener)
        if not feed.listeners:
            feed.closed = True
            del feeds.by_source[backend.source]
