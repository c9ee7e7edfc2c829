"""Reads times that are written in one of Java's date formats, such as "EEEE HH:mm", as keys that sort."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Final, TypeAlias

from ..errors import EvaluationError, quoted
from ..limits import DATE_FORMAT_LENGTH

Key: TypeAlias = tuple[int, ...]
"""The format's calendar fields, largest first; then, if it has any of the clock, the count of its smallest unit."""

DAY: Final = 86_400_000
"""Milliseconds, which are the smallest unit that a format can name."""

_MONTHS = "january february march april may june july august september october november december"
_NAMES = {
    "M": _MONTHS.split(),
    "E": ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"],
    "a": ["am", "pm"],
    "G": ["ad"],
}
_NUMBERS = {
    "y": ("year", 1000, 9999),
    "M": ("month", 1, 12),
    "w": ("week of the year", 1, 53),
    "W": ("week of the month", 1, 6),
    "D": ("day of the year", 1, 366),
    "d": ("day of the month", 1, 31),
    "F": ("weekday's count in the month", 1, 5),
    "H": ("hour", 0, 23),
    "k": ("hour", 1, 24),
    "K": ("hour", 0, 11),
    "h": ("hour", 1, 12),
    "m": ("minute", 0, 59),
    "s": ("second", 0, 59),
    "S": ("millisecond", 0, 999),
}
_CALENDAR: dict[str, Callable[[date], int]] = {
    "y": lambda day: day.year,
    "Y": lambda day: day.isocalendar().year,
    "M": lambda day: day.month,
    "w": lambda day: day.isocalendar().week,
    "W": lambda day: (day.day - day.isoweekday() + 6) // 7 + 1,
    "D": lambda day: day.timetuple().tm_yday,
    "d": lambda day: day.day,
    "F": lambda day: (day.day + 6) // 7,
    "E": date.isoweekday,
}
_WAYS_TO_NAME_A_DAY = ("yMdE", "yMWE", "yMFE", "ywE", "yDE")
# Each field of the clock, with its unit and the time after which it repeats.
_CLOCK = {"H": (3_600_000, DAY), "m": (60_000, 3_600_000), "s": (1000, 60_000), "S": (1, 1000)}
_SAME_FIELD = str.maketrans("kKhz", "HHHZ")
_TOKEN = re.compile(r"(?P<field>(?P<letter>[A-Za-z])(?P=letter)*)|''|'(?P<quoted>(?:[^']|'')++)'|\s+|[^']")
_OFFSET = re.compile(r"(?:GMT|UTC)?([+-])([01]?[0-9]|2[0-3]):?([0-5][0-9])|GMT|UTC", re.IGNORECASE)
_LEAP_YEAR = 2000


