"""The data types whose values are Python's own: str, bool, int, float and bytes."""

import binascii
import math
import re
from decimal import Decimal
from typing import Final

from ..errors import quoted
from ..identifiers import XSD
from ..limits import DIGITS
from .base import DataType
from .lexical import WHITE_SPACE, invalid, normalized, read_digits, too_many_digits

_BOOLEANS = {"true": True, "false": False, "1": True, "0": False}
_INTEGER = re.compile(r"([+-]?)([0-9]+)")
_DOUBLE = re.compile(r"[+-]?(?=\.?[0-9])([0-9]*+)\.?([0-9]*+)(?:[Ee][+-]?([0-9]++))?")
_SPECIAL_DOUBLES = {"INF": math.inf, "-INF": -math.inf, "NaN": math.nan}
_SPECIAL_TEXTS = {repr(value): text for text, value in _SPECIAL_DOUBLES.items()}


def _parse_boolean(text: str) -> bool:
    value = _BOOLEANS.get(text.strip(WHITE_SPACE))
    if value is None:
        raise invalid(text, "boolean", "write true or false")
    return value


def _format_boolean(value: bool) -> str:
    return "true" if value else "false"


def _parse_integer(text: str) -> int:
    if text.isdigit() and text.isascii() and len(text) <= DIGITS:
        return int(text)
    parts = _INTEGER.fullmatch(text.strip(WHITE_SPACE))
    if parts is None:
        raise invalid(text, "integer", "write a whole number, such as 42 or -7")
    return -read_digits(parts[2]) if parts[1] == "-" else read_digits(parts[2])


def _parse_double(text: str) -> float:
    text = text.strip(WHITE_SPACE)
    parts = _DOUBLE.fullmatch(text)
    if parts is None:
        if text in _SPECIAL_DOUBLES:
            return _SPECIAL_DOUBLES[text]
        raise invalid(text, "double", "write a number such as 2.5 or 1E-3, or INF, -INF or NaN")
    if len(text) > DIGITS and sum(map(len, parts.groups(""))) > DIGITS:
        raise too_many_digits(quoted(text, 40))
    return float(text)


def _format_double(value: float) -> str:
    text = repr(value)
    return _SPECIAL_TEXTS.get(text, text)


def canonical_double(value: float) -> str:
    """XML Schema's canonical form: one digit, a point, at least one more digit, and the exponent."""
    if not math.isfinite(value):
        return _format_double(value)
    number = Decimal(repr(value))
    sign, digits, _ = number.as_tuple()
    rest = "".join(map(str, digits[1:])).rstrip("0") or "0"
    return f"{'-' if sign else ''}{digits[0]}.{rest}E{number.adjusted() if value else 0}"


def _parse_uri(text: str) -> str:
    # XML Schema escapes whatever a URI cannot hold, so all text is an anyURI.
    return normalized(text.strip(WHITE_SPACE))


def _parse_hex(text: str) -> bytes:
    try:
        return binascii.unhexlify(text.strip(WHITE_SPACE))
    except ValueError:
        raise invalid(text, "hexBinary", "write pairs of hexadecimal digits, such as 0FB8") from None


def _format_hex(value: bytes) -> str:
    return value.hex().upper()


def _parse_base64(text: str) -> bytes:
    compact = text.encode("ascii", "replace").translate(None, WHITE_SPACE.encode())
    try:
        value = binascii.a2b_base64(compact)
    except binascii.Error:
        value = None
    # The decoder passes over stray characters and bits. XML Schema allows one spelling, apart from white space.
    if value is None or binascii.b2a_base64(value, newline=False) != compact:
        raise invalid(text, "base64Binary", "write standard Base64 with its padding, such as aGk=")
    return value


def _format_base64(value: bytes) -> str:
    return binascii.b2a_base64(value, newline=False).decode()


STRING: Final = DataType(XSD + "string", normalized)
BOOLEAN: Final = DataType(XSD + "boolean", _parse_boolean, _format_boolean)
INTEGER: Final = DataType(XSD + "integer", _parse_integer)
DOUBLE: Final = DataType(XSD + "double", _parse_double, _format_double, plain_equality=False)
ANY_URI: Final = DataType(XSD + "anyURI", _parse_uri)
HEX_BINARY: Final = DataType(XSD + "hexBinary", _parse_hex, _format_hex)
BASE64_BINARY: Final = DataType(XSD + "base64Binary", _parse_base64, _format_base64)
