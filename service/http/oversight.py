"""What only an administrator does with sessions: list them, and revoke one."""

from __future__ import annotations

import orjson

from ...language.mutable import timestamp
from ...language.session import State
from ...pdp.ucon.record import Record
from ..session_views import listed
from ..tokens.callers import Role
from .bodies import idempotency_key, json_body, reading
from .exchange import Exchange
from .managed import ManagerRoutes
from .queries import PAGING, Query, page
from .routing import Route


class OversightRoutes(ManagerRoutes):
    def routes(self) -> list[Route]:
        return [
            Route("GET", "/sessions", Role.ADMIN, self._list),
            Route("POST", "/sessions/{id}/revocation", Role.ADMIN, self._revoke),
        ]

    async def _list(self, exchange: Exchange) -> None:
        query = Query(exchange, "state", "q", *PAGING)
        state, before, limit = query.choice("state", list(State)), query.position(), query.limit()

        def look() -> bytes:
            found = listed(self._manager.store, state, query.text("q"), before, limit)
            return orjson.dumps(page("sessions", found.records, _fields, found.next))

        await exchange.reply_json(200, await self._readers.run(look))

    async def _revoke(self, exchange: Exchange) -> None:
        key = idempotency_key(exchange)
        with reading(await json_body(exchange), "reason") as root:
            reason = root.require("reason").text()
        id, who = exchange.parameter("id"), exchange.caller.name
        session = await self._writers.run(lambda: self._manager.revoke(id, who=who, reason=reason, key=key))
        await exchange.reply_json(200, session.to_json())


def _fields(record: Record) -> dict[str, object]:
    row = record.row
    instants = {"created_at": record.created, "finished_at": row.finished_at}
    return {
        **orjson.loads(record.session().to_json()),
        "subject": row.subject,
        "resource": row.resource,
        "owner": row.owner,
        **{name: None if at is None else timestamp(at) for name, at in instants.items()},
    }
