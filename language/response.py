"""The answer to a request."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from .expressions import Designator, Value
from .identifiers import NAMESPACE, OK


class Decision(StrEnum):
    PERMIT = "Permit"
    DENY = "Deny"
    NOT_APPLICABLE = "NotApplicable"
    INDETERMINATE = "Indeterminate"


@dataclass(frozen=True, slots=True)
class Status:
    """`missing` names the attributes whose absence made the decision Indeterminate."""

    code: str = OK
    message: str = ""
    missing: tuple[Designator, ...] = ()


@dataclass(frozen=True, slots=True)
class Attribute:
    """An attribute of a request, as a result returns it or as an obligation assigns it (then with one value)."""

    category: str | None
    id: str
    values: tuple[Value, ...]
    issuer: str | None = None

    @property
    def value(self) -> Any:
        """The first value, as a Python value."""
        return self.values[0].value


@dataclass(frozen=True, slots=True)
class Notice:
    """An obligation or a piece of advice."""

    id: str
    assignments: tuple[Attribute, ...] = ()

    def values(self, attribute_id: str) -> list[Any]:
        """The Python values assigned to an attribute."""
        return [assignment.value for assignment in self.assignments if assignment.id == attribute_id]


@dataclass(frozen=True, slots=True)
class PolicyId:
    id: str
    version: str
    is_set: bool


@dataclass(frozen=True, slots=True)
class Result:
    """One decision. `policies` is None unless the request asked for them.

    `resource_id` names the resource of a result that came from a scope or from an XACML 2.0 request.
    """

    decision: Decision
    status: Status = Status()
    obligations: tuple[Notice, ...] = ()
    advice: tuple[Notice, ...] = ()
    attributes: tuple[Attribute, ...] = ()
    policies: tuple[PolicyId, ...] | None = None
    resource_id: str | None = None


@dataclass(frozen=True)
class Response:
    """One result for each decision that the request asked for. `namespace` is that of the request's XACML version."""

    results: tuple[Result, ...]
    namespace: str = NAMESPACE

    @classmethod
    def refusal(cls, code: str, message: str, namespace: str = NAMESPACE) -> Response:
        """The Indeterminate answer to a request that could not be decided at all."""
        return cls((Result(Decision.INDETERMINATE, Status(code, message)),), namespace)

    @cached_property
    def decision(self) -> Decision:
        """The decision. Of several results, the one they all share, and Indeterminate if they differ."""
        decisions = {result.decision for result in self.results}
        return decisions.pop() if len(decisions) == 1 else Decision.INDETERMINATE

    @property
    def status(self) -> Status:
        """The first status that is not ok, if there is one."""
        return next((result.status for result in self.results if result.status.code != OK), Status())

    @property
    def obligations(self) -> tuple[Notice, ...]:
        return tuple(notice for result in self.results for notice in result.obligations)

    @property
    def advice(self) -> tuple[Notice, ...]:
        return tuple(notice for result in self.results for notice in result.advice)

    def __bool__(self) -> bool:
        # `if pdp.decide(request):` would otherwise let everybody in.
        raise TypeError('a Response is neither true nor false; test response.decision == "Permit"')

    def to_xml(self) -> bytes:
        return self._xml

    def to_json(self) -> bytes:
        return self._json

    # The readers and writers import this module, so they are imported on use.

    @cached_property
    def _xml(self) -> bytes:
        from .xml.response_writer import write_response

        return write_response(self)

    @cached_property
    def _json(self) -> bytes:
        from .json.response_writer import write_response

        return write_response(self)

    @classmethod
    def from_xml(cls, data: bytes | str) -> Response:
        """Raises ValueError."""
        from .xml.response_reader import read_response

        return read_response(data)

    @classmethod
    def from_json(cls, data: bytes | str) -> Response:
        """Raises ValueError."""
        from .json.response_reader import read_response

        return read_response(data)
