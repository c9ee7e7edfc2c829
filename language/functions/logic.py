"""The logical functions (A.3.5).

The evaluators know AND, OR and N_OF and stop at the deciding argument. Their `call` serves higher-order functions.
"""

import operator
from typing import Final

from ..datatypes import BOOLEAN, INTEGER
from ..errors import EvaluationError, quoted
from .base import Function
from .prefixes import V1


def _and(*values: bool) -> bool:
    return all(values)


def _or(*values: bool) -> bool:
    return any(values)


def _n_of(needed: int, *values: bool) -> bool:
    if needed < 0:
        raise EvaluationError(f"n-of needs a count of zero or more, but has {quoted(needed, 40)}")
    if needed > len(values):
        raise EvaluationError(f"n-of needs {quoted(needed, 40)} true arguments, but has only {len(values)} to test")
    return sum(values) >= needed


AND: Final = Function(V1 + "and", (), BOOLEAN.one, _and, rest=BOOLEAN.one)
OR: Final = Function(V1 + "or", (), BOOLEAN.one, _or, rest=BOOLEAN.one)
N_OF: Final = Function(V1 + "n-of", (INTEGER.one,), BOOLEAN.one, _n_of, rest=BOOLEAN.one)

LOGIC_FUNCTIONS: Final = (AND, OR, N_OF, Function(V1 + "not", (BOOLEAN.one,), BOOLEAN.one, operator.not_))
