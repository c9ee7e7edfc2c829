"""uvicorn's HTTP/1.1 connection, with the bounds that it lacks: on their number, on headers and on a slow client."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any, cast

import httptools
import uvicorn
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol, RequestResponseCycle

from .. import limits
from ..listener import most_connections
from ..tls import Tls
from . import whole
from .exchange import PROBLEM_TYPE, HttpError, unavailable


class Connection(HttpToolsProtocol):
    """A request only moves the deadline. One timer a connection checks it, which is cheaper than a timer a request.

    What runs for every request names the base class, since super() is slow before Python 3.12.
    """

    def __init__(self, *, on_surplus: Callable[[], None], **uvicorns: Any) -> None:
        super().__init__(**uvicorns)
        self._on_surplus = on_surplus

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._arriving = False
        self._running: RequestResponseCycle | None = None
        self._header_bytes = 0
        self._due = self.loop.time() + limits.REQUEST_SECONDS
        self._timer = self.loop.call_at(self._due, self._check_deadline)
        self._surplus = len(self.connections) - most_connections()
        if self._surplus > 0:
            self._on_surplus()
        if self._surplus > limits.SURPLUS_CONNECTIONS:
            transport.abort()

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        # uvicorn tells only the last request to arrive. A stream with another pipelined behind it would never end.
        self.cycle = self._running or self.cycle
        super().connection_lost(exc)

    def _start_asgi_task(self, cycle: RequestResponseCycle, app: Any) -> None:
        self._running = cycle
        HttpToolsProtocol._start_asgi_task(self, cycle, partial(whole.call, app, cycle))

    def data_received(self, data: bytes) -> None:
        if self._surplus > 0:
            # Not sooner: closing before the request has arrived would reset the connection, and lose the answer.
            self._refuse(unavailable("too many connections are open; try again shortly"))
            return
        # The parser gathers a header, or a trailer, without telling us. So count what arrives between bodies.
        self._header_bytes += len(data)
        try:
            self._parse(data)
        except (httptools.HttpParserError, httptools.HttpParserUpgrade):
            self._refuse(HttpError(400, "this is not a valid HTTP/1.1 request"))
        if self._header_bytes > limits.HEADER_BYTES:
            self._refuse(HttpError(431, f"the headers are longer than {limits.HEADER_BYTES} bytes"))
        if len(self.pipeline) > limits.PIPELINED:
            self.transport.abort()

    def _parse(self, data: bytes) -> None:
        while True:
            try:
                self.parser.feed_data(data)
            except httptools.HttpParserUpgrade as upgrade:
                # Java's client offers HTTP/2 with every request, and the parser then skips the body. To decline the
                # offer (RFC 9110, 7.8), parse the request again without it.
                kept = [name + b": " + value for name, value in self.headers if name != b"upgrade"]
                if len(kept) == len(self.headers):
                    raise
                version = self.parser.get_http_version().encode()
                start = b"%s %s HTTP/%s" % (self.parser.get_method(), self.url, version)
                data = b"\r\n".join([start, *kept, b"", data[upgrade.args[0] :]])
                self.parser = httptools.HttpRequestParser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)  # As uvicorn's: it is ignored.
            else:
                return

    def on_message_begin(self) -> None:
        HttpToolsProtocol.on_message_begin(self)
        self._arriving = True
        self._due = self.loop.time() + limits.REQUEST_SECONDS

    def on_headers_complete(self) -> None:
        if not self.parser.should_upgrade():
            HttpToolsProtocol.on_headers_complete(self)
            self.headers = []  # Or uvicorn would add trailers to the request's headers (RFC 9110, 6.5.1).

    def on_body(self, body: bytes) -> None:
        self._header_bytes = 0
        HttpToolsProtocol.on_body(self, body)

    def on_message_complete(self) -> None:
        if not self.parser.should_upgrade():
            self._arriving = False
            self._header_bytes = 0
            self._due = self.loop.time() + limits.IDLE_SECONDS
            HttpToolsProtocol.on_message_complete(self)

    def on_response_complete(self) -> None:
        # As uvicorn's, without its timer for an idle connection.
        if not self.transport.is_closing():
            self.flow.resume_reading()
            if self.pipeline:
                self._start_asgi_task(*self.pipeline.pop())

    def pause_writing(self) -> None:
        # All that was written before has been taken, so a client that is slow but reading starts a new wait.
        super().pause_writing()
        if not self._arriving:
            self._due = self.loop.time() + limits.IDLE_SECONDS

    def shutdown(self) -> None:
        unsent = self.transport.get_write_buffer_size()
        if unsent and self._answering() and self.cycle.response_started:
            self.transport.abort()  # A stream whose reader is behind. It can resume.
        elif unsent or self._answering():
            super().shutdown()
        else:
            self.transport.abort()  # Closing would wait for an idle TLS client to say goodbye.

    def _answering(self) -> bool:
        return self.cycle is not None and not self.cycle.response_complete

    def _check_deadline(self) -> None:
        now = self.loop.time()
        if self._answering() and not self._arriving and not self.flow.write_paused:
            self._due = now + limits.IDLE_SECONDS  # The wait is ours, and not the client's.
        if now >= self._due:
            if not self._arriving or self.transport.is_closing():
                self.transport.abort()
                return
            self._refuse(HttpError(408, f"the request did not arrive within {limits.REQUEST_SECONDS:g} seconds"))
            self._due = now + limits.REQUEST_SECONDS
        self._timer = self.loop.call_at(min(self._due, now + limits.REQUEST_SECONDS), self._check_deadline)

    def _refuse(self, error: HttpError) -> None:
        """Close the connection, saying why unless the client would take that for part of another reply."""
        if self.transport.is_closing():
            return
        ours = self.cycle is not None and self.cycle.scope is self.scope and self.cycle.more_body
        if not self.pipeline and not (self.cycle.response_started if ours else self._answering()):
            more = b"".join(b"%s: %s\r\n" % header for header in error.headers)
            self.transport.write(
                b"HTTP/1.1 %d %s\r\ncontent-type: %s\r\ncontent-length: %d\r\n%sconnection: close\r\n\r\n%s"
                % (error.status, error.title.encode(), PROBLEM_TYPE, len(error.document), more, error.document)
            )
        self.transport.close()


def uvicorn_config(
    application: Callable[..., object], tls: Tls | None, lifespan: bool, on_surplus: Callable[[], None] = lambda: None
) -> uvicorn.Config:
    """`on_surplus` is told of each connection that is turned away."""
    config = uvicorn.Config(
        application,
        http=cast("type[Connection]", partial(Connection, on_surplus=on_surplus)),
        ws="none",
        workers=1,  # Or it would read WEB_CONCURRENCY, and fail on what is not a number.
        lifespan="on" if lifespan else "off",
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
    return config
