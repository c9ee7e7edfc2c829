"""time, date and dateTime, as XML Schema 1.0 defines them.

Python's classes stop at the year 9999 and at a microsecond, so a moment is an exact number of seconds instead.
"""

from __future__ import annotations

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone
from fractions import Fraction
from typing import Final, Self

from ..errors import LimitError, quoted
from ..identifiers import XSD
from ..limits import DIGITS
from .base import DataType
from .durations import DAY
from .lexical import INTEGER_BOUND, WHITE_SPACE, Seconds, invalid, read_digits, read_fraction, write_fraction
from .values import Measure

_DATE = r"(?P<minus>-?)(?P<year>[1-9][0-9]{3,}+|0(?!000)[0-9]{3})-(?P<month>[0-9]{2})-(?P<day>[0-9]{2})"
_TIME = (
    r"(?:(?P<hour>[01][0-9]|2[0-3]):(?P<minute>[0-5][0-9]):(?P<second>[0-5][0-9])(?:\.(?P<fraction>[0-9]++))?"
    r"|24:00:00(?:\.0++)?)"
)
_ZONE = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_TIME_FORM = re.compile(_TIME + _ZONE)
_DATE_FORM = re.compile(_DATE + _ZONE)
_DATE_TIME_FORM = re.compile(f"{_DATE}T{_TIME}{_ZONE}")
_ZONE_HELP = "with an optional zone: Z, or -14:00 to +14:00"

# The calendar repeats every 400 years, which lets Python's date serve for any year.
_CYCLE_YEARS = 400
_CYCLE_DAYS = 146_097


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Moment(Measure):
    """The key is seconds in UTC. `zone` is seconds ahead of UTC, and a moment without one is taken to be in UTC."""

    zone: int | None

    @classmethod
    def at(cls, local: Seconds, zone: int | None) -> Self:
        return cls(local - zone if zone else local, zone)

    @property
    def local(self) -> Seconds:
        """The seconds that a clock in the moment's own zone shows."""
        seconds: Seconds = self.key
        return seconds + self.zone if self.zone else seconds

    @property
    def _tzinfo(self) -> timezone:
        return timezone(timedelta(seconds=self.zone or 0))


class Time(Moment):
    """A time of day. Its key counts from midnight UTC and does not wrap, as op:time-equal requires."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = _TIME_FORM.fullmatch(text.strip(WHITE_SPACE))
        if parts is None:
            raise invalid(text, "time", f"write it as 17:30:00, {_ZONE_HELP}")
        return cls.at(_read_time(parts) if parts["hour"] else 0, _read_zone(parts))

    @classmethod
    def from_python(cls, value: time) -> Self:
        return cls.at(_python_seconds(value), _python_zone(value))

    def to_python(self) -> time:
        """An aware time, rounded down to a microsecond."""
        return _python_time(self.local).replace(tzinfo=self._tzinfo)

    def canonical(self) -> str:
        return str(self if self.zone is None else Time(self.key % DAY, 0))

    def __str__(self) -> str:
        return _write_time(self.local) + _write_zone(self.zone)


class _Dated(Moment):
    """A moment whose key counts from the start of the year 1."""

    __slots__ = ()

    def plus_seconds(self, seconds: Seconds) -> Self:
        return self._moved_to(self.local + seconds)

    def plus_months(self, months: int) -> Self:
        """The same day of another month, or that month's last day (XML Schema, appendix E)."""
        days, seconds = divmod(self.local, DAY)
        year, month, day = _calendar_date(days)
        year, month = divmod(year * 12 + month - 1 + months, 12)
        _, last = monthrange(_CYCLE_YEARS + year % _CYCLE_YEARS, month + 1)
        return self._moved_to(_day_number(year, month + 1, min(day, last)) * DAY + seconds)

    def _moved_to(self, local: Seconds) -> Self:
        if not _EARLIEST <= local < _LATEST:
            raise LimitError(f"a computed year has more than {DIGITS} digits, which is the limit")
        return self.at(local, self.zone)

    def _python_date(self) -> date:
        day = self.local // DAY + 1
        if not 1 <= day <= date.max.toordinal():
            raise ValueError(f"{quoted(self)} is outside Python's years, which are 1 to 9999")
        return date.fromordinal(day)


