"""The threads that a PEP's sessions share. They start on need, end when idle, and never hold up the process's exit."""

from __future__ import annotations

import heapq
import itertools
import logging
import os
import random
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable
from typing import TypeAlias

from . import limits

Job: TypeAlias = Callable[[], object]

log = logging.getLogger("xacml.pep")
_forks = 0


def generation() -> int:
    """Differs between a process and its forked child, where none of the threads, locks or connections may be used."""
    return _forks


def _count_fork() -> None:
    global _forks
    _forks += 1


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_count_fork)


def pause_after(failures: int) -> float:
    """Random, so that the PEPs that lost a server do not all come back at one instant."""
    longest = min(limits.LONGEST_PAUSE, limits.FIRST_PAUSE * 2.0 ** min(failures - 1, 16))
    # Drawing from the shared generator in the background would upset an application that has seeded it.
    return random.SystemRandom().uniform(longest / 2, longest)


def _attempt(job: Job) -> None:
    try:
        job()
    except BaseException:
        log.exception("a job in the background failed")


class Workers:
    """Runs jobs in order, adding a thread whenever all are busy.

    ThreadPoolExecutor would wait at exit for a callback that hangs, and takes no work once exit has begun.
    """

    def __init__(self, name: str, most: int) -> None:
        self._name, self._most = name, most
        self._arrived = threading.Condition()
        self._jobs: deque[Job] = deque()
        self._threads = self._idle = 0

    def submit(self, job: Job) -> None:
        with self._arrived:
            self._jobs.append(job)
            self._arrived.notify()
            if len(self._jobs) <= self._idle or self._threads >= self._most:
                return
            self._threads += 1
        try:
            threading.Thread(target=self._work, name=self._name, daemon=True).start()
        except RuntimeError as error:
            log.error("a job has to wait, since no thread can be started: %s", error)
            with self._arrived:
                self._threads -= 1

    def _work(self) -> None:
        while True:
            with self._arrived:
                self._idle += 1
                self._arrived.wait_for(lambda: self._jobs, limits.IDLE_SECONDS)
                self._idle -= 1
                if not self._jobs:
                    self._threads -= 1
                    return
                job = self._jobs.popleft()
            _attempt(job)
            del job


class Timers:
    """Runs jobs at instants of the monotonic clock, all in one thread, so none of them may wait for anything."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._set: dict[Hashable, tuple[float, int, Job]] = {}
        self._queue: list[tuple[float, int, Hashable]] = []
        self._numbers = itertools.count()
        self._thread = Workers("xacml-pep-timers", 1)
        self._running = False

    def set(self, key: Hashable, when: float, job: Job) -> None:
        """Takes the place of any timer with the same key."""
        with self._changed:
            number = next(self._numbers)
            self._set[key] = (when, number, job)
            # Timers that were replaced or cancelled stay in the queue until they outnumber the others.
            if len(self._queue) > 2 * len(self._set):
                self._queue = sorted((at, its_number, its) for its, (at, its_number, _) in self._set.items())
            else:
                heapq.heappush(self._queue, (when, number, key))
            if not self._running:
                self._running = True
                self._thread.submit(self._run)
            elif self._queue[0][1] == number:
                self._changed.notify()

    def cancel(self, key: Hashable) -> None:
        with self._changed:
            self._set.pop(key, None)
            if not self._set:
                self._changed.notify()

    def _run(self) -> None:
        while job := self._next():
            _attempt(job)

    def _next(self) -> Job | None:
        with self._changed:
            while self._set:
                when, number, key = self._queue[0]
                if key not in self._set or self._set[key][1] != number:
                    heapq.heappop(self._queue)
                elif (left := when - time.monotonic()) > 0:
                    self._changed.wait(min(left, threading.TIMEOUT_MAX))
                else:
                    return self._set.pop(key)[2]
            self._queue, self._running = [], False
            return None
