"""The server's own log: its form, and failures that last."""

import logging

from ..language.errors import printable
from ..language.mutable import SECOND, timestamp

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


class _OneLine(logging.Formatter):
    def formatTime(self, record: logging.LogRecord, datefmt: str | None = None) -> str:
        return timestamp(round(record.created * SECOND), brief=True)

    def formatMessage(self, record: logging.LogRecord) -> str:
        return printable(super().formatMessage(record))


def log_to_stderr() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_OneLine("%(asctime)s %(message)s"))
    logging.basicConfig(level=logging.INFO, handlers=[handler])
    # One would tell of each step of a migration, and the other give each webhook's whole URL.
    for library in "alembic", "httpx":
        logging.getLogger(library).setLevel(logging.WARNING)
