"""A source's work between decisions."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterable
from typing import Final

from ..language.mutable import Name

log = logging.getLogger("xacml.sources")
_STOP_SECONDS: Final = 1.0


class Repeating:
    """Takes a step again and again in a thread of its own. A step gives the seconds to wait before the next."""

    def __init__(self, name: str, step: Callable[[], float]) -> None:
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, args=[step], name=name, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(_STOP_SECONDS)

    def _run(self, step: Callable[[], float]) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            try:
                pause = step()
            except Exception:
                log.exception("%s failed, and will go on", self._thread.name)
                pause = 1.0


class Subscribers:
    def __init__(self) -> None:
        self._listeners: list[Callable[[str, str, str | None], None]] = []

    def add(self, announce: Callable[[str, str, str | None], None]) -> None:
        self._listeners.append(announce)

    def tell(self, changed: Iterable[Name]) -> None:
        for category, attribute_id in changed:
            for announce in self._listeners:
                announce(category, attribute_id, None)
