"""GET /events: a PEP's events, as server-sent events (HTML, 9.2)."""

from __future__ import annotations

import asyncio
from contextlib import aclosing
from functools import partial
from typing import Final

from ...store.records import EventRow
from ...store.tokens import stream_cursor
from ..events.cursors import Cursors
from ..events.feed import Feed
from ..observability.tally import Tally
from ..tokens.callers import Role
from .exchange import Exchange
from .queries import is_whole
from .routing import Route
from .streams import HEARTBEAT, OpenStreams, data_block, stream, write

_RESET: Final = b"event: reset\ndata: {}\n\n"


class EventRoutes:
    def __init__(self, feed: Feed, cursors: Cursors, tally: Tally) -> None:
        self._feed = feed
        self._cursors = cursors
        self._streams = OpenStreams("PEP", tally)

    def routes(self) -> list[Route]:
        return [Route("GET", "/events", Role.PEP, self._events)]

    async def _events(self, exchange: Exchange) -> None:
        with self._streams.one_more():
            position, foreign = await self._start(exchange)
            first = b"id: %d\n\n%s" % (position, _RESET if foreign else b"")
            await stream(exchange, first, partial(self._send, exchange, position))

    async def _start(self, exchange: Exchange) -> tuple[int, bool]:
        """Where the stream starts, and whether the caller's last id cannot be from this store."""
        claimed = exchange.headers.get(b"last-event-id", b"").strip().decode("latin-1")
        if is_whole(claimed) and int(claimed) <= await asyncio.to_thread(self._feed.last_event):
            return int(claimed), False
        return await self._cursors.position(stream_cursor(exchange.caller.name)), bool(claimed)

    async def _send(self, exchange: Exchange, position: int, leaving: asyncio.Task[None]) -> None:
        """A write waits for a slow reader, and the connection drops one that has stopped."""
        owner = exchange.caller.reach
        async with aclosing(self._feed.follow(position)) as batches:
            async for batch in batches:
                if batch is None:
                    await write(exchange, HEARTBEAT)
                    continue
                blocks = [_block(event) for event in batch.events if owner in (None, event.owner)]
                if blocks or batch.lost:
                    await write(exchange, b"".join([_RESET, *blocks] if batch.lost else blocks))
                    # A write to a closed connection is dropped in silence. `leaving` needs a turn to tell of that.
                    await asyncio.sleep(0)
                    if not leaving.done():
                        self._cursors.advance(stream_cursor(exchange.caller.name), batch.last)


def _block(event: EventRow) -> bytes:
    return b"id: %d\n%s" % (event.id, data_block(event.body))
