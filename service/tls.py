"""The server's certificate, checked at start so that a bad one is not found by the first client."""

from __future__ import annotations

import ssl
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from .settings import ServerError


@dataclass(frozen=True)
class Tls:
    """`names` are the host names and addresses that the certificate is for."""

    context: ssl.SSLContext
    certificate: Path
    names: tuple[str, ...]

    @classmethod
    def of_options(cls, certificate: Path | None, key: Path | None) -> Tls | None:
        """What --tls-cert and --tls-key ask for. Raises ServerError."""
        if certificate and key:
            return cls.load(certificate, key)
        if certificate or key:
            raise ServerError("TLS needs a certificate and its key; give both --tls-cert and --tls-key")
        return None

    @classmethod
    def load(cls, certificate: Path, key: Path) -> Tls:
        """Raises ServerError."""
        for file in certificate, key:
            try:
                file.open("rb").close()
            except OSError as error:
                raise ServerError(f"{file}: cannot be read: {error.strerror}; check --tls-cert and --tls-key") from None
        client = _client_context(certificate)
        server = _server_context(certificate, key)
        try:
            fields = _handshake(client, server)
        except ssl.SSLError as error:
            reason = error.verify_message if isinstance(error, ssl.SSLCertVerificationError) else _reason(error)
            raise ServerError(f"clients would refuse {certificate}: {reason}; get a new server certificate") from None
        names = [name for kind, name in fields.get("subjectAltName", ()) if kind in ("DNS", "IP Address")]
        common_names = [name for part in fields.get("subject", ()) for kind, name in part if kind == "commonName"]
        return cls(server, certificate.absolute(), tuple(names or common_names))


def _client_context(certificate: Path) -> ssl.SSLContext:
    """A client that trusts this very certificate, whoever issued it."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    try:
        context.load_verify_locations(certificate)
    except ssl.SSLError:
        raise ServerError(f"{certificate} is not a certificate; give --tls-cert one in PEM form") from None
    return context


def _server_context(certificate: Path, key: Path) -> ssl.SSLContext:
    def passphrase() -> NoReturn:
        # Left to itself, OpenSSL would wait for one on the terminal.
        raise ServerError(f"{key} needs a passphrase; give --tls-key a copy without one, made by `openssl pkey`")

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.load_cert_chain(certificate, key, passphrase)
    except ssl.SSLError as error:
        raise ServerError(
            f"{key} cannot be used with {certificate}: {_reason(error)}; "
            "give --tls-key that certificate's private key in PEM form"
        ) from None
    return context


def _handshake(client_context: ssl.SSLContext, server_context: ssl.SSLContext) -> dict[str, Any]:
    """The certificate's fields, as a client sees them. The two ends talk in memory."""
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = client_context.wrap_bio(down, up)
    server = server_context.wrap_bio(up, down, server_side=True)
    for end in (client, server) * 3:  # No handshake takes more round trips.
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    return client.getpeercert() or {}


def _reason(error: ssl.SSLError) -> str:
    return (error.reason or "no key found").replace("_", " ").lower()
