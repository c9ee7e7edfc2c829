"""The source of kind "file": a table in JSON or CSV, which is followed as it changes.

It is polled, because notifications miss network volumes and swapped links.
"""

from __future__ import annotations

import hashlib
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Final, Literal, Self, TypeAlias

from pydantic import field_validator, model_validator

from ..language.encoding import to_utf8
from ..language.errors import quoted
from . import limits
from .background import Repeating, Subscribers, log
from .cache import USED_PART
from .fields import Column, Key
from .json_records import Pointer, json_records
from .records import Answer, Record, RecordSettings, RecordSource, SourceFailure
from .settings import ExistingFile
from .spreadsheets import csv_records
from .text_files import decoded, read_bytes

POLL_SECONDS: Final = 0.25
REST_SECONDS: Final = 0.2
"""A file that has changed is read once it has rested this long, so that half of a save is not taken for the whole."""
ABSENT_SECONDS: Final = 1.0
"""The same for one that is gone or empty. An editor's rename is brief, and revocation is final."""

Answers: TypeAlias = dict[tuple[Any, ...], Answer]


class FileSettings(RecordSettings):
    path: ExistingFile
    format: Literal["csv", "json"] | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    records: Pointer = ""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str) -> str:
        try:
            to_utf8(b"text", name)
        except ValueError:
            raise ValueError(f'unknown encoding {quoted(name)}; give one such as "windows-1252"') from None
        return name

    @model_validator(mode="after")
    def _fits_the_format(self) -> Self:
        if self.format is None and self.path.suffix.lower() not in (".csv", ".tsv", ".json"):
            raise ValueError('format: the file\'s name does not tell it; save it as CSV or JSON, or set format = "csv"')
        if self.is_json and self.decimal:
            raise ValueError("decimal: it is for CSV files; leave it out")
        if self.records and not self.is_json:
            raise ValueError("records: it is for JSON files; leave it out")
        return self

    @property
    def is_json(self) -> bool:
        return (self.format or self.path.suffix.lower()[1:]) == "json"

    def build(self) -> FileSource:
        return FileSource(self)

    def answers(self, data: bytes) -> Answers:
        """Raises ValueError."""
        by_key: dict[tuple[Any, ...], list[Record]] = {}
        for record in self._records(data):
            by_key.setdefault(tuple(self._key(record)), []).append(record)
        return {key: self.answer(records) for key, records in by_key.items()}

    def _records(self, data: bytes) -> Iterator[Record]:
        if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            raise ValueError("it is a workbook; save it as CSV")
        text = decoded(data, self.encoding, 'save the file as UTF-8, or set its code page: encoding = "windows-1252"')
        fields: dict[str, Key | Column] = {**self.attributes, **self.keys}
        if self.is_json:
            return json_records(text, self.records, fields, next(iter(self.keys)) if len(self.keys) == 1 else None)
        return csv_records(text, fields, self.decimal)

    def _key(self, record: Record) -> Iterator[Any]:
        place, values = record
        for field, key in self.keys.items():
            try:
                if values.get(field) in (None, ""):
                    raise ValueError("the key is empty; fill it in, or remove the record")
                yield key.read(values[field])
            except ValueError as error:
                raise ValueError(f"{place}: {quoted(field)}: {error}") from None


@dataclass(frozen=True, slots=True)
class _Version:
    signature: tuple[int, ...] | None
    read_at: float
    digest: bytes
    """Empty if the file could not be read, which may be the machine's fault and is tried again."""
    answers: Answers
    problem: str | None = None


class FileSource(RecordSource):
    """Each look-up checks the file first, so that no worker answers from an older version than another has seen."""

    def __init__(self, settings: FileSettings) -> None:
        super().__init__(settings)
        self._settings = settings
        self._lock = threading.Lock()
        self._subscribers = Subscribers()
        self._watcher: Repeating | None = None
        self._changed = threading.Event()
        self._version = self._read(self._signature(), None)
        if self._version.problem:
            raise ValueError(f"path: {self._version.problem}")

    def start(self) -> None:
        super().start()
        self._watcher = Repeating("xacml-file", self._watch)

    def stop(self) -> None:
        super().stop()
        if self._watcher:
            self._watcher.stop()

    def subscribe(self, announce: Callable[[str, str, str | None], None]) -> None:
        self._subscribers.add(announce)

    def look_up(self, key: tuple[Any, ...]) -> tuple[Answer, float]:
        version = self._current()
        if version.problem:
            raise SourceFailure(version.problem)
        return version.answers.get(key, {}), version.read_at + self._settings.lifetime - time.monotonic()

    def _watch(self) -> float:
        self._current()
        if self._changed.is_set():
            self._changed.clear()
            if problem := self._version.problem:
                log.error("%s (its attributes are Indeterminate until then)", problem)
            else:
                log.info("read %s again", self._settings.path)
            self._subscribers.tell(self.attributes)
        return POLL_SECONDS

    def _current(self) -> _Version:
        with self._lock:
            deadline = time.monotonic() + self._settings.timeout
            signature, known = self._signature(), self._version
            # Some file systems' times are too coarse to show a change, so the bytes are compared once a lifetime.
            is_recent = time.monotonic() - known.read_at < USED_PART * self._settings.lifetime
            if signature == known.signature and is_recent and known.digest:
                return known
            while True:
                if signature != known.signature:
                    self._rest(signature)
                version = self._read(signature, known)
                if (signature := self._signature()) == version.signature:
                    break
                if time.monotonic() > deadline:
                    problem = f"{self._settings.path} keeps changing; write a new file and rename it into place"
                    version = _Version((), time.monotonic(), b"", {}, problem)
                    break
            self._version = version
            if (version.digest, version.problem) != (known.digest, known.problem):
                self._changed.set()
            return version

    def _rest(self, signature: tuple[int, ...] | None) -> None:
        """Wait until the file has rested, or has changed again."""
        until = time.monotonic() + (REST_SECONDS if signature and signature[0] else ABSENT_SECONDS)
        while time.monotonic() < until and self._signature() == signature:
            time.sleep(REST_SECONDS / 10)

    def _signature(self) -> tuple[int, ...] | None:
        try:
            found = self._settings.path.stat()
        except OSError:
            return None
        return found.st_size, found.st_dev, found.st_ino, found.st_mtime_ns, found.st_ctime_ns

    def _read(self, signature: tuple[int, ...] | None, known: _Version | None) -> _Version:
        now, digest = time.monotonic(), b""
        try:
            data = read_bytes(self._settings.path, limits.FILE_BYTES)
            digest = hashlib.sha256(data).digest()
            if known and digest == known.digest:
                return replace(known, signature=signature, read_at=now)
            return _Version(signature, now, digest, self._settings.answers(data))
        except ValueError as error:
            return _Version(signature, now, digest, {}, f"{self._settings.path}: {error}")
