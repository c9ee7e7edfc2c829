"""The higher-order bag functions (A.3.12)."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any, Final, TypeAlias

from ..datatypes import BOOLEAN, INTEGER, DataType, Type
from ..datatypes.values import Keyed
from ..errors import EvaluationError, TypeMismatch
from ..identifiers import short
from ..limits import CHARACTERS_A_UNIT
from .bags import TEXTS, Sets, bag_work, sets_of
from .base import Function, HigherOrder
from .prefixes import V1, V3
from .signatures import check_arguments

if TYPE_CHECKING:
    from ..context import Context

# Each argument is a column of values, in which a single value stands as a bag of one.
_Columns: TypeAlias = Sequence[tuple[Any, ...]]
_Call: TypeAlias = Callable[..., Any]


def _decide(deciding: bool, call: _Call, rows: Iterable[tuple[Any, ...]]) -> bool:
    """The `or` of the applications if `deciding` is true, and else their `and`. One that decides beats an error."""
    failure = None
    for row in rows:
        try:
            if bool(call(*row)) is deciding:
                return deciding
        except EvaluationError as error:
            failure = failure or error
    if failure:
        raise failure
    return not deciding


def _any(call: _Call, columns: _Columns) -> bool:
    return _decide(True, call, product(*columns))


def _all(call: _Call, columns: _Columns) -> bool:
    return _decide(False, call, product(*columns))


def _all_of_any(call: _Call, columns: _Columns) -> bool:
    return _all(lambda first: _any(call, ((first,), columns[1])), columns[:1])


def _any_of_all(call: _Call, columns: _Columns) -> bool:
    # Despite the name, A.3.12 asks that each of the second bag have some partner in the first.
    return _all(lambda second: _any(call, (columns[0], (second,))), columns[1:])


def _map(call: _Call, columns: _Columns) -> tuple[Any, ...]:
    return tuple(call(*row) for row in product(*columns))


# With an equality as their function, these are set functions, which need not try every pair.
_AS_SETS: dict[_Call, _Call] = {_any: Sets.overlap, _all_of_any: Sets.subset, _any_of_all: Sets.superset}


def _equality_sets(function: Function) -> Sets | None:
    """The set functions that agree with the function, if it is a data type's plain equality."""
    if function.call is not operator.eq or len(set(function.parameters)) != 1:
        return None
    datatype = function.parameters[0].datatype
    return sets_of(datatype) if datatype.plain_equality else None


def _size_of(datatype: DataType) -> Callable[[Any], int]:
    """How to tell about how many characters a function has to look at in a value."""
    if datatype in TEXTS:
        return len
    if datatype is INTEGER:
        return int.bit_length
    return lambda value: value.size if isinstance(value, Keyed) else 0


def _work(columns: _Columns, sizes: Sequence[Callable[[Any], int]]) -> int:
    """The work of the whole cross product, so that the order of a bag does not decide whether the limit is met."""
    rows = prod(map(len, columns))
    if not rows:
        return 1
    read = sum(sum(map(size, column)) * (rows // len(column)) for size, column in zip(sizes, columns, strict=True))
    return rows + (rows * len(columns) + read) // CHARACTERS_A_UNIT


@dataclass(frozen=True)
class _Shape:
    """Which arguments have to be bags."""

    description: str
    fits: Callable[[list[bool]], bool]


_ANY_BAGS = _Shape("at least one value or bag", bool)
_ONE_BAG = _Shape("exactly one bag, and any number of single values", lambda bags: sum(bags) == 1)
_A_BAG = _Shape("one bag", lambda bags: bags == [True])
_TWO_BAGS = _Shape("two bags", lambda bags: bags == [True, True])
_VALUE_AND_BAG = _Shape("a single value and then a bag", lambda bags: bags == [False, True])


def _check(uri: str, shape: _Shape, function: Function, types: Sequence[Type]) -> None:
    name = short(uri)
    bags = [each.is_bag for each in types]
    if not shape.fits(bags):
        given = ", then ".join(map(str, types[:4])) + (" and more" if types[4:] else "")
        fitting = next((other for other, (each, _) in _KINDS.items() if short(other) == name and each.fits(bags)), None)
        remedy = "make a bag with a -bag function, or a single value with a -one-and-only function"
        raise TypeMismatch(
            f"after its Function, {name} needs {shape.description}, but has {given or 'nothing'}",
            f"use {fitting}" if fitting else remedy,
        )
    if any(each and each.is_bag for each in (*function.parameters, function.rest, function.returns)):
        raise TypeMismatch(
            f"{name} applies a function of single values, but {function.name} works on bags",
            f"apply {function.name} directly",
        )
    if name != "map" and function.returns is not BOOLEAN.one:
        raise TypeMismatch(
            f"{name} needs a function that gives a boolean, but {function.name} gives {function.returns}",
            "use map to convert a bag's values",
        )
    try:
        check_arguments(function, [each.datatype.one for each in types])
    except TypeMismatch as error:
        raise TypeMismatch(f"in {name}, {error}", error.remedy) from None


def _bind(uri: str, function: Function, types: Sequence[Type]) -> Function:
    shape, combine = _KINDS[uri]
    _check(uri, shape, function, types)
    bags = [each.is_bag for each in types]
    sizes = [_size_of(each.datatype) for each in types]
    sets = _equality_sets(function) if combine in _AS_SETS else None
    hashing = bag_work(types[0].datatype)

    def call(context: Context, *arguments: Any) -> Any:
        columns = [argument if is_bag else (argument,) for argument, is_bag in zip(arguments, bags, strict=True)]
        if sets:
            context.spend(1 + hashing(*columns))
            return _AS_SETS[combine](sets, *columns)
        context.spend(_work(columns, sizes))
        return combine(partial(function.in_context, context) if function.in_context else function.call, columns)

    returns = function.returns.datatype.bag if combine is _map else BOOLEAN.one
    return Function(uri, tuple(types), returns, call, contextual=True)


_KINDS: dict[str, tuple[_Shape, Callable[[_Call, _Columns], Any]]] = {
    V3 + "any-of": (_ONE_BAG, _any),
    V3 + "all-of": (_ONE_BAG, _all),
    V3 + "any-of-any": (_ANY_BAGS, _any),
    V3 + "map": (_ONE_BAG, _map),
    V1 + "all-of-any": (_TWO_BAGS, _all_of_any),
    V1 + "any-of-all": (_TWO_BAGS, _any_of_all),
    V1 + "all-of-all": (_TWO_BAGS, _all),
    V1 + "any-of": (_VALUE_AND_BAG, _any),
    V1 + "all-of": (_VALUE_AND_BAG, _all),
    V1 + "any-of-any": (_TWO_BAGS, _any),
    V1 + "map": (_A_BAG, _map),
}

HIGHER_ORDER_FUNCTIONS: Final = tuple(HigherOrder(uri, partial(_bind, uri)) for uri in _KINDS)
