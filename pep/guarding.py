"""What the guards for Flask and for ASGI have in common."""

from __future__ import annotations

import logging
from http import HTTPStatus
from typing import Final, Literal, TypeAlias, get_args

from ..language.errors import RequestError, SessionError, quoted
from ..language.request import Request
from ..language.response import Decision
from .errors import Denied, Refused, Revoked, Unavailable
from .threads import log
from .usage import Usage

Mode: TypeAlias = Literal["decision", "use", "session", "open"]
"""How a route is guarded: by `enforce`, by `use_once`, by a session for the length of the response, or not at all."""

USAGE_KEY: Final = "xacml.usage"
"""Where the handle is, in a WSGI environment or an ASGI scope."""


def checked_mode(mode: Mode) -> Mode:
    if mode not in get_args(Mode):
        raise ValueError(f"the mode is {quoted(mode)}; give one of {', '.join(get_args(Mode))}")
    return mode


def checked_request(request: object) -> Request:
    if not isinstance(request, Request):
        raise TypeError(f"the hook returned a {type(request).__name__}; return an xacml.language.Request")
    return request


def checked_usage(usage: object) -> Usage:
    if not isinstance(usage, Usage):
        raise SessionError('this route has no session; guard it in the mode "session"')
    return usage


def unfit(error: RequestError) -> Denied:
    """A Request is built from what the client sent, so one that cannot be is the client's fault."""
    return Denied(str(error), Decision.INDETERMINATE)


def status_for(refusal: Refused) -> HTTPStatus:
    """The reason goes to the log, since the client is not told it."""
    is_away = isinstance(refusal, Unavailable) or (
        isinstance(refusal, Revoked) and isinstance(refusal.__cause__, Unavailable)
    )
    log.log(logging.INFO if isinstance(refusal, Denied) else logging.WARNING, "refused a request: %s", refusal)
    return HTTPStatus.SERVICE_UNAVAILABLE if is_away else HTTPStatus.FORBIDDEN
