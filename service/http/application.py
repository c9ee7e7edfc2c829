"""The ASGI application: finds a request's route, checks its token, and turns errors into problem documents."""

from __future__ import annotations

import logging
from asyncio import CancelledError
from collections.abc import Awaitable, Callable, Iterable
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass

from ..tokens import Role, Tokens
from .exchange import PROBLEM_TYPE, Disconnected, Exchange, HttpError, Message, Receive, Send

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Route:
    """`role` is the token that a caller needs. None opens the route to everybody."""

    method: str
    path: str
    role: Role | None
    handler: Callable[[Exchange], Awaitable[None]]


class Application:
    """`lifespan` is entered before a worker's first request, on its event loop, and left after its last."""

    def __init__(
        self, routes: Iterable[Route], tokens: Tokens, lifespan: Callable[[], AbstractAsyncContextManager[None]]
    ) -> None:
        self._tokens = tokens
        self._lifespan = lifespan
        self._routes: dict[str, dict[str, Route]] = {}
        for route in routes:
            methods = self._routes.setdefault(route.path, {})
            methods[route.method] = route
            if route.method == "GET":
                methods["HEAD"] = route  # uvicorn leaves out the body.

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._live(receive, send)
            return
        exchange = Exchange(scope, receive, send)
        try:
            route = self._route(scope["method"], scope["path"])
            if route.role is not None:
                self._admit(exchange.headers.get(b"authorization", b""), route.role)
            await route.handler(exchange)
        except HttpError as error:
            await exchange.reply(error.status, PROBLEM_TYPE, error.document, error.headers)
        except Disconnected:
            pass
        except CancelledError:
            # uvicorn cancels what is still under way when the time to stop is up, and would log a traceback.
            await exchange.reply(503, PROBLEM_TYPE, HttpError(503, "the server is stopping; try again").document)
        except Exception:
            log.exception("failed to answer %s %s", scope["method"], scope["path"])
            await exchange.reply(500, PROBLEM_TYPE, HttpError(500, "the server failed; its log says why").document)

    async def _live(self, receive: Receive, send: Send) -> None:
        await receive()
        async with self._lifespan():
            await send({"type": "lifespan.startup.complete"})
            await receive()
        await send({"type": "lifespan.shutdown.complete"})

    def _route(self, method: str, path: str) -> Route:
        methods = self._routes.get(path)
        if methods is None:
            raise HttpError(404, "there is nothing at this path; requests for decisions go to POST /pdp")
        route = methods.get(method)
        if route is None:
            allowed = ", ".join(methods)
            raise HttpError(405, f"this path takes only {allowed}", [(b"allow", allowed.encode())])
        return route

    def _admit(self, authorization: bytes, needed: Role) -> None:
        scheme, _, secret = authorization.partition(b" ")
        if scheme.lower() != b"bearer":
            raise _challenge(401, 'a token is needed; send it as "Authorization: Bearer TOKEN"')
        role = self._tokens.role_of(secret.strip())
        if role is None:
            raise _challenge(401, "the token is not one of this server's", b', error="invalid_token"')
        if not role.may_act_as(needed):
            raise _challenge(403, f"this needs the {needed} token", b', error="insufficient_scope"')


def _challenge(status: int, detail: str, parameters: bytes = b"") -> HttpError:
    """RFC 6750, section 3."""
    return HttpError(status, detail, [(b"www-authenticate", b'Bearer realm="xacml"' + parameters)])
