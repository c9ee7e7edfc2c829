"""HTTP to the server: its address and token, time limits, retries, and what each failure means."""

from __future__ import annotations

import math
import os
import re
import ssl
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import httpx
import orjson

from ..language.errors import quoted
from ..language.limits import RESPONSE_BYTES
from ..pip.urls import is_loopback
from . import limits
from .errors import Unanswered, Unavailable
from .threads import log, pause_after

_NEVER_SENT = (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout, httpx.ProxyError)
_MOST_RETRIES = 10


@dataclass(frozen=True)
class Address:
    """Where the server is, and all that decides whether it is the same server, equally trusted."""

    url: str
    token: str = field(repr=False)
    tls: str | os.PathLike[str] | ssl.SSLContext | None
    proxies_from_environment: bool = False
    transport: httpx.BaseTransport | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "url", self.url.rstrip("/"))
        try:
            url = httpx.URL(self.url)
        except httpx.InvalidURL:
            url = httpx.URL()
        if url.scheme not in ("http", "https") or not url.host or url.userinfo or url.query or url.fragment:
            raise ValueError("the PDP's URL is not valid; give https://HOST:PORT, with no user name or query")
        if not isinstance(self.token, str) or not re.fullmatch("[!-~]+", self.token):
            raise ValueError("the token is not valid; give ASCII characters, with no space or line break")
        if self.tls is not None and (url.scheme == "http" or self.transport is not None):
            raise ValueError("tls would have no effect; give an https:// URL, and no transport")
        if url.scheme == "http" and self.transport is None and not is_loopback(url.host):
            log.warning("the token and the decisions travel to %s in the clear; use https", url.host)
        _ = self.context  # A bad file is reported now, and not at the first request.

    @cached_property
    def context(self) -> ssl.SSLContext:
        if isinstance(self.tls, ssl.SSLContext):
            return self.tls
        if not isinstance(self.tls, str | os.PathLike | None):
            raise TypeError(f"tls is {quoted(self.tls)}; give the PEM file of a CA, or an ssl.SSLContext")
        if httpx.URL(self.url).scheme == "http":
            return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # It trusts nobody, and so has no CAs to load.
        try:
            return ssl.create_default_context(cafile=self.tls)
        except OSError as error:
            raise ValueError(
                f"{self.tls}: cannot be read: {error.strerror}; give the PEM file of the server's CA"
            ) from None


@dataclass(frozen=True)
class Patience:
    timeout: float
    retries: int

    def __post_init__(self) -> None:
        if not 0 < self.timeout < math.inf:
            raise ValueError(f"the timeout is {self.timeout}; give a finite number of seconds above 0")
        if self.retries not in range(_MOST_RETRIES + 1):
            raise ValueError(f"retries is {self.retries}; give from 0 to {_MOST_RETRIES}")


class Reply(NamedTuple):
    status: int
    body: bytes
    is_problem: bool
    retry_after: float

    @property
    def detail(self) -> str:
        """What a problem document says is wrong."""
        try:
            return str(orjson.loads(self.body)["detail"])[:1000]
        except (ValueError, KeyError, TypeError):
            return httpx.codes.get_reason_phrase(self.status)


class Connection:
    """A pool of connections, which is opened on need."""

    def __init__(self, address: Address, patience: Patience) -> None:
        self.address, self._patience = address, patience
        self._lock = threading.Lock()
        self._client: httpx.Client | None = None
        self._calls = 0
        self._closing = False

    def call(self, method: str, path: str, body: bytes, headers: Mapping[str, str]) -> Reply:
        """The reply, unless it is a server error. Every attempt has the same headers, so the same Idempotency-Key."""
        failure, pause = Unavailable, 0.0
        for attempt in range(1, self._patience.retries + 2):
            time.sleep(pause)
            pause = pause_after(attempt)
            try:
                reply = self._attempt(method, path, body, headers)
            except httpx.HTTPError as error:
                reason, untouched = self._out_of_reach(error), isinstance(error, _NEVER_SENT)
            else:
                if reply.status < 500:
                    return reply
                reason, untouched = self.answered(reply), reply.status == 503
                pause += min(reply.retry_after, limits.LONGEST_PAUSE)
            failure = failure if untouched else Unanswered
        raise failure(reason)

    @contextmanager
    def stream(self, path: str, last_event: str | None = None) -> Iterator[Iterator[bytes]]:
        """The lines of a stream of server-sent events."""
        headers = {"Accept": "text/event-stream"} | ({} if last_event is None else {"Last-Event-ID": last_event})
        timeout = httpx.Timeout(self._patience.timeout, read=limits.STREAM_READ_SECONDS)
        try:
            with self._open() as client, client.stream("GET", path, headers=headers, timeout=timeout) as response:
                if response.status_code != 200:
                    raise Unavailable(self.answered(self._read(response)))
                yield _lines_of(response.iter_bytes())
        except httpx.HTTPError as error:
            raise Unavailable(self._out_of_reach(error)) from error

    def close(self) -> None:
        with self._lock:
            self._closing = True
            self._close_if_idle()

    def _out_of_reach(self, error: httpx.HTTPError) -> str:
        return f"the PDP at {self.address.url} cannot be reached: {str(error) or type(error).__name__}"

    def answered(self, reply: Reply) -> str:
        return f"the PDP at {self.address.url} answered {reply.status}: {reply.detail}"

    def _attempt(self, method: str, path: str, body: bytes, headers: Mapping[str, str]) -> Reply:
        with self._open() as client, client.stream(method, path, content=body, headers=headers) as response:
            return self._read(response)

    def _read(self, response: httpx.Response) -> Reply:
        """httpx limits each wait for a piece, and neither their number nor their size."""
        body, deadline = bytearray(), time.monotonic() + self._patience.timeout
        for piece in response.iter_bytes():
            body += piece
            if len(body) > RESPONSE_BYTES or time.monotonic() > deadline:
                raise httpx.ReadError("its answer is too long or too slow")
        wish = response.headers.get("retry-after", "")
        is_problem = response.headers.get("content-type", "").startswith("application/problem+json")
        return Reply(response.status_code, bytes(body), is_problem, float(wish) if re.fullmatch("[0-9]+", wish) else 0)

    @contextmanager
    def _open(self) -> Iterator[httpx.Client]:
        with self._lock:
            client = self._client = self._client or self._new_client()
            self._calls += 1
        try:
            yield client
        finally:
            with self._lock:
                self._calls -= 1
                self._close_if_idle()

    def _new_client(self) -> httpx.Client:
        address = self.address
        return httpx.Client(
            base_url=address.url,
            headers={"Authorization": f"Bearer {address.token}", "Accept-Encoding": "identity"},
            verify=address.context,
            trust_env=address.proxies_from_environment,
            transport=address.transport,
            timeout=self._patience.timeout,
            # With a cap, renewals would queue behind the application's slow calls.
            limits=httpx.Limits(max_connections=None, max_keepalive_connections=32),
        )

    def _close_if_idle(self) -> None:
        """A transport that was given is its giver's to close."""
        if self._closing and not self._calls and self._client and self.address.transport is None:
            self._client.close()
            self._client = None


def _lines_of(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """httpx's own would also break at U+2028, which a reason may hold, and has no limit."""
    rest = bytearray()
    for piece in pieces:
        *ends, beginning = piece.split(b"\n")
        for end in ends:
            yield bytes(rest + end).removesuffix(b"\r")
            rest.clear()
        rest += beginning
        if len(rest) > RESPONSE_BYTES:
            raise Unavailable(f"an event is longer than {RESPONSE_BYTES} bytes")
