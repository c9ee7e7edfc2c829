import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from applying import run
from xacml.language import limits
from xacml.language.datatypes import DATE_TIME, coerce
from xacml.language.errors import EvaluationError
from xacml.language.functions import FUNCTIONS

MATCH = FUNCTIONS["urn:xacml-ucon:function:time-pattern-match"]


@pytest.mark.parametrize(
    ("format", "times", "inside", "outside"),
    [
        ("HH:mm", "09:00-18:00", "2011-01-06T18:00:59.999", "2011-01-06T18:01:00"),
        ("HH:mm", " 9:00 - 12:00 , 13:00-18:00 ", "2011-01-06T09:00:00", "2011-01-06T12:30:00"),
        ("hh:mm", "09:00-18:00", "2011-01-06T17:00:00", "2011-01-06T21:30:00"),
        ("hh:mm", "12:00-12:30", "2011-01-06T12:10:00", "2011-01-06T00:10:00"),
        ("h:mm a", "12:00 AM-1:30 pm", "2011-01-06T00:00:00", "2011-01-06T13:31:00"),
        ("K:mm a", "0:08 PM", "2011-01-06T12:08:30", "2011-01-06T00:08:30"),
        ("kk", "24", "2011-01-06T00:30:00", "2011-01-06T23:30:00"),
        ("a", "PM", "2011-01-06T12:00:00", "2011-01-06T11:59:59"),
        ("HH:mm", "22:00-06:00", "2011-01-06T03:00:00", "2011-01-06T21:59:59"),
        ("mm", "55-04", "2011-01-06T03:02:00", "2011-01-06T03:05:00"),
        ("EEEE", "SATURDAY,sunday", "2011-01-09T23:59:59", "2011-01-10T00:00:00"),
        ("EEE", "Friday-Mon", "2011-01-10T23:59:59", "2011-01-11T00:00:00"),
        ("EEEE HH:mm", "Friday 17:00-Monday 08:00", "2011-01-08T12:00:00", "2011-01-07T12:00:00"),
        ("MMMM", "November-February", "2012-02-29T12:00:00", "2012-03-01T00:00:00"),
        ("MM-dd", "12-24-01-02", "2011-01-02T12:00:00", "2011-12-23T12:00:00"),
        ("d EEEE", "13 Friday", "2011-05-13T12:00:00", "2011-01-13T12:00:00"),
        ("F EEEE", "2 Monday", "2011-01-10T12:00:00", "2011-01-03T12:00:00"),
        ("W", "2", "2011-01-03T12:00:00", "2011-01-02T12:00:00"),
        ("yyyy-'W'ww", "2010-W52", "2011-01-02T12:00:00", "2011-01-03T12:00:00"),
        ("D", "366", "2012-12-31T12:00:00", "2011-12-31T12:00:00"),
        ("EEE, MMM d, ''yy", "Wed, Jul 4, '01, Thu, Jul 5, '01", "2001-07-05T01:00:00", "2002-07-05T01:00:00"),
        ("hh 'o''clock' a", "12 o'clock PM", "2001-07-05T12:59:00", "2001-07-05T00:00:00"),
        ("yyyyy.MMMMM.dd GGG hh:mm aaa", "02001.July.04 AD 12:08 PM", "2001-07-04T12:08:00", "2001-07-04T00:08:00"),
        ("yyMMddHHmmssZ", "010704120856-0700", "2001-07-04T19:08:56", "2001-07-04T12:08:56"),
        ("HH:mm z", "09:00 GMT+3:00-10:00 GMT+3:00", "2001-07-04T06:00:00", "2001-07-04T09:00:00"),
        ("yyyy-MM-dd'T'HH:mm:ss.SSS", "2001-07-04T12:08:56.235", "2001-07-04T12:08:56.2359", "2001-07-04T12:08:56.236"),
    ],
)
def test_ranges_and_lists_include_both_ends_at_the_formats_precision(format, times, inside, outside):
    assert [run(MATCH, format, times, "UTC", moment + "Z") for moment in (inside, outside)] == [True, False]


@pytest.mark.parametrize(
    ("moment", "expected"),
    [("2030-01-07T07:30:00Z", False), ("2030-07-08T07:30:00Z", True), ("2030-07-08T00:30:00-07:00", True)],
)
def test_the_zone_has_daylight_saving_and_the_moments_own_offset_only_fixes_the_instant(moment, expected):
    assert run(MATCH, "HH:mm", "09:00-17:00", "Europe/Berlin", moment) is expected


@pytest.mark.parametrize(
    ("format", "times", "why"),
    [
        ("HH:mm", "09:00-24:00", "the hour runs from 0 to 23"),
        ("HH:mm", "09:00-", "from character 7"),
        ("HH:mm", "09:00-10:00-11:00", "does not fit"),
        ("HH:mm", "", "does not fit"),
        ("HH:mm", "\u0660\u0669:00", "does not fit"),
        ("HH:MM", "09:10-10:30", "the month runs"),
        ("yyyy-mm-dd", "2011-01-06", "M is months"),
        ("HH:ss", "09:00", "skips a field"),
        ("HH:mm-HH:mm", "09:00-10:00", "twice"),
        ("EEEE", "Caturday", "names in English"),
        ("MM/dd", "02/30", "no such day"),
        ("yyyy D", "2011 366", "no such day"),
        ("EEE yyyy-MM-dd", "Mon 2011-01-06", "is a Thursday"),
        ("yyyy", "2012-2011", "ends before it starts"),
        ("yyyy", "12", "does not fit"),
        ("HH a", "13 AM", "does not agree"),
        ("KK", "03", "without am or pm"),
        ("M D", "1 1", "two ways"),
        ("YYYY", "2011", "unknown letter Y"),
        ("HH 'h", "10 h", "not closed"),
        ("", "", "no field"),
        ("HH z", "10 PST", "does not fit"),
        ("HH Z", "10 +0100-11 +0200", "several offsets"),
        ("HH Z", "10 +2500", "not an offset"),
        pytest.param("H" * 101, "1", "longer than 100", id="long format"),
        pytest.param("H", "1," * 5000 + "1", "longer than 10000", id="long list"),
    ],
)
def test_a_bad_pattern_says_why(format, times, why):
    with pytest.raises(EvaluationError, match=why):
        run(MATCH, format, times, "UTC", "2011-01-06T00:00:00Z")


