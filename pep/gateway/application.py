"""The gateway's routes and its page, as an ASGI application."""

from __future__ import annotations

import asyncio
import base64
import json
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from importlib import resources
from typing import Final, TypeVar

import orjson

from ..asgi import Receive, Scope, Send
from ..coroutines import in_thread
from ..threads import Workers
from . import limits
from .catalogue import Catalogue
from .readings import Problem, Readings

_Answer = TypeVar("_Answer")

_FILES: Final = {
    "/": ("index.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
    "/keys.js": ("keys.js", "text/javascript"),
    "/icon.svg": ("icon.svg", "image/svg+xml"),
}
_METHODS: Final = dict.fromkeys([*_FILES, "/resources"], "GET, HEAD") | {"/challenges": "POST", "/readings": "POST"}
_MEMBERS: Final = ("resource", "certificate", "challenge", "proof")
_HEADERS: Final = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cache-control": "no-store",
}


class Gateway:
    """Takes HTTP requests alone: no websocket, and no lifespan."""

    def __init__(self, catalogue: Catalogue, readings: Readings) -> None:
        self._catalogue, self._readings = catalogue, readings
        self._resources = {each.id: each for each in catalogue.resources}
        page = resources.files(__package__) / "page"
        self._files = {
            path: (f"{kind}; charset=utf-8", (page / name).read_bytes()) for path, (name, kind) in _FILES.items()
        }
        self._calls = asyncio.Semaphore(limits.CALLS)
        self._threads = Workers("xacml-gateway", limits.CALLS)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        status, headers = 200, dict(_HEADERS)
        try:
            kind, body = await self._answer(scope, receive)
        except Problem as problem:
            status, kind = problem.status, "application/problem+json"
            body = orjson.dumps({"title": HTTPStatus(status).phrase, "status": status, "detail": str(problem)})
            if status == 405:
                headers["allow"] = _METHODS[scope["path"]]
        headers |= {"content-type": kind, "content-length": str(len(body))}
        fields = [(name.encode(), value.encode()) for name, value in headers.items()]
        await send({"type": "http.response.start", "status": status, "headers": fields})
        await send({"type": "http.response.body", "body": body})

    async def _answer(self, scope: Scope, receive: Receive) -> tuple[str, bytes]:
        path = scope["path"]
        if path not in _METHODS:
            raise Problem(404, "There is nothing at this address. The page is at /.")
        if scope["method"] not in _METHODS[path].split(", "):
            raise Problem(405, f"This address takes {_METHODS[path]}.")
        if path in self._files:
            return self._files[path]
        if path == "/resources":
            answer = self._catalogue.model_dump()
        elif path == "/challenges":
            answer = await self._ask(self._readings.challenge)
        else:
            answer = await self._reading(await _body(scope, receive))
        return "application/json", json.dumps(answer).encode()  # orjson stops at integers of 64 bits.

    async def _reading(self, body: bytes) -> dict[str, object]:
        resource_id, certificate, challenge, proof = _members(body)
        if resource_id not in self._resources:
            raise Problem(404, "This gateway has no such resource. Load its list again.")
        if "PRIVATE KEY-----" in certificate:
            raise Problem(400, "The certificate came with a private key. Send it alone, and replace that key.")
        try:
            signature = base64.b64decode(proof, validate=True)
        except ValueError:
            raise Problem(400, "The proof is not in base64. Send it with padding and no line breaks.") from None
        value = await self._ask(partial(self._readings.read, resource_id, certificate, challenge, signature))
        return self._resources[resource_id].model_dump() | {"value": value}

    async def _ask(self, call: Callable[[], _Answer]) -> _Answer:
        if self._calls.locked():
            raise Problem(503, "The gateway is busy. Try again in a moment.")
        async with self._calls:
            return await in_thread(self._threads, call)


async def _body(scope: Scope, receive: Receive) -> bytes:
    """The web server bounds the wait for it."""
    if dict(scope["headers"]).get(b"content-type", b"").partition(b";")[0].strip().lower() != b"application/json":
        raise Problem(415, "The body must be JSON. Send it with Content-Type: application/json.")
    body, more = bytearray(), True
    while more:
        message = await receive()
        body += message.get("body", b"")
        more = message.get("more_body", False)
        if len(body) > limits.BODY_BYTES:
            raise Problem(413, f"The request is longer than {limits.BODY_BYTES} bytes. Send fewer certificates.")
    return bytes(body)


def _members(body: bytes) -> list[str]:
    try:
        given = orjson.loads(body)
    except ValueError:
        raise Problem(400, "The body is not valid JSON. Send one object, in UTF-8.") from None
    if not isinstance(given, dict) or set(given) != set(_MEMBERS):
        raise Problem(400, f"The body must be an object with just these members: {', '.join(_MEMBERS)}.")
    for name in _MEMBERS:
        if not isinstance(given[name], str) or not given[name]:
            raise Problem(400, f"The {name} must be a string that is not empty.")
    return [given[name] for name in _MEMBERS]
