"""What an expression is for every request alike: the same as another, a constant, or Indeterminate."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from ...language import limits
from ...language.datatypes import XPATH_EXPRESSION
from ...language.errors import EvaluationError, LimitError
from ...language.expressions import Apply, Designator, Expression, Selector, Value, Variable
from ...language.functions import FUNCTIONS, Function, pattern_argument, pattern_problem
from ...language.functions.logic import AND, N_OF, OR
from ...language.policy import Match

_DIVISIONS = ("integer-divide", "integer-mod", "double-divide")
_CHARACTERS_A_UNIT = 16


@dataclass(eq=False, slots=True)
class Term:
    """Expressions that are written alike, once variables are replaced by their definitions, are one Term."""

    constant: Any = None
    """Its value, if no request can change that."""
    fault: str | None = None
    """What is wrong with this very call."""
    failure: str | None = None
    """The fault, here or in an argument, that keeps it from ever having a value (a match: from ever matching)."""


class _Work:
    """All that a standard function asks of its context, unless it reads XML content."""

    left = limits.WORK

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise LimitError("the constants of these policies take too much work")


class Terms:
    def __init__(self) -> None:
        self._by_node: dict[Expression | Match, Term] = {}
        self._by_form: dict[Hashable, Term] = {}
        self._pattern_faults: dict[Term, str | None] = {}
        self._work = _Work()

    def of(self, node: Expression | Match) -> Term:
        term = self._by_node.get(node)
        if term is None:
            term = self._by_node[node] = self._new(node)
        return term

    def _new(self, node: Expression | Match) -> Term:
        if isinstance(node, Variable):
            return self.of(node.expression)
        if isinstance(node, Value):
            if node.datatype is XPATH_EXPRESSION:
                # What a path selects depends on the request, so nothing is computed from it.
                return self._by_form.setdefault(node.value, Term())
            # By its text, as equal values may still behave differently: 0 and -0, or one instant in two zones.
            return self._by_form.setdefault((node.datatype, node.text), Term(node.value))
        if isinstance(node, Designator):
            return self._by_form.setdefault((attribute_of(node), node.must_be_present), Term())
        if isinstance(node, Selector):
            return self._by_form.setdefault((node.path, node.datatype, node.context_id, node.must_be_present), Term())
        if isinstance(node, Match):
            value = self.of(node.value)
            fault = self._pattern_fault(node.function, value)
            form: Hashable = (Match, node.function.id, value, self.of(node.attribute))
            return self._by_form.setdefault(form, Term(fault=fault, failure=fault))
        arguments = tuple(map(self.of, node.arguments))
        form = (node.function.id, node.applied, arguments)
        if form not in self._by_form:
            self._by_form[form] = self._call(node, arguments)
        return self._by_form[form]

    def _call(self, call: Apply, arguments: Sequence[Term]) -> Term:
        function = call.function
        failure = next((argument.failure for argument in arguments if argument.failure), None)
        if failure and function not in (AND, OR, N_OF):
            return Term(failure=failure)
        # An application's own functions are never run: they may be slow, or need a request.
        if not is_standard(function) or not is_standard(call.applied or function):
            return Term()
        if fault := self._pattern_fault(call.applied or function, arguments[0]) if arguments else None:
            # A higher-order function does not look at the pattern if a bag is empty.
            return Term(fault=fault, failure=None if call.applied else fault)
        values = [argument.constant for argument in arguments]
        if function.name in _DIVISIONS and values[1] == 0:
            fault = f"{function.name} cannot divide by zero"
            return Term(fault=fault, failure=fault)
        if any(value is None for value in values):
            return Term()
        try:
            constant = function.call(self._work, *values) if function.contextual else function.call(*values)
            # Constants are kept, and a few concatenations can make very long ones.
            self._work.spend(len(constant) // _CHARACTERS_A_UNIT if isinstance(constant, str | tuple) else 0)
        except EvaluationError as error:
            return Term(fault=str(error), failure=str(error))
        except LimitError:
            return Term()
        return Term(constant)

    def _pattern_fault(self, function: Function, first: Term) -> str | None:
        if first.constant is None or not pattern_argument(function):
            return None
        if first not in self._pattern_faults:
            patterns = (first.constant,) if isinstance(first.constant, str) else first.constant
            self._pattern_faults[first] = next(filter(None, map(pattern_problem, patterns)), None)
        return self._pattern_faults[first]


def attribute_of(designator: Designator) -> Hashable:
    """The same for two designators that find the same values."""
    return designator.key, designator.kind, designator.default and designator.default.text


def is_standard(function: Function) -> bool:
    return function.id in FUNCTIONS
