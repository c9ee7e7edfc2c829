"""What a data type is, and the static types of expressions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..identifiers import short


@dataclass(frozen=True, eq=False, repr=False)
class DataType:
    """A data type: its URI, and how its values are read from text and written back.

    `parse` raises ValueError, with a message that says what was expected. Values are immutable, and unless
    `plain_equality` is false their `==` and `hash` are the type's XACML equality, which lets targets be indexed.
    """

    id: str
    parse: Callable[[str], Any]
    format: Callable[[Any], str] = str
    plain_equality: bool = True
    name: str = field(init=False)
    one: Type = field(init=False)
    bag: Type = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", short(self.id))
        object.__setattr__(self, "one", Type(self, is_bag=False))
        object.__setattr__(self, "bag", Type(self, is_bag=True))

    def __repr__(self) -> str:
        return f"<DataType {self.name}>"


@dataclass(frozen=True, eq=False, slots=True)
class Type:
    """One value of a data type, or a bag of them. Take these from `DataType.one` and `.bag`; compare with `is`."""

    datatype: DataType
    is_bag: bool

    def __str__(self) -> str:
        return f"a bag of {self.datatype.name}" if self.is_bag else f"a single {self.datatype.name}"
