"""Keeps a domain's CRLs up to date, from its addresses and from the other processes on the store."""

from __future__ import annotations

import hashlib
import threading
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from asn1crypto import x509

from ...language.errors import quoted
from ..background import log
from . import limits
from .crls import Crl, crls_in
from .domains import Domain
from .fetching import fetch
from .orders import Orders, orders_for

if TYPE_CHECKING:
    from ...store import Store


class _Try(NamedTuple):
    at: float
    """By the monotonic clock."""
    moment: datetime
    asked: int
    """The count of fetches asked for, when it began."""
    was_read: bool


class Keeper:
    """Decisions read `domain`, and never wait for a fetch."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.orders = Orders()
        self._changing, self._syncing = threading.Lock(), threading.Lock()
        self._judged: dict[str | Path, tuple[bytes, Domain]] = {}
        """The digest of what each address last gave, and what it was compared with. The store may bring later CRLs."""
        self._troubles: dict[str | Path, str] = {}
        self._unverified: dict[str | Path, list[Crl]] = {}
        """Forged, or from an intermediate that no request has presented yet."""
        self._tries: dict[str | Path, _Try] = {}
        self._unsaved = False
        self._synced: tuple[Store, int] | None = None
        self._looked: tuple[Store, int] | None = None
        """The store's `changes` at the last reading. Until it hears of a commit, there is nothing to read."""

    @property
    def interval(self) -> float:
        return self.orders.refresh or self.domain.refresh

    def last_try(self, address: str | Path) -> tuple[datetime | None, str]:
        """When it ended, and what was wrong."""
        tried = self._tries.get(address)
        return tried.moment if tried else None, self._troubles.get(address, "")

    def tend(self, address: str | Path) -> float:
        """Fetches if that is due, or has been asked for. Gives the seconds until it should be called again."""
        if self._wait(address) <= 0:
            self.refresh(address)
        return max(0, min(self._wait(address), limits.SYNC_SECONDS))

    def refresh(self, address: str | Path) -> None:
        asked, was_read = self.orders.fetches, False
        try:
            was_read = self._fetch(address)
        finally:
            self._tries[address] = _Try(time.monotonic(), datetime.now(UTC), asked, was_read)

    def _wait(self, address: str | Path) -> float:
        tried = self._tries.get(address)
        if tried is None or tried.asked != self.orders.fetches:
            return 0
        pause = self.interval if tried.was_read else min(self.interval, limits.RETRY_SECONDS)
        return tried.at + pause - time.monotonic()

    def _fetch(self, address: str | Path) -> bool:
        """Whether the address gave CRLs."""
        try:
            data = fetch(address)
            digest = hashlib.sha256(data).digest()
            judged = self._judged.get(address)
            if judged and judged[0] == digest and judged[1] is self.domain:
                return True
            crls = crls_in(data)
        except ValueError as error:
            self._judged.pop(address, None)
            self._report(address, str(error))
            return False
        self._take(crls)
        domain, trouble = self.domain, ""
        places = {crl: domain.place_of(crl) for crl in crls}
        self._unverified = self._unverified | {address: [crl for crl, place in places.items() if place is None]}
        for crl, place in places.items():
            if place is None:
                trouble = (
                    f"no known CA signed the CRL of {quoted(crl.issuer_name)}; "
                    "list any intermediate in `ca`, and sign with SHA-256 or better"
                )
            elif domain.crls.get(place, crl).follows(crl):
                trouble = f"the CRL of {quoted(crl.issuer_name)} is older than the one held; publish a new one"
        self._report(address, trouble)
        self._judged[address] = digest, domain
        return True

    def meet(self, presented: Sequence[x509.Certificate]) -> None:
        """A request's intermediates may be what a fetched CRL was waiting for."""
        subjects = {each.subject.hashable for each in presented}
        held = self.domain.crls.values()
        waiting = [crl for crls in self._unverified.values() for crl in crls if crl.issuer in subjects]
        if waiting := [crl for crl in waiting if crl not in held]:
            self._take(waiting, presented)

    def load(self, store: Store) -> int:
        """Takes what is later in the store, and gives its version there. Raises StoreError."""
        changes = store.changes()
        if self._synced is not None and self._looked == (store, changes):
            return self._synced[1]
        with store.read() as snapshot:
            self.orders = orders_for(snapshot, self.domain.name)
            version = snapshot.blob_version(self._name)
            saved = None if self._synced == (store, version) else snapshot.blob(self._name)
        if saved is not None:
            with self._changing:
                self.domain = self.domain.with_saved(saved)
        self._synced, self._looked = (store, version), (store, changes)
        return version

    def sync(self, store: Store) -> None:
        """Loads, then stores what is later here. Raises StoreError."""
        with self._syncing:
            for _ in range(limits.SYNC_TRIES):
                version = self.load(store)
                if not self._unsaved or self._save(store, version):
                    return
                self._looked = None

    def _save(self, store: Store, version: int) -> bool:
        """False if another process has stored CRLs since that version, which must be merged first."""
        domain = self.domain
        saved = domain.saved()
        with store.write() as transaction:
            if transaction.blob_version(self._name) != version:
                return False
            transaction.put_blob(self._name, saved)
        self._synced = (store, version + 1)
        with self._changing:
            self._unsaved = self.domain is not domain
        return True

    @property
    def _name(self) -> str:
        return f"crls/{self.domain.name}"

    def _take(self, crls: Sequence[Crl], offered: Sequence[x509.Certificate] = ()) -> None:
        with self._changing:
            before, self.domain = self.domain, self.domain.with_crls(crls, offered)
            self._unsaved |= self.domain is not before

    def _report(self, address: str | Path, trouble: str) -> None:
        """By its number, since a URL may hold a secret."""
        if trouble and trouble != self._troubles.get(address):
            log.warning("domain %s: crl %d: %s", self.domain.name, self.domain.addresses.index(address) + 1, trouble)
        self._troubles[address] = trouble