class Date(_Dated):
    """A day, which compares by its first instant."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = _DATE_FORM.fullmatch(text.strip(WHITE_SPACE))
        if parts is None:
            raise invalid(text, "date", f"write it as 2025-01-31, {_ZONE_HELP}")
        return cls.at(_read_date(parts, "date"), _read_zone(parts))

    @classmethod
    def from_python(cls, value: date) -> Self:
        return cls(_python_midnight(value), None)

    def to_python(self) -> date:
        """The day, without its zone. Raises ValueError outside the years 1 to 9999."""
        return self._python_date()

    def canonical(self) -> str:
        """The same interval, in a zone from -11:59 to +12:00 (XML Schema 3.2.9.2)."""
        return str(self if self.zone is None else Date(self.key, DAY // 2 - (DAY // 2 - self.zone) % DAY))

    def __str__(self) -> str:
        return _write_date(self.local) + _write_zone(self.zone)


class DateTime(_Dated):
    """An instant."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = _DATE_TIME_FORM.fullmatch(text.strip(WHITE_SPACE))
        if parts is None:
            raise invalid(text, "dateTime", f"write it as 2025-01-31T17:30:00, {_ZONE_HELP}")
        seconds = _read_time(parts) if parts["hour"] else DAY
        return cls.at(_read_date(parts, "dateTime") + seconds, _read_zone(parts))

    @classmethod
    def from_python(cls, value: datetime) -> Self:
        return cls.at(_python_midnight(value) + _python_seconds(value), _python_zone(value))

    def to_python(self) -> datetime:
        """An aware datetime, rounded down to a microsecond. Raises ValueError outside the years 1 to 9999."""
        return datetime.combine(self._python_date(), _python_time(self.local), self._tzinfo)

    def canonical(self) -> str:
        return str(self if self.zone is None else DateTime(self.key, 0))

    def __str__(self) -> str:
        local = self.local
        return f"{_write_date(local)}T{_write_time(local)}{_write_zone(self.zone)}"


def clock_value(datatype: DataType, now: datetime) -> Time | Date | DateTime:
    """The time, date or dateTime that it is at the instant `now`, in that instant's zone."""
    zone = _python_zone(now) or 0
    if datatype is TIME:
        return Time.at(_python_seconds(now), zone)
    if datatype is DATE:
        return Date.at(_python_midnight(now), zone)
    if datatype is DATE_TIME:
        return DateTime.at(_python_midnight(now) + _python_seconds(now), zone)
    raise ValueError(f"the clock has no {datatype.name}; ask for a time, a date or a dateTime")


# Years are counted as astronomers do, with a year 0. XML Schema 1.0 has none, and writes that year as -0001.
def _day_number(year: int, month: int, day: int) -> int:
    cycles, year = divmod(year - 1, _CYCLE_YEARS)
    return cycles * _CYCLE_DAYS + date(year + 1, month, day).toordinal() - 1


def _calendar_date(day_number: int) -> tuple[int, int, int]:
    cycles, day_number = divmod(day_number, _CYCLE_DAYS)
    day = date.fromordinal(day_number + 1)
    return cycles * _CYCLE_YEARS + day.year, day.month, day.day


def _read_date(parts: re.Match[str], name: str) -> int:
    year = read_digits(parts["year"])
    try:
        return _day_number(1 - year if parts["minus"] else year, int(parts["month"]), int(parts["day"])) * DAY
    except ValueError:
        raise invalid(parts[0], name, "the calendar has no such day") from None


def _read_time(parts: re.Match[str]) -> Seconds:
    whole = int(parts["hour"]) * 3600 + int(parts["minute"]) * 60 + int(parts["second"])
    return whole + read_fraction(parts["fraction"])


def _read_zone(parts: re.Match[str]) -> int | None:
    zone = parts["zone"]
    if zone is None:
        return None
    seconds = 0 if zone == "Z" else int(zone[1:3]) * 3600 + int(zone[4:]) * 60
    return -seconds if zone[0] == "-" else seconds


def _write_date(local: Seconds) -> str:
    year, month, day = _calendar_date(local // DAY)
    return (f"{year:04}" if year > 0 else f"-{1 - year:04}") + f"-{month:02}-{day:02}"


def _write_time(local: Seconds) -> str:
    whole = local // 1 % DAY
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}{write_fraction(local)}"


def _write_zone(zone: int | None) -> str:
    if zone is None:
        return ""
    hours, minutes = divmod(abs(zone) // 60, 60)
    return f"{'-' if zone < 0 else '+'}{hours:02}:{minutes:02}" if zone else "Z"


def _python_midnight(value: date) -> int:
    return (value.toordinal() - 1) * DAY


def _python_seconds(value: time | datetime) -> Seconds:
    whole = value.hour * 3600 + value.minute * 60 + value.second
    return Fraction(whole * 10**6 + value.microsecond, 10**6) if value.microsecond else whole


def _python_zone(value: time | datetime) -> int | None:
    if value.tzinfo is None:
        return None
    if value.tzinfo is UTC:
        return 0
    offset = value.utcoffset()
    if offset is None or offset % timedelta(minutes=1) or abs(offset) > timedelta(hours=14):
        raise ValueError(f"the zone of {quoted(value)} is not a fixed number of minutes within 14 hours; use UTC")
    return int(offset.total_seconds())


def _python_time(local: Seconds) -> time:
    return (datetime.min + timedelta(microseconds=local % DAY * 10**6 // 1)).time()


_EARLIEST = _day_number(2 - INTEGER_BOUND, 1, 1) * DAY
_LATEST = _day_number(INTEGER_BOUND, 1, 1) * DAY

TIME: Final = DataType(XSD + "time", Time.parse)
DATE: Final = DataType(XSD + "date", Date.parse)
DATE_TIME: Final = DataType(XSD + "dateTime", DateTime.parse)
