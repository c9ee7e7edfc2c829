"""XACML's functions (A.3), and ours for times, places and networks."""

from typing import Final

from .bags import families
from .base import Function, HigherOrder
from .first_order import CURRENT, OLD
from .higher_order import HIGHER_ORDER_FUNCTIONS
from .ip_ranges import IP_RANGE_FUNCTIONS
from .patterns import pattern_argument, pattern_problem
from .places import LOCATION_DISTANCE, LOCATION_MATCH
from .time_patterns import TIME_PATTERN_MATCH
from .xpath import XPATH_FUNCTIONS

_OURS = (TIME_PATTERN_MATCH, LOCATION_MATCH, LOCATION_DISTANCE, *IP_RANGE_FUNCTIONS)
_ALL: tuple[Function | HigherOrder, ...] = (*CURRENT.values(), *OLD, *HIGHER_ORDER_FUNCTIONS, *XPATH_FUNCTIONS, *_OURS)

FUNCTIONS: Final[dict[str, Function | HigherOrder]] = {function.id: function for function in _ALL}

__all__ = ["FUNCTIONS", "Function", "HigherOrder", "families", "pattern_argument", "pattern_problem"]
