"""The two ways to write a request and its response."""

from __future__ import annotations

from enum import Enum

from ..language.encoding import to_utf8
from ..language.errors import RequestError
from ..language.request import Request
from ..language.response import Response


class UnreadableRequest(RequestError):
    """A request cannot be read. `response` is the Indeterminate that answers it."""

    def __init__(self, error: RequestError, response: Response) -> None:
        super().__init__(str(error), error.code)
        self.response = response


class Format(Enum):
    XML = "XML"
    JSON = "JSON"

    @classmethod
    def of(cls, data: bytes) -> Format:
        """The format that a document seems to be in."""
        try:
            data = to_utf8(data)
        except ValueError:
            # The reader will say what is wrong with the encoding. Here the first letter is enough.
            data = data.translate(None, b"\0\xef\xbb\xbf\xfe\xff")
        return cls.JSON if data.lstrip().startswith((b"{", b"[")) else cls.XML

    def read(self, data: bytes, charset: str | None = None) -> Request:
        """Raises UnreadableRequest."""
        document: bytes | str = data
        try:
            if charset is not None:
                document = _text(data, charset)
            return Request.from_xml(document) if self is Format.XML else Request.from_json(document)
        except RequestError as error:
            raise UnreadableRequest(error, self._refusal(document, error)) from None

    def write(self, response: Response) -> bytes:
        return response.to_xml() if self is Format.XML else response.to_json()

    def _refusal(self, document: bytes | str, error: RequestError) -> Response:
        if self is Format.JSON:
            return Response.refusal(error.code, str(error))
        from ..language.xml.request_reader import refusal

        return refusal(document, error)


def _text(data: bytes, charset: str) -> str:
    """Text, and not bytes, so that the reader does not decode it again by its XML declaration."""
    try:
        return to_utf8(data, charset).decode()
    except UnicodeDecodeError as error:
        raise RequestError(f"byte {error.start} is not valid UTF-8; name the real charset in Content-Type") from None
    except ValueError as error:
        raise RequestError(str(error)) from None
