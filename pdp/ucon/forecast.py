"""Works out when a comparison with the clock will next change its result, so that a session can sleep until then.

That can be done where one side runs with the clock, second for second, and the other sides do not read it. A function
with a `next_change` tells the instant itself. Any other use of the clock is evaluated again at a fixed period.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from ...language.datatypes import DATE, DATE_TIME, INTEGER, TIME
from ...language.errors import Abort, quoted
from ...language.expressions import Apply, Designator, Expression, Variable
from ...language.functions import Function, bags
from ...language.identifiers import XACML_1, XACML_2, XACML_3, short
from ...language.mutable import SECOND
from ...language.policy import Match, Rule
from ..context import Setting
from ..evaluator import Evaluator
from ..outcomes import Outcome, Verdict
from .watching import DAY, SessionContext, reads_clock

_COMPARISONS = (operator.eq, operator.lt, operator.le, operator.gt, operator.ge, bags.is_in)
_TIME_IN_RANGE = XACML_2 + "function:time-in-range"
_SUMS = (
    XACML_1 + "function:integer-add",
    *(f"{version}function:dateTime-add-dayTimeDuration" for version in (XACML_1, XACML_3)),
)
_DIFFERENCES = tuple(uri.replace("-add", "-subtract") for uri in _SUMS)
_FAR = 10 * 365 * 86_400
"""Seconds. A later change is looked at again after this long, which keeps instants within 64 bits."""
_FORECAST_WORK = 100


class Hand(NamedTuple):
    """An expression that runs with this clock attribute, forwards (1) or backwards (-1)."""

    clock: Designator
    direction: int


class ClockUses:
    """Which expressions of one policy set read the clock, and how."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._reads: dict[Expression, bool] = {}

    def reads(self, expression: Expression) -> bool:
        if isinstance(expression, Designator):
            return reads_clock(expression, self._setting)
        if not isinstance(expression, Apply | Variable):
            return False
        if expression not in self._reads:
            parts = expression.arguments if isinstance(expression, Apply) else (expression.expression,)
            self._reads[expression] = any(map(self.reads, parts))
        return self._reads[expression]

    def hand(self, expression: Expression) -> Hand | None:
        if isinstance(expression, Designator):
            return Hand(expression, 1) if self.reads(expression) else None
        if isinstance(expression, Variable):
            return self.hand(expression.expression)
        if not isinstance(expression, Apply):
            return None
        function = expression.function
        if function.call is not bags.one_and_only and function.id not in (*_SUMS, *_DIFFERENCES):
            return None
        position, hand = self.only_hand(expression.arguments) or (0, None)
        return hand._replace(direction=-hand.direction) if hand and position and function.id in _DIFFERENCES else hand

    def only_hand(self, arguments: Sequence[Expression]) -> tuple[int, Hand] | None:
        """The position of the one argument that reads the clock, if it runs with it."""
        reading = [position for position, argument in enumerate(arguments) if self.reads(argument)]
        hand = self.hand(arguments[reading[0]]) if len(reading) == 1 else None
        return None if hand is None else (reading[0], hand)


class Forecaster(Evaluator):
    """The evaluator of sessions. Compiled code hands it every rule and target that reads the clock."""

    context: SessionContext

    def __init__(self, context: Any, uses: ClockUses) -> None:
        super().__init__(context)
        self._uses = uses

    def effect(self, rule: Rule) -> Outcome:
        if on_rule := self.context.setting.on_rule:
            on_rule(rule)
        if rule.effect == "Deny":
            self.context.refuses(Verdict.DENY, f"the rule {quoted(rule.id)} denies")
        return super().effect(rule)

    def variable(self, variable: Variable) -> Any:
        # Remembering the clock's value would hide the next use of it.
        return self.expression(variable.expression) if self._uses.hand(variable) else super().variable(variable)

    def expression(self, expression: Expression) -> Any:
        if isinstance(expression, Apply):
            values = self._forecast(expression.applied or expression.function, expression.arguments)
            if values is not None:
                return self.call(expression.function, values)
        return super().expression(expression)

    def match(self, match: Match) -> bool:
        values = self._forecast(match.function, (match.value, match.attribute))
        if values is None:
            return super().match(match)
        return any(self.call(match.function, (values[0], value)) for value in values[1])

    def _forecast(self, function: Function, arguments: Sequence[Expression]) -> list[Any] | None:
        """The arguments' values, if one is the clock and the function's next change can be told."""
        found = self._uses.only_hand(arguments) if function.next_change or _compares(function) else None
        if found is None:
            return None
        position, hand = found
        if function.next_change and not _is_only_date_time(position, arguments):
            return None
        seen = self.context.seen
        seen.forecasting = True
        try:
            values = [self.expression(argument) for argument in arguments]
        finally:
            seen.forecasting = False
        sides = [value if each.type.is_bag else (value,) for each, value in zip(arguments, values, strict=True)]
        if function.next_change:
            # A higher-order function calls it for each row. One that takes bags itself is called once.
            for row in [values] if function.takes_bags else product(*sides):
                self._expect_change(function.next_change, row)
            return values
        for shown in sides.pop(position):
            for bound in (bound for side in sides for bound in side):
                self._expect(hand, shown, bound)
        return values

    def _expect_change(self, next_change: Callable[..., Any], arguments: Sequence[Any]) -> None:
        context = self.context
        context.spend(_FORECAST_WORK)
        try:
            seconds = next_change(*arguments)
            if seconds is not None:
                context.lapses(context.instant + max(math.ceil(min(seconds, _FAR) * SECOND), 1))
        except Abort:
            raise
        except Exception:
            context.poll()  # The call itself may still succeed, and its result may still change.

    def _expect(self, hand: Hand, shown: Any, bound: Any) -> None:
        """A result can change when the hand reaches the bound, and again just after."""
        context, now = self.context, self.context.instant
        if hand.clock.datatype is DATE:
            return  # Any reading of the date lapses at midnight.
        if hand.clock.datatype is INTEGER:
            ahead = (bound - shown) * hand.direction
            into_second = (now - context.usage.origin_of(short(hand.clock.id), now)) % SECOND
            if ahead >= 0:
                context.lapses(now - into_second + min(max(ahead, 1), _FAR) * SECOND)
            return
        ahead = (bound.key - shown.key) * SECOND
        if hand.clock.datatype is TIME:
            ahead %= DAY
            context.lapses(now - now % DAY + DAY)
        if ahead >= 0:
            context.lapses(now + min(max(math.ceil(ahead), 1), _FAR * SECOND))


def _is_only_date_time(position: int, arguments: Sequence[Expression]) -> bool:
    return [at for at, each in enumerate(arguments) if each.type.datatype is DATE_TIME] == [position]


def _compares(function: Function) -> bool:
    return function.call in _COMPARISONS or function.id == _TIME_IN_RANGE
