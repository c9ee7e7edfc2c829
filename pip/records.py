"""What files, queries and endpoints have in common: records, which are looked up by keys."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from pydantic import Field

from ..language.context import Context
from ..language.errors import EvaluationError, quoted
from ..language.expressions import Bag, Designator
from ..language.identifiers import short
from ..language.limits import SOURCE_LIFETIME, SOURCE_SECONDS
from ..language.sources import AttributeSource
from . import limits
from .fields import Column, Fields, Key
from .settings import SourceSettings

Answer: TypeAlias = Mapping[str, Bag]
"""The values of each field, for one key."""
Record: TypeAlias = tuple[str, Mapping[str, object]]
"""Where a row or an object is, as a message would say, and what it has in each field."""


class SourceFailure(Exception):
    """A source has no answer. The text is for the log, and holds no secret."""


def not_running(designator: Designator) -> EvaluationError:
    return EvaluationError(f"the source of {quoted(short(designator.id))} is not running; decide inside `with config:`")


class RecordSettings(SourceSettings):
    keys: dict[str, Key] = Field(default_factory=dict)
    attributes: dict[str, Column]
    timeout: float = Field(SOURCE_SECONDS, gt=0, le=limits.LONGEST_TIMEOUT)
    lifetime: float = Field(SOURCE_LIFETIME, ge=limits.SHORTEST_LIFETIME, le=limits.LONGEST_LIFETIME)
    fallback: bool = False
    issuer: str | None = None

    def answer(self, records: Iterable[Record]) -> Answer:
        """The values of all the records together. Raises ValueError."""
        bags: dict[str, list[Any]] = {field: [] for field in self.attributes}
        for place, record in records:
            for field, column in self.attributes.items():
                try:
                    if field not in record and not column.optional:
                        raise ValueError("it is missing; give it (null if it has no value), or set optional = true")
                    bags[field] += map(column.read, column.items(record.get(field)))
                except ValueError as error:
                    raise ValueError(f"{place}: {quoted(field)}: {error}") from None
        # A join repeats values, and one-and-only would then fail.
        return {field: tuple(dict.fromkeys(values)) for field, values in bags.items()}


class RecordSource(AttributeSource):
    def __init__(self, settings: RecordSettings) -> None:
        self._fields = Fields(settings.attributes.items())
        self.attributes = list(self._fields.by_name)
        self.keys = settings.keys
        self.timeout, self.lifetime = settings.timeout, settings.lifetime
        self.fallback, self.issuer = settings.fallback, settings.issuer
        self._started = False

    def start(self) -> None:
        self._started = True

    def stop(self) -> None:
        self._started = False

    def fetch(self, designator: Designator, context: Context) -> Bag:
        if not self._started:
            raise not_running(designator)
        field = self._fields.asked_by(designator)
        key = tuple(each.value(context) for each in self.keys.values())
        # All of a decision's attributes come from one answer, though the data may change between two of them.
        if (self, key) not in context.memo:
            context.memo[self, key] = self.look_up(key)
        answer, seconds_left = context.memo[self, key]
        context.expires_in(seconds_left)
        bag: Bag = answer.get(field, ())
        return bag

    @abstractmethod
    def look_up(self, key: tuple[Any, ...]) -> tuple[Answer, float]:
        """The answer for the values of `keys`, and the seconds that are left of its lifetime."""
