"""Who signed what. This only narrows down the certificates that path validation is given."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from asn1crypto import algos, x509
from cryptography.x509 import load_der_x509_certificate
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from . import encoding


def certificates_in(data: bytes) -> list[x509.Certificate]:
    """Raises ValueError."""
    try:
        found = []
        for der in encoding.blocks(data, encoding.CERTIFICATE):
            load_der_x509_certificate(der)  # It is strict, where asn1crypto is lazy.
            found.append(certificate := x509.Certificate.load(der, strict=True))
            _ = certificate.subject.hashable, certificate.issuer.hashable, certificate.ca
    except Exception:  # The parsers raise errors of many kinds.
        raise ValueError("it holds a certificate that cannot be read; give X.509 in PEM or DER") from None
    return found


def has_signed(signer: x509.Certificate, data: bytes, signature: bytes, how: algos.SignedDigestAlgorithm) -> bool:
    try:
        DefaultSignatureValidator().validate_signature(signature, data, signer.public_key, how)
    except Exception:  # An unknown algorithm or a key of the wrong kind is no signature either.
        return False
    return True


def has_issued(issuer: x509.Certificate, issued: x509.Certificate) -> bool:
    """The signature does not cover its own padding or its outer algorithm, so those are checked (RFC 5280, 4.1.1)."""
    body, how = issued["tbs_certificate"], issued["signature_algorithm"]
    return (
        issuer.subject.hashable == issued.issuer.hashable
        and issued["signature_value"].contents[:1] == b"\0"
        and body["signature"].dump() == how.dump()
        and has_signed(issuer, body.dump(), issued.signature, how)
    )


def descendants(known: Sequence[x509.Certificate], offered: Iterable[x509.Certificate]) -> list[x509.Certificate]:
    """Those offered that a chain of signatures by CAs joins to a known one, each after its issuer."""
    seen = {each.sha256 for each in known}
    left = {each.sha256: each for each in offered if each.sha256 not in seen}
    issuers, found = list(known), []
    while issuers:
        issuer = issuers.pop()
        for each in [each for each in left.values() if has_issued(issuer, each)]:
            found.append(left.pop(each.sha256))
            issuers += [each] if each.ca else []
    return found
