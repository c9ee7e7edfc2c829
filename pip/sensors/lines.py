"""From a board's bytes to readings. A line that is damaged anywhere gives none."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from math import isfinite
from typing import Any, Final

from ...language.datatypes.lexical import normalized
from ...language.json.parsing import parse
from .. import limits
from ..fields import Supplied

PAUSE_SECONDS: Final = 1.0
"""A board that falls silent for this long in the middle of a line has been cut off or reset."""

_END = re.compile(rb"[\r\n]")
_PAIR = re.compile(r"([\w.-]+)\s*=\s*([^\s,;=]*)(?:[\s,;]+|$)")
_NO_READING: Final = ("", "nan", "inf", "-inf", "ovf")
"""What a board prints for a sensor that does not answer. The others on the line still count."""


class Lines:
    """Whole lines. The first is dropped, since its beginning may have been missed: 21.5 would be read as 1.5."""

    def __init__(self) -> None:
        self._begun: bytes | None = None
        self._heard_at = 0.0

    def feed(self, data: bytes, now: float) -> list[bytes]:
        if self._begun and now - self._heard_at > PAUSE_SECONDS:
            self._begun = None
        if data:
            self._heard_at = now
        parts = _END.split((self._begun or b"") + data)
        if self._begun is None and not (parts := parts[1:]):
            return []
        *lines, begun = parts
        self._begun = begun if len(begun) <= limits.LINE_BYTES else None
        return [line for line in lines if line.strip() and len(line) <= limits.LINE_BYTES]


def readings_in(line: bytes, attributes: Mapping[str, Supplied], columns: Sequence[str]) -> dict[str, Any]:
    """The typed values that a line has for `attributes`. Raises ValueError."""
    text = normalized(line.decode()).replace("\t", " ").strip()
    if not text.isprintable():
        raise ValueError("it has control characters")
    values = {
        name: attributes[name].read(given)
        for name, given in _fields(text, columns).items()
        if name in attributes and given is not None and str(given).lower() not in _NO_READING
    }
    if any(isinstance(value, float) and not isfinite(value) for value in values.values()):
        raise ValueError("a number is not finite")
    return values


def _fields(text: str, columns: Sequence[str]) -> dict[str, object]:
    if text.startswith("{"):
        return parse(text).members("send one")
    if "=" in text:
        return _pairs(text)
    cells = [cell.strip() for cell in text.split(",")]
    if len(cells) != len(columns):
        raise ValueError(f"it has {len(cells)} bare values, and `columns` names {len(columns)}")
    return dict(zip(columns, cells, strict=True))


def _pairs(text: str) -> dict[str, object]:
    pairs: dict[str, object] = {}
    position = 0
    while position < len(text):
        pair = _PAIR.match(text, position)
        if pair is None or pair[1] in pairs:
            raise ValueError("it is not name=value pairs, each name once")
        pairs[pair[1]], position = pair[2], pair.end()
    return pairs
