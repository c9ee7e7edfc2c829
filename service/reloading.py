"""Keeps the policies in force in step with their files.

Files are polled, because notifications miss network volumes and the swapped links of Kubernetes.
"""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Final

from ..language.errors import PolicyError
from ..pdp import PDP
from ..pdp.files import policy_files
from .policies import PolicyHolder, counted

POLL_SECONDS: Final = 0.25
"""Between looks at the files. A change is loaded once two looks agree."""
SLOWEST_POLL_SECONDS: Final = 5.0
RETRY_SECONDS: Final = 30.0
"""A failure may be the machine's and not the files', so it is tried again even if they do not change."""
UNSETTLED_LOOKS: Final = 40
"""After this many looks that each find a new change, the policies in force count as stale."""
PROBLEMS_SHOWN: Final = 20

log = logging.getLogger(__name__)


class Reloader:
    """Loads the files into `policies`, at once and whenever they change. Only the first load raises PolicyError."""

    def __init__(self, paths: Sequence[Path], load: Callable[[], PDP]) -> None:
        self._paths = paths
        self._load = load
        # The signature comes first, so that an edit made during the load is noticed.
        self._seen = self._tried = _signature(paths)
        self._retry_at = 0.0
        self._restless = 0
        self._complaint: Sequence[str] = ()
        self.policies = PolicyHolder(load())
        self.policies.on_swap(_log_swap)

    def look(self) -> float:
        """Look at the files once, and reload if it is time to. Gives the seconds to wait before the next look."""
        started = time.thread_time()
        before, self._seen = self._seen, _signature(self._paths)
        cost = time.thread_time() - started
        if self._seen != before:
            self._restless += 1
            if self._restless == UNSETTLED_LOOKS:
                self._keep(["the files keep changing; they will be loaded when they rest"])
            return POLL_SECONDS
        self._restless = 0
        if self._seen != self._tried or (self.policies.stale and time.monotonic() >= self._retry_at):
            self._reload()
        # Thousands of files are looked at less often, to keep an idle server near 1% of a core.
        return min(max(POLL_SECONDS, 100 * cost), SLOWEST_POLL_SECONDS)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Keep looking, in a thread that does not hold up the end of the process even in a long load."""
        stopped = threading.Event()

        def watch() -> None:
            pause = POLL_SECONDS
            while not stopped.wait(pause):
                pause = self.look()

        threading.Thread(target=watch, name="reloader", daemon=True).start()
        try:
            yield
        finally:
            stopped.set()

    def _reload(self) -> None:
        outcome: PDP | list[str]
        try:
            outcome = self._load()
        except PolicyError as error:
            outcome = [str(problem) for problem in error.problems]
        except Exception as error:  # Such as MemoryError. The policies in force are still good.
            outcome = [repr(error)]
        if _signature(self._paths) != self._seen:
            return  # What was read may be half of one version and half of the next.
        self._tried = self._seen
        if isinstance(outcome, list):
            self._keep(outcome)
        else:
            self._complaint = ()
            self.policies.swap(outcome)

    def _keep(self, problems: Sequence[str]) -> None:
        self.policies.stale = True
        self._retry_at = time.monotonic() + RETRY_SECONDS
        if problems != self._complaint:
            self._complaint = problems
            log.error("cannot reload the policies, so the last good set stays in force:")
            _log_problems(logging.ERROR, problems)


def _signature(paths: Sequence[Path]) -> object:
    """A value that changes whenever loading could give something else. Links are followed."""
    try:
        files = [(file, file.stat()) for file in policy_files(paths)]
    except Exception as error:  # Loading will meet it too, and report it.
        return str(error)
    return [(file, s.st_dev, s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for file, s in files]


def _log_swap(pdp: PDP) -> None:
    log.info("reloaded %s", counted(pdp))
    _log_problems(logging.WARNING, pdp.warnings)


def _log_problems(level: int, problems: Sequence[object]) -> None:
    for problem in problems[:PROBLEMS_SHOWN]:
        log.log(level, "  %s", problem)
    if len(problems) > PROBLEMS_SHOWN:
        log.log(level, "  and %d more; `xacml check` lists them all", len(problems) - PROBLEMS_SHOWN)
