"""The operators and functions of XPath 2.0.

elementpath does those on typed values, once their arguments are evaluated and paid for. It is never given a document.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import product, starmap
from typing import Any, Final

from elementpath import XPathContext, XPathToken
from elementpath.collations import UNICODE_CODEPOINT_COLLATION
from elementpath.datatypes import Timezone, UntypedAtomic
from elementpath.sequence_types import is_instance

from ..datatypes.lexical import INTEGER_BOUND
from ..errors import LimitError, quoted
from ..functions.strings import search_work
from ..limits import CHARACTERS_A_UNIT, DIGITS
from . import patterns
from .items import Focus, Items, Operation, PathError, check_length, is_number, only_nodes
from .nodes import Node, document_order
from .syntax import Token, node_test
from .version1 import COMPARISONS, SEARCHES, SHARED_FUNCTIONS, comparison_work, substring, value_function

_REFUSED: Final = {
    **dict.fromkeys(
        ("doc", "doc-available", "collection", "base-uri", "document-uri", "static-base-uri"),
        "a path can read only the request",
    ),
    **dict.fromkeys(("idref", "element-with-id", "nilled"), "Content has no schema"),
    **dict.fromkeys(
        ("node-name", "resolve-QName", "in-scope-prefixes", "namespace-uri-for-prefix"),
        "use name(), namespace-uri() or the namespace axis",
    ),
}
# These rearrange their items without looking at them, so nodes pass through.
_REARRANGING: Final = ("reverse", "subsequence", "remove", "insert-before", "zero-or-one", "one-or-more", "exactly-one")
# Where a function's collation comes. Any but the default would have elementpath change the process's locale.
_COLLATION: Final = {
    **dict.fromkeys(("distinct-values", "min", "max"), 1),
    **dict.fromkeys(("compare", "starts-with", "ends-with", "index-of", "deep-equal", *SEARCHES), 2),
}
# These take time in proportion to their text. Whatever parses or normalises text is charged as if it were quadratic.
_LINEAR: Final = {
    *("string", "string-length", "concat", "string-join", "upper-case", "lower-case", "data", "number"),
    *("compare", "starts-with", "ends-with", "eq", "ne", "lt", "le", "gt", "ge", *SEARCHES),
}
_PARSED: Final = ("xs:date", "xs:time", "xs:duration", "xs:dayTimeDuration", "xs:double", "xs:integer")
_UTC: Final = Timezone(timedelta(0))


def literal(value: object) -> object:
    _check_size(value)
    return value


def operation(token: Token) -> Operation:
    symbol = token.symbol
    if symbol in _REFUSED:
        raise PathError(f"{symbol}() is not available: {_REFUSED[symbol]}")
    if symbol in ("instance", "treat"):
        return _type_check(token)
    if symbol in COMPARISONS:
        return _general_comparison(token)
    if symbol in _OURS and token.label != "constructor function":
        return _OURS[symbol]
    return _typed(token)


class _Argument(XPathToken):
    """Stands in a token for an operand, which has been evaluated by the time that elementpath asks for it."""

    symbol = "(argument)"

    def evaluate(self, context: Any = None) -> Any:
        items = context.variables[self.value]
        return items[0] if len(items) == 1 else items

    def select(self, context: Any = None) -> Iterator[Any]:
        yield from context.variables[self.value]


def _typed(token: Token) -> Operation:
    """The operation as elementpath does it."""
    symbol = token.symbol
    count = 1 if symbol in ("cast", "castable") else len(token)
    on_context_item = count == 0 and symbol in ("string", "number", "string-length")
    token[:count] = [_Argument(token.parser, str(place)) for place in range(count or on_context_item)]

    def call(focus: Focus, *arguments: Items) -> Items:
        values = [[focus.item]] if on_context_item else list(arguments)
        if symbol not in _REARRANGING:
            values = [_atomized(items, focus) for items in values]
        focus.document.spend(20 + 3 * sum(map(len, values)))
        if symbol not in _REARRANGING:
            _charge(symbol, values, focus)
        context = XPathContext(item="", current_dt=focus.now, timezone=_UTC)
        try:
            for place, items in enumerate(values):
                context.variables[str(place)] = _cast_untyped(token, place, items)
            results = [item for item in token.select(context) if item is not None]
        except Exception as error:
            # Given the wrong type, many of its functions fail with one of Python's own errors.
            raise PathError(str(error) or f"{symbol} cannot take these arguments") from None
        for item in results:
            _check_size(item)
        return results

    return call


def _cast_untyped(token: Token, place: int, items: Items) -> Items:
    """A node's text, as the date or number that a function expects (3.1.5). elementpath does this only for strings."""
    expected = "".join(getattr(token, "sequence_types", ())[place : place + 1]).replace("numeric", "double")
    if token.label != "function" or not expected.startswith(_PARSED):
        return items
    return [token.cast_to_primitive_type(item, expected) if isinstance(item, UntypedAtomic) else item for item in items]


