"""The routes that decide: POST /pdp of the REST profile, and POST /explain."""

from __future__ import annotations

from ...pdp import PDP
from .. import explanation, limits
from ..formats import UnreadableRequest
from ..policies import PolicyHolder
from ..tokens import Role
from .application import Route
from .exchange import Exchange, HttpError
from .media import Content, Terms, choose, content_of, labelled, negotiate
from .threads import Threads

_RENDERINGS = {"application/json": explanation.as_json, "text/plain": explanation.as_text}


class DecisionRoutes:
    def __init__(self, policies: PolicyHolder, threads: Threads) -> None:
        self._policies = policies
        self._threads = threads

    def routes(self) -> list[Route]:
        return [Route("POST", "/pdp", Role.PEP, self._decide), Route("POST", "/explain", Role.ADMIN, self._explain)]

    async def _decide(self, exchange: Exchange) -> None:
        terms = negotiate(_content_type(exchange), exchange.headers.get(b"accept", b""))
        body = await exchange.body()
        pdp = self._policies.pdp
        if pdp.may_block or len(body) > limits.INLINE_BYTES:
            status, answer = await self._threads.run(_decision, pdp, body, terms)
        else:
            status, answer = _decision(pdp, body, terms)
        await exchange.reply(status, terms.answer_type, answer)

    async def _explain(self, exchange: Exchange) -> None:
        content = content_of(_content_type(exchange))
        chosen = choose(exchange.headers.get(b"accept", b""), list(_RENDERINGS))
        body = await exchange.body()
        answer = await self._threads.run(_explanation, self._policies.pdp, body, content, chosen)
        await exchange.reply(200, labelled(chosen), answer, [(b"x-content-type-options", b"nosniff")])


def _content_type(exchange: Exchange) -> bytes:
    if exchange.headers.get(b"content-encoding", b"identity").lower() != b"identity":
        detail = "a Content-Encoding is not supported; send the body uncompressed"
        raise HttpError(415, detail, [(b"accept-encoding", b"identity")])
    return exchange.headers.get(b"content-type", b"")


def _decision(pdp: PDP, body: bytes, terms: Terms) -> tuple[int, bytes]:
    """The status says whether the request could be read, and never what was decided."""
    try:
        request = terms.content.format.read(body, terms.content.charset)
    except UnreadableRequest as error:
        return 400, terms.answer.write(error.response)
    return 200, terms.answer.write(pdp.decide(request))


def _explanation(pdp: PDP, body: bytes, content: Content, media_type: str) -> bytes:
    try:
        request = content.format.read(body, content.charset)
    except UnreadableRequest as error:
        raise HttpError(400, str(error)) from None
    return _RENDERINGS[media_type](pdp.explain(request)).encode()
