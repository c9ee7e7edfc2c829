"""The open routes: the REST profile's entry point, and health. They tell nothing of the policies or the machine."""

import json

from ..policies import PolicyHolder
from .application import Route
from .exchange import Exchange
from .media import choose, labelled

_PDP_RELATION = "http://docs.oasis-open.org/ns/xacml/relation/pdp"
_XML_HOME = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<resources xmlns="http://ietf.org/ns/home-documents" xmlns:atom="http://www.w3.org/2005/Atom">'
    f'<resource rel="{_PDP_RELATION}"><atom:link href="/pdp"/></resource>'
    "</resources>\n"
).encode()
_JSON_HOME = json.dumps({"resources": {_PDP_RELATION: {"href": "/pdp"}}}).encode()
_HOMES = {
    "application/xml": _XML_HOME,
    "application/home+xml": _XML_HOME,
    "text/xml": _XML_HOME,
    "application/json-home": _JSON_HOME,
    "application/json": _JSON_HOME,
}


class DiscoveryRoutes:
    def __init__(self, policies: PolicyHolder) -> None:
        self._policies = policies

    def routes(self) -> list[Route]:
        return [Route("GET", "/", None, self._home), Route("GET", "/healthz", None, self._health)]

    async def _home(self, exchange: Exchange) -> None:
        chosen = choose(exchange.headers.get(b"accept", b""), list(_HOMES))
        await exchange.reply(200, labelled(chosen), _HOMES[chosen], [(b"vary", b"accept")])

    async def _health(self, exchange: Exchange) -> None:
        # Stale is still 200: a restart would throw away the last good policies, and could not load the broken ones.
        health = {"status": "ok", "policies": "stale" if self._policies.stale else "current"}
        await exchange.reply(200, b"application/json", json.dumps(health).encode(), [(b"cache-control", b"no-store")])
