"""Path validation (RFC 5280, section 6), and what a valid certificate says."""

from __future__ import annotations

import asyncio
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Any, Final

from asn1crypto import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509 import NameOID, load_der_x509_certificate
from pyhanko_certvalidator import ValidationContext, errors
from pyhanko_certvalidator.ltv.types import ValidationTimingInfo, ValidationTimingParams
from pyhanko_certvalidator.revinfo.archival import CRLContainer, RevinfoUsability, RevinfoUsabilityRating
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator
from pyhanko_certvalidator.validate import async_validate_path

from ...language.identifiers import SUBJECT_ID
from ...language.mutable import DOMAIN, instant_of, moment_of, timestamp
from . import chains, limits, names
from .domains import Domain
from .names import Status
from .proofs import PublicKey

_EVER: Final = 2**62
_TICK: Final = timedelta(microseconds=1)
_NO_PATH: Final = "no path leads from it to a domain's CA"
_FAILURES: Final = {
    errors.RevokedError: Status.REVOKED,
    errors.ExpiredError: Status.EXPIRED,
    errors.NotYetValidError: Status.NOT_YET_VALID,
    errors.InsufficientRevinfoError: Status.CRL_OUT_OF_DATE,
}
_MOMENTS: Final = {Status.REVOKED: "revocation_dt", Status.EXPIRED: "expired_dt", Status.NOT_YET_VALID: "valid_from"}
"""The field in which each of the library's errors has the moment that its message gives in a form of its own."""
_THEIR_MOMENT: Final = re.compile(r"\d\d:\d\d:\d\d on \d+-\d\d-\d\d|\d+-\d\d-\d\d \d\d:\d\d:\d\dZ")


@dataclass(frozen=True, slots=True)
class Verdict:
    """It holds from the instant `since` to just before `until`, for as long as the domains stay as they are."""

    status: Status
    detail: str = ""
    values: Mapping[str, Sequence[object]] = field(default_factory=dict)
    key: PublicKey | None = None
    trusts_handshakes: bool = False
    since: int = -_EVER
    until: int = _EVER

    @property
    def lapses(self) -> bool:
        return self.until != _EVER


def presented_in(data: bytes) -> list[x509.Certificate]:
    """The holder's certificate, then its intermediates. Raises ValueError."""
    found = chains.certificates_in(data)
    if not 0 < len(found) <= 1 + limits.INTERMEDIATES:
        raise ValueError(f"it holds {len(found)} certificates; send one, and at most {limits.INTERMEDIATES} after it")
    return found


def validate(presented: Sequence[x509.Certificate], domains: Sequence[Domain], instant: int) -> Verdict:
    leaf, verdicts, changes = presented[0], [], [-_EVER, _EVER]
    for domain in domains:
        # Only what the domain's own CAs signed goes on, so a stranger cannot make the search for paths long.
        joined = chains.descendants(domain.authorities, presented)
        if any(each.sha256 == leaf.sha256 for each in joined):
            # The library is asynchronous, and the caller's thread may be running a loop of its own.
            with ThreadPoolExecutor(1) as thread:
                verdicts.append(thread.submit(asyncio.run, _in_domain(leaf, joined, domain, instant)).result())
            changes += _changes(domain, joined)
    valid = [each for each in verdicts if each.status is Status.VALID]
    if len(valid) > 1:
        verdict = Verdict(Status.UNTRUSTED, "it is valid in several domains, so it names no one user")
    else:
        verdict = next(iter(valid or verdicts), Verdict(Status.UNTRUSTED, _NO_PATH))
    since, until = max(each for each in changes if each <= instant), min(each for each in changes if each > instant)
    return replace(verdict, since=since, until=until)


def _changes(domain: Domain, joined: Sequence[x509.Certificate]) -> Iterator[int]:
    """The instants at which time alone can change a verdict."""
    for each in (*domain.authorities, *joined):
        yield instant_of(each.not_valid_before)
        yield instant_of(each.not_valid_after) + 1
    for crl in domain.crls.values():
        yield instant_of(crl.next_update) + domain.grace // _TICK + 1


async def _in_domain(
    leaf: x509.Certificate, joined: Sequence[x509.Certificate], domain: Domain, instant: int
) -> Verdict:
    moment, failures = moment_of(instant), list[Verdict]()
    try:
        holder = _holder(leaf, domain)
        context = _context(domain, joined, moment)
        paths = await context.path_builder.async_build_paths(leaf)
    except Exception as error:  # Whatever cannot be understood is refused.
        return _failure(error)
    for path in paths[: limits.PATHS]:
        try:
            await async_validate_path(context, path)
        except Exception as error:
            failures.append(_failure(error))
            continue
        anchor = next(path.iter_certs(include_root=True))
        if anchor.not_valid_before <= moment <= anchor.not_valid_after:
            return holder
        status = Status.NOT_YET_VALID if moment < anchor.not_valid_before else Status.EXPIRED
        failures.append(Verdict(status, "the domain's own CA certificate is outside its dates"))
    # The path that came nearest to passing says most.
    return max(failures, key=lambda each: list(Status).index(each.status), default=Verdict(Status.UNTRUSTED, _NO_PATH))


