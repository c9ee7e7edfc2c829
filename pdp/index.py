"""The target index: finds the few children of a policy that a request can reach.

It only ever leaves out a child whose target is certain not to match. The children it gives evaluate their whole target.
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from ..language.errors import EvaluationError
from ..language.expressions import Designator, Key
from ..language.limits import TEXTS_A_UNIT
from ..language.policy import Match, Target
from ..language.request import Bags
from .context import DecisionContext, Setting

_LEVELS = 4
_GROWTH = 8
"""The deeper levels together hold at most this many times the entries of the first."""


class Need(NamedTuple):
    """An attribute must have a value. With `strict`, its absence is Indeterminate and so rules nothing out."""

    key: Key
    value: Any
    strict: bool


Clause: TypeAlias = tuple[tuple[Need, ...], ...]
"""One of these alternatives must hold, and an alternative is needs that must all hold."""
_Entry: TypeAlias = tuple[int, tuple[Clause, ...]]
_Bucket: TypeAlias = "tuple[int, ...] | Index"


def is_equality(match: Match) -> bool:
    return match.function.call is operator.eq and match.value.datatype.plain_equality


def clauses_of(target: Target, setting: Setting, supplied: dict[Key, Designator]) -> list[Clause]:
    """What a target demands by equality. Designators that are not plain are added to `supplied`.

    One that a source supplies counts only where the target would begin by asking for it, so sources stay lazy.
    """
    clauses: list[Clause] = []
    for position, any_of in enumerate(target):
        alternatives = []
        for all_of in any_of:
            needs = []
            for match in all_of:
                attribute = match.attribute
                if not (isinstance(attribute, Designator) and is_equality(match)):
                    continue
                if attribute.kind or attribute.default or (setting.watches and setting.watches(attribute)):
                    continue  # Its key does not tell its values.
                if not setting.is_plain(attribute):
                    leads = position == 0 and match is all_of[0]
                    if not leads and (attribute.category, attribute.id) in setting.suppliers:
                        continue
                    supplied.setdefault(attribute.key, replace(attribute, must_be_present=False))
                needs.append(Need(attribute.key, match.value.value, attribute.must_be_present))
            alternatives.append(tuple(needs))
        if len(alternatives) == 1:
            clauses += [((need,),) for need in alternatives[0]]
        elif all(alternatives):
            clauses.append(tuple(alternatives))
    return clauses


@dataclass(slots=True)
class _Table:
    """The children that are filed under one attribute."""

    key: Key
    supplied: Designator | None
    buckets: dict[Any, _Bucket] = field(default_factory=dict)
    if_absent: tuple[int, ...] = ()
    if_failed: tuple[int, ...] = ()


class Index:
    """Each child is filed under its rarest demand. A large bucket is an index of its own, over the other demands."""

    __slots__ = ("_always", "_tables", "only_key")

    def __init__(self, always: tuple[int, ...], tables: list[_Table]) -> None:
        self._always = always
        self._tables = tables
        self.only_key = tables[0].key if len(tables) == 1 and not always and tables[0].supplied is None else None
        """The request's attribute that every child is filed under, if there is one."""

    def bucket(self, value: Any) -> _Bucket:
        """The children for one value of `only_key`."""
        return self._tables[0].buckets.get(value, ())

    def select(self, bags: Bags, context: DecisionContext) -> Sequence[int]:
        """The positions of the children that may apply, in document order."""
        if self.only_key is not None and len(bag := bags.get(self.only_key, ())) == 1:
            bucket = self.bucket(bag[0])
            return bucket if isinstance(bucket, tuple) else bucket.select(bags, context)
        found = set(self._always)
        values = 0
        for table in self._tables:
            try:
                bag = bags.get(table.key, ()) if table.supplied is None else context.bag(table.supplied)
            except EvaluationError:
                found.update(table.if_failed)
                continue
            if not bag:
                found.update(table.if_absent)
            values += len(bag)
            for value in table.buckets.keys() & bag:
                bucket = table.buckets[value]
                found.update(bucket if isinstance(bucket, tuple) else bucket.select(bags, context))
        if values > TEXTS_A_UNIT:
            context.spend(values // TEXTS_A_UNIT)
        return sorted(found)


def build_index(children: Sequence[Sequence[Clause]], supplied: dict[Key, Designator], few: int) -> Index | None:
    """An index over children with these clauses, or None if it would not be worth its cost.

    Up to `few` children are quicker to try than to look up.
    """
    entries = [(position, tuple(clauses)) for position, clauses in enumerate(children)]
    room = [_GROWTH * sum(len(clause) for clauses in children for clause in clauses)]
    bucket = _bucket(entries, supplied, few, _LEVELS, room)
    return bucket if isinstance(bucket, Index) else None


def _bucket(entries: list[_Entry], supplied: dict[Key, Designator], few: int, levels: int, room: list[int]) -> _Bucket:
    positions = tuple(position for position, _ in entries)
    if len(entries) <= few or not levels or room[0] <= 0:
        return positions
    counts = Counter(need[:2] for _, clauses in entries for clause in clauses for needs in clause for need in needs)
    room[0] -= counts.total()

    def rarity(need: Need) -> int:
        return counts[need[:2]]

    always = []
    filed: dict[Key, dict[Any, dict[int, _Entry]]] = {}
    strict: dict[Key, list[int]] = {}
    for position, clauses in entries:
        if not clauses:
            always.append(position)
            continue
        chosen = min(clauses, key=lambda clause: sum(min(map(rarity, needs)) for needs in clause))
        rest = tuple(clause for clause in clauses if clause is not chosen)
        for needs in chosen:
            need = min(needs, key=rarity)
            filed.setdefault(need.key, {}).setdefault(need.value, {})[position] = (position, rest)
            if need.strict:
                strict.setdefault(need.key, []).append(position)
    if len(entries) - len(always) <= few:
        return positions
    tables = []
    for key, by_value in filed.items():
        table = _Table(key, supplied.get(key), if_absent=tuple(strict.get(key, ())))
        if table.supplied is not None:
            table.if_failed = tuple(position for members in by_value.values() for position in members)
        for value, members in by_value.items():
            table.buckets[value] = _bucket(list(members.values()), supplied, few, levels - 1, room)
        tables.append(table)
    return Index(tuple(always), tables)
