"""Equality, and the bag and set functions that follow from it (A.3.1, A.3.10, A.3.11)."""

import operator
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any, Final, TypeAlias

from ..datatypes import ANY_URI, BASE64_BINARY, BOOLEAN, DOUBLE, HEX_BINARY, INTEGER, STRING, DataType
from ..datatypes.values import Keyed
from ..errors import EvaluationError
from ..limits import CHARACTERS_A_UNIT, TEXTS_A_UNIT, VALUES_A_UNIT
from .base import Function

_Bag: TypeAlias = tuple[Any, ...]

TEXTS: Final = (STRING, ANY_URI, HEX_BINARY, BASE64_BINARY)


class FamilyFunction(Function):
    """Its results are booleans, sizes or values that it was given, so they need no check."""


def one_and_only(bag: _Bag) -> Any:
    if len(bag) == 1:
        return bag[0]
    found = f"has {len(bag)}" if bag else "is empty"
    raise EvaluationError(f"one-and-only needs exactly one value, but the bag {found}")


def is_in(value: object, bag: _Bag) -> bool:
    return value in bag


def make_bag(*values: object) -> _Bag:
    return values


@dataclass(frozen=True)
class Sets:
    """The set functions, in linear time. Values are the same if their keys are; without `key` each is its own."""

    key: Callable[[Any], Hashable] | None = None

    def _keys(self, bag: _Bag) -> Iterable[Hashable]:
        return bag if self.key is None else map(self.key, bag)

    def _distinct(self, bag: _Bag) -> dict[Hashable, Any]:
        distinct: dict[Hashable, Any] = {}
        for key, value in zip(self._keys(bag), bag, strict=True):
            distinct.setdefault(key, value)
        return distinct

    def intersection(self, first: _Bag, second: _Bag) -> _Bag:
        wanted = set(self._keys(second))
        return tuple(value for key, value in self._distinct(first).items() if key in wanted)

    def union(self, *bags: _Bag) -> _Bag:
        return tuple(self._distinct(tuple(chain.from_iterable(bags))).values())

    def overlap(self, first: _Bag, second: _Bag) -> bool:
        return not set(self._keys(first)).isdisjoint(self._keys(second))

    def subset(self, first: _Bag, second: _Bag) -> bool:
        return set(self._keys(second)).issuperset(self._keys(first))

    def superset(self, first: _Bag, second: _Bag) -> bool:
        return self.subset(second, first)

    def equal(self, first: _Bag, second: _Bag) -> bool:
        return set(self._keys(first)) == set(self._keys(second))


# NaN equals itself, as in XML Schema and the conformance tests. Otherwise this is IEEE 754, where 0 equals -0.
def _double_equal(first: float, second: float) -> bool:
    return first == second or (first != first and second != second)


def _double_is_in(value: float, bag: _Bag) -> bool:
    return value in bag if value == value else any(member != member for member in bag)


def _double_key(value: float) -> str:
    return (value + 0.0).hex()


# Numbers are keyed by text because Python does not salt their hashes: a request could make them all collide.
_NUMBER_SETS = {INTEGER: Sets(hex), DOUBLE: Sets(_double_key)}


def sets_of(datatype: DataType) -> Sets | None:
    """The set functions of a data type, if its equality is known."""
    return _NUMBER_SETS.get(datatype, Sets() if datatype.plain_equality else None)


def _text_work(*bags: _Bag) -> int:
    return sum(map(len, bags)) // TEXTS_A_UNIT


def _number_work(*bags: _Bag) -> int:
    return sum(map(len, bags)) // VALUES_A_UNIT


def _object_work(*bags: _Bag) -> int:
    return sum(1 + value.size // CHARACTERS_A_UNIT if isinstance(value, Keyed) else 1 for value in chain(*bags))


def bag_work(datatype: DataType) -> Callable[..., int]:
    """How to tell the work of comparing or hashing every value in some bags of a data type."""
    if datatype in TEXTS:
        return _text_work
    return _number_work if datatype in (BOOLEAN, INTEGER, DOUBLE) else _object_work


def families(datatype: DataType, prefix: str) -> list[Function]:
    """A data type's equal, bag and set functions. Each id is `prefix`, the type's name and the standard's suffix.

    An application's type without plain equality gets only those that compare nothing: one-and-only, bag-size and bag.
    """
    one, bag, boolean = datatype.one, datatype.bag, BOOLEAN.one
    work = bag_work(datatype)

    def named(suffix: str, *parts: Any, **options: Any) -> Function:
        return FamilyFunction(f"{prefix}{datatype.name}-{suffix}", *parts, **options)

    functions = [
        named("one-and-only", (bag,), one, one_and_only),
        named("bag-size", (bag,), INTEGER.one, len),
        named("bag", (), bag, make_bag, rest=one),
    ]
    if sets := sets_of(datatype):
        equal, member = (_double_equal, _double_is_in) if datatype is DOUBLE else (operator.eq, is_in)
        functions += [
            named("equal", (one, one), boolean, equal),
            named("is-in", (one, bag), boolean, member, work=lambda _, values: work(values)),
            named("intersection", (bag, bag), bag, sets.intersection, work=work),
            named("at-least-one-member-of", (bag, bag), boolean, sets.overlap, work=work),
            named("union", (bag, bag), bag, sets.union, rest=bag, work=work),
            named("subset", (bag, bag), boolean, sets.subset, work=work),
            named("set-equals", (bag, bag), boolean, sets.equal, work=work),
        ]
    return functions
