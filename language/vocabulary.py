"""The identifiers that a policy may use: the standard's, and those an application adds."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from .datatypes import DATATYPES, DataType, coerce
from .functions import FUNCTIONS, Function, HigherOrder
from .functions.bags import FamilyFunction

_Named = TypeVar("_Named")


@dataclass(frozen=True)
class Vocabulary:
    datatypes: Mapping[str, DataType]
    functions: Mapping[str, Function | HigherOrder]
    rule_algorithms: Collection[str]
    policy_algorithms: Collection[str]


def with_datatypes(added: Iterable[DataType]) -> dict[str, DataType]:
    return extended(DATATYPES, ((datatype.id, datatype) for datatype in added))


def with_functions(added: Iterable[Function]) -> dict[str, Function | HigherOrder]:
    return extended(FUNCTIONS, ((function.id, _checked(function)) for function in added))


def extended(standard: Mapping[str, _Named], added: Iterable[tuple[str, _Named]]) -> dict[str, _Named]:
    table = dict(standard)
    for uri, item in added:
        if uri in table:
            raise ValueError(f"{uri} is already defined; give yours an identifier of its own")
        table[uri] = item
    return table


def _checked(function: Function) -> Function:
    """The function with its results held to the type it declares, so that a stray truthy value is never a Permit."""
    if isinstance(function, FamilyFunction):
        return function
    call, datatype = function.call, function.returns.datatype

    def one(*arguments: Any) -> Any:
        return coerce(datatype, call(*arguments))

    def bag(*arguments: Any) -> tuple[Any, ...]:
        return coerce_bag(datatype, call(*arguments))

    return replace(function, call=bag if function.returns.is_bag else one)


def coerce_bag(datatype: DataType, values: Iterable[object]) -> tuple[Any, ...]:
    """An application's values as a bag. Raises ValueError or TypeError."""
    if isinstance(values, str | bytes):
        raise TypeError("it gave one string where a list of values is needed")
    return tuple(coerce(datatype, value) for value in values)
