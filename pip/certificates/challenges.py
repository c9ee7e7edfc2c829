"""The challenges of one service, each of which proves a key once."""

from __future__ import annotations

import secrets
import threading
from typing import TYPE_CHECKING, Final

from ...language.context import Tickets
from ...language.mutable import SECOND
from . import limits, proofs

if TYPE_CHECKING:
    from ...store import Store

_SECRET: Final = "challenge-secret"
_LIFETIME: Final = limits.CHALLENGE_SECONDS * SECOND


class Challenges:
    """A service is a store: its processes share the secret and the used challenges. Raises StoreError."""

    def __init__(self, store: Store) -> None:
        self.store = store
        with store.write() as transaction:
            secret = transaction.blob(_SECRET)
            if secret is None:
                transaction.put_blob(_SECRET, secret := secrets.token_bytes(32))
        self._secret = secret

    def new(self, now: int) -> str:
        return proofs.new_challenge(self._secret, now + _LIFETIME)

    def fault(self, key: proofs.PublicKey, challenge: str, proof: bytes, now: int, tickets: Tickets | None) -> str:
        """What is wrong with a proof. If nothing is, its challenge is now used up."""
        until = proofs.expiry_of(self._secret, challenge)
        if until is None:
            return "the challenge is not one of this service's"
        if not until - _LIFETIME - limits.SKEW_SECONDS * SECOND <= now < until:
            return "the challenge has run out; ask for a new one"
        if not proofs.is_signed(key, challenge, proof):
            return "the proof is not a signature of the challenge by the certificate's key"
        if tickets is None:
            with self.store.write() as transaction:
                is_first = transaction.use_ticket(challenge, until, now)
        else:
            is_first = tickets.use_ticket(challenge, until, now)
        return "" if is_first else "the challenge has been used; ask for a new one"


class PrivateChallenges:
    """For a source with no session manager. Its secret ends with it, so nothing can be replayed afterwards."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._challenges: Challenges | None = None

    def get(self) -> Challenges:
        from ...store import Store  # It imports SQLAlchemy, which is slow to load.

        with self._lock:
            self._challenges = self._challenges or Challenges(Store(None))
            return self._challenges

    def close(self) -> None:
        with self._lock:
            if self._challenges is not None:
                self._challenges.store.close()
            self._challenges = None
