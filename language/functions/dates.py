"""Date and time arithmetic (A.3.7)."""

from collections.abc import Callable
from typing import Final

from ..datatypes import DATE, DATE_TIME, DAY_TIME_DURATION, YEAR_MONTH_DURATION, DataType
from ..datatypes.moments import Date, DateTime, Moment
from ..datatypes.values import Measure
from .base import Function
from .prefixes import V3


def _shifts(moment: DataType, duration: DataType, plus: Callable[..., Moment]) -> tuple[Function, Function]:
    def add(start: Moment, length: Measure) -> Moment:
        return plus(start, length.key)

    def subtract(start: Moment, length: Measure) -> Moment:
        return plus(start, -length.key)

    return (
        Function(f"{V3}{moment.name}-add-{duration.name}", (moment.one, duration.one), moment.one, add),
        Function(f"{V3}{moment.name}-subtract-{duration.name}", (moment.one, duration.one), moment.one, subtract),
    )


DATE_FUNCTIONS: Final = (
    *_shifts(DATE_TIME, DAY_TIME_DURATION, DateTime.plus_seconds),
    *_shifts(DATE_TIME, YEAR_MONTH_DURATION, DateTime.plus_months),
    *_shifts(DATE, YEAR_MONTH_DURATION, Date.plus_months),
)
