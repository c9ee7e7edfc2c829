"""Reads a regular expression of XPath's `matches`, and writes it for RE2.

elementpath has a translator, but it is slow to import, gets classes such as [^a\\D] wrong and has no bound on work.
"""

import re
import string
from collections.abc import Callable
from typing import NamedTuple

from ..errors import LimitError, quoted
from ..limits import PATTERN_DEPTH, PATTERN_LENGTH, PATTERN_SIZE
from .characters import Ranges, case_variants, complement, difference, escape_set, property_set, union

_RE2_REPEATS = 1000
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t"}
_LINE_ENDS = ((0xA, 0xA), (0xD, 0xD))
_COUNT = re.compile(r"\{([0-9]+)(,([0-9]*))?\}")
_PROPERTY = re.compile(r"\{([A-Za-z0-9-]+)\}")
_FREE_SPACE = re.compile(r"(\\.|\[(?:\\.|[^\]\\])*+)|[ \t\r\n]+", re.DOTALL)
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9])")


class InvalidPattern(ValueError):
    """The text is not a regular expression."""


class Piece(NamedTuple):
    """An expression in RE2's syntax, with what it costs once its counted repeats are written out."""

    text: str
    steps: int = 1
    """The places in it that a match can be at, each of which may have to look at every character of the text."""
    size: int = 1
    repeats: int = 1
    """The largest product of counts inside one another."""


def translate(pattern: str, top: int, spend: Callable[[int], None], flags: str | None = None) -> Piece:
    """The pattern, for text with no code point above `top`. Raises InvalidPattern or LimitError.

    Without `flags` it only tells whether there is a match. With XPath's flags, or "", it also tells what matched.
    """
    if len(pattern) > PATTERN_LENGTH:
        raise _beyond(pattern, f"has more than {PATTERN_LENGTH} characters, which is the limit")
    spend(4 * len(pattern))
    if flags is None:
        return _Reader(pattern, top, spend).read()
    if flags.strip("smix"):
        raise InvalidPattern(f"{quoted(flags)} are not flags; use s, m, i and x")
    return _CapturingReader(_FREE_SPACE.sub(r"\1", pattern) if "x" in flags else pattern, top, spend, flags).read()


def _beyond(pattern: str, what: str) -> LimitError:
    return LimitError(f"the regular expression {quoted(pattern)} {what}")


