"""What the analyses know of the standard combining algorithms (appendix C). Of any other they assume nothing."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from ...language.identifiers import XACML_3, short
from ...language.policy import Effect
from ...pdp.combining import POLICY_ALGORITHMS, RULE_ALGORITHMS

_WINNERS: dict[str, Effect] = {
    "deny-overrides": "Deny",
    "permit-overrides": "Permit",
    "permit-unless-deny": "Deny",
    "deny-unless-permit": "Permit",
}
_DEFAULTS: dict[str, Effect] = {"permit-unless-deny": "Permit", "deny-unless-permit": "Deny"}


@dataclass(frozen=True)
class Traits:
    name: str = ""
    """Without `ordered-`, since children are always evaluated in order. Empty for an application's algorithm."""
    winner: Effect | None = None
    """The effect that ends the evaluation, and beats the other wherever it stands."""
    default: Effect | None = None
    """The result if no child gives the winning effect."""
    hides_errors: bool = False
    """Whether the result can be Permit or Deny though a child that might have won is Indeterminate."""

    @property
    def takes_first(self) -> bool:
        return self.name == "first-applicable"

    @property
    def folds(self) -> bool:
        """Whether a child that is NotApplicable might as well not be there."""
        return self.takes_first or self.winner is not None


@cache
def traits_of(algorithm: str) -> Traits:
    if algorithm not in RULE_ALGORITHMS and algorithm not in POLICY_ALGORITHMS:
        return Traits()
    name = short(algorithm).removeprefix("ordered-")
    is_legacy = name.endswith("-overrides") and algorithm in POLICY_ALGORITHMS and not algorithm.startswith(XACML_3)
    return Traits(name, _WINNERS.get(name), _DEFAULTS.get(name), hides_errors=is_legacy or name in _DEFAULTS)
