"""Which rules the cases reach."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from ...language.errors import Problem, quoted
from ...language.policy import Policy, Rule
from ...language.request import Request
from ...language.response import Decision
from ...pdp import PDP

_Place: TypeAlias = tuple[Path, int, str, str]
"""A rule's file and line, and since a whole file may be on one line, its policy's id and its own."""


class Coverage:
    """Counts the cases that each rule applied to: it was evaluated, and gave Permit or Deny."""

    def __init__(self) -> None:
        self._applied: Counter[_Place] = Counter()
        self._files: dict[str, Path] = {}
        self._last: PDP | None = None

    def observe(self, pdp: PDP, request: Request) -> None:
        if pdp is not self._last:
            self._last = pdp
            self._applied.update({place: 0 for policy in pdp.policies for _, place in self._rules(policy)})
        self._applied.update(
            {
                self._place(policy.file, step.line, policy.label, step.label)
                for tree in pdp.explain(request).trees
                for policy in tree.walk()
                if policy.kind == "Policy"
                for step in policy.walk()  # A marked policy's rules lie in groups.
                if step.kind == "Rule" and step.result in (Decision.PERMIT, Decision.DENY)
            }
        )

    def observe_script(self, pdps: Iterable[PDP], applied: Collection[Rule]) -> None:
        rules = [each for pdp in pdps for policy in pdp.policies for each in self._rules(policy)]
        self._applied.update({place: 0 for _, place in rules})
        self._applied.update({place for rule, place in rules if rule in applied})

    def lines(self) -> Iterator[str]:
        """A line for each rule, in file order, then the total."""
        names = {file: name for name, file in reversed(self._files.items())}
        for (file, line, _, rule), count in sorted(self._applied.items()):
            applied = f"applied in {count} {'case' if count == 1 else 'cases'}" if count else "never applied"
            yield str(Problem(names[file], line, f"rule {quoted(rule)} {applied}"))
        yield f"{sum(map(bool, self._applied.values()))} of {len(self._applied)} rules applied"

    def _rules(self, policy: Policy) -> Iterator[tuple[Rule, _Place]]:
        for child in policy.children:
            if isinstance(child, Rule):
                yield child, self._place(policy.file, child.line, policy.id, child.id)
            elif isinstance(child, Policy):
                yield from self._rules(child)

    def _place(self, name: str, line: int | None, policy: str, rule: str) -> _Place:
        # Cases may reach one file by different paths, and a trace cuts long ids short.
        if name not in self._files:
            self._files[name] = Path(name).resolve()
        return self._files[name], line or 0, policy[:200], rule[:200]
