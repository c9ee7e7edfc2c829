"""Arithmetic, and conversion between integers and doubles (A.3.2, A.3.4)."""

import math
import operator
from functools import reduce
from typing import Final

from ..datatypes import DOUBLE, INTEGER
from ..datatypes.lexical import INTEGER_BOUND
from ..errors import EvaluationError, LimitError, quoted
from ..limits import DIGITS
from .base import Function
from .prefixes import V1


def _bounded(value: int) -> int:
    if abs(value) >= INTEGER_BOUND:
        raise LimitError(f"a computed integer has more than {DIGITS} digits, which is the limit")
    return value


def _integer_add(*values: int) -> int:
    return _bounded(sum(values))


def _integer_subtract(first: int, second: int) -> int:
    return _bounded(first - second)


def _integer_multiply(*values: int) -> int:
    if 0 in values:
        return 0
    product = 1
    for value in values:
        product = _bounded(product * value)
    return product


def _by_zero(name: str, dividend: object) -> EvaluationError:
    return EvaluationError(f"{name} cannot divide {quoted(dividend, 40)} by zero")


def _integer_divide(dividend: int, divisor: int) -> int:
    if not divisor:
        raise _by_zero("integer-divide", dividend)
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def _integer_mod(dividend: int, divisor: int) -> int:
    if not divisor:
        raise _by_zero("integer-mod", dividend)
    remainder = abs(dividend) % abs(divisor)
    return -remainder if dividend < 0 else remainder


def _double_add(*values: float) -> float:
    # sum() compensates for rounding from Python 3.12 on, which IEEE 754 does not.
    return reduce(operator.add, values)


def _double_multiply(*values: float) -> float:
    return reduce(operator.mul, values)


def _double_divide(dividend: float, divisor: float) -> float:
    if not divisor:
        raise _by_zero("double-divide", DOUBLE.format(dividend))
    return dividend / divisor


def _round(value: float) -> float:
    """A half goes to the even neighbour (7.5)."""
    return round(value, 0)


def _floor(value: float) -> float:
    return value // 1 if math.isfinite(value) else value


def _double_to_integer(value: float) -> int:
    if not math.isfinite(value):
        raise EvaluationError(f"double-to-integer cannot make an integer of {quoted(DOUBLE.format(value))}")
    return int(value)


def _integer_to_double(value: int) -> float:
    try:
        return float(value)
    except OverflowError:
        raise EvaluationError(f"integer-to-double cannot make a double as large as {quoted(value, 40)}") from None


_INTEGER, _DOUBLE = INTEGER.one, DOUBLE.one

ARITHMETIC_FUNCTIONS: Final = (
    Function(V1 + "integer-add", (_INTEGER, _INTEGER), _INTEGER, _integer_add, rest=_INTEGER),
    Function(V1 + "integer-subtract", (_INTEGER, _INTEGER), _INTEGER, _integer_subtract),
    Function(V1 + "integer-multiply", (_INTEGER, _INTEGER), _INTEGER, _integer_multiply, rest=_INTEGER),
    Function(V1 + "integer-divide", (_INTEGER, _INTEGER), _INTEGER, _integer_divide),
    Function(V1 + "integer-mod", (_INTEGER, _INTEGER), _INTEGER, _integer_mod),
    Function(V1 + "integer-abs", (_INTEGER,), _INTEGER, abs),
    Function(V1 + "double-add", (_DOUBLE, _DOUBLE), _DOUBLE, _double_add, rest=_DOUBLE),
    Function(V1 + "double-subtract", (_DOUBLE, _DOUBLE), _DOUBLE, operator.sub),
    Function(V1 + "double-multiply", (_DOUBLE, _DOUBLE), _DOUBLE, _double_multiply, rest=_DOUBLE),
    Function(V1 + "double-divide", (_DOUBLE, _DOUBLE), _DOUBLE, _double_divide),
    Function(V1 + "double-abs", (_DOUBLE,), _DOUBLE, abs),
    Function(V1 + "round", (_DOUBLE,), _DOUBLE, _round),
    Function(V1 + "floor", (_DOUBLE,), _DOUBLE, _floor),
    Function(V1 + "double-to-integer", (_DOUBLE,), _INTEGER, _double_to_integer),
    Function(V1 + "integer-to-double", (_INTEGER,), _DOUBLE, _integer_to_double),
)
