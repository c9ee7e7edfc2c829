"""rfc822Name, ipAddress and dnsName (A.2)."""

import re
from ipaddress import IPv4Address, IPv6Address
from typing import Final, Self

from ..identifiers import XACML_1, XACML_2
from .base import DataType
from .lexical import invalid
from .values import Name, name_text

_LABEL = r"(?!-)[A-Za-z0-9-]++(?<!-)"
# RFC 2821, 4.1.2. Its successors allow a domain of one label (RFC 5321) and any script before the @ (RFC 6531).
_ATOM = r"""[^\x00-\x20\x7f-\x9f"(),.:;<>@\[\\\]]++"""
_QUOTED = r'''"(?:[^\x00-\x1f\x7f-\x9f"\\]|\\[ -~])*"'''
_MAILBOX = re.compile(rf"({_ATOM}(?:\.{_ATOM})*|{_QUOTED})@({_LABEL}(?:\.{_LABEL})*|\[[A-Za-z0-9.:-]+\])")

_PORTS = r"(?P<ports>[0-9]{1,5}(?:-[0-9]{0,5})?|-[0-9]{1,5})"
_LAST_PORT = 65535
_ADDRESS = r"[0-9.]+|\[[0-9A-Fa-f:.]+\]"
_IP_ADDRESS = re.compile(rf"(?P<address>{_ADDRESS})(?:/(?P<mask>{_ADDRESS}))?(?::{_PORTS}?)?")
_IP_HELP = "write it as 192.0.2.1, 192.0.2.0/255.255.255.0:80-90 or [2001:db8::1]:443"
# RFC 2396, 3.2.2: the last label starts with a letter.
_DNS_NAME = re.compile(rf"(?P<host>(?:\*\.)?(?:{_LABEL}\.)*(?=[A-Za-z]){_LABEL})\.?(?::{_PORTS})?")


class Rfc822Name(Name):
    """A mail address. Case counts before the @ and not after it."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        text = name_text(text)
        parts = _MAILBOX.fullmatch(text)
        if parts is None:
            raise invalid(text, "rfc822Name", "write a mail address, such as ann@example.com")
        return cls((parts[1], parts[2].lower()), text)

    def canonical(self) -> str:
        """The text that all equal names share."""
        return "@".join(self.key)


class IpAddress(Name):
    """An IP address, with an optional mask and ports. The key is the address, the mask or None, and the ports."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        text = name_text(text)
        parts = _IP_ADDRESS.fullmatch(text)
        if parts is None:
            raise invalid(text, "ipAddress", _IP_HELP)
        try:
            address = _address(parts["address"])
            mask = _address(parts["mask"]) if parts["mask"] else None
        except ValueError:
            raise invalid(text, "ipAddress", _IP_HELP) from None
        if mask is not None and mask.version != address.version:
            raise invalid(text, "ipAddress", "the address and its mask must both be IPv4, or both IPv6")
        return cls((address, mask, _ports(parts, "ipAddress")), text)

    @classmethod
    def from_python(cls, value: IPv4Address | IPv6Address) -> Self:
        return cls.parse(f"[{value}]" if value.version == 6 else str(value))


class DnsName(Name):
    """A host name, with optional ports. The key is the name in lower case, and the ports."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        text = name_text(text)
        parts = _DNS_NAME.fullmatch(text)
        if parts is None:
            raise invalid(text, "dnsName", "write it as example.com, *.example.com or example.com:80-90")
        return cls((parts["host"].lower(), _ports(parts, "dnsName")), text)


def _address(text: str) -> IPv4Address | IPv6Address:
    return IPv6Address(text[1:-1]) if text.startswith("[") else IPv4Address(text)


def _ports(parts: re.Match[str], name: str) -> tuple[int, int]:
    """The first and last port of the range. A name without ports has them all."""
    low, dash, high = (parts["ports"] or "-").partition("-")
    first = int(low or 0)
    last = int(high or _LAST_PORT) if dash else first
    if not first <= last <= _LAST_PORT:
        raise invalid(parts[0], name, f"ports run upwards, from 0 to {_LAST_PORT}")
    return first, last


RFC822_NAME: Final = DataType(XACML_1 + "data-type:rfc822Name", Rfc822Name.parse)
IP_ADDRESS: Final = DataType(XACML_2 + "data-type:ipAddress", IpAddress.parse)
DNS_NAME: Final = DataType(XACML_2 + "data-type:dnsName", DnsName.parse)
