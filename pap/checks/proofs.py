"""Shows that a formula is never true, or that it entails another. What is not shown in time counts as not so."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Final

from .formulas import TRUE, Atom, Formula, Junction

STEPS: Final = 1000
"""Steps for one question about one rule or policy. This keeps the time of a check linear in their number."""


class Proof:
    """One question's allowance of steps."""

    def __init__(self) -> None:
        self.steps_left = STEPS

    def contradiction(self, formula: Formula) -> list[Atom] | None:
        """The atoms that keep the formula from ever being true. There are none if it is plainly false."""
        return self._refute([formula], {})

    def _refute(self, formulas: Sequence[Formula], assumed: Mapping[Hashable, tuple[Atom, ...]]) -> list[Atom] | None:
        known = dict(assumed)
        choices: list[Junction] = []
        for formula in formulas:
            for part in formula.parts.values() if isinstance(formula, Junction) and formula.is_all else [formula]:
                if isinstance(part, Junction):
                    choices.append(part)
                    continue
                if part.failure:
                    return [part]
                others = known.get(part.comparison.subject, ())
                self.steps_left -= 1 + len(others)
                if self.steps_left < 0:
                    return None
                for other in others:
                    if other.comparison.excludes(part.comparison):
                        return [other, part]
                known[part.comparison.subject] = (*others, part)
        if not choices:
            return None
        reasons: list[Atom] = []
        for alternative in choices[0].parts.values():
            found = self._refute([alternative, *choices[1:]], known)
            if found is None:
                return None
            reasons += found
        return reasons

    def entails(self, first: Formula, second: Formula) -> bool:
        """Whether the second is true when the first is, and is not false when the first is Indeterminate."""
        self.steps_left -= 1
        if first.key == second.key or second is TRUE:
            return True
        if self.steps_left < 0:
            return False
        if isinstance(first, Atom) and isinstance(second, Atom):
            return first.comparison.entails(second.comparison)
        if isinstance(first, Junction) and not first.is_all:
            return all(self.entails(part, second) for part in first.parts.values())
        if isinstance(second, Junction) and second.is_all:
            return all(self.entails(first, part) for part in second.parts.values())
        demands = first.parts if isinstance(first, Junction) else {}
        alternatives = second.parts if isinstance(second, Junction) else {}
        return (
            second.key in demands
            or first.key in alternatives
            or any(self.entails(part, second) for part in demands.values())
            or any(self.entails(first, part) for part in alternatives.values())
        )
