"""What the routes that send server-sent events share (HTML, 9.2)."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager, suppress
from typing import Final

from ...language.errors import StoreError
from .. import limits
from ..observability.tally import Tally
from .exchange import NO_STORE, REQUEST_ID, Exchange, Overloaded

HEARTBEAT: Final = b":\n\n"

_HEADERS: Final = [
    (b"content-type", b"text/event-stream"),
    NO_STORE,
    (b"connection", b"close"),  # Or a TLS client would keep it open, and hold up a server that is stopping.
    (b"x-accel-buffering", b"no"),  # Or nginx would hold events back.
]
# JSON leaves these unescaped, and readers that split lines as Python does would break an event at them.
_BREAKS: Final = {letter.encode(): b"\\u%04x" % ord(letter) for letter in "\x85\u2028\u2029"}


class OpenStreams:
    """PEPs and devices each have a count, so that devices cannot keep a PEP from hearing of a revocation."""

    def __init__(self, whose: str, tally: Tally) -> None:
        self._whose = whose
        self._count = 0
        self._tally = tally

    @contextmanager
    def one_more(self) -> Iterator[None]:
        """Raises HttpError."""
        if self._count >= limits.STREAMS:
            raise Overloaded(f"{limits.STREAMS} {self._whose} streams are open already; a process needs only one")
        self._count += 1
        self._tally.streams += 1
        try:
            yield
        finally:
            self._count -= 1
            self._tally.streams -= 1


async def stream(
    exchange: Exchange, first: bytes, send: Callable[[asyncio.Task[None]], Coroutine[None, None, None]]
) -> None:
    """Writes `first`, and runs `send` until the reader leaves. `send` is given the task that ends when it does."""
    echoed = [(REQUEST_ID, exchange.headers[REQUEST_ID])] if REQUEST_ID in exchange.headers else []
    await exchange.send({"type": "http.response.start", "status": 200, "headers": [*_HEADERS, *echoed]})
    if exchange.scope["method"] != "HEAD":
        await write(exchange, first)
        leaving = asyncio.create_task(_disconnection(exchange))
        sending = asyncio.create_task(send(leaving))
        try:
            done, _ = await asyncio.wait([sending, leaving], return_when=asyncio.FIRST_COMPLETED)
        finally:
            sending.cancel()
            leaving.cancel()
        # The stream just ends, and the reader is told why when it comes back.
        with suppress(StoreError):
            for task in done:
                task.result()
    await exchange.send({"type": "http.response.body"})


def data_block(data: bytes) -> bytes:
    """The end of an event whose data is JSON."""
    if not data.isascii():
        for letter, escape in _BREAKS.items():
            data = data.replace(letter, escape)
    return b"data: %s\n\n" % data


async def write(exchange: Exchange, data: bytes) -> None:
    await exchange.send({"type": "http.response.body", "body": data, "more_body": True})


async def _disconnection(exchange: Exchange) -> None:
    while (await exchange.receive())["type"] != "http.disconnect":
        pass
