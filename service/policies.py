"""The policies in force."""

import logging
from collections.abc import Callable

from ..pdp import PDP

log = logging.getLogger(__name__)


class PolicyHolder:
    """One PDP at a time. Read `pdp` once for a request, so that a swap cannot fall in the middle of it."""

    def __init__(self, pdp: PDP) -> None:
        self.pdp = pdp
        self.stale = False
        """Whether the source has changed to something that could not be loaded."""
        self._listeners: list[Callable[[PDP], None]] = []

    def on_swap(self, listener: Callable[[PDP], None]) -> None:
        """Have `listener` called with each new PDP once it is in force. The call comes from the thread that swaps."""
        self._listeners.append(listener)

    def swap(self, pdp: PDP) -> None:
        self.pdp = pdp
        self.stale = False
        for listener in self._listeners:
            try:
                listener(pdp)
            except Exception:  # Reloading must go on.
                log.exception("failed to act on the new policies")


def counted(pdp: PDP) -> str:
    return "1 policy" if len(pdp.policies) == 1 else f"{len(pdp.policies)} policies"
