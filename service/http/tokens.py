"""The routes of stored tokens and login links, for administrators."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, TypeVar

import orjson

from ...language.mutable import timestamp
from .. import limits
from ..tokens.callers import Role
from ..tokens.logins import Logins
from ..tokens.stored import Issued, Once, StoredToken, StoredTokens, TokenConflict, TokenError, UnknownToken
from .bodies import array, idempotency_key, json_body, reading, seconds
from .exchange import Exchange, HttpError
from .media import require_json
from .queries import PAGING, Query, page
from .routing import Route
from .threads import Threads

_STATUSES: Final = {UnknownToken: 404, TokenConflict: 409}
_FOR_EVER: Final = "leave it out for a token that does not expire"

T = TypeVar("T")


class TokenRoutes:
    def __init__(self, tokens: StoredTokens, logins: Logins, readers: Threads, writers: Threads) -> None:
        self._tokens = tokens
        self._logins = logins
        self._readers = readers
        self._writers = writers

    def routes(self) -> list[Route]:
        return [
            Route("GET", "/tokens", Role.ADMIN, self._list),
            Route("POST", "/tokens", Role.ADMIN, self._create),
            Route("GET", "/tokens/{name}", Role.ADMIN, self._get),
            Route("DELETE", "/tokens/{name}", Role.ADMIN, self._revoke),
            Route("POST", "/tokens/{name}/secrets", Role.ADMIN, self._replace),
            Route("POST", "/logins", Role.ADMIN, self._link),
        ]

    async def _list(self, exchange: Exchange) -> None:
        query = Query(exchange, "prefix", *PAGING)
        prefix, after, most = query.text("prefix"), query.text("cursor"), query.limit()
        found = await self._readers.run(lambda: self._tokens.list(prefix=prefix, after=after, limit=most + 1))
        cursor = found[most - 1].name if found[most:] else None
        await exchange.reply_json(200, orjson.dumps(page("tokens", found[:most], _fields, cursor)))

    async def _get(self, exchange: Exchange) -> None:
        token = await _run(self._readers, lambda: self._tokens.get(exchange.parameter("name")))
        await exchange.reply_json(200, orjson.dumps(_fields(token)))

    async def _revoke(self, exchange: Exchange) -> None:
        name, who = exchange.parameter("name"), exchange.caller.name
        token = await _run(self._writers, lambda: self._tokens.revoke(name, who=who))
        await exchange.reply_json(200, orjson.dumps(_fields(token)))

    async def _create(self, exchange: Exchange) -> None:
        once, body = _once(exchange), await json_body(exchange)

        def create() -> Issued:
            with reading(body, "name", "scope", "subject", "reports", "expires_in") as root:
                name, scope = root.require("name").text(), root.require("scope").text()
                subject, listed = root.optional_text("subject"), root.get("reports")
                reports = None if listed is None else [item.text() for item in array(listed)]
                expires_in = seconds(root.get("expires_in"), _FOR_EVER)
            who = exchange.caller.name
            return self._tokens.create(
                name, scope, who=who, subject=subject, reports=reports, expires_in=expires_in, once=once
            )

        token, secret = await _run(self._writers, create)
        location = (b"location", f"/tokens/{token.name}".encode())
        await exchange.reply_json(201, orjson.dumps({"token": secret, **_fields(token)}), [location])

    async def _replace(self, exchange: Exchange) -> None:
        once, body = _once(exchange), await exchange.body()
        if body:
            require_json(exchange.content_type)

        def replace() -> Issued:
            with reading(body or b"{}", "overlap", "expires_in") as root:
                overlap = seconds(root.get("overlap"), "leave it out to end the old secret now") or 0
                expires_in = seconds(root.get("expires_in"), "leave it out for as long as before")
            name, who = exchange.parameter("name"), exchange.caller.name
            return self._tokens.replace(name, who=who, overlap=overlap, expires_in=expires_in, once=once)

        token, secret = await _run(self._writers, replace)
        await exchange.reply_json(200, orjson.dumps({"token": secret, **_fields(token)}))

    async def _link(self, exchange: Exchange) -> None:
        path = await self._writers.run(self._logins.link, exchange.secret, idempotency_key(exchange))
        await exchange.reply_json(201, orjson.dumps({"path": path, "expires_in": limits.LINK_SECONDS}))


async def _run(threads: Threads, call: Callable[[], T]) -> T:
    try:
        return await threads.run(call)
    except TokenError as error:
        raise HttpError(_STATUSES.get(type(error), 400), f"{error.field}: {error}") from None


def _once(exchange: Exchange) -> Once | None:
    key = idempotency_key(exchange)
    return None if key is None else Once(key, exchange.secret)


def _fields(token: StoredToken) -> dict[str, object]:
    instants = {name: getattr(token, name) for name in ("issued_at", "expires_at", "former_until", "revoked_at")}
    return {
        **{name: getattr(token, name) for name in ("name", "scope", "subject", "reports", "state")},
        **{name: instant and timestamp(instant) for name, instant in instants.items()},
        "issued_by": token.issued_by,
        "revoked_by": token.revoked_by,
    }
