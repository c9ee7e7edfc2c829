"""What a compiled path works on: sequences of nodes and atomic values, and the focus."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeAlias

from elementpath.datatypes import AnyURI, UntypedAtomic

from .. import limits
from ..errors import LimitError
from .nodes import Document, Node

Items: TypeAlias = list[Any]
"""Every result is a sequence. In XPath 1.0 it is nodes, or else one str, float or bool."""


class PathError(Exception):
    """A path is wrong, or cannot be evaluated on this document."""


@dataclass(slots=True)
class Focus:
    item: Any
    position: int
    size: int
    document: Document
    now: datetime
    variables: Mapping[str, Items]

    def on(self, item: Any, position: int, size: int) -> Focus:
        return Focus(item, position, size, self.document, self.now, self.variables)

    def bind(self, name: str, value: Items) -> Focus:
        return Focus(self.item, self.position, self.size, self.document, self.now, {**self.variables, name: value})

    @property
    def node(self) -> Node:
        if not isinstance(self.item, Node):
            raise PathError("a step starts from a value, and needs a node")
        return self.item


Evaluator: TypeAlias = Callable[[Focus], Items]
Operation: TypeAlias = Callable[..., Items]
"""A function or an operator. It takes the focus, then the Items of each argument."""


def is_number(item: object) -> bool:
    return isinstance(item, int | float | Decimal) and not isinstance(item, bool)


def check_length(length: int) -> None:
    if length > limits.STRING_LENGTH:
        raise LimitError(f"a path computes a string of more than {limits.STRING_LENGTH} characters")


def only_nodes(items: Items, user: str) -> list[Node]:
    if not all(isinstance(item, Node) for item in items):
        raise PathError(f"{user} needs nodes, but is given a value")
    return items


def truth(items: Items) -> bool:
    """The effective boolean value, which is the same in both versions."""
    if not items or isinstance(items[0], Node):
        return bool(items)
    if len(items) > 1 or not isinstance(items[0], str | int | float | Decimal | UntypedAtomic | AnyURI):
        raise PathError("a condition must be nodes, or one boolean, string or number")
    return bool(items[0]) and not (isinstance(items[0], float) and math.isnan(items[0]))
