"""The JSON bodies that are not XACML. Whatever is wrong with one is said with the member's name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...language.json.parsing import Node, parse
from .exchange import Exchange, HttpError
from .media import require_json


async def json_body(exchange: Exchange) -> bytes:
    require_json(exchange.content_type)
    return await exchange.body()


@contextmanager
def reading(body: bytes, *members: str) -> Iterator[Node]:
    """An object with no other members. A ValueError in the block is the caller's fault, and becomes a 400."""
    try:
        if body.lstrip().startswith(b"<"):
            raise ValueError("the document is XML; this route takes JSON")
        root = parse(body)
        root.check_members(members)
        yield root
    except ValueError as error:
        raise HttpError(400, str(error)) from None


def array(node: Node) -> list[Node]:
    return node.items() if isinstance(node.value, list) else node.expected("an array", "put it in square brackets")
