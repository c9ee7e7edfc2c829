"""How text and values become columns. Stored data depends on this, so any change to it needs a migration.

Users' text is kept as bytes, because PostgreSQL's text holds no NUL, and is indexed by a digest, because its index rows
hold no more than about 2,700 bytes.
"""

from __future__ import annotations

import hashlib
import json
from typing import Final

from ..language.errors import StoreError
from ..language.mutable import Slot, Stored

_DAMAGED: Final = "a value in the store is damaged; restore a backup"


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def decode(data: bytes) -> str:
    try:
        return data.decode("utf-8", "surrogatepass")
    except UnicodeError as error:
        raise StoreError(_DAMAGED) from error


def key(*parts: str) -> bytes:
    """160 bits that stand for these texts in an index. 0xFF can part them because UTF-8 never holds it."""
    return hashlib.sha256(b"\xff".join(map(encode, parts))).digest()[:20]


def slot_keys(slot: Slot) -> dict[str, bytes]:
    return {"name_key": key(slot.category, slot.id), "entity_key": key(slot.category, slot.entity)}


def encode_stored(stored: Stored) -> bytes:
    return encode(json.dumps(stored, ensure_ascii=False, separators=(",", ":")))


def decode_stored(data: bytes) -> Stored:
    try:
        datatype, values = json.loads(decode(data))
        return Stored(datatype, tuple((text, lapses_at) for text, lapses_at in values))
    except (ValueError, TypeError) as error:
        raise StoreError(_DAMAGED) from error
