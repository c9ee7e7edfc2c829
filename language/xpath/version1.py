"""The operators and functions of XPath 1.0 (its sections 3 and 4).

elementpath gives these XPath 2.0's typing: it finds <age>60</age> unequal to 60, which would let a request past a Deny.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from itertools import product, starmap, zip_longest
from typing import Any, Final

from ..functions.strings import search_work
from ..limits import CHARACTERS_A_UNIT
from ..xml.namespaces import XML
from .items import Focus, Items, Operation, PathError, check_length, only_nodes, truth
from .nodes import Node
from .syntax import Token

COMPARISONS: Final[dict[str, Callable[[Any, Any], bool]]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
SEARCHES: Final = ("contains", "substring-before", "substring-after")

_NUMBER = re.compile(r"-?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)")
_WORD = re.compile(r"[^ \t\r\n]+")


def literal(value: str | int | float | Decimal) -> str | float:
    return value if isinstance(value, str) else float(Decimal(value))


def operation(token: Token) -> Operation:
    symbol = token.symbol
    if symbol in COMPARISONS:
        return lambda focus, left, right: [_compare(symbol, left, right, focus)]
    if symbol in _NODE_FUNCTIONS:
        return _NODE_FUNCTIONS[symbol]
    if symbol not in _VALUE_FUNCTIONS or (symbol == "sum" and len(token) > 1):
        raise PathError(f"{token} is not part of XPath 1.0")
    return value_function(symbol)


def value_function(symbol: str) -> Operation:
    function, first, rest = _VALUE_FUNCTIONS[symbol]

    def call(focus: Focus, items: Items | None = None, *others: Items) -> Items:
        values = [first([focus.item] if items is None else items), *map(rest, others)]
        length = sum(len(value) for value in values if isinstance(value, str))
        # These two look at each character in Python.
        focus.document.spend(length // (4 if symbol in ("translate", "normalize-space") else CHARACTERS_A_UNIT))
        if symbol == "concat":
            check_length(length)
        elif symbol in SEARCHES:
            focus.document.spend(search_work(*values))
        return [function(*values)]

    return call


def _string(items: Items) -> str:
    value = items[0] if items else ""
    if isinstance(value, Node):
        return value.text()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return format(Decimal(repr(value + 0.0)), "f").removesuffix(".0")
    return str(value)


def _number(items: Items) -> float:
    if items and isinstance(items[0], float | bool):
        return float(items[0])
    text = _string(items).strip(" \t\r\n")
    return float(text) if _NUMBER.fullmatch(text) else math.nan


def _compare(symbol: str, left: Items, right: Items, focus: Focus) -> bool:
    sides = [left, right]
    kinds = {type(side[0]) for side in sides if side}
    equality = symbol in ("=", "!=")
    if bool in kinds:
        sides = [[truth(side)] if equality or not side or isinstance(side[0], Node) else side for side in sides]
    convert = _string if equality and not kinds & {float, bool} else _number
    focus.document.spend(2 + len(left) + len(right))
    lefts, rights = ([convert([item]) for item in side] for side in sides)
    focus.document.spend(comparison_work(lefts, rights))
    return any(starmap(COMPARISONS[symbol], product(lefts, rights)))


def comparison_work(lefts: Items, rights: Items) -> int:
    """The cost of comparing each string or number on one side with each on the other."""
    characters = sum(len(value) for value in lefts if isinstance(value, str))
    return len(rights) * (len(lefts) + characters // 64) // 8


def _divide(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else dividend * math.copysign(math.inf, divisor)


def _modulo(dividend: float, divisor: float) -> float:
    return math.fmod(dividend, divisor) if divisor and not math.isinf(dividend) else math.nan


def _whole(rounding: Callable[[float], int]) -> Callable[[float], float]:
    return lambda number: math.copysign(rounding(number), number) if math.isfinite(number) else number


_round = _whole(lambda number: math.floor(number) + (number - math.floor(number) >= 0.5))


def substring(text: str, start: float, length: float | None = None) -> str:
    first = _round(start)
    last = math.inf if length is None else first + _round(length)
    if not first < last:
        return ""
    begin, end = (int(min(max(place - 1, 0), len(text))) for place in (first, last))
    return text[begin:end]


def _translate(text: str, old: str, new: str) -> str:
    # Backwards, so that the first occurrence of a character decides.
    pairs = reversed(list(zip_longest(old, new[: len(old)])))
    return text.translate({ord(before): after for before, after in pairs})


def _same(value: Any) -> Any:
    return value


# A function, then what converts its first argument (the context node, if there is none) and what converts the others.
_VALUE_FUNCTIONS: Final[dict[str, tuple[Callable[..., Any], Callable[[Items], Any], Callable[[Items], Any]]]] = {
    "+": (lambda a, b=0.0: a + b, _number, _number),
    "-": (lambda a, b=None: -a if b is None else a - b, _number, _number),
    "*": (operator.mul, _number, _number),
    "div": (_divide, _number, _number),
    "mod": (_modulo, _number, _number),
    "number": (_same, _number, _number),
    "floor": (_whole(math.floor), _number, _number),
    "ceiling": (_whole(math.ceil), _number, _number),
    "round": (_round, _number, _number),
    "sum": (lambda nodes: sum((_number([node]) for node in only_nodes(nodes, "sum")), 0.0), _same, _same),
    "string": (_same, _string, _string),
    "concat": (lambda *texts: "".join(texts), _string, _string),
    "starts-with": (str.startswith, _string, _string),
    "contains": (operator.contains, _string, _string),
    "substring-before": (lambda text, part: text[: max(text.find(part), 0)], _string, _string),
    "substring-after": (lambda text, part: text.partition(part)[2] if part else text, _string, _string),
    "substring": (substring, _string, _number),
    "string-length": (lambda text: float(len(text)), _string, _string),
    "normalize-space": (lambda text: " ".join(_WORD.findall(text)), _string, _string),
    "translate": (_translate, _string, _string),
}


def _naming(name: Callable[[Node], str]) -> Operation:
    def call(focus: Focus, items: Items | None = None) -> Items:
        nodes = [focus.node] if items is None else only_nodes(items[:1], "a function that gives a name")
        focus.document.spend(sum(len(node.name) for node in nodes) // CHARACTERS_A_UNIT)
        return [name(nodes[0]) if nodes else ""]

    return call


def _lang(focus: Focus, wanted: Items) -> Items:
    for node in (focus.node, *focus.node.ancestors()):
        if (language := node.attribute(f"{{{XML}}}lang")) is not None:
            return [f"{language}-".lower().startswith(f"{_string(wanted)[: len(language) + 1]}-".lower())]
    return [False]


def _id(focus: Focus, items: Items) -> Items:
    """With no DTD, only xml:id makes an ID."""
    texts = [_string([item]) for item in items]
    focus.document.spend(len(focus.document.nodes) + len(texts) + sum(map(len, texts)) // 4)
    ids = {word for text in texts for word in _WORD.findall(text)}
    return [node for node in focus.document.nodes if node.attribute(f"{{{XML}}}id") in ids]


# These mean the same in XPath 2.0.
SHARED_FUNCTIONS: Final[dict[str, Operation]] = {
    "true": lambda focus: [True],
    "false": lambda focus: [False],
    "not": lambda focus, items: [not truth(items)],
    "boolean": lambda focus, items: [truth(items)],
    "name": _naming(Node.qualified_name),
    "local-name": _naming(lambda node: node.local_name),
    "namespace-uri": _naming(lambda node: node.uri),
    "lang": _lang,
    "id": _id,
}
_NODE_FUNCTIONS: Final[dict[str, Operation]] = SHARED_FUNCTIONS | {
    "position": lambda focus: [float(focus.position)],
    "last": lambda focus: [float(focus.size)],
    "count": lambda focus, items: [float(len(only_nodes(items, "count")))],
}
