"""The XACML language: requests and responses, errors, and what an application needs to extend it."""

from .context import Context
from .datatypes import DataType
from .errors import EvaluationError, PolicyError, Problem, RequestError, XacmlError
from .expressions import Designator
from .functions import Function
from .request import Request
from .response import Attribute, Decision, Notice, PolicyId, Response, Result, Status
from .shorthand import typed
from .sources import AttributeSource, Clock, ManualClock

__all__ = [
    "Attribute",
    "AttributeSource",
    "Clock",
    "Context",
    "DataType",
    "Decision",
    "Designator",
    "EvaluationError",
    "Function",
    "ManualClock",
    "Notice",
    "PolicyError",
    "PolicyId",
    "Problem",
    "Request",
    "RequestError",
    "Response",
    "Result",
    "Status",
    "XacmlError",
    "typed",
]
