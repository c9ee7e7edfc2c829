"""A worker's queue of decisions, and the thread that writes them. No decision ever waits for it."""

from __future__ import annotations

import json
import logging
import secrets
import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from typing import Final, NamedTuple

import orjson

from ...language.mutable import SECOND, timestamp
from ...pdp.ucon.observing import Kind, Note
from .. import limits
from ..http.exchange import REQUEST_ID, Exchange, Message
from ..http.routing import Route
from ..logs import Trouble
from .lines import Lines, Masking
from .log_file import LogFile
from .tally import Tally

_NOTE_BYTES: Final = 1024
"""What a note is taken to hold, besides its request."""
_BATCH_LINES: Final = 64

log = logging.getLogger(__name__)


class _Call:
    """The request that is being answered. It gets an id with its first decision."""

    __slots__ = ("exchange", "id", "route")

    def __init__(self, exchange: Exchange, route: Route) -> None:
        self.exchange, self.route = exchange, route
        self.id = ""


class _Origin(NamedTuple):
    call: str
    caller: str | None
    route: Route
    request_id: bytes


class _Entry(NamedTuple):
    at: float
    notes: Sequence[Note]
    origin: _Origin | None
    weight: int


_call: ContextVar[_Call | None] = ContextVar("call", default=None)


class DecisionLog:
    def __init__(self, file: LogFile, masking: Masking, tally: Tally) -> None:
        self._file, self._lines, self._tally = file, Lines(masking), tally
        self._prefix, self._serial = secrets.token_hex(8), count(1)
        self._lock = threading.Lock()
        self._queue: deque[_Entry] = deque()
        self._weight = 0
        self._unreported = 0
        """Lines that were dropped, of which the log has yet to tell."""
        self._stopping = threading.Event()
        self._failing = Trouble("the decision log is being written again")

    def follow(self, exchange: Exchange, route: Route) -> None:
        """The decisions that this task makes from now on are the request's, and its reply says so."""
        call, send = _Call(exchange, route), exchange.send
        _call.set(call)

        async def marked(message: Message) -> None:
            if call.id and message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], (b"decision-id", call.id.encode())]
            await send(message)

        exchange.send = marked

    def add(self, notes: Sequence[Note]) -> None:
        """From any thread. If the queue is full, these are dropped."""
        call, origin, size = _call.get(), None, sum(note.size for note in notes)
        with self._lock:
            if call and any(map(_is_asked_for, notes)):
                if not call.id:
                    call.id, size = self._new_id(), size + call.exchange.size
                caller = call.exchange.caller.name if hasattr(call.exchange, "caller") else None
                request_id = call.exchange.headers.get(REQUEST_ID, b"")[: limits.LOGGED_TEXT]
                origin = _Origin(call.id, caller, call.route, request_id)
            weight = size + _NOTE_BYTES * len(notes)
            if self._weight + weight <= limits.LOG_QUEUE_BYTES:
                self._weight += weight
                self._queue.append(_Entry(time.time(), notes, origin, weight))
                return
        self._drop(len(notes))

    @contextmanager
    def running(self) -> Iterator[None]:
        """What is queued at the end is written, if the file takes it in time."""
        thread = threading.Thread(target=self._run, name="decision-log", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stopping.set()
            thread.join(limits.LOG_STOP_SECONDS)
            if thread.is_alive():
                log.error("the decision log did not take its last lines in time, and they are lost")

    def _new_id(self) -> str:
        return f"{self._prefix}-{next(self._serial)}"

    def _drop(self, lines: int) -> None:
        with self._lock:
            self._unreported += lines
        self._tally.add(("decision_log_dropped",), lines)

    def _run(self) -> None:
        is_last = False
        while not is_last:
            is_last = self._stopping.wait(limits.LOG_SECONDS)
            self._write_batch()
            while self._queue:
                self._write_batch()

    def _write_batch(self) -> None:
        """A batch is short because the event loop cannot run while this thread formats."""
        lines: list[bytes] = []
        while self._queue and len(lines) < _BATCH_LINES:
            with self._lock:
                entry = self._queue.popleft()
                self._weight -= entry.weight
            try:
                lines += [self._line(entry, note) for note in entry.notes]
            except Exception as error:  # Its text might hold a value that is masked.
                log.error("a decision could not be put in the decision log (%s)", type(error).__name__)
                self._drop(len(entry.notes))
        gap = self._unreported
        notice = (
            _json({"id": self._new_id(), "time": _time(time.time()), "kind": "gap", "dropped": gap}) if gap else b""
        )
        if not (data := b"".join([notice, *lines])):
            return
        written, failure = self._file.append(data)
        if written >= len(notice):
            with self._lock:
                self._unreported -= gap
        whole = data.count(b"\n", len(notice), written)
        self._tally.add(("decision_log_written",), whole)
        if failure:
            self._drop(len(lines) - whole)
            self._failing.met(f"the decision log cannot be written, so its lines are dropped: {failure.strerror}")
        else:
            self._failing.over()

    def _line(self, entry: _Entry, note: Note) -> bytes:
        origin = entry.origin if _is_asked_for(note) else None
        return _json(
            {
                "id": self._new_id(),
                "time": _time(entry.at),
                "call": origin and origin.call,
                "request_id": origin.request_id.decode("latin-1") if origin and origin.request_id else None,
                "caller": note.revoker or (origin and origin.caller),
                "route": origin and f"{origin.route.method} {origin.route.path}",
                **self._lines.fields(note),
            }
        )


def _is_asked_for(note: Note) -> bool:
    """Whichever call comes by when a revocation or an expiry is due carries it out, so that is nobody's."""
    return note.revoker is not None or note.kind not in (Kind.REVOCATION, Kind.EXPIRY)


def _time(seconds: float) -> str:
    return timestamp(round(seconds * SECOND))


def _json(fields: dict[str, object]) -> bytes:
    """In ASCII, so that no character can end a line for any reader, or speak to a terminal."""
    with suppress(TypeError):  # A lone surrogate.
        line = orjson.dumps(fields, option=orjson.OPT_APPEND_NEWLINE)
        if line.isascii() and b"\x7f" not in line:
            return line
    return json.dumps(fields, separators=(",", ":")).encode() + b"\n"
