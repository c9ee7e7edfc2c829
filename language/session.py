"""A usage session as a PEP sees it, and its JSON form."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, Final

import orjson

from .datatypes import DATATYPES, XPATH_EXPRESSION, opaque
from .expressions import Value
from .identifiers import OURS
from .mutable import timestamp
from .policy import Phase
from .reading import value_or_text
from .response import Attribute, Decision, Notice
from .roles import Holdings

OPEN_SESSION: Final = OURS + "obligation:open-session"
"""The obligation with which a usage policy answers a plain decision."""


class State(StrEnum):
    PENDING = "pending"
    ACTIVE = "active"
    ENDED = "ended"
    REVOKED = "revoked"
    EXPIRED = "expired"
    DENIED = "denied"

    @property
    def is_live(self) -> bool:
        return self is State.ACTIVE or self is State.PENDING


@dataclass(frozen=True, slots=True)
class Obligation(Notice):
    """Without a phase it is an ordinary obligation, which is carried out and not reported.

    `interval` is in seconds. `deadline` is when, by the server's clock, the next report is too late.
    """

    phase: Phase | None = None
    interval: float | None = None
    deadline: datetime | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Session:
    """One moment of a session. Of two with the same id, that with the higher `version` is the later."""

    id: str
    state: State
    decision: Decision
    """In the answer to a use, that use's. Otherwise the one that led to `state`."""
    reason: str = ""
    obligations: tuple[Obligation, ...] = ()
    """What is asked of the PEP now."""
    advice: tuple[Notice, ...] = ()
    upcoming: tuple[str, ...] = ()
    """The ids of the obligations that its end may bring, so that a PEP can check that it has handlers."""
    failures: tuple[str, ...] = ()
    """Post-updates that could not be evaluated, and post-access obligations that were not fulfilled."""
    uses: int = 0
    lease: float = 0
    """Seconds after each call on it that it expires."""
    version: int = 0
    holdings: Holdings | None = None
    """Of a role session that has been active: what its user has now."""

    def __bool__(self) -> bool:
        raise TypeError('a Session is neither true nor false; test session.decision == "Permit", or its state')

    def to_json(self) -> bytes:
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        fields["obligations"] = [obligation_as_json(each) for each in self.obligations]
        fields["advice"] = [notice_as_json(each) for each in self.advice]
        if holdings := fields.pop("holdings"):
            fields["holdings"] = holdings.as_json()
        return orjson.dumps(fields)

    @classmethod
    def from_json(cls, data: bytes | str) -> Session:
        """Members that a later release adds are passed over. Raises ValueError."""
        try:
            found = orjson.loads(data)
            return cls(
                id=found["id"],
                state=State(found["state"]),
                decision=Decision(found["decision"]),
                reason=found["reason"],
                obligations=tuple(map(obligation_from_json, found["obligations"])),
                advice=tuple(map(notice_from_json, found["advice"])),
                upcoming=tuple(found["upcoming"]),
                failures=tuple(found["failures"]),
                uses=found["uses"],
                lease=found["lease"],
                version=found["version"],
                holdings=Holdings.from_json(found["holdings"]) if "holdings" in found else None,
            )
        except (KeyError, TypeError, AttributeError) as error:
            raise ValueError(f"this is not a session object ({error!r})") from None


@dataclass(frozen=True, slots=True)
class Event:
    """A session changed its state, or gained an obligation. `data` is the session's JSON."""

    id: int
    owner: str
    data: bytes

    @property
    def session(self) -> Session:
        return Session.from_json(self.data)


def notice_as_json(notice: Notice) -> dict[str, Any]:
    """Values are written as their text, which is exact for every data type."""
    assignments = [
        {
            "id": each.id,
            "category": each.category,
            "issuer": each.issuer,
            "datatype": value.datatype.id,
            "value": value.text,
        }
        for each in notice.assignments
        for value in each.values
    ]
    return {"id": notice.id, "assignments": assignments}


def notice_from_json(found: dict[str, Any]) -> Notice:
    assignments = (
        Attribute(each["category"], each["id"], (_value(each["datatype"], each["value"]),), each["issuer"])
        for each in found["assignments"]
    )
    return Notice(found["id"], tuple(assignments))


def obligation_as_json(obligation: Obligation) -> dict[str, Any]:
    deadline = obligation.deadline and timestamp(obligation.deadline)
    return notice_as_json(obligation) | {
        "phase": obligation.phase,
        "interval": obligation.interval,
        "deadline": deadline,
    }


def obligation_from_json(found: dict[str, Any]) -> Obligation:
    notice = notice_from_json(found)
    phase, deadline = found["phase"] and Phase(found["phase"]), found["deadline"]
    return Obligation(
        notice.id, notice.assignments, phase, found["interval"], deadline and datetime.fromisoformat(deadline)
    )


def _value(uri: str, text: str) -> Value:
    datatype = DATATYPES.get(uri)
    return value_or_text(opaque(uri) if datatype is None or datatype is XPATH_EXPRESSION else datatype, text)
