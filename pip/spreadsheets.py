"""Reads CSV as spreadsheets save it. What could mean two things raises ValueError, with its line."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Final

from ..language.datatypes import DOUBLE, INTEGER
from ..language.datatypes.lexical import normalized
from ..language.errors import nearest, quoted
from . import limits
from .fields import Column, Key
from .records import Record

_DELIMITERS: Final = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;]*(?=[\r\n])', re.IGNORECASE)
# White space, and the invisible marks that come with pasted text.
_PADDING = " \t\n\u00a0\u202f\u205f\u2060\u3000\ufeff" + "".join(map(chr, range(0x2000, 0x2010)))
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_TOTAL = re.compile(r"(Grand |GRAND )?(Totals?|TOTALS?):?")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_FORMULA_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR!|##+)")
_ROUNDED = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+")
_THOUSANDS_OR_NOT = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")
_GROUPED: Final = {
    decimal: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([{marks} '\u2019\u00a0\u202f][0-9]{{3}})+([{decimal}][0-9]*)?")
    for decimal, marks in {".": ",", ",": "."}.items()
}


def csv_records(text: str, fields: Mapping[str, Key | Column], decimal: str | None) -> Iterator[Record]:
    declared = _DECLARED.match(text)
    # The line stays, empty, so that the numbers of the others hold.
    text = text[declared.end() if declared else 0 :].removesuffix("\x1a")
    delimiter, header_line, header = _header(text, declared[1] if declared else _DELIMITERS, fields)
    columns = {field: header.index(_heading(field)) for field in fields if _heading(field) in header}
    width = max(index for index, heading in enumerate(header, 1) if heading)
    rows = [(line, cells) for line, cells in _rows(text, delimiter) if line > header_line]
    if rows and _TOTAL.fullmatch(first := rows[-1][1][0]):
        raise ValueError(f'line {rows[-1][0]}: the row looks like a sum; remove it, or write ="{first}" if it is not')
    for line, cells in rows:
        if len(cells) < width or any(cells[len(header) :]):
            remedy = f"give each column a cell, and put quotes around one that holds {quoted(delimiter)}"
            raise ValueError(f"line {line}: the row has {len(cells)} cells and the header {width}; {remedy}")
        if all(_heading(cells[index]) == header[index] for index in columns.values()) and len(columns) > 1:
            continue  # The header again, as when two exports are joined.
        record = {}
        for field, index in columns.items():
            try:
                record[field] = _cell(cells[index], fields[field], decimal, delimiter)
            except ValueError as error:
                raise ValueError(f"line {line}: {quoted(field)}: {error}") from None
        yield f"line {line}", record


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the line on which it begins."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            if any(cells := [cell.strip(_PADDING) for cell in row]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        remedy = "close each quote just before the cell's end, and double a quote inside a cell"
        raise ValueError(f"line {line}: the row is not valid CSV ({error}); {remedy}") from None


def _heading(text: str) -> str:
    return " ".join(normalized(text).casefold().replace("_", " ").split())


def _header(text: str, delimiters: str, fields: Mapping[str, Key | Column]) -> tuple[str, int, list[str]]:
    """The first row that has every column that is needed. It also tells which delimiter the file uses."""
    needed = {_heading(name) for name, field in fields.items() if not (isinstance(field, Column) and field.optional)}
    wanted = set(map(_heading, fields))
    candidates = []
    for delimiter in delimiters:
        with suppress(ValueError):  # With the right delimiter it is met again, and reported.
            for line, cells in islice(_rows(text, delimiter), limits.TITLE_ROWS):
                candidates.append((delimiter, line, list(map(_heading, cells))))
    if not candidates:
        next(_rows(text, delimiters[0]), None)
        raise ValueError("the file is empty; give it a header row, even if it has no other")
    delimiter, line, header = min(
        candidates, key=lambda row: (len(needed - set(row[2])), wanted.isdisjoint(row[2]), row[1], -len(row[2]))
    )
    for name in fields:
        heading = _heading(name)
        if header.count(heading) > 1:
            raise ValueError(f"line {line}: two columns are headed {quoted(name)}; rename one")
        if heading not in header and (heading in needed or wanted.isdisjoint(header)):
            meant = nearest(heading, header)
            remedy = f"did you mean {quoted(meant)}?" if meant else "add it, or change its name in the settings file"
            raise ValueError(f"line {line}: the header has no column {quoted(name)}; {remedy}")
    return delimiter, line, header


def _cell(text: str, field: Key | Column, decimal: str | None, delimiter: str) -> object:
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        text = kept[1]
    if _CONTROL.search(text):
        raise ValueError(f"{quoted(text)} has a control character, so it would match nothing; remove it")
    if _FORMULA_ERROR.fullmatch(text):
        raise ValueError(f"{quoted(text)} is a spreadsheet's error; mend the cell")
    if isinstance(field, Key) and _ROUNDED.fullmatch(text):
        raise ValueError(f"{quoted(text)} is a key that a spreadsheet has rounded; format the column as text")
    if not text or field.datatype not in (INTEGER, DOUBLE):
        return text or None
    if isinstance(field, Key):
        return _number(text, decimal, delimiter)
    return [_number(str(item), decimal, delimiter) for item in field.items(text)]


def _number(text: str, decimal: str | None, delimiter: str) -> str:
    text = text.replace("\u2212", "-")
    if decimal is None:
        # Where the decimal mark is a comma, spreadsheets put something else between cells.
        if "," in text or (delimiter != "," and _THOUSANDS_OR_NOT.fullmatch(text)):
            raise ValueError(f'{quoted(text)} depends on the decimal mark; set decimal = "." or decimal = ","')
        return text
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^0-9+\-{decimal}]", "", text)
    if decimal == "," and "." in text:
        raise ValueError(f"{quoted(text)} has a point, but the decimal mark is a comma; mend the cell, or `decimal`")
    return text.replace(decimal, ".")
