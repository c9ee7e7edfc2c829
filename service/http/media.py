"""Media types: what a request is in, and what its answer should be in (RFC 9110, 8.3 and 12.5.1)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...language.encoding import to_utf8
from ...language.errors import quoted
from ..formats import JSON, XML, Format
from .exchange import HttpError

FORMATS = {
    "application/xacml+xml": XML,
    "application/xml": XML,
    "text/xml": XML,
    "application/xacml+json": JSON,
    "application/json": JSON,
}
# Those of XACML (RFC 7061) and of its JSON profile. The document itself says which it is in.
_VERSIONS = ("1.0", "1.1", "2.0", "3.0")

# A quoted string may hold the separator. One that is never closed runs to the end, which keeps matching linear.
_ITEMS = re.compile(r'(?:[^,"]|"(?:[^"\\]|\\.)*"?)+')
_PARAMETERS = re.compile(r'(?:[^;"]|"(?:[^"\\]|\\.)*"?)+')
_QUALITY = re.compile(r"0?\.[0-9]+|0\.?|1(\.0*)?")  # Java's own client leaves out the zero in "0.2".


@dataclass(frozen=True, slots=True)
class Content:
    """What a request's Content-Type says."""

    media_type: str
    format: Format
    charset: str | None


@dataclass(frozen=True, slots=True)
class Terms:
    """How to read a request, and how to write and label its response."""

    content: Content
    answer: Format
    answer_type: bytes


@lru_cache(maxsize=128)
def content_of(content_type: bytes) -> Content:
    """Raises HttpError."""
    text = content_type.decode("latin-1")
    media_type, parameters = _parse(text)
    if media_type not in FORMATS or len(_ITEMS.findall(text)) > 1:
        fault = f"the Content-Type {quoted(text)} is not supported" if text else "the request has no Content-Type"
        raise _unsupported(f"{fault}; use application/xacml+xml or application/xacml+json")
    if not _known_version(parameters):
        raise _unsupported(f"version {quoted(parameters['version'])} is not supported; use {', '.join(_VERSIONS)}")
    charset = parameters.get("charset")
    try:
        to_utf8(b" ", charset)
    except ValueError:
        raise _unsupported(f"the charset {quoted(charset)} is not supported; use UTF-8") from None
    return Content(media_type, FORMATS[media_type], charset)


def require_json(content_type: bytes) -> None:
    """For a body that is not XACML. Raises HttpError."""
    media_type, _ = _parse(content_type.decode("latin-1"))
    if media_type != "application/json" and not media_type.endswith("+json"):
        detail = 'this route takes JSON; send it with "Content-Type: application/json"'
        raise HttpError(415, detail, [(b"accept", b"application/json")])


@lru_cache(maxsize=128)
def negotiate(content_type: bytes, accept: bytes) -> Terms:
    """The response is of the request's own type, or else format, unless Accept prefers another. Raises HttpError."""
    content = content_of(content_type)
    offers = sorted(FORMATS, key=lambda offer: (offer != content.media_type, FORMATS[offer] is not content.format))
    chosen = choose(accept, offers)
    return Terms(content, FORMATS[chosen], labelled(chosen))


def choose(accept: bytes, offers: Sequence[str]) -> str:
    """The offer of highest quality; of equals, one that is named outright, and then the first. Raises HttpError."""
    items = [item for item in _ITEMS.findall(accept.decode("latin-1")) if item.strip()]
    if not items:
        return offers[0]
    qualities: dict[str, float] = {}
    for media_range, parameters in map(_parse, items):
        quality = parameters.get("q", "1")
        if _QUALITY.fullmatch(quality) and _known_version(parameters):
            qualities[media_range] = max(float(quality), qualities.get(media_range, 0))

    def rank(offer: str) -> tuple[float, int]:
        for vagueness, media_range in enumerate((offer, offer.partition("/")[0] + "/*", "*/*")):
            if media_range in qualities:
                return qualities[media_range], -vagueness
        return 0, 0

    best = max(offers, key=rank)
    if rank(best)[0] == 0:
        raise HttpError(406, f"Accept allows none of the types on offer; add one of {', '.join(offers)}")
    return best


def labelled(media_type: str) -> bytes:
    """The Content-Type of a body that we wrote. JSON has no charset parameter (RFC 8259, 11)."""
    return (media_type if "json" in media_type else f"{media_type}; charset=utf-8").encode()


def _parse(text: str) -> tuple[str, dict[str, str]]:
    name, _, rest = text.partition(";")
    pairs = (parameter.partition("=") for parameter in _PARAMETERS.findall(rest))
    return name.strip().lower(), {key.strip().lower(): value.strip().strip('"') for key, _, value in pairs}


def _known_version(parameters: dict[str, str]) -> bool:
    return parameters.get("version", "3.0") in _VERSIONS


def _unsupported(detail: str) -> HttpError:
    return HttpError(415, detail, [(b"accept", ", ".join(FORMATS).encode())])
