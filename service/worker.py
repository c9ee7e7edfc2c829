"""One process that answers requests: what it serves, and what it starts and stops."""

from __future__ import annotations

import os
import signal
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from typing import Final

import uvicorn

from . import limits
from .http.application import Application
from .http.connection import Connection
from .http.decisions import DecisionRoutes
from .http.discovery import DiscoveryRoutes
from .http.threads import Threads
from .reloading import Reloader
from .tls import Tls
from .tokens import Tokens

STOP_SIGNALS: Final = (signal.SIGINT, signal.SIGTERM)


def on_stop_signal(handler: Callable[[int, object], None] | signal.Handlers) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, handler)


def application(reloader: Reloader, tokens: Tokens) -> Application:
    """Call this in the worker: threads and connections do not survive a fork."""
    threads = Threads()

    @asynccontextmanager
    async def lifespan() -> AsyncIterator[None]:
        with reloader.watching(), closing(threads):
            yield

    routes = [*DiscoveryRoutes(reloader.policies).routes(), *DecisionRoutes(reloader.policies, threads).routes()]
    return Application(routes, tokens, lifespan)


def run(app: Application, listener: socket.socket, tls: Tls | None, supervisor: int | None) -> None:
    """Serve until SIGTERM or SIGINT, or until the process `supervisor` is gone."""
    config = uvicorn.Config(
        app,
        http=Connection,
        ws="none",
        lifespan="on",
        interface="asgi3",
        log_config=None,
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=limits.STOP_SECONDS,
    )
    config.load()
    config.ssl = tls.context if tls else None
    server = _Server(config, supervisor)
    on_stop_signal(server.handle_exit)
    server.run([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, supervisor: int | None) -> None:
        super().__init__(config)
        self._supervisor = supervisor

    def handle_exit(self, sig: int, frame: object) -> None:
        # uvicorn's own would die by the signal afterwards, and skip the lifespan's end on a second Ctrl-C.
        self.should_exit = True

    async def on_tick(self, counter: int) -> bool:
        orphaned = self._supervisor is not None and os.getppid() != self._supervisor
        return await super().on_tick(counter) or orphaned
