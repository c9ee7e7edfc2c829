"""The source of a subject's identity: its certificate."""

from __future__ import annotations

import hashlib
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Final

from ...language.context import Context
from ...language.datatypes import BASE64_BINARY, BOOLEAN, STRING
from ...language.errors import EvaluationError, StoreError, quoted
from ...language.expressions import Designator
from ...language.identifiers import SUBJECT, SUBJECT_ID
from ...language.mutable import DOMAIN, instant_of
from ...language.sources import StoringSource
from ..background import Repeating, Subscribers
from . import limits, names
from .challenges import Challenges, PrivateChallenges
from .domains import Domain
from .keeper import Keeper
from .names import Status
from .status import DomainStatus, status_of
from .validation import Verdict, presented_in, validate

if TYPE_CHECKING:
    from ...store import Store

_TYPES: Final = {
    SUBJECT_ID: ("string",),
    DOMAIN: ("string",),
    names.STATUS: ("string",),
    names.DISTINGUISHED_NAME: ("x500Name", "string"),
    names.UNIT: ("string",),
    names.SERIAL_NUMBER: ("integer",),
    names.EXPIRY: ("dateTime",),
}
_PEM: Final = (SUBJECT, names.CERTIFICATE, STRING.id)
_DER: Final = (SUBJECT, names.CERTIFICATE, BASE64_BINARY.id)
_CHALLENGE: Final = (SUBJECT, names.CHALLENGE, STRING.id)
_PROOF: Final = (SUBJECT, names.PROOF, BASE64_BINARY.id)
_HANDSHAKE: Final = (SUBJECT, names.HANDSHAKE, BOOLEAN.id)

_Versions = list[int]


