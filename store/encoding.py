"""How text and values become columns. Stored data depends on this, so any change to it needs a migration.

Users' text is kept as bytes, because PostgreSQL's text holds no NUL, and is indexed by a digest, because its index rows
hold no more than about 2,700 bytes.
"""

from __future__ import annotations

import hashlib
import json

from ..language.mutable import Slot, Stored


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def decode(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")


def key(*parts: str) -> bytes:
    """160 bits that stand for these texts in an index. 0xFF can part them because UTF-8 never holds it."""
    return hashlib.sha256(b"\xff".join(map(encode, parts))).digest()[:20]


def slot_keys(slot: Slot) -> dict[str, bytes]:
    return {"name_key": key(slot.category, slot.id), "entity_key": key(slot.category, slot.entity)}


def encode_stored(stored: Stored) -> bytes:
    return encode(json.dumps(stored, ensure_ascii=False, separators=(",", ":")))


def decode_stored(data: bytes) -> Stored:
    datatype, values = json.loads(decode(data))
    return Stored(datatype, tuple((text, lapses_at) for text, lapses_at in values))
