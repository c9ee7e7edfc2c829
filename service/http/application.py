"""The ASGI application: finds a request's route, checks its token, and turns errors into problem documents."""

from __future__ import annotations

import logging
import time
from asyncio import CancelledError
from collections.abc import Awaitable, Callable, Iterable
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from typing import Final

from ...language.errors import KeyReused, RequestError, SessionError, StoreError, UnknownSession
from ..tokens import Role, Tokens
from .exchange import Disconnected, Exchange, HttpError, Message, Receive, Send, unavailable

_STATUSES: Final = {UnknownSession: 404, KeyReused: 422}
_QUIET_SECONDS: Final = 60
"""After the log has told of a failure of the store, which every call may then meet."""

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Route:
    """`role` is the token that a caller needs, and None opens the route. A path's second segment may be {id}."""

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
        self._quiet_until = 0.0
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
                exchange.role = self._admit(exchange.headers.get(b"authorization", b""), route.role)
            await route.handler(exchange)
        except HttpError as error:
            await exchange.refuse(error)
        except RequestError as error:
            await exchange.refuse(HttpError(400, str(error)))
        except SessionError as error:
            await exchange.refuse(HttpError(_STATUSES.get(type(error), 409), str(error)))
        except StoreError as error:
            if time.monotonic() >= self._quiet_until:
                self._quiet_until = time.monotonic() + _QUIET_SECONDS
                log.error("calls are being refused: %s", error)
            await exchange.refuse(unavailable(str(error)))
        except Disconnected:
            pass
        except CancelledError:
            # uvicorn cancels what is still under way when the time to stop is up, and would log a traceback.
            await exchange.refuse(unavailable("the server is stopping; try again"))
        except Exception:
            log.exception("failed to answer %s %s", scope["method"], scope["path"])
            await exchange.refuse(HttpError(500, "the server failed; its log says why"))

    async def _live(self, receive: Receive, send: Send) -> None:
        await receive()
        async with self._lifespan():
            await send({"type": "lifespan.startup.complete"})
            await receive()
        await send({"type": "lifespan.shutdown.complete"})

    def _route(self, method: str, path: str) -> Route:
        methods = self._routes.get(path) or self._routes.get(_with_id(path))
        if methods is None:
            raise HttpError(404, "there is nothing at this path; requests for decisions go to POST /pdp")
        route = methods.get(method)
        if route is None:
            allowed = ", ".join(methods)
            raise HttpError(405, f"this path takes only {allowed}", [(b"allow", allowed.encode())])
        return route

    def _admit(self, authorization: bytes, needed: Role) -> Role:
        scheme, _, secret = authorization.partition(b" ")
        if scheme.lower() != b"bearer":
            raise _challenge(401, 'a token is needed; send it as "Authorization: Bearer TOKEN"')
        role = self._tokens.role_of(secret.strip())
        if role is None:
            raise _challenge(401, "the token is not one of this server's", b', error="invalid_token"')
        if not role.may_act_as(needed):
            raise _challenge(403, f"this needs the {needed} token", b', error="insufficient_scope"')
        return role


def _with_id(path: str) -> str:
    segments = path.split("/", 3)
    return "/".join([*segments[:2], "{id}", *segments[3:]]) if len(segments) > 2 else path


def _challenge(status: int, detail: str, parameters: bytes = b"") -> HttpError:
    """RFC 6750, section 3."""
    return HttpError(status, detail, [(b"www-authenticate", b'Bearer realm="xacml"' + parameters)])