@dataclass(frozen=True)
class DateFormat:
    """Two formats are equal if they give the same keys."""

    calendar: str
    """The letters of its calendar fields, largest first. Y is the year that an ISO week belongs to."""
    unit: int | None
    """Milliseconds in its smallest field of the clock."""
    cycle: int
    """Milliseconds after which its fields of the clock repeat."""
    text: str = field(compare=False)
    form: re.Pattern[str] = field(compare=False)

    def key_at(self, local: int) -> Key:
        """The key of a local time, in milliseconds from the start of the year 1."""
        day = date.fromordinal(local // DAY + 1)
        key = tuple([_CALENDAR[letter](day) for letter in self.calendar])
        return key if self.unit is None else (*key, local % self.cycle // self.unit)

    def read(self, found: re.Match[str]) -> tuple[Key, int | None]:
        """The key of a time that `form` has found, and the offset from UTC that it states, in milliseconds."""
        written = found.groupdict()
        offset = written.pop("Z", None)
        try:
            fields = {letter: _number(letter, text, "a" in written) for letter, text in written.items()}
            _check_day(fields)
            clock = _milliseconds(fields)
        except ValueError as error:
            raise EvaluationError(f"{quoted(found[0])} is not a time: {error}") from None
        key = tuple(fields[letter] for letter in self.calendar.replace("Y", "y"))
        return key if self.unit is None else (*key, clock // self.unit), None if offset is None else _offset(offset)


@lru_cache(maxsize=256)
def date_format(text: str) -> DateFormat:
    """Raises EvaluationError."""
    try:
        tokens = list(_tokens(text.strip()))
        letters = "".join(token[0] for token, is_field in tokens if is_field)
        calendar = _calendar_of(letters)
        unit, cycle = _clock_of(letters, calendar)
    except ValueError as error:
        raise EvaluationError(f"the date format {quoted(text)} {error}") from None
    form = "".join(
        _field_form(token, abuts=following[1] and _is_number(following[0])) if is_field else _literal_form(token)
        for (token, is_field), following in zip(tokens, [*tokens[1:], ("", False)], strict=True)
    )
    return DateFormat(calendar, unit, cycle, text, re.compile(form, re.IGNORECASE | re.ASCII))


def _tokens(text: str) -> Iterator[tuple[str, bool]]:
    """Each run of one letter, with True, and each piece of literal text, with False."""
    if len(text) > DATE_FORMAT_LENGTH:
        raise ValueError(f"is longer than {DATE_FORMAT_LENGTH} characters; shorten it")
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            raise ValueError("has a quote that is not closed; close it, or write '' for a quote itself")
        yield (token["quoted"] or token[0]).replace("''", "'"), bool(token["field"])
        position = token.end()


def _calendar_of(letters: str) -> str:
    for letter in letters:
        if letter not in (*_NUMBERS, *_NAMES, "z", "Z"):
            raise ValueError(f"has the unknown letter {letter}; use GyMwWDdFEaHkKhmsSzZ, and put text in single quotes")
    if len(set(letters.translate(_SAME_FIELD))) < len(letters):
        raise ValueError("has one field twice; give the format of one time, and note that M is months and m minutes")
    calendar = "".join(letter for letter in _CALENDAR if letter in letters)
    if not any(set(calendar) <= set(way) for way in _WAYS_TO_NAME_A_DAY):
        raise ValueError("names the day in two ways; keep one of d, D, w, W and F, and no month beside D or w")
    return calendar.replace("yw", "Yw")


def _clock_of(letters: str, calendar: str) -> tuple[int | None, int]:
    """The unit and the cycle."""
    clock = "".join(letter for letter in _CLOCK if letter in letters.translate(_SAME_FIELD))
    if not clock:
        if not calendar and "a" not in letters:
            raise ValueError("has no field of the calendar or the clock; write one such as HH:mm or EEEE")
        return DAY // 2 if "a" in letters else None, DAY
    if clock not in "HmsS" or (clock[0] != "H" and (calendar or "a" in letters)):
        raise ValueError("skips a field of the clock; add it, and note that M is months and m minutes")
    if "K" in letters and "a" not in letters:
        raise ValueError("has K, which counts to 11, without am or pm; add the letter a, or use H")
    return _CLOCK[clock[-1]][0], _CLOCK[clock[0]][1]


def _is_number(run: str) -> bool:
    return run[0] in _NUMBERS and not run.startswith("MMM")


def _field_form(run: str, abuts: bool) -> str:
    """As in Java, the count of letters fixes a number's width only where another number follows at once."""
    letter = run[0]
    if letter in "zZ":
        return r"(?P<Z>(?:GMT|UTC)?[+-][0-9]{1,2}:?[0-9]{2}|GMT|UTC)"
    if not _is_number(run):
        return f"(?P<{letter}>{'|'.join(f'{name}|{name[:3]}' for name in _NAMES[letter])})"
    if abuts:
        return f"(?P<{letter}>[0-9]{{{len(run)}}})"
    return f"(?P<{letter}>[0-9]{{{4 if run.startswith('yyy') else 1},5}}+)"


def _literal_form(text: str) -> str:
    return r"\s*+" if text.isspace() else re.escape(text)


def _number(letter: str, text: str, has_marker: bool) -> int:
    if not text.isdigit():
        return [name[:3] for name in _NAMES[letter]].index(text[:3].lower()) + 1
    number = int(text) + (2000 if letter == "y" and len(text) == 2 else 0)
    name, least, most = _NUMBERS["H" if letter == "h" and not has_marker else letter]
    if not least <= number <= most:
        raise ValueError(f"the {name} runs from {least} to {most}")
    return number


def _check_day(fields: dict[str, int]) -> None:
    year = fields.get("y", _LEAP_YEAR)
    try:
        if "M" in fields and "d" in fields:
            day = date(year, fields["M"], fields["d"])
        elif "D" in fields:
            day = date.fromordinal(date(year, 1, 1).toordinal() + fields["D"] - 1)
        else:
            return
    except ValueError:
        day = None
    if day is None or day.year != year:
        raise ValueError("the calendar has no such day")
    if "y" in fields and fields.get("E", day.isoweekday()) != day.isoweekday():
        raise ValueError(f"that day is a {_NAMES['E'][day.weekday()].title()}")


def _milliseconds(fields: dict[str, int]) -> int:
    hour = next((fields[letter] % 24 for letter in "HkKh" if letter in fields), 0)
    if "a" in fields:
        afternoon = fields["a"] - 1
        if fields.keys() & "Hk" and hour // 12 != afternoon:
            raise ValueError("the hour does not agree with am or pm")
        hour = hour % 12 + 12 * afternoon
    return sum((fields | {"H": hour}).get(letter, 0) * unit for letter, (unit, _) in _CLOCK.items())


def _offset(text: str) -> int:
    parts = _OFFSET.fullmatch(text)
    if parts is None:
        raise EvaluationError(f"{quoted(text)} is not an offset from UTC; write it as +0300 or GMT-08:00")
    return int(f"{parts[1]}1") * (int(parts[2]) * 60 + int(parts[3])) * 60_000 if parts[1] else 0
