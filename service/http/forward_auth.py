"""The routes that nginx, Traefik and Caddy ask before they pass a request on. Only a 2xx lets it through."""

from __future__ import annotations

from functools import partial
from typing import Final

from ...language.errors import KeyReused, quoted
from ...language.response import Decision
from ...pdp.profile.start import OPEN_SESSION
from ...pdp.ucon.observing import enforced
from ..forwarding.paths import Unclear
from ..forwarding.proxies import PROXIES, Forwarded, Identity, Proxy, read
from ..tokens.callers import Role
from .exchange import NO_STORE, Exchange, HttpError
from .managed import ManagerRoutes
from .routing import Route

_REASON_LENGTH: Final = 500
"""nginx fails a reply whose headers do not fit in one page."""


class _Refused(Exception):
    """Its message tells of the policies, so it is for the operator and not for the client."""


class ForwardAuthRoutes(ManagerRoutes):
    def routes(self) -> list[Route]:
        # A query is never read: Caddy would pass on the client's.
        return [
            Route(
                "GET",
                f"/forward-auth/{proxy.name}/{identity}",
                Role.PROXY,
                partial(self._guard, proxy, identity),
                token_header=proxy.token,
            )
            for proxy in PROXIES
            for identity in Identity
        ]

    async def _guard(self, proxy: Proxy, identity: Identity, exchange: Exchange) -> None:
        """Whatever a client can bring about is a 403, since nginx turns other statuses into 500."""
        owner = exchange.caller.name
        try:
            forwarded = read(proxy, identity, exchange.scope["headers"])
            if await self._readers.run(self._needs_use, forwarded, owner):
                await self._writers.run(self._use, forwarded, owner)
        except Unclear as error:
            raise _forbidden(proxy, str(error), error) from None
        except (_Refused, KeyReused) as error:
            raise _forbidden(proxy, "the policies do not permit this request", error) from None
        await exchange.reply(200, b"text/plain", b"", [NO_STORE])

    def _needs_use(self, forwarded: Forwarded, owner: str) -> bool:
        """Deciding comes first, so that only what a usage policy permits is ever written to the store."""
        pdp = self._manager.pdp
        if pdp.may_block and self._was_used(forwarded, owner):
            return True  # That may have taken the last of a quota, and deciding afresh would then count as a denial.
        for other in forwarded.others:
            result, unmet = enforced(pdp, other, ())
            if result.decision is not Decision.PERMIT or unmet is not None:
                raise _Refused("the path has .. or ; and is not permitted outright in each way that it may be read")
        result, unmet = enforced(pdp, forwarded.request, (OPEN_SESSION.id,))
        _require_permit(result.decision, result.status.message)
        if unmet is not None:
            raise _Refused(f"the Permit has the obligation {quoted(unmet)}, which the caller cannot carry out")
        return bool(result.obligations)

    def _was_used(self, forwarded: Forwarded, owner: str) -> bool:
        if forwarded.key is None:
            return False
        with self._manager.store.read() as snapshot:
            return snapshot.reply(owner, forwarded.key) is not None

    def _use(self, forwarded: Forwarded, owner: str) -> None:
        session = self._manager._use_outright(forwarded.request, owner, forwarded.key)
        _require_permit(session.decision, session.reason)


def _require_permit(decision: Decision, reason: str) -> None:
    if decision is not Decision.PERMIT:
        raise _Refused(f"{decision}: {reason}" if reason else decision)


def _forbidden(proxy: Proxy, detail: str, reason: Exception) -> HttpError:
    headers = [NO_STORE]
    if proxy.reason:
        headers.append((proxy.reason.lower().encode(), str(reason).encode("unicode_escape")[:_REASON_LENGTH].strip()))
    return HttpError(403, detail, headers)
