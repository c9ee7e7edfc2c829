"""Typed values from an application's Python values."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from ipaddress import IPv4Address, IPv6Address
from typing import Any

from .base import DataType
from .durations import DAY_TIME_DURATION, YEAR_MONTH_DURATION, DayTimeDuration, YearMonthDuration
from .lexical import INTEGER_BOUND, too_many_digits
from .moments import DATE, DATE_TIME, TIME, Date, DateTime, Time
from .network import DNS_NAME, IP_ADDRESS, RFC822_NAME, DnsName, IpAddress, Rfc822Name
from .paths import XPATH_EXPRESSION, XPathExpression
from .primitives import BASE64_BINARY, BOOLEAN, DOUBLE, HEX_BINARY, INTEGER, STRING
from .registry import DATATYPES
from .x500 import X500_NAME, X500Name


def _same(value: object) -> object:
    return value


def _text(value: str) -> str:
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError as error:
            raise ValueError(f"character {error.start} of the text is half of a surrogate pair") from None
    # A subclass, such as an enumeration, may have its own idea of str() and of equality.
    return str.__str__(value)


def _integer(value: int) -> int:
    if abs(value) >= INTEGER_BOUND:
        raise too_many_digits("the integer")
    return int(value)


def _double(value: int | float) -> float:
    try:
        return float(value)
    except OverflowError:
        raise ValueError("the integer is too large for a double") from None


# For each Python class, the data types that it can stand for and how. The first is the one that is inferred.
_CLASSES: dict[type, dict[DataType, Callable[[Any], object]]] = {
    str: {STRING: _text},
    bool: {BOOLEAN: _same},
    int: {INTEGER: _integer, DOUBLE: _double},
    float: {DOUBLE: _double},
    bytes: {BASE64_BINARY: bytes, HEX_BINARY: bytes},
    bytearray: {BASE64_BINARY: bytes, HEX_BINARY: bytes},
    datetime: {DATE_TIME: DateTime.from_python},
    date: {DATE: Date.from_python},
    time: {TIME: Time.from_python},
    timedelta: {DAY_TIME_DURATION: DayTimeDuration.from_python},
    IPv4Address: {IP_ADDRESS: IpAddress.from_python},
    IPv6Address: {IP_ADDRESS: IpAddress.from_python},
    DateTime: {DATE_TIME: _same},
    Date: {DATE: _same},
    Time: {TIME: _same},
    DayTimeDuration: {DAY_TIME_DURATION: _same},
    YearMonthDuration: {YEAR_MONTH_DURATION: _same},
    Rfc822Name: {RFC822_NAME: _same},
    X500Name: {X500_NAME: _same},
    IpAddress: {IP_ADDRESS: _same},
    DnsName: {DNS_NAME: _same},
    XPathExpression: {XPATH_EXPRESSION: _same},
}


def _conversions(value: object) -> dict[DataType, Callable[[Any], object]]:
    # The nearest class decides, so that a bool is not an int and a datetime is not a date.
    for ancestor in type(value).__mro__:
        if ancestor in _CLASSES:
            return _CLASSES[ancestor]
    return {}


def infer(value: object) -> DataType:
    """The data type that a Python value most naturally has. Raises ValueError."""
    for datatype in _conversions(value):
        return datatype
    raise ValueError(f"a Python {type(value).__name__} has no XACML data type; give its text and name the type")


def coerce(datatype: DataType, value: object) -> Any:
    """A value of the data type, from its text, a natural Python value or a typed value. Raises ValueError.

    For an application's own data type, anything but text is taken to be a value already.
    """
    if isinstance(value, str):
        return datatype.parse(_text(value))
    convert = _conversions(value).get(datatype)
    if convert is not None:
        return convert(value)
    if DATATYPES.get(datatype.id) is not datatype:
        return value
    raise ValueError(f"a Python {type(value).__name__} is not a valid {datatype.name}; give the value as text")
