"""What the readers of all the data types share."""

import unicodedata
from fractions import Fraction
from typing import Final, TypeAlias

from ..errors import quoted
from ..limits import COMBINING_MARKS, DIGITS

WHITE_SPACE: Final = " \t\r\n"
"""XML's white space. `str.strip()` alone would take Unicode's as well."""
INTEGER_BOUND: Final[int] = 10**DIGITS
"""The smallest number that has too many digits."""

Seconds: TypeAlias = int | Fraction
"""An exact number of seconds, whose fraction can be written in decimal."""


class TooLong(ValueError):
    """A value that may be valid, but passes a limit."""


def invalid(text: str, name: str, remedy: str) -> ValueError:
    return ValueError(f"{quoted(text)} is not a valid {name}; {remedy}")


def too_many_digits(subject: str) -> TooLong:
    return TooLong(f"{subject} has more than {DIGITS} digits, which is the limit")


def normalized(text: str) -> str:
    """The text in Unicode's form NFC, which every operation has to see (7.1.1). Raises TooLong."""
    if text.isascii() or unicodedata.is_normalized("NFC", text):
        return text
    starts = range(0, len(text), COMBINING_MARKS)
    apart = "".join(unicodedata.normalize("NFD", text[start : start + COMBINING_MARKS]) for start in starts)
    if b"\1" * (COMBINING_MARKS + 1) in bytes(map(bool, map(unicodedata.combining, apart))):
        raise TooLong(
            f"{quoted(text, 40)} has more than {COMBINING_MARKS} combining marks in a row, which is the limit"
        )
    return unicodedata.normalize("NFC", apart)


def read_digits(digits: str | None) -> int:
    """The number that ASCII digits spell, or 0 for a part that is left out."""
    if not digits:
        return 0
    if len(digits) > DIGITS:
        raise too_many_digits(quoted(digits, 40))
    return int(digits)


def read_fraction(digits: str | None) -> Seconds:
    """The number that the digits after a decimal point spell."""
    numerator = read_digits(digits)
    return Fraction(numerator, 10 ** len(digits)) if digits and numerator else 0


def write_fraction(seconds: Seconds) -> str:
    """The decimal point and the digits after it, or nothing for a whole number."""
    denominator = seconds.denominator
    if denominator == 1:
        return ""
    # The denominator's factors are twos and fives, and it has fewer of them than it has bits.
    places = denominator.bit_length()
    return f".{seconds.numerator % denominator * 10**places // denominator:0{places}}".rstrip("0")