class _Reader:
    def __init__(self, pattern: str, top: int, spend: Callable[[int], None]) -> None:
        self.pattern = pattern
        self.top = top
        self.spend = spend
        self.position = 0
        self.ranges_read = 0

    def read(self) -> Piece:
        piece = self._branches(0)
        if self._take(")"):
            raise self._invalid('this ")" closes nothing; write \\) for the character')
        return piece

    def _branches(self, depth: int) -> Piece:
        self._check_depth(depth)
        texts, steps, size, repeats = [], 0, 0, 1
        while self._peek() not in ("", ")"):
            piece = Piece("|") if self._take("|") else self._repeated(self._atom(depth))
            texts.append(piece.text)
            steps, size, repeats = steps + piece.steps, size + piece.size, max(repeats, piece.repeats)
            self._check_size(steps, size)
        return Piece(f"(?:{''.join(texts)})", max(steps, 1), max(size, 1), repeats)

    def _atom(self, depth: int) -> Piece:
        character = self._next()
        if character == "(":
            if self._take("?") and not self._take(":"):
                raise self._invalid("XPath has no flags or look-around; for either case write a class, such as [Aa]")
            group = self._branches(depth + 1)
            if not self._take(")"):
                raise self._invalid('a ")" is missing')
            return group
        if character in "^$":
            return Piece(r"(?:\A)" if character == "^" else r"(?:\z)")
        if character in "?*+{":
            raise self._invalid(f'this "{character}" repeats nothing; write \\{character} for the character')
        if character in "]}":
            raise self._invalid(f'this "{character}" closes nothing; write \\{character} for the character')
        if character == ".":
            return _one_of(complement(_LINE_ENDS, self.top))
        if character == "[":
            return _one_of(self._class(depth))
        if character == "\\" and "1" <= self._peek() <= "9":
            raise _beyond(self.pattern, "has a back-reference, which cannot be matched in bounded time")
        member = self._escape() if character == "\\" else ord(character)
        return _one_of(self._range(member, member) if isinstance(member, int) else member)

    def _range(self, first: int, last: int) -> Ranges:
        """What characters that the pattern spells out stand for."""
        return ((first, last),)

    def _repeated(self, atom: Piece) -> Piece:
        if self._peek() in ("?", "*", "+"):
            piece = atom._replace(text=atom.text + self._next())
        elif self._peek() == "{":
            piece = self._counted(atom)
        else:
            return atom
        # Reluctance changes what is matched, and not whether anything is.
        self._take("?")
        return piece

    def _counted(self, atom: Piece) -> Piece:
        count = _COUNT.match(self.pattern, self.position)
        if count is None:
            self._next()
            raise self._invalid("a count is written {2}, {2,} or {2,5}; write \\{ for the character")
        self.position = count.end()
        least, most = self._number(count[1]), self._number(count[3] or count[1])
        if least > most:
            raise self._invalid(f"the count {count[0]} runs backwards")
        endless = count[2] == ","
        copies = max(most + endless, 1)
        self._check_size(atom.steps * copies, atom.size * copies)
        # RE2 bounds the product of nested counts, so a larger count is written as several.
        stride = _RE2_REPEATS // atom.repeats
        texts = [
            f"{atom.text}{{{min(max(least - done, 0), stride)},{min(most - done, stride)}}}"
            for done in range(0, most, stride)
        ]
        text = "".join(texts) + (f"{atom.text}*" if endless else "")
        return Piece(text, atom.steps * copies, atom.size * copies, atom.repeats * min(copies, stride))

    def _number(self, digits: str) -> int:
        digits = digits.lstrip("0") or "0"
        # Any ten digits pass the limit, so more need not be read.
        return int(digits[:10])

    def _class(self, depth: int) -> Ranges:
        """What follows a "[", up to its "]"."""
        self._check_depth(depth)
        negated = self._take("^")
        members = list(self._class_member())
        while self._peek() != "]" and not self.pattern.startswith("-[", self.position):
            members += self._class_member()
        ranges = union(members, self.top)
        if negated:
            ranges = complement(ranges, self.top)
        if self._take("-["):
            ranges = difference(ranges, self._read(self._class(depth + 1)), self.top)
        if not self._take("]"):
            raise self._invalid('a "]" must follow the class that is subtracted')
        return ranges

    def _class_member(self) -> Ranges:
        first = self._class_character()
        if not isinstance(first, int):
            return first
        if self.pattern.startswith(("-[", "-]", "--["), self.position) or not self._take("-"):
            return self._range(first, first)
        last = self._class_character()
        if not isinstance(last, int) or last < first:
            raise self._invalid("a range runs from one character up to another; write \\- for a hyphen")
        return self._range(first, last)

    def _class_character(self) -> int | Ranges:
        character = self._next()
        if not character:
            raise self._invalid('a "]" is missing')
        if character in "[]":
            raise self._invalid(f'a class cannot be empty or hold a bare "{character}"; write \\{character}')
        return self._escape() if character == "\\" else ord(character)

    def _escape(self) -> int | Ranges:
        """What follows a backslash: one character, or a set."""
        letter = self._next()
        if not letter:
            raise self._invalid("nothing follows the backslash; write \\\\ for the character")
        if letter in _CONTROLS or letter in string.punctuation:
            return ord(_CONTROLS.get(letter, letter))
        if letter in "sSiIcCdDwW":
            return self._read(escape_set(letter, self.top))
        if letter not in "pP":
            raise self._invalid(f"XPath has no escape {quoted(letter)}; write the character itself")
        name = _PROPERTY.match(self.pattern, self.position)
        try:
            ranges = self._read(property_set(name[1] if name else "", self.top))
        except KeyError:
            raise self._invalid("name a category or a block, such as \\p{Lu} or \\p{IsBasicLatin}") from None
        self.position = self.pattern.index("}", self.position) + 1
        return ranges if letter == "p" else complement(ranges, self.top)

    def _read(self, ranges: Ranges) -> Ranges:
        """Counts a set, which takes work even if it adds nothing to the result."""
        self.ranges_read += len(ranges)
        self._check_size(0, self.ranges_read)
        self.spend(2 * len(ranges))
        return ranges

    def _peek(self) -> str:
        return self.pattern[self.position : self.position + 1]

    def _next(self) -> str:
        character = self._peek()
        self.position += len(character)
        return character

    def _take(self, text: str) -> bool:
        found = self.pattern.startswith(text, self.position)
        if found:
            self.position += len(text)
        return found

    def _check_depth(self, depth: int) -> None:
        if depth > PATTERN_DEPTH:
            raise _beyond(self.pattern, f"is nested more than {PATTERN_DEPTH} deep, which is the limit")

    def _check_size(self, steps: int, size: int) -> None:
        if steps > PATTERN_LENGTH or size > PATTERN_SIZE:
            raise _beyond(self.pattern, "is too large once its repeats are written out; use + or a smaller count")

    def _invalid(self, why: str) -> InvalidPattern:
        return InvalidPattern(
            f"the regular expression {quoted(self.pattern)} is not valid at character {self.position}: {why}"
        )


class _CapturingReader(_Reader):
    """Keeps what a mere test for a match can drop: groups and reluctance. It also knows the flags s, m and i."""

    def __init__(self, pattern: str, top: int, spend: Callable[[int], None], flags: str) -> None:
        super().__init__(pattern, top, spend)
        self.ignores_case = "i" in flags
        self.special = {".": "(?s:.)"} if "s" in flags else {}
        if "m" in flags:
            self.special |= {"^": "(?m:^)", "$": "(?m:$)"}

    def _atom(self, depth: int) -> Piece:
        if self._peek() in self.special:
            return Piece(self.special[self._next()])
        captures = self._peek() == "(" and not self.pattern.startswith("(?", self.position)
        atom = super()._atom(depth)
        return atom._replace(text=f"({atom.text})") if captures else atom

    def _range(self, first: int, last: int) -> Ranges:
        # RE2's own flag would add the other case after a class is negated, so that [^a] matched "a".
        variants = self._read(case_variants(first, last)) if self.ignores_case else ()
        return union((*variants, (first, last)), self.top)

    def _repeated(self, atom: Piece) -> Piece:
        start = self.position
        piece = super()._repeated(atom)
        return piece._replace(text=atom.text + _LEADING_ZEROS.sub("", self.pattern[start : self.position]))


def _one_of(ranges: Ranges) -> Piece:
    if not ranges:
        return Piece(r"[^\x{0}-\x{10FFFF}]")
    return Piece("[" + "".join(f"\\x{{{first:X}}}-\\x{{{last:X}}}" for first, last in ranges) + "]", size=len(ranges))
