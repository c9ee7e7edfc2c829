"""A domain, and the CRLs that are held for it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

from asn1crypto import x509

from . import chains, encoding
from .crls import Crl


@dataclass(frozen=True, eq=False)
class Domain:
    """It never changes: a new CRL makes a new one."""

    name: str
    anchors: tuple[x509.Certificate, ...]
    intermediates: tuple[x509.Certificate, ...]
    addresses: tuple[str | Path, ...]
    refresh: float
    grace: timedelta
    trusts_handshakes: bool
    crls: Mapping[object, Crl] = field(default_factory=dict)
    """The latest that is verified, for each signing key and scope."""
    signers: tuple[x509.Certificate, ...] = ()
    """Intermediates that the settings do not list, and that are needed to verify those."""
    version: int = 0

    @property
    def authorities(self) -> tuple[x509.Certificate, ...]:
        return self.anchors + self.intermediates

    def current_crls(self, moment: datetime) -> list[Crl]:
        held = self.crls.values()
        return [crl for crl in held if moment - self.grace <= crl.next_update and not any(map(crl.hides, held))]

    def place_of(self, crl: Crl, offered: Sequence[x509.Certificate] = ()) -> object | None:
        """None if no CA of the domain signed it. One key's CRL never takes the place of another's."""
        signers = (each for each in (*self.authorities, *self.signers, *offered) if crl.is_signed_by(each))
        signer = next(signers, None)
        return None if signer is None else (signer.public_key.sha256, crl.scope)

    def with_crls(self, crls: Iterable[Crl], offered: Iterable[x509.Certificate] = ()) -> Domain:
        """Takes those that verify and are later than the ones held. `offered` may be their signers."""
        joined = chains.descendants(self.authorities, [*self.signers, *offered])
        held = dict(self.crls)
        for crl in crls:
            place = self.place_of(crl, joined)
            if place is not None and (place not in held or crl.follows(held[place])):
                held[place] = crl
        if held == self.crls:
            return self
        wanted, signers = {crl.issuer for crl in held.values()}, []
        for each in reversed(joined):
            if each.subject.hashable in wanted:
                signers.append(each)
                wanted.add(each.issuer.hashable)
        return replace(self, crls=held, signers=tuple(signers), version=self.version + 1)

    def saved(self) -> bytes:
        signers = [encoding.armoured(each.dump(), encoding.CERTIFICATE) for each in self.signers]
        return b"".join([*signers, *(encoding.armoured(crl.der, encoding.CRL) for crl in self.crls.values())])

    def with_saved(self, saved: bytes) -> Domain:
        """What was stored is verified again, since the settings may have changed."""
        held = {crl.der for crl in self.crls.values()}
        crls = [Crl(der) for der in encoding.blocks(saved, encoding.CRL) if der not in held]
        return self.with_crls(crls, chains.certificates_in(saved))
