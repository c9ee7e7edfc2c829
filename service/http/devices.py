"""The routes of a subject's device. The token alone says whose it is."""

from __future__ import annotations

import asyncio
from contextlib import aclosing
from functools import partial

import orjson

from ...language import limits
from ...language.errors import NotReportable
from ...language.json.values import read_text
from ...language.roles import DeviceView
from ...pdp.ucon.roles import Roles
from ..events.feed import Feed
from ..observability.tally import Tally
from ..tokens.callers import Role
from .bodies import json_body, reading, seconds
from .exchange import Exchange, HttpError, unavailable
from .routing import Route
from .streams import HEARTBEAT, OpenStreams, data_block, stream, write
from .threads import Threads


class DeviceRoutes:
    def __init__(self, roles: Roles, feed: Feed, readers: Threads, writers: Threads, tally: Tally) -> None:
        self._roles = roles
        self._feed = feed
        self._readers = readers
        self._writers = writers
        self._streams = OpenStreams("device", tally)

    def routes(self) -> list[Route]:
        return [
            Route("GET", "/device", Role.DEVICE, self._get),
            Route("PUT", "/device/context", Role.DEVICE, self._report),
            Route("GET", "/device/events", Role.DEVICE, self._events),
        ]

    async def _get(self, exchange: Exchange) -> None:
        await exchange.reply_json(200, _json(await self._view(exchange)))

    async def _view(self, exchange: Exchange) -> DeviceView:
        """A view is read from role sessions as they were last evaluated, so it is only as fresh as they are."""
        subject = _subject(exchange)
        if trouble := self._feed.trouble:
            raise unavailable(f"{trouble}; see the server's log")
        return await self._readers.run(self._roles.device_view, subject, exchange.caller.reports)

    async def _report(self, exchange: Exchange) -> None:
        subject, body = _subject(exchange), await json_body(exchange)

        def report() -> DeviceView:
            with reading(body, "context", "lifetime") as root:
                given, lifetime = root.require("context"), seconds(root.get("lifetime"), "leave it out")
                members = given.members("give each attribute's name and its reading")
                context = {name: None if members[name] is None else read_text(given.require(name)) for name in members}
            lifetime = limits.DEVICE_LIFETIME if lifetime is None else lifetime
            try:
                return self._roles.report(subject, context, lifetime, exchange.caller.reports)
            except NotReportable as error:
                raise HttpError(403, str(error)) from None

        await exchange.reply_json(200, _json(await self._writers.run(report)))

    async def _events(self, exchange: Exchange) -> None:
        with self._streams.one_more():
            view = await self._view(exchange)
            await stream(exchange, data_block(_json(view)), partial(self._send, exchange, view))

    async def _send(self, exchange: Exchange, view: DeviceView, _: asyncio.Task[None]) -> None:
        """A view's version is an event's id, so nothing is missed between the first view and the feed."""
        subject = _subject(exchange)
        # Every device's stream sees every event, and searching one costs far less than reading it.
        mention = b'"subject":' + orjson.dumps(subject)
        async with aclosing(self._feed.follow(view.version)) as batches:
            async for batch in batches:
                if batch is None:
                    await write(exchange, HEARTBEAT)
                elif batch.lost or any(mention in event.body for event in batch.events):
                    # Even an equal view is sent: the answer to a report may have shown another in between.
                    view = await asyncio.to_thread(self._roles.device_view, subject, exchange.caller.reports)
                    await write(exchange, data_block(_json(view)))
                    if batch.lost:
                        return  # The store may have been restored, and the versions with it.


def _subject(exchange: Exchange) -> str:
    if exchange.caller.subject is None:
        raise HttpError(403, "this token is no subject's; make one with the scope device")
    return exchange.caller.subject


def _json(view: DeviceView) -> bytes:
    return orjson.dumps(view.as_json())
