"""The attribute context of one decision."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ..language import limits
from ..language.datatypes import DATATYPES, datatype_named, opaque
from ..language.errors import EvaluationError, LimitError, quoted
from ..language.expressions import Bag, Designator
from ..language.identifiers import MISSING_ATTRIBUTE, SYNTAX_ERROR, short
from ..language.request import Request
from ..language.shorthand import attribute_named, category_named
from ..language.sources import Clock
from .linking import Tree
from .sources import Supplier


@dataclass(frozen=True, slots=True)
class Setting:
    """What every decision of one PDP shares."""

    tree: Tree
    suppliers: Mapping[tuple[str, str], Supplier]
    clock: Clock

    def is_plain(self, designator: Designator) -> bool:
        """Whether the attribute's values are simply those in the request's bags."""
        return (designator.category, designator.id) not in self.suppliers and designator.datatype.id in DATATYPES


class DecisionContext:
    """Implements `language.context.Context`. One is made for every decision, so making it does next to nothing."""

    work_left = limits.WORK
    _now: datetime | None = None

    def __init__(self, request: Request, setting: Setting) -> None:
        self.request = request
        self.setting = setting
        self.memo: dict[object, Any] = {}

    def following(self, request: Request) -> DecisionContext:
        """The context of a further decision for the same request: the same instant, and the work that is left."""
        context = DecisionContext(request, self.setting)
        context.work_left, context._now = self.work_left, self.now
        return context

    @property
    def now(self) -> datetime:
        if self._now is None:
            self._now = self.setting.clock.now()
        return self._now

    def spend(self, work: int) -> None:
        self.work_left -= work
        if self.work_left < 0:
            raise LimitError(
                f"the request needs more than the limit of {limits.WORK} units of work; "
                "send fewer or shorter values, or simplify the policy's patterns, paths and higher-order functions"
            )

    def values(self, category: str, attribute_id: str, datatype: str = "string") -> Bag:
        category = category_named(category)
        known = datatype_named(datatype) or opaque(datatype)
        return self.bag(Designator(category, attribute_named(category, attribute_id), known))

    def bag(self, designator: Designator) -> Bag:
        plain = self.setting.is_plain(designator)
        bag = self.request.bags.get(designator.key, ()) if plain else self._once(designator)
        if not bag and designator.must_be_present:
            issuer = "" if designator.issuer is None else f" from {quoted(designator.issuer)}"
            raise EvaluationError(
                f"the {short(designator.category)} attribute {quoted(designator.id)} "
                f"({designator.datatype.name}){issuer} is missing",
                MISSING_ATTRIBUTE,
                (designator,),
            )
        return bag

    def _once(self, designator: Designator) -> Bag:
        key = (designator.key, designator.datatype)
        if key not in self.memo:
            # This stands while the source runs, so it is what a source gets if it comes to ask for its own attribute.
            self.memo[key] = EvaluationError(f"the source of {quoted(designator.id)} needs that attribute itself")
            try:
                self.memo[key] = self._fetch(designator)
            except (EvaluationError, LimitError) as error:
                self.memo[key] = error
        known: Bag | Exception = self.memo[key]
        if isinstance(known, Exception):
            raise known.with_traceback(None)
        return known

    def _fetch(self, designator: Designator) -> Bag:
        supplier = self.setting.suppliers.get((designator.category, designator.id))
        stated = self.request.bags.get(designator.key, ())
        if supplier is not None and not (stated and supplier.source.fallback):
            return supplier.fetch(designator, self)
        if designator.datatype.id in DATATYPES:
            return stated
        try:
            return tuple(designator.datatype.parse(value) if isinstance(value, str) else value for value in stated)
        except Exception as error:
            cause = f"a value of {quoted(designator.id)} is not a valid {designator.datatype.name}: {quoted(error)}"
            raise EvaluationError(cause, SYNTAX_ERROR) from error
