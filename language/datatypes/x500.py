"""x500Name: a distinguished name, in the syntax of RFC 2253 with the older spellings of its section 4."""

import re
from typing import Final, Self

from ..identifiers import XACML_1
from .base import DataType
from .lexical import WHITE_SPACE, invalid, normalized
from .values import Name, name_text

_ESCAPE = r"""\\(?:[0-9A-Fa-f]{2}|[ ,=+<>\#;\\"])"""
_ATTRIBUTE = re.compile(
    rf"""
    \s*+ (?: (?:OID\.|oid\.)? (?P<oid>[0-9]++(?:\.[0-9]++)++) | (?P<keyword>[A-Za-z][A-Za-z0-9-]*+) ) \s*+ = \s*+
    (?: \# (?P<encoded>(?:[0-9A-Fa-f]{{2}})+)
      | " (?P<quoted>(?:[^"\\]|{_ESCAPE})*) "
      | (?!\#) (?P<plain>(?>(?:[^,;+"<>\\]|{_ESCAPE})*))
    )
    \s*+ (?P<separator>[,;+](?!\Z)|\Z)
    """,
    re.VERBOSE | re.ASCII,
)
_ESCAPED = re.compile(rb"\\([0-9A-Fa-f]{2}|.)")
_SPACES = re.compile(f"[{WHITE_SPACE}]+")
_HELP = 'write it as cn=Ann Lee,o=Example,c=GB, with a backslash before any , + " \\ < > or ; in a value'

# Tools write the same attribute by different keywords, or by its number.
_KEYWORDS = {
    "2.5.4.3": ("cn", "commonname"),
    "2.5.4.4": ("sn", "surname"),
    "2.5.4.5": ("serialnumber",),
    "2.5.4.6": ("c", "countryname"),
    "2.5.4.7": ("l", "localityname"),
    "2.5.4.8": ("st", "s", "stateorprovincename"),
    "2.5.4.9": ("street", "streetaddress"),
    "2.5.4.10": ("o", "organizationname"),
    "2.5.4.11": ("ou", "organizationalunitname"),
    "2.5.4.12": ("title", "t"),
    "2.5.4.17": ("postalcode",),
    "2.5.4.42": ("givenname", "gn"),
    "2.5.4.43": ("initials",),
    "2.5.4.44": ("generationqualifier", "generation"),
    "2.5.4.46": ("dnqualifier", "dnq"),
    "2.5.4.65": ("pseudonym",),
    "0.9.2342.19200300.100.1.1": ("uid", "userid"),
    "0.9.2342.19200300.100.1.25": ("dc", "domaincomponent"),
    "1.2.840.113549.1.9.1": ("emailaddress", "email", "e"),
}
_OIDS = {keyword: oid for oid, keywords in _KEYWORDS.items() for keyword in keywords}
# The ASN.1 tags of UTF8String, PrintableString, IA5String and BMPString.
_ENCODINGS = {0x0C: "utf-8", 0x13: "ascii", 0x16: "ascii", 0x1E: "utf-16-be"}


class X500Name(Name):
    """A distinguished name. The key has a sorted tuple of (type, value) pairs for each relative name (A.3.1)."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        trimmed = name_text(text)
        # Trimming must not take the space of a final "\ ".
        if trimmed.endswith("\\") and (len(trimmed) - len(trimmed.rstrip("\\"))) % 2:
            trimmed += text[len(text.rstrip(WHITE_SPACE)) :][:1]
        names, pairs, position = [], [], 0
        while position < len(trimmed):
            attribute = _ATTRIBUTE.match(trimmed, position)
            if attribute is None:
                raise invalid(trimmed, "x500Name", _HELP)
            kind = attribute["oid"] or attribute["keyword"].lower()
            try:
                pairs.append((_OIDS.get(kind, kind), _value(attribute)))
            except UnicodeError:
                raise invalid(trimmed, "x500Name", "the bytes that it spells in hexadecimal are not text") from None
            if attribute["separator"] != "+":
                names.append(tuple(sorted(pairs)))
                pairs = []
            position = attribute.end()
        return cls(tuple(names), trimmed)

    def canonical(self) -> str:
        """The text that all equal names share."""
        return ",".join("+".join(_written(*pair) for pair in name) for name in self.key)


def _written(kind: str, value: str) -> str:
    return _KEYWORDS.get(kind, (kind,))[0] + "=" + re.sub(r'[,+"\\<>;]', r"\\\g<0>", value)


def _value(attribute: re.Match[str]) -> str:
    if attribute["encoded"]:
        return _decoded(bytes.fromhex(attribute["encoded"]))
    text = attribute["quoted"] or attribute["plain"] or ""
    if "\\" in text:
        text = _ESCAPED.sub(_unescaped, text.encode()).decode()
    return _folded(text)


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return bytes.fromhex(escape[1].decode()) if len(escape[1]) == 2 else escape[1]


def _decoded(encoded: bytes) -> str:
    """A BER value: its text if it is a string, and else its bytes, behind a space that no folded text starts with."""
    if len(encoded) >= 2 and encoded[0] in _ENCODINGS:
        start = 2 + max(encoded[1] - 0x80, 0)
        length = encoded[1] if start == 2 else int.from_bytes(encoded[2:start])
        if encoded[1] != 0x80 and length == len(encoded) - start:
            return _folded(encoded[start:].decode(_ENCODINGS[encoded[0]]))
    return " " + encoded.hex()


def _folded(text: str) -> str:
    """RFC 3280, 4.1.2.4: case and extra white space do not count."""
    return normalized(normalized(_SPACES.sub(" ", text).strip(" ")).casefold())


X500_NAME: Final = DataType(XACML_1 + "data-type:x500Name", X500Name.parse)
