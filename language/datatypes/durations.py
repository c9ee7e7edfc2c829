"""dayTimeDuration and yearMonthDuration. Their text is the canonical form of XPath's Functions and Operators, 10.3."""

import re
from datetime import timedelta
from fractions import Fraction
from typing import Final, Self

from ..errors import quoted
from ..identifiers import XSD
from .base import DataType
from .lexical import INTEGER_BOUND, WHITE_SPACE, invalid, read_digits, read_fraction, too_many_digits, write_fraction
from .values import Measure

DAY: Final = 24 * 60 * 60

_DAY_TIME = re.compile(
    r"(-?)P(?=.)(?:([0-9]++)D)?(?:T(?=.)(?:([0-9]++)H)?(?:([0-9]++)M)?(?:([0-9]++)(?:\.([0-9]++))?S)?)?"
)
_YEAR_MONTH = re.compile(r"(-?)P(?=.)(?:([0-9]++)Y)?(?:([0-9]++)M)?")


class DayTimeDuration(Measure):
    """A length of time. Its key is its seconds."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = _DAY_TIME.fullmatch(text.strip(WHITE_SPACE))
        if parts is None:
            raise invalid(text, "dayTimeDuration", "write days, hours, minutes and seconds, such as P1DT2H or PT90M")
        days, hours, minutes, seconds = map(read_digits, parts.group(2, 3, 4, 5))
        total = days * DAY + hours * 3600 + minutes * 60 + seconds + read_fraction(parts[6])
        if total // DAY >= INTEGER_BOUND:
            raise too_many_digits(f"the number of days in {quoted(text, 40)}")
        return cls(-total if parts[1] else total)

    @classmethod
    def from_python(cls, value: timedelta) -> Self:
        seconds = value.days * DAY + value.seconds
        return cls(seconds + Fraction(value.microseconds, 10**6) if value.microseconds else seconds)

    def to_python(self) -> timedelta:
        """The duration, rounded down to a microsecond. Raises ValueError if it is too long for Python."""
        try:
            return timedelta(microseconds=self.key * 10**6 // 1)
        except OverflowError:
            raise ValueError(f"{quoted(self)} is too long for a Python timedelta") from None

    def __str__(self) -> str:
        if not self.key:
            return "PT0S"
        minutes, seconds = divmod(abs(self.key), 60)
        hours, minutes = divmod(minutes, 60)
        days, hours = divmod(hours, 24)
        clock = _part(hours, "H") + _part(minutes, "M")
        if seconds:
            clock += f"{int(seconds)}{write_fraction(seconds)}S"
        return ("-P" if self.key < 0 else "P") + _part(days, "D") + (f"T{clock}" if clock else "")


class YearMonthDuration(Measure):
    """A number of months, which is its key."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = _YEAR_MONTH.fullmatch(text.strip(WHITE_SPACE))
        if parts is None:
            raise invalid(text, "yearMonthDuration", "write years and months, such as P1Y6M or P18M")
        total = read_digits(parts[2]) * 12 + read_digits(parts[3])
        if total // 12 >= INTEGER_BOUND:
            raise too_many_digits(f"the number of years in {quoted(text, 40)}")
        return cls(-total if parts[1] else total)

    def __str__(self) -> str:
        if not self.key:
            return "P0M"
        years, months = divmod(abs(self.key), 12)
        return ("-P" if self.key < 0 else "P") + _part(years, "Y") + _part(months, "M")


def _part(number: int, unit: str) -> str:
    return f"{number}{unit}" if number else ""


DAY_TIME_DURATION: Final = DataType(XSD + "dayTimeDuration", DayTimeDuration.parse)
YEAR_MONTH_DURATION: Final = DataType(XSD + "yearMonthDuration", YearMonthDuration.parse)
