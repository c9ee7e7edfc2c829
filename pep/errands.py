"""Calls that must reach the PDP sooner or later, with nobody waiting for them: ends and reports."""

from __future__ import annotations

import time
from functools import partial

from ..language.errors import XacmlError
from . import limits
from .errors import Unavailable
from .threads import Job, Workers, log, pause_after


class Errands:
    """One at a time, so a server that is away is asked once in each pause, however many sessions there are to end."""

    def __init__(self) -> None:
        self._thread = Workers("xacml-pep-errands", 1)
        self._failures = 0
        self._failed_at = 0.0

    def attempt(self, errand: Job) -> bool:
        """False if the PDP is out of reach, or was a moment ago, so that not every caller waits to find that out."""
        is_stalled = self._failures > 0 and time.monotonic() < self._failed_at + limits.LONGEST_PAUSE
        return not is_stalled and self._try(errand)

    def run(self, errand: Job) -> None:
        """Now if that can be done, and otherwise in the background."""
        if not self.attempt(errand):
            self.add(errand)

    def add(self, errand: Job, seconds: float = limits.ERRAND_SECONDS) -> None:
        self._thread.submit(partial(self._persist, errand, time.monotonic() + seconds))

    def _persist(self, errand: Job, until: float) -> None:
        if time.monotonic() > until:
            log.warning("gave up a call that the PDP did not take in time; its session is left to its lease")
        elif not self._try(errand):
            # To the back, so that one which always fails does not stop the others.
            self._thread.submit(partial(self._persist, errand, until))
            time.sleep(pause_after(self._failures))

    def _try(self, errand: Job) -> bool:
        """False if it is worth trying again."""
        try:
            errand()
        except Unavailable:
            self._failures += 1
            self._failed_at = time.monotonic()
            return False
        except XacmlError as error:
            log.warning("the PDP did not take a call about a session: %s", error)
        self._failures = 0
        return True