def _failure(error: Exception) -> Verdict:
    status = next((status for kind, status in _FAILURES.items() if isinstance(error, kind)), Status.UNTRUSTED)
    if status is Status.CRL_OUT_OF_DATE:
        return Verdict(status, "no current CRL is held that covers it and its issuers")
    detail = str(error).removeprefix("The path could not be validated because ").removesuffix(".")
    if status in _MOMENTS:
        detail = _THEIR_MOMENT.sub(timestamp(getattr(error, _MOMENTS[status]), brief=True), detail)
    return Verdict(status, detail)


def _holder(leaf: x509.Certificate, domain: Domain) -> Verdict:
    """The verdict if its path is valid. Raises ValueError for a certificate that is not a user's."""
    certificate = load_der_x509_certificate(leaf.dump())
    key, subject = certificate.public_key(), certificate.subject
    ids, units = (
        [unicodedata.normalize("NFC", str(each.value)) for each in subject.get_attributes_for_oid(kind)]
        for kind in (NameOID.COMMON_NAME, NameOID.ORGANIZATIONAL_UNIT_NAME)
    )
    if leaf.ca:
        raise ValueError("it is a CA's certificate; send the user's first")
    if len(ids) != 1 or not ids[0]:
        raise ValueError("its subject needs exactly one common name, which is the user's id")
    if not isinstance(key, PublicKey) or (isinstance(key, rsa.RSAPublicKey) and key.key_size < limits.RSA_BITS):
        raise ValueError(f"its key is not ECDSA, Ed25519, or RSA of at least {limits.RSA_BITS} bits")
    if leaf.key_usage_value is not None and "digital_signature" not in leaf.key_usage_value.native:
        raise ValueError("its key usage lacks digitalSignature")
    purposes = leaf.extended_key_usage_value
    if purposes is not None and not {"client_auth", "any_extended_key_usage"} & set(purposes.native):
        raise ValueError("its extended key usage lacks clientAuth")
    values: dict[str, Sequence[object]] = {
        SUBJECT_ID: ids,
        DOMAIN: [domain.name],
        names.DISTINGUISHED_NAME: [subject.rfc4514_string()],
        names.UNIT: units,
        names.SERIAL_NUMBER: [leaf.serial_number],
        names.EXPIRY: [leaf.not_valid_after.astimezone(UTC)],
    }
    return Verdict(Status.VALID, values=values, key=key, trusts_handshakes=domain.trusts_handshakes)


def _context(domain: Domain, joined: Sequence[x509.Certificate], moment: datetime) -> ValidationContext:
    # asn1crypto parses on first use, and not safely for several threads, so each validation has copies.
    anchors, others = ([each.copy() for each in group] for group in (domain.anchors, [*domain.intermediates, *joined]))
    excerpts = [(crl.about([*anchors, *others]), crl.signed) for crl in domain.current_crls(moment)]
    context = ValidationContext(
        trust_roots=anchors,
        other_certs=others,
        crls=[_Current(excerpt) for excerpt, _ in excerpts],
        moment=moment,
        revocation_mode="require",
        allow_fetching=False,
        signature_validator=_Signatures({each["tbs_cert_list"].dump(): signed for each, signed in excerpts}),
    )
    # A listed certificate is revoked, even if its issuer's clock is ahead and has dated that in our future.
    live = ValidationTimingInfo(moment, moment, point_in_time_validation=False)
    context.timing_params = ValidationTimingParams(live, time_tolerance=timedelta(0))
    return context


class _Current(CRLContainer):
    """A CRL that is known to be within its grace."""

    def usable_at(self, *_: Any, **__: Any) -> RevinfoUsability:
        return RevinfoUsability(RevinfoUsabilityRating.OK)


class _Signatures(DefaultSignatureValidator):
    """Checks the signature on an excerpt of a CRL against the whole that it was taken from."""

    def __init__(self, wholes: Mapping[bytes, bytes]) -> None:
        self._wholes = wholes

    def validate_signature(self, signature: bytes, signed_data: bytes, *more: Any, **named: Any) -> None:
        super().validate_signature(signature, self._wholes.get(signed_data, signed_data), *more, **named)
