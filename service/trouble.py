"""Logging a failure that lasts."""

import logging

log = logging.getLogger(__name__)


class Trouble:
    """The log tells when it begins and when it ends, however often it is met between."""

    def __init__(self, recovery: str) -> None:
        self._recovery = recovery
        self.lasts = False

    def met(self, message: str) -> None:
        if not self.lasts:
            log.error("%s", message)
        self.lasts = True

    def over(self) -> None:
        if self.lasts:
            log.info("%s", self._recovery)
        self.lasts = False
