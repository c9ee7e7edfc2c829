"""Attribute sources, which supply what requests do not or may not state, and the clock."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from datetime import UTC, datetime, timedelta
from typing import Any, Protocol

from . import limits
from .context import Context
from .expressions import Designator


class AttributeSource(ABC):
    """A PIP. It is asked only when a policy needs one of its attributes, and at most once a decision for each."""

    attributes: Collection[tuple[str, str]]
    """The (category, attribute id) pairs that it supplies. A category may be a short name, such as "subject"."""

    fallback: bool = False
    """False: the source owns its attributes, and a request's values for them are ignored. True: a request's win."""

    issuer: str | None = None
    """The issuer of its values. A designator that asks for another issuer gets none of them."""

    timeout: float | None = limits.SOURCE_SECONDS
    """Seconds to wait. None promises that `fetch` never blocks, and calls it on the deciding thread."""

    lifetime: float | None = limits.SOURCE_LIFETIME
    """Seconds after which a session asks again. None promises that every change is announced: see `subscribe`."""

    def start(self) -> None:  # noqa: B027 - optional
        """Open connections and begin threads. A settings file's sources get this in each process, after any fork."""

    def stop(self) -> None:  # noqa: B027 - optional
        """Undo `start`."""

    def subscribe(self, announce: Callable[[str, str, str | None], None]) -> None:  # noqa: B027 - optional
        """Called once by a session manager. Call `announce(category, attribute id, entity)` after a value changes.

        With None for the entity, every session that read the attribute is evaluated again.
        """

    @abstractmethod
    def fetch(self, designator: Designator, context: Context) -> Iterable[object]:
        """The attribute's values, as Python values or as text of `designator.datatype`.

        No values is an answer. Raising, or running out of time, makes the attribute Indeterminate.
        """


class StoringSource(AttributeSource):
    """One that keeps its state in the session manager's store. It may block, but only through its `Context`."""

    timeout = None

    @abstractmethod
    def attach(self, store: Any) -> None:
        """Called by a manager before it evaluates anything. It starts no thread."""

    @abstractmethod
    def detach(self, store: Any) -> None:
        """Called as that manager closes."""

    @abstractmethod
    def receive(self, context: Context) -> None:
        """Called before each decision outside a session, whether or not a policy will read the source."""


class Clock(Protocol):
    def now(self) -> datetime:
        """The current instant, with a time zone."""


class SystemClock:
    def now(self) -> datetime:
        return datetime.now(UTC)


class ManualClock:
    """A clock for tests, which moves only when told to."""

    def __init__(self, start: datetime) -> None:
        if start.utcoffset() is None:
            raise ValueError("the clock's start has no time zone; give it one, such as tzinfo=UTC")
        self._now = start

    def now(self) -> datetime:
        return self._now

    def advance(self, by: timedelta) -> None:
        self._now += by
