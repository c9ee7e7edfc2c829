"""Order, and the special matches (A.3.6, A.3.8, A.3.14)."""

import operator
from typing import Final

from ..datatypes import BOOLEAN, DATE, DATE_TIME, DOUBLE, INTEGER, RFC822_NAME, STRING, TIME, X500_NAME
from ..datatypes.durations import DAY
from ..datatypes.moments import Time
from ..datatypes.network import Rfc822Name
from ..datatypes.x500 import X500Name
from .base import Function
from .prefixes import V1, V2

_ORDERS = {
    "greater-than": operator.gt,
    "greater-than-or-equal": operator.ge,
    "less-than": operator.lt,
    "less-than-or-equal": operator.le,
}


def _time_in_range(time: Time, start: Time, end: Time) -> bool:
    """The range may pass midnight. An end of it that has no zone takes that of `time`."""
    zone = time.zone or 0
    first = start.key - zone if start.zone is None else start.key
    last = end.key - zone if end.zone is None else end.key
    return bool((time.key - first) % DAY <= (last - first) % DAY)


def _x500_name_match(ending: X500Name, name: X500Name) -> bool:
    # The empty name matches only itself, so that a blank attribute does not stand for everybody.
    return bool(name.key[-len(ending.key) :] == ending.key)


def _rfc822_name_match(pattern: str, name: Rfc822Name) -> bool:
    local, at, domain = pattern.rpartition("@")
    if at:
        return bool(name.key == (local, domain.lower()))
    if domain.startswith("."):
        return f".{name.key[1]}".endswith(domain.lower())
    return bool(name.key[1] == domain.lower())


COMPARISON_FUNCTIONS: Final = (
    *(
        Function(f"{V1}{datatype.name}-{name}", (datatype.one, datatype.one), BOOLEAN.one, order)
        for datatype in (INTEGER, DOUBLE, STRING, TIME, DATE, DATE_TIME)
        for name, order in _ORDERS.items()
    ),
    Function(V2 + "time-in-range", (TIME.one, TIME.one, TIME.one), BOOLEAN.one, _time_in_range),
    Function(V1 + "x500Name-match", (X500_NAME.one, X500_NAME.one), BOOLEAN.one, _x500_name_match),
    Function(V1 + "rfc822Name-match", (STRING.one, RFC822_NAME.one), BOOLEAN.one, _rfc822_name_match),
)
