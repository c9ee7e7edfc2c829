"""A simulated board, on a pseudo-terminal that a serial source opens as it would a port."""

from __future__ import annotations

import os
import re
import tty
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ...language.errors import quoted

_SETTING = re.compile(r"([\w.-]+)=(-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?|true|false)")


def readings_of(words: list[str]) -> dict[str, str]:
    """Raises ValueError."""
    readings = {}
    for word in words:
        setting = _SETTING.fullmatch(word)
        if setting is None:
            raise ValueError(f"{quoted(word)} is not a reading; give a name and a number, as in temperature=21.5")
        readings[setting[1]] = setting[2]
    return readings


def line_of(readings: Mapping[str, str], form: str) -> bytes:
    """`form` is "pairs", "json" or "bare"."""
    forms = {
        "pairs": " ".join(f"{name}={value}" for name, value in readings.items()),
        "json": "{" + ", ".join(f'"{name}": {value}' for name, value in readings.items()) + "}",
        "bare": ",".join(readings.values()),
    }
    return forms[form].encode() + b"\r\n"


class Board:
    """`link` leads to the terminal, whose own name differs each time. Closing is unplugging. Raises OSError."""

    def __init__(self, link: Path) -> None:
        self._link, self._unsent = link, b""
        if link.is_symlink() and not link.exists() and link.readlink().is_relative_to("/dev"):
            link.unlink()  # A board that was killed left it.
        self._ours, self._theirs = os.openpty()
        try:
            tty.setraw(self._theirs)
            os.set_blocking(self._ours, False)
            link.symlink_to(os.ttyname(self._theirs))
        except OSError:
            self._close_terminal()
            raise

    def send(self, data: bytes) -> None:
        """As with a real board, what is sent while nobody listens is lost."""
        data = self._unsent or data
        with suppress(BlockingIOError):
            self._unsent = data[os.write(self._ours, data) :]

    def close(self) -> None:
        self._link.unlink(missing_ok=True)
        self._close_terminal()

    def _close_terminal(self) -> None:
        os.close(self._ours)
        os.close(self._theirs)
