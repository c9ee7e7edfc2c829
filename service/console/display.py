"""How pages read their query, and show times and reasons."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from datetime import datetime
from urllib.parse import quote, urlencode

from flask import abort, request
from markupsafe import Markup

from ...language.errors import quoted
from ...language.mutable import moment_of, timestamp
from .. import limits
from ..http.queries import is_whole

_UNITS = (("d", 86_400), ("h", 3600), ("min", 60), ("s", 1))
_MARK_PREFIX = re.compile(r"urn:oasis:names:tc:xacml:3\.0:(?=(?:pre|ongoing)-)")


def url_with(**changes: object) -> str:
    """This page's address with other parameters. None leaves one out."""
    query = {name: value for name, value in (request.args.to_dict() | changes).items() if value not in (None, "")}
    return quote(request.script_root + request.path) + (f"?{urlencode(query)}" if query else "")


def search_text() -> str:
    """What was typed into the macro `search`, in the form in which the store has names."""
    return unicodedata.normalize("NFC", request.args.get("q", "").strip())[: limits.SEARCH_LENGTH]


def whole_number(fields: Mapping[str, str], name: str) -> int | None:
    text = fields.get(name, "")
    if text and not is_whole(text):
        abort(400, f"{name}: {quoted(text)} is not a whole number. Nothing was changed.")
    return int(text) if text else None


def page_offset() -> int:
    return whole_number(request.args, "offset") or 0


def next_offset(total: int, rows: int = limits.PAGE_ROWS) -> int | None:
    """None on the last page."""
    return page_offset() + rows if page_offset() + rows < total else None


def unprefixed(reason: str) -> str:
    """With each marked rule named as `ongoing-condition:limit`, and not by its whole URN."""
    return _MARK_PREFIX.sub("", reason)


def moment(at: int | datetime) -> Markup:
    """An instant of the store, or a time in UTC. The page's script puts it in the reader's zone."""
    time = moment_of(at) if isinstance(at, int) else at
    return Markup('<time datetime="{}">{}</time>').format(timestamp(time), f"{time:%Y-%m-%d %H:%M:%S} UTC")


def duration(seconds: float) -> str:
    """In its two largest units, as "2 h 5 min"."""
    if seconds < 10:
        return f"{round(max(seconds, 0), 1):g} s"
    left = round(seconds)
    parts: list[str] = []
    for unit, size in _UNITS:
        count, left = divmod(left, size)
        if count or parts:
            parts.append(f"{count} {unit}" if count else "")
    return " ".join(parts[:2]).strip()
