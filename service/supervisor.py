"""Runs several workers, and replaces one that dies.

Workers are forked from this process, which reloads the policies as they do. So a replacement starts with the last
good set even if the files are broken at that moment. This process starts no threads, which keeps forking safe.
"""

from __future__ import annotations

import logging
import multiprocessing
import signal
import socket
import time
from collections.abc import Callable
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from typing import Final

from . import limits, reloading
from .settings import ServerError
from .worker import STOP_SIGNALS, on_stop_signal

YOUNG_SECONDS: Final = 5.0
YOUNG_DEATHS: Final = 5
"""The server gives up when this many workers in a row, for each that it runs, die young."""

log = logging.getLogger(__name__)


def supervise(work: Callable[[], None], count: int, listener: socket.socket, reloader: reloading.Reloader) -> None:
    """Keep `count` processes doing `work`, until a signal's handler raises. Raises ServerError."""
    born: dict[BaseProcess, float] = {}
    young_deaths = 0
    try:
        while True:
            while len(born) < count:
                # Python drops what a signal's handler raises during a fork, so signals wait until it is over.
                signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
                born[_start(work)] = time.monotonic()
                signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
            wait([worker.sentinel for worker in born], reloader.look())
            for worker in [worker for worker in born if not worker.is_alive()]:
                young_deaths = young_deaths + 1 if time.monotonic() - born.pop(worker) < YOUNG_SECONDS else 0
                log.error("worker %s %s", worker.pid, _fate(worker.exitcode or 0))
                if young_deaths >= YOUNG_DEATHS * count:
                    raise ServerError(f"{young_deaths} workers in a row died soon after starting; see the log above")
    finally:
        listener.close()  # Or it would go on queueing connections that nobody will take.
        _stop(list(born))


def _start(work: Callable[[], None]) -> BaseProcess:
    def run() -> None:
        on_stop_signal(signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        reloading.log.disabled = True  # The supervisor sees the same files, and says it once for all.
        work()

    worker = multiprocessing.get_context("fork").Process(target=run, daemon=True)
    try:
        worker.start()
    except OSError as error:
        raise ServerError(f"cannot start a worker: {error.strerror}; ask for fewer with --workers") from None
    log.info("worker %s started", worker.pid)
    return worker


def _fate(status: int) -> str:
    return f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"


def _stop(workers: list[BaseProcess]) -> None:
    on_stop_signal(signal.SIG_IGN)
    for worker in workers:
        worker.terminate()
    deadline = time.monotonic() + limits.STOP_SECONDS + 1
    for worker in workers:
        worker.join(max(0, deadline - time.monotonic()))
        worker.kill()
        worker.join()
