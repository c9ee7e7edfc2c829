"""Checks the types of a function's arguments, and tells the author how to mend them."""

from collections.abc import Sequence

from ..datatypes import BOOLEAN, Type
from ..errors import TypeMismatch
from .base import Function
from .first_order import CURRENT


def check_arguments(function: Function, types: Sequence[Type], labels: Sequence[str] = ()) -> None:
    """Raises TypeMismatch unless the function takes arguments of these types. `labels` name them in the message."""
    least = len(function.parameters)
    if len(types) < least or (len(types) > least and function.rest is None):
        takes = f"{'at least ' if function.rest else ''}{least} argument{'' if least == 1 else 's'}"
        wanted = ", then ".join(map(str, function.parameters))
        raise TypeMismatch(f"{function.name} takes {takes}, but has {len(types)}", f"give it {wanted or 'none'}")
    for position, given in enumerate(types):
        needed = function.parameters[position] if position < least else function.rest
        if needed is not None and given is not needed:
            label = labels[position] if position < len(labels) else f"argument {position + 1}"
            if given.datatype is needed.datatype:
                found, remedy = "a bag" if given.is_bag else "a single value", _reshape(function, given)
            else:
                found, remedy = str(given), _convert(function, given, needed)
            raise TypeMismatch(f"{function.name} needs {needed}, but {label} is {found}", remedy)


def _reshape(function: Function, given: Type) -> str:
    """What to do with a bag where one value is needed, or the other way round."""
    name = given.datatype.name
    if f"{name}-bag" not in CURRENT:
        through = "any-of" if function.returns is BOOLEAN.one else "map"
        return f"apply {function.name} through {through}" if given.is_bag else "give it a bag, such as an attribute"
    if not given.is_bag:
        return f"wrap it in {name}-bag"
    if function.name == f"{name}-equal":
        return f"use {name}-is-in or {name}-one-and-only"
    if function.name == f"{name}-is-in":
        return f"put the bag second, or use {name}-at-least-one-member-of or {name}-one-and-only"
    if function.returns is BOOLEAN.one and not any(parameter.is_bag for parameter in function.parameters):
        return f"use {name}-one-and-only, or apply {function.name} through any-of"
    return f"use {name}-one-and-only"


def _convert(function: Function, given: Type, needed: Type) -> str:
    """What to do with a value of another data type."""
    source, target = given.datatype.name, needed.datatype.name
    remedies = []
    if function.name.startswith(f"{target}-") and (twin := source + function.name.removeprefix(target)) in CURRENT:
        remedies.append(f"use {twin}")
    for converter in (f"{source}-to-{target}", f"{target}-from-{source}"):
        if converter in CURRENT:
            through_map = " through map" if given.is_bag and needed.is_bag else ""
            remedies.append(f"convert it with {converter}{through_map}")
    return ", or ".join(remedies) or f"change its DataType to {needed.datatype.id}"