def _charge(symbol: str, arguments: list[Items], focus: Focus) -> None:
    """Pay for a call before it is made, and refuse one that nothing would stop."""
    spend = focus.document.spend
    lengths = [sum(map(_length, items)) for items in arguments]
    length = sum(lengths)
    if symbol == "string-join":
        length += len(arguments[0]) * lengths[1]
    if symbol in ("concat", "string-join"):
        check_length(length)
    _check_collation(symbol, arguments)
    spend(length // CHARACTERS_A_UNIT)
    if symbol not in _LINEAR:
        spend(length // 2 + sum(_length(item) ** 2 for items in arguments for item in items) // 500)
    if symbol in SEARCHES and arguments[0] and arguments[1]:
        spend(search_work(str(arguments[0][0]), str(arguments[1][0])))
    elif symbol == "distinct-values":
        spend(len(arguments[0]) * (len(arguments[0]) + lengths[0] // 64))
    elif symbol == "index-of" or symbol in COMPARISONS:
        left, right = map(len, arguments[:2])
        spend(3 * left * right + (left * lengths[1] + right * lengths[0]) // 4)
    elif symbol == "round-half-to-even" and any(abs(n) > DIGITS for places in arguments[1:] for n in places):
        raise LimitError(f"a path rounds to more than {DIGITS} digits")


def _check_collation(symbol: str, arguments: list[Items]) -> None:
    for collation in arguments[_COLLATION.get(symbol, len(arguments)) :]:
        if [str(item) for item in collation[:2]] != [UNICODE_CODEPOINT_COLLATION]:
            raise PathError(f"the only collation is {UNICODE_CODEPOINT_COLLATION}")


def _length(item: object) -> int:
    if isinstance(item, int):
        return item.bit_length() // 16
    return len(str(item))


def _check_size(item: object) -> None:
    if isinstance(item, str):
        check_length(len(item))
    elif (isinstance(item, int) and abs(item) >= INTEGER_BOUND) or (
        isinstance(item, Decimal) and max(len(item.as_tuple().digits), abs(item.adjusted())) > DIGITS
    ):
        raise LimitError(f"a path has a number of more than {DIGITS} digits")


def _atomized(items: Items, focus: Focus) -> Items:
    focus.document.spend(2 * len(items))
    return [UntypedAtomic(item.text()) if isinstance(item, Node) else item for item in items]


def _general_comparison(token: Token) -> Operation:
    compare, typed = COMPARISONS[token.symbol], _typed(token)

    def call(focus: Focus, left: Items, right: Items) -> Items:
        # Two untyped values compare as strings (3.5.2), where elementpath would make numbers of them.
        if not all(isinstance(item, str | Node | UntypedAtomic) for item in (*left, *right)):
            return typed(focus, left, right)
        lefts, rights = ([str(item) for item in _atomized(side, focus)] for side in (left, right))
        focus.document.spend(comparison_work(lefts, rights))
        return [any(starmap(compare, product(lefts, rights)))]

    return call


def _type_check(token: Token) -> Operation:
    """`instance of` and `treat as`."""
    wanted = token[1]
    is_empty = wanted.symbol == "empty-sequence"
    test = node_test(wanted, "element") if wanted.label == "kind test" else None

    def fits(item: Any) -> bool:
        if test or isinstance(item, Node):
            return wanted.symbol == "item" or (test is not None and isinstance(item, Node) and test(item))
        try:
            return wanted.symbol == "item" or is_instance(item, wanted.name, token.parser)
        except KeyError:
            raise PathError(f"{quoted(wanted.value)} is not an atomic type") from None

    def call(focus: Focus, items: Items) -> Items:
        focus.document.spend(3 * len(items))
        if items:
            matches = not is_empty and (len(items) == 1 or wanted.occurrence in ("*", "+")) and all(map(fits, items))
        else:
            matches = is_empty or wanted.occurrence in ("*", "?")
        if token.symbol == "treat" and not matches:
            raise PathError(f"a value cannot be treated as {wanted.source}")
        return items if token.symbol == "treat" else [matches]

    return call


def _one(items: Items, focus: Focus, untyped: Callable[[str], Any]) -> Any:
    """The one atomic value in a sequence, or None. `untyped` converts the text of a node."""
    if len(items) > 1:
        raise PathError(f"an argument has {len(items)} items, but needs one")
    [value] = _atomized(items, focus) or [None]
    focus.document.spend(_length(value) // CHARACTERS_A_UNIT)
    return untyped(value.value) if isinstance(value, UntypedAtomic) else value


def _text(items: Items, focus: Focus) -> str:
    value = _one(items, focus, str)
    if isinstance(value, int | float | Decimal):
        raise PathError(f"{quoted(value)} is not a string")
    return "" if value is None else str(value)


def _numeric(items: Items, focus: Focus) -> Any:
    value = _one(items, focus, float)
    if value is not None and not is_number(value):
        raise PathError(f"{quoted(value)} is not a number")
    return value


def _on_text(function: Callable[..., Items]) -> Operation:
    return lambda focus, *arguments: function(focus.document, *(_text(items, focus) for items in arguments))


def _as_in_version_1(symbol: str) -> Operation:
    return lambda focus, *arguments: value_function(symbol)(focus, *([_text(items, focus)] for items in arguments))


def _substring(focus: Focus, text: Items, *places: Items) -> Items:
    return [substring(_text(text, focus), *(float(_numeric(place, focus)) for place in places))]


def _range(focus: Focus, start: Items, end: Items) -> Items:
    first, last = _one(start, focus, int), _one(end, focus, int)
    if first is None or last is None:
        return []
    count = max(operator.index(last) - operator.index(first) + 1, 0)
    focus.document.spend(count * (1 + max(_length(first), _length(last)) // 4))
    return list(range(first, last + 1))


def _division(remainder: bool) -> Operation:
    """idiv and mod truncate towards zero, which elementpath gets wrong for negative operands."""

    def call(focus: Focus, left: Items, right: Items) -> Items:
        dividend, divisor = _numeric(left, focus), _numeric(right, focus)
        if dividend is None or divisor is None:
            return []
        focus.document.spend(10 + _length(dividend) + _length(divisor))
        if isinstance(dividend, float) or isinstance(divisor, float):
            dividend, divisor = float(dividend), float(divisor)
            return value_function("mod")(focus, [dividend], [divisor]) if remainder else [int(dividend / divisor)]
        quotient = int(Fraction(dividend) / Fraction(divisor))
        return [literal(dividend - divisor * quotient if remainder else quotient)]

    return call


def _node_comparison(compare: Callable[[Any, Any], bool]) -> Operation:
    def call(focus: Focus, left: Items, right: Items) -> Items:
        if len(left) > 1 or len(right) > 1:
            raise PathError("is, << and >> compare one node with one")
        nodes = only_nodes(left + right, "a comparison of nodes")
        return [compare(*map(document_order, nodes))] if len(nodes) == 2 else []

    return call


def _deep_equal(focus: Focus, left: Items, right: Items, *collation: Items) -> Items:
    _check_collation("deep-equal", [left, right, *collation])
    return [[_shape(item, focus) for item in left] == [_shape(item, focus) for item in right]]


def _shape(item: Any, focus: Focus) -> object:
    """What deep-equal compares. A tree is flat here, with each node's depth, so that nothing recurses."""
    if not isinstance(item, Node):
        focus.document.spend(2 + _length(item) // CHARACTERS_A_UNIT)
        return isinstance(item, bool), str(item) if isinstance(item, UntypedAtomic) else item if item == item else None
    depths, shape = {item.parent: -1}, []
    for node in (item, *(node for node in item.descendants() if node.kind in ("element", "text"))):
        depths[node] = depths[node.parent] + 1
        attributes = {attribute.name: attribute.value for attribute in node.attributes()}
        characters = len(node.name) + len(node.value) + sum(map(len, [*attributes, *attributes.values()]))
        focus.document.spend(3 + len(attributes) + characters // CHARACTERS_A_UNIT)
        shape.append((depths[node], node.kind, node.name, node.value, attributes))
    focus.document.pass_over(item.end - item.index)
    return shape


_OURS: Final[dict[str, Operation]] = SHARED_FUNCTIONS | {
    "position": lambda focus: [focus.position],
    "last": lambda focus: [focus.size],
    "count": lambda focus, items: [len(items)],
    "empty": lambda focus, items: [not items],
    "exists": lambda focus, items: [bool(items)],
    "unordered": lambda focus, items: items,
    "trace": lambda focus, items, label: items,
    "root": lambda focus, items=None: [focus.document.root] if items is None or only_nodes(items, "root") else [],
    "deep-equal": _deep_equal,
    "is": _node_comparison(operator.eq),
    "<<": _node_comparison(operator.lt),
    ">>": _node_comparison(operator.gt),
    "to": _range,
    "idiv": _division(remainder=False),
    "mod": _division(remainder=True),
    "substring": _substring,
    "translate": _as_in_version_1("translate"),
    "normalize-space": _as_in_version_1("normalize-space"),
    "matches": _on_text(patterns.matches),
    "replace": _on_text(patterns.replace),
    "tokenize": _on_text(patterns.tokenize),
}
