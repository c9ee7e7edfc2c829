"""XACML's functions (A.3)."""

from typing import Final

from .bags import families
from .base import Function, HigherOrder
from .first_order import CURRENT, OLD
from .higher_order import HIGHER_ORDER_FUNCTIONS
from .patterns import pattern_argument, pattern_problem
from .xpath import XPATH_FUNCTIONS

_ALL: tuple[Function | HigherOrder, ...] = (*CURRENT.values(), *OLD, *HIGHER_ORDER_FUNCTIONS, *XPATH_FUNCTIONS)

FUNCTIONS: Final[dict[str, Function | HigherOrder]] = {function.id: function for function in _ALL}

__all__ = ["FUNCTIONS", "Function", "HigherOrder", "families", "pattern_argument", "pattern_problem"]
