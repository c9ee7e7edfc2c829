"""Ties a column, a JSON member or a parameter to an attribute, and reads its values in that attribute's type."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from math import isnan
from typing import Any, Final, Self
from uuid import UUID

from pydantic import Field, field_validator, model_validator

from ..language.context import Context
from ..language.datatypes import (
    BOOLEAN,
    DATATYPES,
    DATE,
    DATE_TIME,
    DOUBLE,
    INTEGER,
    STRING,
    TIME,
    XPATH_EXPRESSION,
    DataType,
    coerce,
)
from ..language.errors import EvaluationError, quoted
from ..language.expressions import Designator
from ..language.identifiers import short
from ..language.json.parsing import Number
from ..language.mutable import SESSION, USAGE, Name
from ..language.shorthand import attribute_named, bags_of, category_named, stated_datatype, typed
from . import limits
from .settings import Table, suggestion

_CATEGORIES: Final = ("subject", "resource", "action", "environment")
_TRUTHS: Final = {"true": "true", "yes": "true", "false": "false", "no": "false"}
# Three zeros may be a group of thousands.
_WHOLE = re.compile(r"([+-]?[0-9]+)\.00?")


class Named(Table):
    """An attribute: { category, id, type }, or "subject.role" for a string."""

    category: str
    id: str = Field(min_length=1)
    type: str = "string"

    @model_validator(mode="before")
    @classmethod
    def _spelt_out(cls, given: object) -> object:
        if not isinstance(given, str):
            return given
        category, dot, name = given.partition(".")
        if not dot or ":" in category:
            raise ValueError(f'{quoted(given)} has no category; write "subject.role", or {{ category = , id = }}')
        return {"category": category, "id": name}

    @field_validator("category")
    @classmethod
    def _known_category(cls, name: str) -> str:
        if ":" not in category_named(name):
            raise ValueError(f"unknown category {quoted(name)}; {suggestion(name, _CATEGORIES)}")
        return category_named(name)

    @field_validator("type")
    @classmethod
    def _known_type(cls, name: str) -> str:
        datatype = stated_datatype(name)
        if datatype.id not in DATATYPES or datatype is XPATH_EXPRESSION:
            raise ValueError(f'a source cannot have values of {quoted(name)}; give a standard type, such as "string"')
        return datatype.id

    @cached_property
    def datatype(self) -> DataType:
        return stated_datatype(self.type)

    @cached_property
    def name(self) -> Name:
        return self.category, attribute_named(self.category, self.id)

    def read(self, given: object) -> Any:
        """One value, from what a file, a database or a board holds. Raises ValueError."""
        if isinstance(given, Number):
            given = given.text
        elif isinstance(given, bool | int | float | Decimal | UUID):
            given = str(given).lower()
        if isinstance(given, str):
            return coerce(self.datatype, self._lexical(given))
        try:
            return coerce(self.datatype, given)
        except ValueError:
            raise ValueError(f"it is not a single {self.datatype.name}; give one, or change `type`") from None

    def _lexical(self, text: str) -> str:
        """The usual spellings that XML Schema lacks, where they can mean only one thing."""
        if self.datatype is BOOLEAN:
            return _TRUTHS.get(text.strip().lower(), text)
        if self.datatype is INTEGER and (whole := _WHOLE.fullmatch(text)):
            return whole[1]
        return text.strip().replace(" ", "T", 1) if self.datatype is DATE_TIME else text


class Key(Named):
    """An attribute by which a source looks up others."""

    @model_validator(mode="after")
    def _exact(self) -> Self:
        if self.datatype is DOUBLE:
            raise ValueError("a double cannot be a key; use an integer or a string")
        return self

    def value(self, context: Context) -> Any:
        """Its one value in this decision. Raises EvaluationError: no key must not look like no record."""
        first, *others = context.bag(Designator(*self.name, self.datatype, must_be_present=True))
        if any(other != first for other in others):
            problem = "has several values; send one"
        elif not 0 < len(self.datatype.format(first)) <= limits.KEY_LENGTH:
            problem = f"is empty or too long; send from 1 to {limits.KEY_LENGTH} characters"
        else:
            return first
        raise EvaluationError(f"{quoted(short(self.name[1]))} is the key of an attribute source, and {problem}")


class Supplied(Named):
    """An attribute that a source supplies."""

    @model_validator(mode="after")
    def _not_the_stores(self) -> Self:
        if self.category in (SESSION, USAGE):
            raise ValueError(f"only the store has attributes of the {short(self.category)}; choose another category")
        return self

    @cached_property
    def names(self) -> list[Name]:
        """A short name can stand for several identifiers, and the source owns them all."""
        return [(key[0], key[1]) for key in bags_of([(self.category, {self.id: typed(STRING, "")})])]


class Column(Supplied):
    """An attribute whose values are in records."""

    separator: str | None = Field(None, min_length=1)
    format: str | None = None
    optional: bool = False

    @model_validator(mode="after")
    def _format_fits(self) -> Self:
        if self.format is not None and self.datatype not in (DATE, TIME, DATE_TIME):
            raise ValueError("`format` is for a date, a time or a dateTime; set `type`, or leave it out")
        return self

    def items(self, given: object) -> list[object]:
        """The values in one cell or member, not yet read."""
        items = [item for item in (given if isinstance(given, list) else [given]) if item not in (None, "")]
        if self.separator is None:
            return items
        parts = (map(str.strip, item.split(self.separator)) if isinstance(item, str) else [item] for item in items)
        return [item for part in parts for item in part if item != ""]

    def read(self, given: object) -> Any:
        if self.format is not None and isinstance(given, str):
            try:
                moment = datetime.strptime(given, self.format)
            except (ValueError, re.error):
                raise ValueError(f"{quoted(given)} does not fit the format {quoted(self.format)}; mend one") from None
            given = {DATE: moment.date(), TIME: moment.timetz(), DATE_TIME: moment}[self.datatype]
        try:
            value = super().read(given)
        except ValueError as error:
            if self.datatype in (DATE, TIME, DATE_TIME):
                raise ValueError(f"{error}, or set the attribute's `format`") from None
            raise
        if isinstance(value, float) and isnan(value):
            raise ValueError("NaN would fail every comparison, a Deny rule's too; give a number, or leave it empty")
        return value


class Fields:
    """Which of a source's fields answers each designator. Raises ValueError."""

    def __init__(self, attributes: Iterable[tuple[str, Supplied]]) -> None:
        self.by_name: dict[Name, tuple[str, Supplied]] = {}
        for field, attribute in attributes:
            for name in attribute.names:
                other, _ = self.by_name.setdefault(name, (field, attribute))
                if other != field:
                    raise ValueError(f"attributes: {quoted(other)} and {quoted(field)} are one attribute; keep one")
        if not self.by_name:
            raise ValueError('attributes: there are none; add one, such as role = "subject.role"')

    def asked_by(self, designator: Designator) -> str:
        """Raises EvaluationError for another data type, where an empty bag would switch off a Deny rule."""
        field, attribute = self.by_name[designator.category, designator.id]
        if designator.datatype is not attribute.datatype:
            raise EvaluationError(
                f"the source of {quoted(short(designator.id))} gives {attribute.datatype.name} values, but "
                f"{designator.datatype.name} is asked for; change the policy, or `type` in the settings file"
            )
        return field
