"""What the routes share that both read and write through the session manager."""

from ...pdp.ucon import SessionManager
from .threads import Threads


class ManagerRoutes:
    """Reading has threads of its own, so that it never queues behind calls that wait for their turn to write."""

    def __init__(self, manager: SessionManager, readers: Threads, writers: Threads) -> None:
        self._manager = manager
        self._readers = readers
        self._writers = writers
