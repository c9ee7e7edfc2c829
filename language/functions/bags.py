"""Equality, and the bag and set functions that follow from it (A.3.1, A.3.10, A.3.11)."""

import operator
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

from ..datatypes import BOOLEAN, DOUBLE, INTEGER, DataType
from ..errors import EvaluationError
from .base import Function

_Bag: TypeAlias = tuple[Any, ...]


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


def families(datatype: DataType, prefix: str) -> list[Function]:
    """A data type's equal, bag and set functions. Each id is `prefix`, the type's name and the standard's suffix.

    An application's type without plain equality gets only those that compare nothing: one-and-only, bag-size and bag.
    """
    one, bag, boolean = datatype.one, datatype.bag, BOOLEAN.one
    stem = prefix + datatype.name
    functions = [
        Function(f"{stem}-one-and-only", (bag,), one, one_and_only),
        Function(f"{stem}-bag-size", (bag,), INTEGER.one, len),
        Function(f"{stem}-bag", (), bag, make_bag, rest=one),
    ]
    if sets := sets_of(datatype):
        functions += [
            Function(f"{stem}-equal", (one, one), boolean, _double_equal if datatype is DOUBLE else operator.eq),
            Function(f"{stem}-is-in", (one, bag), boolean, _double_is_in if datatype is DOUBLE else is_in),
            Function(f"{stem}-intersection", (bag, bag), bag, sets.intersection),
            Function(f"{stem}-at-least-one-member-of", (bag, bag), boolean, sets.overlap),
            Function(f"{stem}-union", (bag, bag), bag, sets.union, rest=bag),
            Function(f"{stem}-subset", (bag, bag), boolean, sets.subset),
            Function(f"{stem}-set-equals", (bag, bag), boolean, sets.equal),
        ]
    return functions
