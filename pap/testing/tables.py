"""Reads TOML strictly. A misspelt key is an error, because it would otherwise be a check that is never made."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar

from ...language.errors import nearest, quoted
from ...language.shorthand import typed
from .cases import CaseError, read_text, unusable

Kind = TypeVar("Kind")

_KINDS = {
    str: "text in quotes",
    bool: "true or false",
    list: "a list",
    dict: "a table",
    datetime: "a date and time without quotes, such as 2030-01-31T09:00:00Z",
}
_YEARS = range(1000, 9001)
"""Far enough from the ends of Python's calendar for any offset, script and deadline."""
_POSITION = re.compile(r" \(at line (\d+), column \d+\)")


@dataclass(frozen=True, slots=True)
class Table:
    """A TOML table, and where it is. Every method raises CaseError."""

    data: dict[str, Any]
    file: Path
    text: str = ""
    place: str = ""
    line: int | None = None
    heading: str = ""

    @classmethod
    def read(cls, file: Path) -> Table:
        text = read_text(file)
        try:
            return cls(tomllib.loads(text), file, text)
        except RecursionError:
            raise unusable(file, "lists or tables are nested too deeply", "flatten them") from None
        except ValueError as error:
            position = _POSITION.search(str(error))
            cause = f"not valid TOML: {_POSITION.sub('', str(error))}"
            raise unusable(file, cause, "mend it", int(position[1]) if position else None) from None

    def error(self, message: str, remedy: str = "") -> CaseError:
        return unusable(self.file, f"{self.place}: {message}" if self.place else message, remedy, self.line)

    def allow(self, *keys: str) -> None:
        for key in self.data:
            self.choice("key", key, keys)

    def choice(self, what: str, word: str, choices: Collection[str]) -> str:
        if word not in choices:
            meant = nearest(word, choices)
            remedy = f'did you mean "{meant}"?' if meant else f"use one of {', '.join(choices)}"
            raise self.error(f"unknown {what} {quoted(word)}", remedy)
        return word

    def get(self, key: str, kind: type[Kind]) -> Kind | None:
        value = self.data.get(key)
        if value is None or isinstance(value, kind):
            return value
        raise self.error(f"{quoted(key)} is {quoted(value)}", f"give {_KINDS[kind]}")

    def require(self, key: str, kind: type[Kind]) -> Kind:
        value = self.get(key, kind)
        if value is None:
            raise self.error(f"{quoted(key)} is missing", "add it")
        return value

    def moment(self, key: str) -> datetime | None:
        moment = self.get(key, datetime)
        if moment is not None and moment.utcoffset() is None:
            raise self.error(f"{quoted(key)} has no time zone", "end it with Z or an offset such as +03:00")
        if moment is not None and moment.year not in _YEARS:
            raise self.error(f"{quoted(key)} is out of range", f"give a year from {_YEARS[0]} to {_YEARS[-1]}")
        return moment

    def texts(self, key: str) -> list[str]:
        """One text or a list of them."""
        value = self.data.get(key, [])
        items = value if isinstance(value, list) else [value]
        if not all(isinstance(item, str) and item for item in items):
            raise self.error(f"{quoted(key)} is {quoted(value)}", "give text in quotes, or a list of such texts")
        return items

    def within(self, data: dict[str, Any], place: str) -> Table:
        return Table(data, self.file, place=f"{self.place}, {place}" if self.place else place, line=self.line)

    def tables(self, key: str) -> list[Table]:
        """The tables under [[key]] headings."""
        items = self.data.get(key, [])
        heading = f"{self.heading}.{key}" if self.heading else key
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise self.error(
                f"{quoted(key)} is not a list of tables", f"head each one [[{heading}]], with two brackets"
            )
        tables = [
            self.within(item, f"{key} {quoted(item['name']) if 'name' in item else number}")
            for number, item in enumerate(items, 1)
        ]
        # tomllib keeps no positions, so the headings are counted.
        pattern, lines = re.compile(rf"\s*\[\[\s*{re.escape(heading)}\s*\]\]"), self.text.split("\n")
        starts = [index for index, line in enumerate(lines) if pattern.match(line)]
        if len(starts) != len(tables):
            return tables
        return [
            replace(table, text="\n".join(lines[start:end]), line=(self.line or 1) + start, heading=heading)
            for table, (start, end) in zip(tables, pairwise([*starts, len(lines)]), strict=True)
        ]

    def attributes(self, key: str) -> dict[str, object]:
        """A table of values by name, as `Request` takes them."""
        table = self.within(self.get(key, dict) or {}, key)
        return {name: table.values(name) for name in table.data}

    def values(self, key: str) -> object:
        """A value or a list of them. A table gives one a data type or an issuer."""

        def one(value: object) -> object:
            if not isinstance(value, dict):
                return value
            table = self.within(value, quoted(key))
            table.allow("type", "value", "issuer")
            return typed(table.get("type", str), table.require("value", object), table.get("issuer", str))

        value = self.require(key, object)
        return list(map(one, value)) if isinstance(value, list) else one(value)
