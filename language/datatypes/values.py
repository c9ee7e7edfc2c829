"""The bases of the classes that hold values for which Python has no exact type."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Self

from ..errors import quoted
from ..limits import NAME_LENGTH
from .lexical import WHITE_SPACE, TooLong, normalized


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Keyed:
    """A value that equals another of its class if their keys are equal."""

    key: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.key == other.key

    def __hash__(self) -> int:
        # Python salts the hash of text but not that of a number, so a request could make all its numbers collide.
        return hash(str(self.key))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"

    @property
    def size(self) -> int:
        """About how many characters a function has to look at."""
        raise NotImplementedError


class Measure(Keyed):
    """A moment or a duration. Its key is an exact number, which orders it."""

    __slots__ = ()

    def __lt__(self, other: Self) -> bool:
        return self.key < other.key if type(other) is type(self) else NotImplemented

    def __le__(self, other: Self) -> bool:
        return self.key <= other.key if type(other) is type(self) else NotImplemented

    @property
    def size(self) -> int:
        return int(self.key.numerator.bit_length() + self.key.denominator.bit_length())


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Name(Keyed):
    """A name, which keeps the text that it was written in (A.3.9)."""

    text: str

    def __hash__(self) -> int:
        # Its key holds text already.
        return hash(self.key)

    def __str__(self) -> str:
        return self.text

    @property
    def size(self) -> int:
        return len(self.text)


def name_text(text: str) -> str:
    """The text of a name, trimmed and normalised. Raises ValueError if it is too long."""
    text = normalized(text.strip(WHITE_SPACE))
    if len(text) > NAME_LENGTH:
        raise TooLong(f"the name {quoted(text, 40)} has more than {NAME_LENGTH} characters, which is the limit")
    return text
