"""JSON read exactly, as nodes that know their place in the document and say what is wrong there."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

from ..encoding import to_utf8
from ..errors import nearest, quoted

_T = TypeVar("_T")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


@dataclass(slots=True)
class Number:
    """A number as it is written, so that its data type can read every digit."""

    text: str

    @property
    def is_integer(self) -> bool:
        return self.text.removeprefix("-").isdigit()


@dataclass(slots=True)
class _Ambiguous:
    """An object that has a member twice. Parsers disagree on which one counts, so neither does."""

    member: str


@dataclass(slots=True)
class _Constant:
    """NaN or Infinity without quotes, which some libraries write and JSON does not have."""

    text: str


_KINDS = {dict: "an object", _Ambiguous: "an object", list: "an array", str: "a string", Number: "a number"}


@dataclass(slots=True)
class Node:
    """A value in a document. Its methods raise ValueError, with the value's path, when it is not what they ask for."""

    value: Any
    parent: Node | None = None
    step: str | int = ""

    @property
    def path(self) -> str:
        above = self.parent.path if self.parent else ""
        return f"{above}[{self.step}]" if isinstance(self.step, int) else f"{above}.{self.step}".lstrip(".")

    def refuse(self, problem: object) -> NoReturn:
        raise ValueError(f"{self.path or 'the document'}: {problem}") from None

    def expected(self, kind: str, remedy: str = "") -> NoReturn:
        if isinstance(self.value, _Constant):
            self.refuse(f'{self.value.text} is not JSON; write "NaN", "INF" or "-INF" with "DataType": "double"')
        if self.value is None:
            remedy = "give a value, or leave out what has none"
        found = _KINDS.get(type(self.value)) or json.dumps(self.value)
        self.refuse(f"expected {kind}, but found {found}" + (f"; {remedy}" if remedy else ""))

    def members(self, remedy: str) -> dict[str, Any]:
        """An object's members, whatever their names."""
        if isinstance(self.value, _Ambiguous):
            self.refuse(f"the member {quoted(self.value.member)} is there twice; keep one, with an array if need be")
        if not isinstance(self.value, dict):
            self.expected("an object", remedy)
        return self.value

    def check_members(self, allowed: Collection[str]) -> None:
        """Require an object with no other members than these. Call this before looking one up."""
        if not isinstance(self.value, dict):
            self.members(f"its members are {', '.join(allowed)}")
        for name in self.value:
            if name not in allowed:
                meant = nearest(name, allowed)
                remedy = f'did you mean "{meant}"?' if meant else f"the members here are {', '.join(allowed)}"
                self.refuse(f"unknown member {quoted(name)}; {remedy}")

    def get(self, name: str) -> Node | None:
        return Node(self.value[name], self, name) if name in self.value else None

    def require(self, name: str) -> Node:
        return self.get(name) or self.refuse(f'the member "{name}" is missing; add it')

    def spelling(self, name: str, other: str) -> str:
        """Which of two spellings of one member the object uses: `name`, unless it has only the other."""
        if name in self.value and other in self.value:
            self.refuse(f'"{name}" and "{other}" mean the same; keep "{name}"')
        return other if other in self.value else name

    def items(self) -> list[Node]:
        """An array's items. Version 1.0 of the profile lets a single item stand for the array."""
        if isinstance(self.value, list):
            return [Node(item, self, index) for index, item in enumerate(self.value)]
        return [self]

    def each(self, name: str) -> list[Node]:
        """The items of a member that may be absent."""
        member = self.get(name)
        return member.items() if member else []

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.expected("a string", "put it in quotes" if isinstance(self.value, Number | bool) else "")
        if not self.value.isascii() and _SURROGATE.search(self.value):
            self.refuse("the string holds half of a surrogate pair; escape both halves, or write the character itself")
        return self.value

    def read(self, reader: Callable[[str], _T]) -> _T:
        """What `reader` makes of a string. Its ValueError gets this node's path."""
        text = self.text()
        try:
            return reader(text)
        except ValueError as error:
            self.refuse(error)

    def optional_text(self, name: str) -> str | None:
        member = self.get(name)
        return member.text() if member else None

    def flag(self, name: str) -> bool:
        """A Boolean member, which is false when absent. Some clients put it in quotes."""
        member = self.get(name)
        if member is None or member.value in (False, "false"):
            return False
        return member.value in (True, "true") or member.expected("true or false")


def parse(data: bytes | str) -> Node:
    """The root of a JSON document in any Unicode encoding. Raises ValueError."""
    try:
        text = to_utf8(data).decode()
        if not text.strip():
            raise ValueError("the document is empty; send a JSON object")
        if text.lstrip().startswith("<"):
            raise ValueError("the document is XML and not JSON; send it as application/xacml+xml")
        return Node(_DECODER.decode(text))
    except UnicodeDecodeError as error:
        raise ValueError(f"byte {error.start} is not valid UTF-8; save the document as UTF-8") from None
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise ValueError(f"line {error.lineno}, column {error.colno}: not valid JSON ({cause})") from None
    except RecursionError:
        raise ValueError("the document is nested too deeply; the JSON profile has no arrays inside arrays") from None


def _object(members: list[tuple[str, Any]]) -> dict[str, Any] | _Ambiguous:
    by_name = dict(members)
    if len(by_name) == len(members):
        return by_name
    return _Ambiguous(Counter(name for name, _ in members).most_common(1)[0][0])


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_int=Number, parse_float=Number, parse_constant=_Constant)
