"""XPath 2.0's matches, replace and tokenize. They run on RE2, as XACML's own regular expressions do."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

import re2

from ..errors import LimitError, quoted
from ..functions.characters import ASCII, UNICODE
from ..functions.pattern_syntax import Piece, _Reader
from ..limits import CHARACTERS_A_UNIT, PATTERN_LENGTH, STEPS_A_UNIT
from .items import Items, PathError, check_length
from .nodes import Document

_FREE_SPACE = re.compile(r"(\\.|\[(?:\\.|[^\]\\])*+)|[ \t\r\n]+", re.DOTALL)
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9])")
_REPLACEMENT = re.compile(r"\\([\\$])|\$([0-9]+)|([^\\$]+)|.", re.DOTALL)


class _CapturingReader(_Reader):
    """Keeps what a mere test for a match can drop: groups and reluctance. It also knows the flags s and m."""

    def __init__(self, pattern: str, flags: str, top: int, spend: Callable[[int], None]) -> None:
        super().__init__(pattern, top, spend)
        self.special = {".": "(?s:.)"} if "s" in flags else {}
        if "m" in flags:
            self.special |= {"^": "(?m:^)", "$": "(?m:$)"}

    def _atom(self, depth: int) -> Piece:
        if self._peek() in self.special:
            return Piece(self.special[self._next()])
        captures = self._peek() == "(" and not self.pattern.startswith("(?", self.position)
        atom = super()._atom(depth)
        return atom._replace(text=f"({atom.text})") if captures else atom

    def _repeated(self, atom: Piece) -> Piece:
        start = self.position
        piece = super()._repeated(atom)
        return piece._replace(text=atom.text + _LEADING_ZEROS.sub("", self.pattern[start : self.position]))


def matches(document: Document, text: str, pattern: str, flags: str = "") -> Items:
    return [next(_search(document, text, pattern, flags), None) is not None]


def tokenize(document: Document, text: str, pattern: str, flags: str = "") -> Items:
    return [before for before, _ in _split(document, text, pattern, flags) if text]


def replace(document: Document, text: str, pattern: str, replacement: str, flags: str = "") -> Items:
    document.spend(len(replacement))
    parts = _REPLACEMENT.findall(replacement)
    if not all(map(any, parts)):
        raise PathError(f"the replacement {quoted(replacement)} has a bare $ or \\; write \\$ or \\\\")
    pieces, length = [], 0
    for before, match in _split(document, text, pattern, flags):
        pieces.append(before)
        length += len(before)
        for escaped, digits, plain in parts if match else ():
            pieces.append(escaped or plain or _group(match, digits))
            document.spend(2 + len(pieces[-1]) // CHARACTERS_A_UNIT)
            length += len(pieces[-1])
            check_length(length)
    return ["".join(pieces)]


def _group(match: Any, digits: str) -> str:
    """What $n stands for. Digits that would make the number too large for the pattern are text."""
    used = min(len(digits), 5)
    while used > 1 and int(digits[:used]) > max(match.re.groups, 9):
        used -= 1
    number = int(digits[:used])
    captured: bytes = (match[number] if number <= match.re.groups else None) or b""
    return captured.decode() + digits[used:]


def _split(document: Document, text: str, pattern: str, flags: str) -> Iterator[tuple[str, Any]]:
    """Each match with the text before it, then the rest of the text with None."""
    if matches(document, "", pattern, flags) == [True]:
        raise PathError(f"the regular expression {quoted(pattern)} matches the empty string")
    data, done = text.encode(), 0
    for match in _search(document, text, pattern, flags):
        yield data[done : match.start()].decode(), match
        done = match.end()
    yield data[done:].decode(), None


def _search(document: Document, text: str, pattern: str, flags: str) -> Iterator[Any]:
    """The matches in the text's UTF-8. Each search may read all that is left, and is charged as if it did."""
    key = (pattern, flags, ASCII if text.isascii() else UNICODE)
    if key not in document.patterns:
        document.patterns[key] = _compile(*key, document.spend)
    compiled, steps = document.patterns[key]
    data, done = text.encode(), 0
    while True:
        document.spend(15 + compiled.groups + (len(data) - done) * steps * (1 + compiled.groups // 4) // STEPS_A_UNIT)
        match = compiled.search(data, done)
        if match is None:
            return
        yield match
        done = match.end()


def _compile(pattern: str, flags: str, top: int, spend: Callable[[int], None]) -> tuple[Any, int]:
    if len(pattern) > PATTERN_LENGTH:
        raise LimitError(f"the regular expression {quoted(pattern)} has more than {PATTERN_LENGTH} characters")
    if flags.strip("smix"):
        raise PathError(f"{quoted(flags)} are not flags; use s, m, i and x")
    spend(4 * len(pattern))
    if "x" in flags:
        pattern = _FREE_SPACE.sub(r"\1", pattern)
    piece = _CapturingReader(pattern, flags, top, spend).read()
    # Each pattern may take 64 kB until the decision ends, so there must not be many.
    spend(1000 + piece.size + piece.steps**2 // 500)
    options = re2.Options()
    options.log_errors = False
    options.case_sensitive = "i" not in flags
    options.max_mem = 2**16 + 256 * piece.size
    try:
        return re2.compile(piece.text.encode(), options), piece.steps
    except re2.error:
        raise LimitError(f"the regular expression {quoted(pattern)} is too large to compile; simplify it") from None
