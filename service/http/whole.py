"""Two short cuts through ASGI, for a request that has arrived whole and for a reply whose body is at hand.

uvicorn writes a reply's head and then its body. That is two system calls and two packets, or two TLS records, and the
second costs about as much as deciding a request.
"""

from __future__ import annotations

from collections.abc import Awaitable
from functools import lru_cache, partial
from typing import Any

from uvicorn.protocols.http.httptools_impl import HEADER_RE, HEADER_VALUE_RE, STATUS_LINE, RequestResponseCycle

from .. import limits


def call(app: Any, cycle: RequestResponseCycle, scope: Any, receive: object, _: object) -> Awaitable[None]:
    """Calls an ASGI application. The scope has the request's "body" too, if that is short and all of it is here."""
    if not (cycle.more_body or cycle.disconnected) and len(cycle.body) <= limits.INLINE_BYTES:
        scope["body"] = bytes(cycle.body)
    answering: Awaitable[None] = app(scope, receive, partial(_send, cycle))
    return answering


async def _send(cycle: RequestResponseCycle, message: Any) -> None:
    """ASGI's `send`, where the start of a response may also hold the whole "body". Its headers then give the length."""
    if "body" not in message or message["type"] != "http.response.start":
        await cycle.send(message)
    elif (
        cycle.response_started
        or cycle.disconnected
        or cycle.flow.write_paused
        or not cycle.keep_alive
        or cycle.scope["method"] == "HEAD"
    ):
        await cycle.send(message)
        await cycle.send({"type": "http.response.body", "body": message["body"]})
    else:
        cycle.transport.write(_head(message["status"], *cycle.default_headers, *message["headers"]) + message["body"])
        cycle.response_started = cycle.response_complete = True
        cycle.waiting_for_100_continue = False
        cycle.message_event.set()
        cycle.on_response()


@lru_cache(maxsize=128)
def _head(status: int, *headers: tuple[bytes, bytes]) -> bytes:
    for name, value in headers:
        if HEADER_RE.search(name) or HEADER_VALUE_RE.search(value):
            raise ValueError(f"the header {name!r} holds a character that HTTP does not allow")
    return b"".join([STATUS_LINE[status], *(b"%s: %s\r\n" % header for header in headers), b"\r\n"])
