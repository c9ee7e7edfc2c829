"""Reads what a configured address publishes. No other address is ever contacted."""

from __future__ import annotations

import ssl
import time
from contextlib import closing
from pathlib import Path

import httpx

from ..text_files import read_bytes
from . import limits


def fetch(address: str | Path) -> bytes:
    """httpx's transport has no redirects, proxies or cookies. Raises ValueError."""
    if isinstance(address, Path):
        return read_bytes(address, limits.CRL_BYTES)
    deadline, body = time.monotonic() + limits.FETCH_SECONDS, bytearray()
    waits = {"timeout": httpx.Timeout(limits.FETCH_SECONDS).as_dict()}
    request = httpx.Request("GET", address, headers={"Accept-Encoding": "identity"}, extensions=waits)
    # Loading the system's certificates is slow, and plain HTTP has no use for them.
    tls = ssl.create_default_context() if request.url.scheme == "https" else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        with httpx.HTTPTransport(tls) as transport, closing(transport.handle_request(request)) as reply:
            if reply.status_code != httpx.codes.OK:
                raise ValueError(f"its status is {reply.status_code}; 200 is needed, and redirects are not followed")
            for chunk in reply.iter_raw():
                body += chunk
                if len(body) > limits.CRL_BYTES or time.monotonic() > deadline:
                    raise ValueError(f"it passes {limits.CRL_BYTES} bytes or {limits.FETCH_SECONDS:g} seconds")
    except httpx.HTTPError as error:
        raise ValueError(f"it did not answer ({type(error).__name__})") from None
    return bytes(body)
