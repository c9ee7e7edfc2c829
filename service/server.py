"""Starts the server. Whatever can be wrong with the settings is found before the first request is taken."""

from __future__ import annotations

import logging
import os
import socket
import sys
from functools import partial

from ..language.errors import printable
from ..pdp import PDP
from . import worker
from .listener import address_of, curl_line, listen, url_of
from .policies import counted
from .reloading import Reloader
from .settings import ServerError, Settings
from .supervisor import supervise
from .tls import Tls
from .tokens import Tokens

log = logging.getLogger(__name__)


def serve(settings: Settings) -> None:
    """Serve until SIGTERM or SIGINT arrives. Raises PolicyError and ServerError."""
    worker.on_stop_signal(lambda *_: sys.exit(0))
    _log_to_stderr()
    if settings.workers > 1 and not hasattr(os, "fork"):
        raise ServerError("several workers need fork(), which this system lacks; leave out --workers")
    tls = _tls(settings)
    load = partial(PDP.load, *settings.policies, root=settings.root, strict=settings.strict, combine=settings.combine)
    reloader = Reloader(settings.policies, load)
    for warning in reloader.policies.pdp.warnings:
        log.warning("%s", warning)

    with listen(settings.host, settings.port) as listener:
        tokens = Tokens.load(settings.data, os.environ)
        _announce(reloader.policies.pdp, listener, tls, tokens)

        def work(supervisor: int | None) -> None:
            worker.run(worker.application(reloader, tokens), listener, tls, supervisor)

        if settings.workers == 1:
            work(None)
        else:
            supervise(partial(work, os.getpid()), settings.workers, listener, reloader)


def _tls(settings: Settings) -> Tls | None:
    if settings.tls_cert and settings.tls_key:
        return Tls.load(settings.tls_cert, settings.tls_key)
    if settings.tls_cert or settings.tls_key:
        raise ServerError("TLS needs a certificate and its key; give both --tls-cert and --tls-key")
    return None


def _announce(pdp: PDP, listener: socket.socket, tls: Tls | None, tokens: Tokens) -> None:
    if tls is None and not address_of(listener).is_loopback:
        log.warning(
            "warning: %s is open to other machines without TLS, so tokens and decisions can be read and forged; "
            "give --tls-cert and --tls-key",
            address_of(listener),
        )
    lines = [
        f"Serving {counted(pdp)} at {url_of(listener, tls)}",
        f"PEP token:   {tokens.pep.place}",
        f"Admin token: {tokens.admin.place}",
        "Ask for a decision:",
        f"  {curl_line(listener, tls, tokens.pep)}",
    ]
    print(*map(printable, lines), sep="\n", flush=True)


class _OneLine(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        return printable(super().formatMessage(record))


def _log_to_stderr() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_OneLine("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
    logging.basicConfig(level=logging.INFO, handlers=[handler])
