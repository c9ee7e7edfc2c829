"""What functions and attribute sources can see of the decision that called them."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Any, Protocol

from .expressions import Bag, Designator

if TYPE_CHECKING:
    from .request import Request


class Context(Protocol):
    """One individual decision."""

    @property
    def request(self) -> Request: ...

    @property
    def memo(self) -> dict[object, Any]:
        """Room for whatever is worked out once a decision."""

    @property
    def request_memo(self) -> dict[object, Any]:
        """Room for whatever holds for all the individual decisions of a request."""

    @property
    def now(self) -> datetime:
        """The instant of the decision, which does not move while it is made."""

    def bag(self, designator: Designator) -> Bag:
        """An attribute's values, from its source if it has one and else from the request. Raises EvaluationError."""

    def values(self, category: str, attribute_id: str, datatype: str = "string") -> Bag:
        """The same, by name. The category and the data type may be short names."""

    def expires_in(self, seconds: float) -> None:
        """Say that a value holds for only so long, as one from a cache does. A session asks again by then."""

    def spend(self, work: int) -> None:
        """Charge work to the request before doing it. Raises LimitError past `limits.WORK`."""
