"""Keeps a source's answers for their lifetime."""

from __future__ import annotations

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Final

from . import limits
from .records import Answer

USED_PART: Final = 0.9
"""Of a lifetime. A session that was handed a value in its last moments would have to ask again at once."""
_OVERHEAD: Final = 64
"""Bytes that Python takes for a value, beyond its text."""


@dataclass(slots=True)
class _Entry:
    asked_at: float
    answer: Future[Answer] = field(default_factory=Future)
    size: int = 0


class Cache:
    """Those who want one key at the same time share one call. Failures are not kept. The oldest entry goes first."""

    def __init__(self, lifetime: float, timeout: float) -> None:
        self._lifetime, self._timeout = lifetime, timeout
        self._lock = threading.Lock()
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._size = 0

    def get(self, key: Hashable, ask: Callable[[], Answer]) -> tuple[Answer, float]:
        """The answer, and the seconds left of its lifetime, which runs from when it was asked for."""
        with self._lock:
            entry = self._entries.get(key)
            ours = entry is None or not self._usable(entry)
            if entry is None or ours:
                self._drop(key)
                entry = self._entries[key] = _Entry(time.monotonic())
                self._trim()
        if ours:
            self._fill(key, entry, ask)
        return entry.answer.result(self._timeout), entry.asked_at + self._lifetime - time.monotonic()

    def _usable(self, entry: _Entry) -> bool:
        age = time.monotonic() - entry.asked_at
        return age < USED_PART * self._lifetime and (entry.answer.done() or age < self._timeout)

    def _fill(self, key: Hashable, entry: _Entry, ask: Callable[[], Answer]) -> None:
        try:
            answer = ask()
        except Exception as error:
            with self._lock:
                if self._entries.get(key) is entry:
                    self._drop(key)
            entry.answer.set_exception(error)
            return
        size = len(str(key)) + sum(_OVERHEAD + len(str(value)) for bag in answer.values() for value in bag)
        with self._lock:
            if self._entries.get(key) is entry:
                entry.size = size
                self._size += size
                self._trim()
        entry.answer.set_result(answer)

    def _trim(self) -> None:
        while len(self._entries) > limits.CACHE_ENTRIES or self._size > limits.CACHE_BYTES:
            self._drop(next(iter(self._entries)))

    def _drop(self, key: Hashable) -> None:
        if entry := self._entries.pop(key, None):
            self._size -= entry.size
