"""The ways in which a PEP says no."""

from __future__ import annotations

from typing import Self

from ..language.errors import XacmlError, printable
from ..language.response import Decision, Notice
from ..language.session import Session


class Refused(XacmlError):
    """Access must not be given, or must stop. `decision` is never Permit: where the PEP overrules one, it is Deny."""

    def __init__(self, reason: str, decision: Decision = Decision.DENY, advice: tuple[Notice, ...] = ()) -> None:
        super().__init__(printable(reason))
        self.reason = reason
        self.decision = Decision.DENY if decision is Decision.PERMIT else decision
        self.advice = advice

    @classmethod
    def of(cls, session: Session) -> Self:
        return cls(session.reason or f"the session is {session.state}", session.decision, session.advice)


class Denied(Refused):
    """The decision is Deny, NotApplicable or Indeterminate."""


class UnhandledObligation(Refused):
    """A Permit brings an obligation that has no handler."""


class ObligationFailed(Refused):
    """An obligation was not fulfilled. If its handler raised, that is the `__cause__`."""


class Revoked(Refused):
    """A session was revoked or has expired, or the PEP can no longer tell that it holds."""


class Unavailable(Refused):
    """The PDP or its store cannot be reached."""

    def __init__(
        self, reason: str, decision: Decision = Decision.INDETERMINATE, advice: tuple[Notice, ...] = ()
    ) -> None:
        super().__init__(reason, decision, advice)


class Unanswered(Unavailable):
    """A call got no answer, and may have taken effect."""
