"""Certificates and CRLs as PEM and DER."""

from __future__ import annotations

import base64
import re
from typing import Final

CERTIFICATE: Final = b"CERTIFICATE"
CRL: Final = b"X509 CRL"


def blocks(data: bytes, label: bytes) -> list[bytes]:
    """The DER of each PEM block with that label, or the data itself if it is DER. Raises ValueError."""
    if data[:1] == b"\x30" and data[1:2] >= b"\x80":  # A long SEQUENCE, as no text begins.
        return [data]
    found = re.findall(b"-----BEGIN %s-----([^-]*)-----END %s-----" % (label, label), data)
    return [base64.b64decode(b"".join(each.split()), validate=True) for each in found]


def armoured(der: bytes, label: bytes) -> bytes:
    return b"-----BEGIN %s-----\n%s-----END %s-----\n" % (label, base64.encodebytes(der), label)
