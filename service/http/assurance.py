"""POST /assurance/reports and GET /assurance/subjects/{subject}."""

from __future__ import annotations

import json

from ...language.assurance import OVERALL
from ...language.errors import ConfigError, quoted
from ...language.mutable import subject_named, timestamp
from ...pap.assurance import Assurance
from ...pip.assurance.assessment import Assessment
from ...pip.assurance.reports import Report
from ...pip.assurance.settings import NEVER_FROM_A_DEVICE, is_listed
from ..tokens.callers import Caller, Role
from .bodies import idempotency_key, json_body
from .exchange import Exchange, HttpError
from .managed import ManagerRoutes
from .routing import Route


class AssuranceRoutes(ManagerRoutes):
    def routes(self) -> list[Route]:
        return [
            Route("POST", "/assurance/reports", (Role.PEP, Role.DEVICE), self._report),
            Route("GET", "/assurance/subjects/{subject}", Role.ADMIN, self._look_up),
            Route("GET", "/assurance/subjects/{subject}/logins/{login}", Role.ADMIN, self._look_up),
        ]

    async def _report(self, exchange: Exchange) -> None:
        assurance, caller = self._assurance(), exchange.caller
        key, body = idempotency_key(exchange), await json_body(exchange)

        def take() -> bytes:
            report = Report.from_json(body)
            _authorize(caller, report)
            return assurance.report(report, caller.name, key)

        await exchange.reply_json(200, await self._writers.run(take))

    async def _look_up(self, exchange: Exchange) -> None:
        assurance, login = self._assurance(), exchange.parameters.get("login", "")
        try:
            subject = subject_named(exchange.parameter("subject"))
        except ValueError as error:
            raise HttpError(400, str(error)) from None

        def look() -> bytes:
            found = _fields(assurance.assess(subject, login))
            return json.dumps({"subject": subject, "logins": assurance.logins(subject), **found}).encode()

        await exchange.reply_json(200, await self._readers.run(look))

    def _assurance(self) -> Assurance:
        try:
            return Assurance(self._manager)
        except ConfigError as error:
            raise HttpError(409, str(error)) from None


def _authorize(caller: Caller, report: Report) -> None:
    """A report counts whole or not at all. A device reports nothing that its token does not list."""
    is_device = caller.role is Role.DEVICE
    if is_device and (report.subject != caller.subject or report.login):
        raise HttpError(403, "a device reports only on its own subject, and names no login")
    allowed = (caller.reports or frozenset()) if is_device else caller.reports
    for name in report.factors:
        if is_device and name in NEVER_FROM_A_DEVICE:
            raise HttpError(403, "a device never reports a token type, a channel or a login's outcome; a PEP does")
        if allowed is not None and not is_listed(name, allowed):
            raise HttpError(403, f"this token may not report {quoted(name)}; make one whose reports list it")


def _fields(assessment: Assessment) -> dict[str, object]:
    groups = [name for name in assessment.settings.groups if name in assessment.exact]
    return {
        "rloa": assessment.weight(OVERALL),
        "factors": {
            name: {"level": each.level, "levels": each.levels, "weight": assessment.weight(name), "basis": each.basis}
            for name, each in assessment.levels.items()
        },
        "groups": {name: assessment.weight(name) for name in groups},
        "history": {kind: list(map(timestamp, each)) for kind, each in assessment.history.items()},
        "warnings": assessment.warnings,
    }
