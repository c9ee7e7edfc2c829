"""The source of kind "http": a GET that answers in JSON."""

from __future__ import annotations

import re
import ssl
import time
from contextlib import closing
from functools import partial
from typing import Any, Self

import httpx
from pydantic import Field, model_validator

from ..language.errors import quoted
from ..language.limits import SOURCE_THREADS
from . import limits
from .cache import Cache
from .json_records import Pointer, json_records
from .records import Answer, RecordSettings, RecordSource, SourceFailure
from .settings import ExistingFile, Secret
from .text_files import decoded
from .urls import UrlTemplate

_HEADER_NAME = re.compile(r"[A-Za-z0-9!#$%&'*+.^_`|~-]+")
_HEADER_VALUE = re.compile(r"[!-~]([ -~]*[!-~])?")


class HttpSettings(RecordSettings):
    url: Secret
    headers: dict[str, Secret] = Field(default_factory=dict)
    records: Pointer = ""
    empty_on_404: bool = False
    plain_http: bool = False
    tls_ca: ExistingFile | None = None
    tls_cert: ExistingFile | None = None
    tls_key: ExistingFile | None = None
    tls_key_password: Secret | None = None

    @model_validator(mode="after")
    def _sendable(self) -> Self:
        for name, value in self.headers.items():
            if not _HEADER_NAME.fullmatch(name):
                raise ValueError('headers: a name is not valid; write each as Name = "value"')
            if not _HEADER_VALUE.fullmatch(value.get_secret_value()):
                raise ValueError(f"headers.{name}: it cannot be sent; give printable ASCII, with no space at its ends")
        if (self.tls_key or self.tls_key_password) and not self.tls_cert:
            raise ValueError("tls_cert: it is missing, and a key is no use without it; add it")
        return self

    def build(self) -> HttpSource:
        try:
            url = UrlTemplate(self.url.get_secret_value(), self.keys)
        except ValueError as error:
            raise ValueError(f"url: {error}") from None
        if not url.is_tls and (self.tls_ca or self.tls_cert):
            raise ValueError("url: it is not https, so the tls_ settings would do nothing; use https")
        if not (url.is_tls or url.is_loopback or self.plain_http):
            raise ValueError("url: without TLS, the network can forge attributes; use https, or set plain_http = true")
        return HttpSource(self, url, self._tls())

    def _tls(self) -> ssl.SSLContext:
        try:
            context = ssl.create_default_context(cafile=self.tls_ca)
        except OSError:
            raise ValueError("tls_ca: it holds no certificate that can be read; give a file in PEM") from None
        if self.tls_cert:
            # With no password at all, OpenSSL would ask for one on the terminal.
            password = self.tls_key_password.get_secret_value() if self.tls_key_password else ""
            try:
                context.load_cert_chain(self.tls_cert, self.tls_key, password)
            except OSError:
                remedy = "give both in PEM, and tls_key_password if the key has one"
                raise ValueError(f"tls_cert: it and tls_key are not a certificate and its key; {remedy}") from None
        return context


class HttpSource(RecordSource):
    """It uses httpx's transport and not its client, which has redirects, proxies, cookies and a log of URLs."""

    def __init__(self, settings: HttpSettings, url: UrlTemplate, tls: ssl.SSLContext) -> None:
        super().__init__(settings)
        self._settings, self._url = settings, url
        self._cache = Cache(settings.lifetime, settings.timeout)
        # A compressed body could grow past its limit.
        self._headers = httpx.Headers({"Accept": "application/json", "Accept-Encoding": "identity"})
        self._headers.update({name: value.get_secret_value() for name, value in settings.headers.items()})
        self._transport = httpx.HTTPTransport(tls, limits=httpx.Limits(max_connections=SOURCE_THREADS))

    def stop(self) -> None:
        super().stop()
        self._transport.close()

    def look_up(self, key: tuple[Any, ...]) -> tuple[Answer, float]:
        pairs = zip(self.keys.items(), key, strict=True)
        url = self._url.filled({name: each.datatype.format(value) for (name, each), value in pairs})
        return self._cache.get(url, partial(self._ask, url))

    def _ask(self, url: str) -> Answer:
        settings = self._settings
        deadline = time.monotonic() + settings.timeout
        waits = {"timeout": httpx.Timeout(settings.timeout).as_dict()}
        request = httpx.Request("GET", url, headers=self._headers, extensions=waits)
        try:
            with closing(self._send(request)) as reply:
                if reply.status_code == httpx.codes.NOT_FOUND and settings.empty_on_404:
                    return {}
                text = decoded(_body(reply, deadline), reply.charset_encoding, "send UTF-8")
            return settings.answer(json_records(text, settings.records, settings.attributes))
        except httpx.TimeoutException:
            raise TimeoutError("the endpoint did not answer in time") from None
        except httpx.ConnectError as error:
            raise SourceFailure(f"cannot connect: {error}") from None
        except httpx.HTTPError as error:
            # Its text can quote what was sent or received.
            raise SourceFailure(f"the exchange broke off with {type(error).__name__}") from None
        except ValueError as error:
            raise SourceFailure(f"the reply cannot be used: {error}") from None

    def _send(self, request: httpx.Request) -> httpx.Response:
        try:
            return self._transport.handle_request(request)
        except (httpx.RemoteProtocolError, httpx.ReadError):
            # A server may close an idle connection just as it is used again, and a failure would revoke sessions.
            return self._transport.handle_request(request)


def _body(reply: httpx.Response, deadline: float) -> bytes:
    if reply.status_code != httpx.codes.OK:
        remedies = {404: "if that means no values, set empty_on_404 = true"}
        remedy = "redirects are not followed, so give the final URL" if reply.is_redirect else "200 is needed"
        raise ValueError(f"its status is {reply.status_code}; {remedies.get(reply.status_code, remedy)}")
    if (coding := reply.headers.get("Content-Encoding", "identity")).lower() != "identity":
        raise ValueError(f"it is encoded as {quoted(coding)}; send it uncompressed")
    body = bytearray()
    for chunk in reply.iter_raw():
        body += chunk
        if len(body) > limits.ANSWER_BYTES:
            raise ValueError(f"it is longer than {limits.ANSWER_BYTES} bytes; send less")
        if time.monotonic() > deadline:
            raise TimeoutError("the endpoint's reply did not end in time")
    return bytes(body)
