from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language.datatypes import DATE, DATE_TIME, DAY_TIME_DURATION, TIME, X500_NAME, datatype_named


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("time", "08:00:00-05:00", "13:00:00Z"),
        ("time", "13:00:00", "13:00:00.0Z"),
        ("time", "24:00:00", "00:00:00"),
        ("date", "2024-12-25-12:00", "2024-12-26+12:00"),
        ("date", "2024-12-25", "2024-12-25Z"),
        ("dateTime", "2024-02-01T01:30:00.5+02:00", "2024-01-31T23:30:00.50"),
        ("dayTimeDuration", "P1D", "PT86400.0S"),
        ("yearMonthDuration", "P1Y", "P12M"),
        ("rfc822Name", "Ann@EXAMPLE.com", "Ann@example.COM"),
        ("x500Name", "CN=Ann  Lee , O = Example", "cn=ann lee;o=EXAMPLE"),
        ("x500Name", "cn=Ann+uid=7,c=GB", "UID=7 + CN=Ann,c=GB"),
        ("x500Name", 'cn="Lee, Ann"', "cn=Lee\\2C Ann"),
        ("x500Name", "cn=Zo\\C3\\AB", "cn=ZOË"),
        ("x500Name", "cn=Ann\\ ", "cn=Ann"),
        ("x500Name", "OID.2.5.4.3=Ann", "commonName=Ann"),
        ("x500Name", "1.2.840.113549.1.9.1=#16056140622e63", "emailAddress=a@b.c"),
        ("x500Name", "cn=#0c8180" + "61" * 128, "cn=" + "a" * 128),
        ("ipAddress", "[2001:DB8:0::1]:80-80", "[2001:db8::1]:80"),
        ("dnsName", "Example.COM.", "example.com"),
    ],
)
def test_equal_values_hash_alike(name, first, second):
    parse = datatype_named(name).parse
    assert parse(first) == parse(second)
    assert hash(parse(first)) == hash(parse(second))


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        # op:time-equal puts both on one date, so these are a day apart.
        ("time", "08:00:00+09:00", "17:00:00-06:00"),
        ("date", "2024-12-25Z", "2024-12-25+07:00"),
        ("dateTime", "2024-01-01T00:00:00.0000000001", "2024-01-01T00:00:00"),
        ("rfc822Name", "Ann@example.com", "ann@example.com"),
        ("x500Name", "cn=Ann,o=Example", "o=Example,cn=Ann"),
        ("x500Name", "cn=Ann,o=Example", "cn=Ann+o=Example"),
        ("x500Name", "cn=Ann,o=Example", "cn=Ann\\,o=Example"),
        ("x500Name", "cn=Ann Lee", "cn=AnnLee"),
        ("x500Name", "cn=#0401ff", "cn=\\#0401ff"),
        ("x500Name", "cn=#0401ff", "cn=\\ 0401ff"),
        ("x500Name", "cn=#0c0261", "cn=a"),
        ("ipAddress", "192.0.2.1", "192.0.2.1:80"),
        ("ipAddress", "192.0.2.1", "192.0.2.1/255.255.255.0"),
        ("dnsName", "*.example.com", "a.example.com"),
    ],
)
def test_different_values(name, first, second):
    parse = datatype_named(name).parse
    assert parse(first) != parse(second)


def test_values_of_different_types_neither_equal_nor_order():
    day, instant = DATE.parse("2024-01-01"), DATE_TIME.parse("2024-01-01T00:00:00")
    assert day != instant
    with pytest.raises(TypeError):
        sorted([day, instant])


def test_values_cannot_be_changed():
    for value in (TIME.parse("08:00:00"), DAY_TIME_DURATION.parse("P1D"), X500_NAME.parse("c=GB")):
        with pytest.raises(AttributeError):
            value.key = 0


def test_numbers_that_collide_in_python_do_not_collide_as_values():
    step = 2**61 - 1
    assert len({hash(DAY_TIME_DURATION.parse(f"PT{step * n}S")) for n in range(100)}) == 100


ZONES = st.integers(-14 * 60, 14 * 60).map(lambda minutes: timezone(timedelta(minutes=minutes)))
INSTANTS = st.datetimes(datetime(1, 1, 3), datetime(9999, 12, 29), timezones=ZONES)


@settings(derandomize=True)
@given(INSTANTS, INSTANTS)
def test_instants_agree_with_pythons(first, second):
    ours, other = DATE_TIME.parse(first.isoformat()), DATE_TIME.parse(second.isoformat())
    assert ours.to_python().isoformat() == first.isoformat()
    assert ours == DATE_TIME.parse(first.astimezone(UTC).isoformat())
    assert (ours < other, ours <= other, ours > other) == (first < second, first <= second, first > second)
