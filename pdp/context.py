"""The attribute context of one decision."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, Self, TypeVar

from ..language import limits
from ..language.assurance import Assessor
from ..language.context import Tickets
from ..language.datatypes import ANY_URI, DATATYPES, STRING, DataType, datatype_named, opaque
from ..language.errors import Abort, EvaluationError, LimitError, quoted
from ..language.expressions import Bag, Designator, Expression
from ..language.identifiers import MISSING_ATTRIBUTE, SUBJECT, SYNTAX_ERROR, short
from ..language.mutable import SESSION, TYPE, USAGE, Name, canonical_uri, instant_of
from ..language.policy import Rule
from ..language.request import Bags, Request
from ..language.shorthand import attribute_named, category_named
from ..language.sources import Clock
from .linking import Tree
from .profile.usage import Ledger, Usage
from .sources import Supplier

if TYPE_CHECKING:
    from .evaluator import Evaluator

_Result = TypeVar("_Result")

_ALWAYS_OWNED = (SESSION, USAGE)
_UNDER_WAY = Exception()
"""Stands for an attribute while its source runs, which may come to ask for that same attribute."""


@dataclass(frozen=True, slots=True)
class Setting:
    """What every decision of one PDP shares. `owned` are the attributes whose values only the store can give."""

    tree: Tree
    suppliers: Mapping[Name, Supplier]
    clock: Clock
    owned: frozenset[Name]
    evaluator: Callable[[DecisionContext], Evaluator]
    """What compiled code hands over to."""
    watches: Callable[[Expression], bool] | None = None
    """In sessions, where every attribute read is recorded: the expressions that only `evaluator` may evaluate."""
    on_rule: Callable[[Rule], None] | None = None
    """In sessions: told of each rule that applies."""
    assessor: Assessor | None = None
    """The supplier that keeps the access history."""
    names_rules: bool = False
    """Whether outcomes say which rule decided. Without that, most are shared and cost nothing to make."""

    def is_plain(self, designator: Designator) -> bool:
        """Whether the attribute's values are simply those in the request's bags."""
        name = (designator.category, designator.id)
        return (
            self.watches is None
            and name not in self.suppliers
            and name not in self.owned
            and designator.category not in _ALWAYS_OWNED
            and designator.kind is None
            and designator.datatype.id in DATATYPES
        )


class DecisionContext:
    """Implements `language.context.Context`. One is made for every decision, so making it does next to nothing."""

    work_left = limits.WORK
    remarks: tuple[str, ...] = ()
    _now: datetime | None = None
    _usage: Usage | None = None
    _request_memo: dict[object, Any] | None = None
    _origin: DecisionContext | None = None
    """Of a tentative context: the one that its work is charged to and its sources' answers are kept in."""

    def __init__(self, request: Request, setting: Setting) -> None:
        self.request = request
        self.setting = setting
        self.memo: dict[object, Any] = {}

    def following(self, request: Request) -> DecisionContext:
        """The context of a further decision for the same request: the same instant, and the work that is left."""
        context = DecisionContext(request, self.setting)
        context.work_left, context._now, context._request_memo = self.work_left, self.now, self.request_memo
        if self._usage is not None:
            context.usage = Usage(self._usage.ledger)
        return context

    def tentative(self) -> Self:
        """The same decision on a ledger of its own, which updates can change and which may then be dropped."""
        usage, origin, now = self.usage, self._origin or self, self._now or self.now
        context = copy(self)
        context._origin, context._now, context.memo = origin, now, {}
        context.usage = replace(usage, ledger=Ledger(usage.ledger.get))
        return context

    def forget(self) -> None:
        """Drop what was worked out from values that an update has changed."""
        self.memo = {}

    @property
    def request_memo(self) -> dict[object, Any]:
        origin = self._origin or self
        if origin._request_memo is None:
            origin._request_memo = {}
        return origin._request_memo

    @property
    def usage(self) -> Usage:
        if self._usage is None:
            self._usage = Usage(Ledger(lambda _: None))
        return self._usage

    @usage.setter
    def usage(self, usage: Usage) -> None:
        self._usage = usage

    @property
    def now(self) -> datetime:
        if self._now is None:
            self._now = self.setting.clock.now().astimezone(UTC)
        return self._now

    @property
    def instant(self) -> int:
        return instant_of(self.now)

    @property
    def transaction(self) -> Any | None:
        return None

    def subject(self) -> str:
        return self.usage.entity(SUBJECT, self)

    def lapses(self, instant: int) -> None:
        """Something that was read holds only until then. Sessions act on this, and on `refuses`."""

    def expires_in(self, seconds: float) -> None:
        """A single decision is over by then."""

    def refuses(self, verdict: str, reason: str) -> None:
        """Why a part of the tree did not permit."""

    def remark(self, text: str) -> None:
        origin = self._origin or self
        if text not in origin.remarks:
            origin.remarks += (text,)

    def with_remarks(self, reason: str) -> str:
        return "; ".join(filter(None, (*(self._origin or self).remarks, reason)))

    def wait_for(self, key: Hashable, work: Callable[[], _Result]) -> _Result:
        return work()

    def at_start(self, name: str, work: Callable[[Tickets | None], str]) -> str | None:
        kept: dict[str, str] = self.request_memo.setdefault(Tickets, {})
        if name not in kept:
            kept[name] = work(None)
        return kept[name]

    def spend(self, work: int) -> None:
        origin = self._origin or self
        origin.work_left -= work
        if origin.work_left < 0:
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
        bag = self.request.bags.get(designator.key, ()) if plain else self._special(designator)
        if not bag and designator.must_be_present:
            raise self._missing(designator)
        return bag

    def _missing(self, designator: Designator) -> EvaluationError:
        issuer = "" if designator.issuer is None else f" from {quoted(designator.issuer)}"
        name = f"the {short(designator.category)} attribute {quoted(designator.id)} ({designator.datatype.name})"
        if designator.key in self.request.bags and self.ignores_request(designator):
            # Asking the PEP for what it has sent would have it ask for ever (7.19.3).
            owner = "the store" if self.is_owned(designator) else "an attribute source"
            cause = f"{name}{issuer} is missing: {owner} owns it, so the request's values do not count"
            return EvaluationError(cause, MISSING_ATTRIBUTE)
        return EvaluationError(f"{name}{issuer} is missing", MISSING_ATTRIBUTE, (designator,))

    def _special(self, designator: Designator) -> Bag:
        if designator.kind is not None and designator.kind not in self._kinds(designator.category):
            return ()
        if self.is_owned(designator):
            return self._once(self.memo, designator, lambda each: self.usage.read(each, self))
        origin = self._origin or self
        return origin._once(origin.memo, designator, origin._fetch)

    def is_owned(self, designator: Designator) -> bool:
        return self._owns((designator.category, designator.id))

    def ignores_request(self, designator: Designator) -> bool:
        return self._overrules((designator.category, designator.id))

    def _owns(self, name: Name) -> bool:
        return name[0] in _ALWAYS_OWNED or name in self.setting.owned

    def _overrules(self, name: Name) -> bool:
        supplier = self.setting.suppliers.get(name)
        return self._owns(name) or (supplier is not None and not supplier.source.fallback)

    def attributes(self) -> Bags:
        """What the request states that counts, and what has been read from the store and the sources."""
        bags: Bags = {
            key: bag
            for key, bag in self.request.bags.items()
            if len(key) == 3 and not self._overrules((key[0], key[1]))
        }
        for memo in (self._origin or self).memo, self.memo:
            for key, known in memo.items():
                if (
                    isinstance(key, tuple)
                    and len(key) == 3
                    and isinstance(key[1], DataType)
                    and isinstance(known, tuple)
                ):
                    bags.setdefault(key[0][:3], known)  # As `_once` keeps it.
        return bags

    def _kinds(self, category: str) -> list[str]:
        """The Types that a category lists, as strings or as URIs."""
        # The store has one data type for an attribute, and makes a read in another Indeterminate.
        listed: list[str] = []
        errors = []
        for datatype in (ANY_URI, STRING):
            try:
                listed += self.bag(Designator(category, TYPE, datatype))
            except EvaluationError as error:
                errors.append(error)
        if errors and not listed:
            raise errors[0]
        return [canonical_uri(uri) for uri in listed]

    @staticmethod
    def _once(memo: dict[object, Any], designator: Designator, fetch: Callable[[Designator], Bag]) -> Bag:
        key = (designator.key, designator.datatype, designator.default)
        known: Bag | Exception | None = memo.get(key)
        if known is None:
            memo[key] = _UNDER_WAY
            try:
                known = memo[key] = fetch(designator)
            except (EvaluationError, Abort) as error:
                known = memo[key] = error
        elif known is _UNDER_WAY:
            raise EvaluationError(f"the source of {quoted(designator.id)} needs that attribute itself")
        if isinstance(known, Exception):
            raise known.with_traceback(None)
        return known

    def ask(self, supplier: Supplier, designator: Designator) -> Bag:
        return supplier.fetch(designator, self)

    def _fetch(self, designator: Designator) -> Bag:
        supplier = self.setting.suppliers.get((designator.category, designator.id))
        stated = self.request.bags.get(designator.key, ())
        if supplier is not None and not (stated and supplier.source.fallback):
            return self.ask(supplier, designator)
        if designator.datatype.id in DATATYPES:
            return stated
        try:
            return tuple(designator.datatype.parse(value) if isinstance(value, str) else value for value in stated)
        except Exception as error:
            cause = f"a value of {quoted(designator.id)} is not a valid {designator.datatype.name}: {quoted(error)}"
            raise EvaluationError(cause, SYNTAX_ERROR) from error
