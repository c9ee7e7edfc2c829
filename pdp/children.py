"""Combines the children of a compiled policy that its index selects, compiling each when it is first reached."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from ..language.policy import Policy
from ..language.request import Bags
from .codegen import evaluator
from .combining import Algorithm, Fold
from .context import DecisionContext
from .evaluator import Node
from .index import Index
from .outcomes import NOT_APPLICABLE, Outcome

Decide: TypeAlias = Callable[[Bags, DecisionContext], Outcome]
Block: TypeAlias = Callable[[Sequence[int]], Decide | None]
"""Compiles the rules at some positions into one function that combines them, or declines."""


class Children:
    def __init__(self, policy: Policy, index: Index | None, compile_node: Callable[[Node], Decide]) -> None:
        self._policy = policy
        self._index = index
        self._compile = compile_node
        self._compiled: list[Decide | None] = [None] * len(policy.children)

    def combined_by(self, algorithm: Algorithm) -> Decide:
        policy, index = self._policy, self._index

        def evaluate(position: int, bags: Bags, context: DecisionContext) -> Outcome:
            return self._child(position)(bags, context)

        def combine(bags: Bags, context: DecisionContext) -> Outcome:
            positions = range(len(policy.children)) if index is None else index.select(bags, context)
            evaluations = [(policy.children[at], partial(evaluate, at, bags, context)) for at in positions]
            return algorithm.outcome(evaluator(context).children(policy, evaluations))

        return combine

    def folded_by(self, algorithm: Fold, block: Block | None) -> Decide:
        index, compiled, everyone = self._index, self._compiled, range(len(self._compiled))
        decisive, resolve, empty = algorithm.decisive, algorithm.resolve, algorithm.empty

        def fold(bags: Bags, context: DecisionContext) -> Outcome:
            found = []
            for position in everyone if index is None else index.select(bags, context):
                outcome = (compiled[position] or self._child(position))(bags, context)
                if outcome is not NOT_APPLICABLE:
                    found.append(outcome)
                    if outcome.verdict in decisive:
                        break
            return resolve(found) if found else empty

        if index is None or index.only_key is None:
            return fold
        return self._direct(index, algorithm, block, fold)

    def _direct(self, index: Index, algorithm: Fold, block: Block | None, fold: Decide) -> Decide:
        """The usual large set has a policy, or a few rules, for each resource. Go from the value straight to those.

        Only the values in the index are remembered, and with them code and never a decision.
        """
        key, resolve, empty = index.only_key or (), algorithm.resolve, algorithm.empty
        policies: dict[Any, Decide] = {}
        others: dict[Any, Decide] = {}

        def direct(bags: Bags, context: DecisionContext) -> Outcome:
            bag = bags.get(key, ())
            if len(bag) != 1:
                return fold(bags, context)
            if decide := policies.get(bag[0]):
                outcome = decide(bags, context)
                return empty if outcome is NOT_APPLICABLE else resolve([outcome])
            if decide := others.get(bag[0]):
                return decide(bags, context)
            bucket = index.bucket(bag[0])
            if not bucket:
                return empty
            if isinstance(bucket, tuple) and block is None and len(bucket) == 1:
                policies[bag[0]] = self._child(bucket[0])
            else:
                others[bag[0]] = (isinstance(bucket, tuple) and block and block(bucket)) or fold
            return direct(bags, context)

        return direct

    def _child(self, position: int) -> Decide:
        decide = self._compiled[position]
        if decide is None:
            decide = self._compiled[position] = self._compile(self._policy.children[position])
        return decide
