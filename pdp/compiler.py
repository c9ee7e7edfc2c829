"""Turns rules and policies into Python functions, each when a request first reaches it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

from ..language.errors import EvaluationError
from ..language.expressions import Designator, Key, Variable
from ..language.policy import Policy, Reference, Rule
from ..language.request import Bags
from .children import Children, Decide
from .codegen import Compiled, Source, evaluator
from .combining import ONLY_ONE_APPLICABLE, Fold
from .context import DecisionContext, Setting
from .evaluator import Node
from .index import Clause, Index, Need, build_index, clauses_of
from .outcomes import NOT_APPLICABLE, Outcome
from .profile.marked import decide_marked

_FEW_RULES = 12
_FEW_POLICIES = 4
"""Up to this many children are quicker to try than to look up. Rules are tried in one function, so more of them."""
_MOST_RULES = 500
"""More rules than this get a function each, so that no request waits long for Python's compiler."""


class Compiler:
    """Threads may race to compile the same node. Both results are right, and one is kept."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._tree = setting.tree
        self._referenced: dict[Policy, Decide] = {}
        self._policies: dict[Policy, Decide] = {}
        self._variables: dict[Variable, Compiled] = {}
        self._supplied: dict[Key, Designator] = {}
        self._new_source = partial(Source, setting, self._variable, {})

    def compile(self, node: Node) -> Decide:
        return self._reference(node) if isinstance(node, Reference) else self.source(node).function()

    def decide(self, policy: Policy, context: DecisionContext) -> Outcome:
        """Evaluate any one policy or group."""
        if policy not in self._policies:
            self._policies[policy] = self.compile(policy)
        return self._policies[policy](context.request.bags, context)

    def source(self, node: Rule | Policy) -> Source:
        """The code of a rule or a policy. Print its `text()` to read it."""
        source = self._new_source()
        if isinstance(node, Policy):
            self._policy(source, node)
        else:
            source.emit(
                "try:",
                f"    if not ({source.rule(node)}): return NotApplicable",
                "except Exception:",
                f"    return evaluator(context).rule({source.constant(node)})",
                f"return {source.effect(node)}",
            )
        return source

    def _policy(self, source: Source, policy: Policy) -> None:
        this = source.constant(policy)
        source.emit("applies = True")
        if policy.target:
            source.emit(
                "try:",
                f"    if not ({source.target(policy.target)}): return NotApplicable",
                "except Exception:",
                f"    applies = evaluator(context).applicability({this})",
                "    if applies is False: return NotApplicable",
            )
        algorithm = self._tree.algorithms[policy.algorithm]
        everyone = _positions(len(policy.children))
        index = None if policy.groups else self._index(policy)
        if policy.groups:
            source.emit(f"outcome = {source.constant(self._groups(policy))}(bags, context)")
        elif isinstance(algorithm, Fold) and not policy.is_set and index is None and len(everyone) <= _MOST_RULES:
            _inline_rules(source, policy, everyone, algorithm)
        else:
            source.emit(f"outcome = {source.constant(self._children(policy, index))}(bags, context)")
        if not policy.notices:
            source.emit("if applies is True and not context.request.return_policy_ids: return outcome")
        source.emit(f"return evaluator(context).conclude({this}, applies, outcome)")

    def _groups(self, policy: Policy) -> Decide:
        return lambda _, context: decide_marked(policy, evaluator(context), self.decide)

    def _children(self, policy: Policy, index: Index | None) -> Decide:
        algorithm = self._tree.algorithms[policy.algorithm]
        children = Children(policy, index, self.compile)
        if not isinstance(algorithm, Fold):
            return children.combined_by(algorithm)
        return children.folded_by(algorithm, None if policy.is_set else partial(self._block, policy, algorithm))

    def _block(self, policy: Policy, algorithm: Fold, positions: Sequence[int]) -> Decide | None:
        """Some of a policy's rules as one function, if they are few."""
        if len(positions) > _FEW_RULES:
            return None
        source = self._new_source()
        _inline_rules(source, policy, positions, algorithm)
        source.emit("return outcome")
        return source.function()

    def _index(self, policy: Policy) -> Index | None:
        algorithm = self._tree.algorithms[policy.algorithm]
        few = _FEW_POLICIES if policy.is_set else _FEW_RULES
        if len(policy.children) <= few:
            return None
        if not isinstance(algorithm, Fold) and algorithm is not ONLY_ONE_APPLICABLE:
            return None  # It may care about the children that do not apply.
        look_inside = isinstance(algorithm, Fold)
        return build_index([self._clauses(child, look_inside) for child in policy.children], self._supplied, few)

    def _clauses(self, node: Node, look_inside: bool) -> list[Clause]:
        """What a request must have for a child to be anything but NotApplicable."""
        target = self._tree.links.get(node) if isinstance(node, Reference) else node
        if target is None:
            return []
        clauses = clauses_of(target.target, self._setting, self._supplied)
        if target.target or not look_inside or isinstance(target, Rule) or target.is_set or target.groups:
            return clauses
        # Many authors leave a policy's target empty and say it all in its rules. One of those must apply.
        algorithm = self._tree.algorithms[target.algorithm]
        if not (isinstance(algorithm, Fold) and algorithm.empty is NOT_APPLICABLE and target.children):
            return clauses
        alternatives: list[tuple[Need, ...]] = []
        for rule in target.children:
            demands = self._clauses(rule, look_inside=False)
            if not demands:
                return clauses
            singles = tuple(need for clause in demands if len(clause) == 1 for need in clause[0])
            alternatives += [singles] if singles else demands[0]
        return [tuple(alternatives)]

    def _reference(self, reference: Reference) -> Decide:
        policy = self._tree.links.get(reference)
        if policy is None:
            return lambda _, context: evaluator(context).reference(reference)
        if policy not in self._referenced:
            decide = self.compile(policy)

            def once(bags: Bags, context: DecisionContext) -> Outcome:
                outcome: Outcome | None = context.memo.get(policy)
                if outcome is None:
                    outcome = context.memo[policy] = decide(bags, context)
                return outcome

            self._referenced[policy] = once
        return self._referenced[policy]

    def _variable(self, variable: Variable) -> Compiled:
        if variable not in self._variables:
            compute: Compiled | None = None

            def once(bags: Bags, context: DecisionContext) -> Any:
                nonlocal compute
                if variable not in context.memo:
                    if compute is None:
                        source = self._new_source()
                        source.emit(f"return {source.expression(variable.expression)}")
                        compute = source.function()
                    try:
                        context.memo[variable] = compute(bags, context)
                    except Exception:
                        return evaluator(context).variable(variable)
                value = context.memo[variable]
                if isinstance(value, EvaluationError):
                    raise value.with_traceback(None)
                return value

            self._variables[variable] = once
        return self._variables[variable]


@lru_cache(maxsize=_MOST_RULES)
def _positions(count: int) -> range:
    """One object for policies of one size, so that their functions share its cell."""
    return range(count)


def _inline_rules(source: Source, policy: Policy, positions: Sequence[int], algorithm: Fold) -> None:
    """Code that tries each rule in turn and sets `outcome`. The loop runs once: it is there to be broken out of."""
    fold, this = source.constant(algorithm), source.constant(policy)
    # Positions in the source would give each bucket of an index a shape of its own.
    places = source.constant(positions)
    lines = ["found = []", "while True:"]
    for place, position in enumerate(positions):
        rule = policy.children[position]
        assert isinstance(rule, Rule)
        if rule.notices:
            applied = f"if {fold}.keep(found, {source.effect(rule)}): break"
        else:
            applied = f"found.append({source.effect(rule)})" + ("; break" if rule.effect in algorithm.decisive else "")
        lines += [
            "    try:",
            f"        if {source.rule(rule)}:",
            f"            {applied}",
            "    except Exception:",
            f"        if {fold}.keep(found, evaluator(context).rule({this}.children[{places}[{place}]])): break",
        ]
    source.emit(*lines, "    break", f"outcome = {fold}.resolve(found) if found else {fold}.empty")
