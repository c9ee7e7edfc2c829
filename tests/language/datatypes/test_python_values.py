import enum
from datetime import UTC, date, datetime, time, timedelta, timezone
from ipaddress import ip_address
from zoneinfo import ZoneInfo

import pytest
from xacml.language.datatypes import (
    DATE,
    DATE_TIME,
    DAY_TIME_DURATION,
    STRING,
    TIME,
    DataType,
    clock_value,
    coerce,
    datatype_named,
    infer,
)
from xacml.language.datatypes.paths import XPathExpression
from xacml.language.limits import DIGITS

INDIA = timezone(timedelta(hours=5, minutes=30))
Role = enum.Enum("Role", {"ADMIN": "admin"}, type=str)
Level = enum.IntEnum("Level", {"HIGH": 3})


@pytest.mark.parametrize(
    ("value", "name", "text"),
    [
        (" é ", "string", " é "),
        (Role.ADMIN, "string", "admin"),
        (True, "boolean", "true"),
        (-3, "integer", "-3"),
        (Level.HIGH, "integer", "3"),
        (2.5, "double", "2.5"),
        (b"hi", "base64Binary", "aGk="),
        (datetime(2025, 1, 31, 17, 30, 0, 250000, INDIA), "dateTime", "2025-01-31T17:30:00.25+05:30"),
        (datetime(2025, 7, 1, tzinfo=ZoneInfo("Europe/London")), "dateTime", "2025-07-01T00:00:00+01:00"),
        (datetime(2025, 1, 31), "dateTime", "2025-01-31T00:00:00"),
        (date(2025, 1, 31), "date", "2025-01-31"),
        (time(17, 30, tzinfo=UTC), "time", "17:30:00Z"),
        (-timedelta(days=1, milliseconds=1), "dayTimeDuration", "-P1DT0.001S"),
        (ip_address("192.0.2.1"), "ipAddress", "192.0.2.1"),
        (ip_address("2001:db8::1"), "ipAddress", "[2001:db8::1]"),
        (XPathExpression("/a", "urn:example:category"), "xpathExpression", "/a"),
    ],
)
def test_a_python_value_has_a_natural_type(value, name, text):
    datatype = infer(value)
    typed = coerce(datatype, value)
    assert (datatype.name, datatype.format(typed)) == (name, text)
    assert infer(typed) is datatype
    assert coerce(datatype, typed) == typed


@pytest.mark.parametrize(
    ("name", "text"),
    [("yearMonthDuration", "P1Y"), ("rfc822Name", "a@b.c"), ("x500Name", "c=GB"), ("dnsName", "example.com")],
)
def test_text_becomes_a_value_that_knows_its_type(name, text):
    value = coerce(datatype_named(name), text)
    assert infer(value).name == name
    assert coerce(infer(value), value) is value


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [("double", 3, 3.0), ("hexBinary", bytearray(b"a"), b"a"), ("integer", " 7", 7), ("string", Role.ADMIN, "admin")],
)
def test_a_value_is_converted_to_the_exact_class(name, value, expected):
    typed = coerce(datatype_named(name), value)
    assert (type(typed), typed) == (type(expected), expected)


@pytest.mark.parametrize(
    ("name", "value", "why"),
    [
        ("integer", True, "a Python bool is not a valid integer"),
        ("double", True, "a Python bool is not a valid double"),
        ("integer", 1.0, "a Python float"),
        ("boolean", 1, "a Python int"),
        ("string", 1, "a Python int"),
        ("string", None, "a Python NoneType"),
        ("string", b"a", "a Python bytes"),
        ("date", datetime(2025, 1, 1), "a Python datetime"),
        ("dateTime", DATE.parse("2025-01-01"), "a Python Date"),
        pytest.param("integer", -(10**DIGITS), "more than 1000 digits", id="long"),
        pytest.param("double", 10**400, "too large for a double", id="large"),
        ("string", "a\ud800", "character 1 .* surrogate"),
        ("anyURI", "\udfff", "surrogate"),
        ("time", time(9, tzinfo=ZoneInfo("Europe/London")), "not a fixed number of minutes"),
        ("dateTime", datetime(2025, 1, 1, tzinfo=timezone(timedelta(hours=15))), "within 14 hours"),
        ("xpathExpression", "/a", "XPathCategory"),
    ],
)
def test_a_value_of_another_kind_is_refused(name, value, why):
    with pytest.raises(ValueError, match=why):
        coerce(datatype_named(name), value)


@pytest.mark.parametrize("value", [None, [1], {"a": 1}, object()])
def test_some_values_have_no_type(value):
    with pytest.raises(ValueError, match="has no XACML data type"):
        infer(value)


def test_an_applications_type_parses_text_and_trusts_the_rest():
    point = DataType("urn:example:point", complex)
    assert coerce(point, "1+2j") == coerce(point, 1 + 2j) == 1 + 2j


def test_the_clock_is_read_in_its_own_zone():
    now = datetime(2025, 1, 1, 1, 0, 0, 500000, INDIA)
    assert [str(clock_value(datatype, now)) for datatype in (TIME, DATE, DATE_TIME)] == [
        "01:00:00.5+05:30",
        "2025-01-01+05:30",
        "2025-01-01T01:00:00.5+05:30",
    ]
    with pytest.raises(ValueError, match="the clock has no string"):
        clock_value(STRING, now)


@pytest.mark.parametrize(
    ("datatype", "text", "expected"),
    [
        (TIME, "01:00:00.1234569+05:30", time(1, 0, 0, 123456, INDIA)),
        (DATE, "2025-01-01+05:30", date(2025, 1, 1)),
        (DATE_TIME, "2025-01-01T01:00:00", datetime(2025, 1, 1, 1, tzinfo=UTC)),
        (DAY_TIME_DURATION, "-PT1.5S", timedelta(seconds=-1.5)),
    ],
)
def test_temporal_values_become_pythons(datatype, text, expected):
    assert datatype.parse(text).to_python() == expected


@pytest.mark.parametrize(
    ("datatype", "text"),
    [(DATE, "10000-01-01"), (DATE_TIME, "-0001-01-01T00:00:00"), (DAY_TIME_DURATION, "P1000000000D")],
)
def test_what_python_cannot_hold_is_refused(datatype, text):
    with pytest.raises(ValueError, match="Python"):
        datatype.parse(text).to_python()
