"""XPath 2.0's matches, replace and tokenize. They run on RE2, as XACML's own regular expressions do."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ..errors import quoted
from ..functions.characters import ASCII, UNICODE
from ..functions.patterns import automaton
from ..limits import CHARACTERS_A_UNIT, STEPS_A_UNIT
from .items import Items, PathError, check_length
from .nodes import Document

_REPLACEMENT = re.compile(r"\\([\\$])|\$([0-9]+)|([^\\$]+)|.", re.DOTALL)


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
    top = ASCII if text.isascii() else UNICODE
    key = (pattern, flags, top)
    if key not in document.patterns:
        # Each pattern may take 64 kB until the request is answered, so there must not be many.
        document.spend(1000)
        document.patterns[key] = automaton(pattern, top, document.spend, flags)
    compiled, steps, _ = document.patterns[key]
    data, done = text.encode(), 0
    while True:
        document.spend(15 + compiled.groups + (len(data) - done) * steps * (1 + compiled.groups // 4) // STEPS_A_UNIT)
        match = compiled.search(data, done)
        if match is None:
            return
        yield match
        done = match.end()