@pytest.mark.parametrize("zone", ["", "Mars/Olympus", "localtime", "Europe", "europe/berlin", "../UTC", "+03:00"])
def test_only_iana_names_are_zones(zone):
    with pytest.raises(EvaluationError, match="is not a time zone"):
        run(MATCH, "HH", "10", zone, "2011-01-06T00:00:00Z")


@pytest.mark.parametrize("moment", ["0001-01-01T00:00:00Z", "-0044-03-15T12:00:00Z", "12011-01-06T00:00:00Z"])
def test_a_year_that_no_zone_covers_is_an_error_and_not_false(moment):
    with pytest.raises(EvaluationError, match="outside the years"):
        run(MATCH, "HH", "10", "Asia/Tokyo", moment)


def seconds_to_change(format, times, zone, moment):
    return MATCH.next_change(format, times, zone, coerce(DATE_TIME, moment))


def test_a_pattern_that_stays_as_it_is_is_looked_at_once_a_year_or_never():
    assert seconds_to_change("HH:mm", "00:00-23:59", "Europe/Berlin", "2030-01-01T12:00:00Z") is None
    assert seconds_to_change("SSS", "500-499", "UTC", "2030-01-01T12:00:00Z") is None
    assert seconds_to_change("yyyy", "2020-2040", "UTC", "2030-01-01T12:00:00Z") == (limits.FORECAST_DAYS + 0.5) * 86400
    assert seconds_to_change("ss.SSS", "00.000-00.499", "UTC", "2030-01-01T12:00:00.25Z") == 0.25


# A format, the same for strftime, what it compares, and the minutes in which nothing can change.
FORMATS = [
    ("HH:mm", "%H:%M", lambda at: (at.hour, at.minute), 5),
    ("mm", "%M", lambda at: at.minute, 5),
    ("h a", "%I %p", lambda at: at.hour, 15),
    ("EEEE", "%A", lambda at: at.weekday(), 15),
    ("EEE HH:mm", "%a %H:%M", lambda at: (at.weekday(), at.hour, at.minute), 5),
    ("dd MMMM", "%d %B", lambda at: (at.month, at.day), 15),
    ("D, HH", "%j, %H", lambda at: (int(at.strftime("%j")), at.hour), 15),
    ("ww", "%V", lambda at: at.isocalendar().week, 15),
]
# Clocks that go forwards and backwards: by an hour, at midnight, by half an hour, and by a whole day.
SHIFTS = [
    ("Europe/Berlin", "2021-03-28T01:00"),
    ("Europe/Berlin", "2021-10-31T01:00"),
    ("America/Sao_Paulo", "2017-10-15T03:00"),
    ("America/Sao_Paulo", "2018-02-18T02:00"),
    ("Australia/Lord_Howe", "2021-04-03T15:00"),
    ("Pacific/Apia", "2011-12-30T10:00"),
    ("Asia/Kathmandu", "2020-12-31T18:15"),
]


@pytest.mark.parametrize("seed", range(8))
def test_the_next_change_is_the_one_that_a_search_finds(seed):
    rng = random.Random(seed)
    format, printed, key, step = FORMATS[seed]
    changes = 0
    for name, shift in SHIFTS * 8:
        zone, shift = ZoneInfo(name), datetime.fromisoformat(shift).replace(tzinfo=UTC)

        def near(around, rng=rng):
            return around + timedelta(minutes=step * rng.randint(-1, 1) * rng.randint(0, rng.choice([8, 30, 400])))

        # Local times, some of which the clock skips. A range ends in the last minute of a step.
        wall, last = shift.astimezone(zone).replace(tzinfo=None), timedelta(minutes=step - 1)
        ranges = [(near(wall), near(wall) + last) for _ in range(rng.randint(1, 3))]
        times = ",".join(f"{low:{printed}}-{high:{printed}}" for low, high in ranges)

        def holds(moment, zone=zone, ranges=ranges):
            at = key(moment.astimezone(zone))
            bounds = [(key(low), key(high)) for low, high in ranges]
            return any(low <= at <= high if low <= high else at >= low or at <= high for low, high in bounds)

        tick = near(shift)
        start = tick + timedelta(microseconds=rng.choice([0, rng.randrange(step * 60 * 10**6)]))
        assert run(MATCH, format, times, name, start) == holds(start), (times, name, start)
        held, later = holds(start), (tick + timedelta(minutes=count) for count in range(step, 5 * 24 * 60, step))
        found = next((moment for moment in later if holds(moment) != held), None)
        seconds = seconds_to_change(format, times, name, start)
        told = None if seconds is None else start + timedelta(microseconds=int(seconds * 10**6))
        assert told == found or (found is None and told >= tick + timedelta(days=5)), (times, name, start)
        changes += found is not None
    assert changes >= 20