class CertificateSource(StoringSource):
    """What the [[domain]] tables of a settings file make. It is `Config.certificates`."""

    attributes = tuple((SUBJECT, name) for name in _TYPES)
    lifetime = None

    def __init__(self, domains: Iterable[Domain]) -> None:
        self._keepers = [Keeper(domain) for domain in domains]
        self._verdicts: dict[str | bytes, tuple[_Versions, Verdict]] = {}
        self._validating = threading.Lock()
        self._subscribers = Subscribers()
        self._announced = self._versions()
        self._shared: list[Challenges] = []
        self._private = PrivateChallenges()
        self._threads: list[Repeating] = []

    def challenge(self, now: datetime | None = None) -> str:
        """For `prove`. Give `now` if the PDP has a clock of its own."""
        return self._challenges().new(instant_of(now or datetime.now(UTC)))

    def refresh(self) -> None:
        """Fetch every CRL now, and wait for that."""
        for keeper in self._keepers:
            for address in keeper.domain.addresses:
                keeper.refresh(address)
        self._sync()

    def statuses(self) -> list[DomainStatus]:
        """Raises StoreError."""
        for shared in self._shared[-1:]:
            for keeper in self._keepers:
                keeper.load(shared.store)
        return [status_of(keeper, datetime.now(UTC)) for keeper in self._keepers]

    def start(self) -> None:
        for keeper in self._keepers:
            for address in keeper.domain.addresses:
                if isinstance(address, Path):
                    keeper.refresh(address)
                self._threads.append(Repeating("xacml-crl", partial(keeper.tend, address)))
        self._threads.append(Repeating("xacml-crl-store", self._sync))

    def stop(self) -> None:
        while self._threads:
            self._threads.pop().stop()
        self._private.close()

    def attach(self, store: Store) -> None:
        for keeper in self._keepers:
            keeper.load(store)
        self._shared = [*self._shared, Challenges(store)]

    def detach(self, store: Store) -> None:
        self._save()
        attached = [each for each in self._shared if each.store is store]
        self._shared = [each for each in self._shared if each not in attached[:1]]

    def subscribe(self, announce: Callable[[str, str, str | None], None]) -> None:
        self._subscribers.add(announce)

    def receive(self, context: Context) -> None:
        """A proof that no rule happened to need could otherwise be replayed for one that does."""
        if _PROOF in context.request.bags:
            with suppress(EvaluationError):  # It is raised again for a rule that reads the certificate.
                context.values(SUBJECT, names.STATUS)

    def fetch(self, designator: Designator, context: Context) -> Iterable[object]:
        name, datatype = designator.id, designator.datatype.name
        if datatype not in _TYPES[name]:
            raise EvaluationError(f"a certificate gives {quoted(name)} as {_TYPES[name][0]}, not {datatype}")
        verdict: Verdict | None = context.memo.get(self)
        if verdict is None:
            verdict = context.memo[self] = self._judge(context)
            if verdict.status is not Status.VALID:
                context.remark(f"certificate {verdict.status}: {verdict.detail}")
        return (verdict.status.value,) if name == names.STATUS else verdict.values.get(name, ())

    def _judge(self, context: Context) -> Verdict:
        bags = context.request.bags
        given = bags.get(_PEM, ()) + bags.get(_DER, ())
        if not given:
            return Verdict(Status.MISSING, f"send it as {names.CERTIFICATE}, a string or base64Binary")
        if len(given) > 1 or len(given[0]) > limits.PRESENTED_BYTES:
            return Verdict(Status.UNTRUSTED, f"send one value, of at most {limits.PRESENTED_BYTES} bytes")
        verdict = self._verdict(given[0], context)
        if verdict.lapses:
            context.lapses(verdict.until)
        if verdict.key is None or (verdict.trusts_handshakes and bags.get(_HANDSHAKE) == (True,)):
            return verdict
        challenges, proofs = bags.get(_CHALLENGE, ()), bags.get(_PROOF, ())
        if len(challenges) != 1 or len(proofs) != 1:
            vouched = "its domain does not trust handshakes; " if _HANDSHAKE in bags else ""
            return Verdict(Status.NOT_PROVED, f"{vouched}send one challenge (string) and one proof (base64Binary)")
        name = hashlib.sha256(ascii((given[0], challenges[0], proofs[0])).encode()).hexdigest()
        check = partial(self._challenges().fault, verdict.key, challenges[0], proofs[0], context.instant)
        fault = context.at_start(name, check)
        return verdict if fault == "" else Verdict(Status.NOT_PROVED, fault or "the session started without a proof")

    def _verdict(self, presented: str | bytes, context: Context) -> Verdict:
        instant, attempts = context.instant, count()
        known = self._verdicts.get(presented)
        # In a session, a CRL or a date may have changed since the answer was worked out.
        while known is None or known[0] != self._versions() or not known[1].since <= instant < known[1].until:
            known = context.wait_for((self, presented, next(attempts)), partial(self._validate, presented, instant))
        return known[1]

    def _validate(self, presented: str | bytes, instant: int) -> tuple[_Versions, Verdict]:
        try:
            chain = presented_in(presented.encode() if isinstance(presented, str) else presented)
        except ValueError as error:
            return self._versions(), Verdict(Status.UNTRUSTED, str(error))
        # It is all computation, so threads would gain nothing by doing it at once.
        with self._validating:
            for keeper in self._keepers:
                keeper.meet(chain)
            domains = [keeper.domain for keeper in self._keepers]
            versions, verdict = [each.version for each in domains], validate(chain, domains, instant)
            self._verdicts.pop(presented, None)
            if verdict.status is not Status.UNTRUSTED:  # Anyone can make those, and would crowd out the others.
                self._verdicts[presented] = (versions, verdict)
            if len(self._verdicts) > limits.VERDICTS:
                del self._verdicts[next(iter(self._verdicts))]
        return versions, verdict

    def _versions(self) -> _Versions:
        return [keeper.domain.version for keeper in self._keepers]

    def _challenges(self) -> Challenges:
        shared = self._shared
        return shared[-1] if shared else self._private.get()

    def _save(self) -> None:
        for shared in self._shared[-1:]:
            for keeper in self._keepers:
                with suppress(StoreError):  # The manager reports that, and the next round tries again.
                    keeper.sync(shared.store)

    def _sync(self) -> float:
        self._save()
        if (versions := self._versions()) != self._announced:
            self._save()  # One may have come meanwhile, and a crash must not undo a CRL that has revoked sessions.
            self._subscribers.tell(self.attributes)
            self._announced = versions
        return limits.SYNC_SECONDS
