"""NIST's PKITS. Each of its signed messages carries the certificates and CRLs of one test."""

import email
from datetime import UTC, datetime
from pathlib import Path

import pytest
from asn1crypto import cms
from domains import seen, vouched
from xacml.language import ManualClock
from xacml.pip.certificates.encoding import CERTIFICATE, CRL, armoured
from xacml.pip.certificates.settings import DomainSettings
from xacml.pip.certificates.source import CertificateSource

vectors = pytest.importorskip("cryptography_vectors")
pytestmark = pytest.mark.filterwarnings("ignore::cryptography.utils.CryptographyDeprecationWarning")
DATA = Path(vectors.__file__).parent / "x509/PKITS_data"
CLOCK = ManualClock(datetime(2020, 1, 1, tzinfo=UTC))


def verdict(message, folder):
    parts = email.message_from_bytes(message.read_bytes()).walk()
    signature = next(part for part in parts if "pkcs7" in part.get_content_type())
    signed = cms.ContentInfo.load(signature.get_payload(decode=True))["content"]
    signer = signed["signer_infos"][0]["sid"].chosen
    chain = sorted(
        (each.chosen for each in signed["certificates"]),
        key=lambda each: (each.issuer, each.serial_number) != (signer["issuer"], signer["serial_number"].native),
    )
    (folder / "crls.pem").write_bytes(b"".join(armoured(each.chosen.dump(), CRL) for each in signed["crls"]))
    table = {"name": "NIST", "ca": str(DATA / "certs/TrustAnchorRootCertificate.crt"), "crl": "crls.pem"}
    domain = DomainSettings.model_validate(table | {"trust_handshakes": True}, context=folder).build()
    source = CertificateSource([domain])
    source.refresh()
    presented = b"".join(armoured(each.dump(), CERTIFICATE) for each in chain).decode()
    return seen(source, vouched(presented), clock=CLOCK)[0]


def verdicts(kind, folder, *more):
    files = [*DATA.glob(f"smime/Signed{kind}*.eml"), *(DATA / "smime" / name for name in more)]
    return {file.stem.removeprefix(f"Signed{kind}"): verdict(file, folder) for file in files}


def test_no_invalid_path_is_accepted(tmp_path):
    found = verdicts("Invalid", tmp_path, "SignedMissingCRLTest1.eml")
    assert (len(found), [name for name, status in found.items() if status == "valid"]) == (115, [])
    assert found["RevokedEETest3"] == found["RevokedCATest2"] == found["deltaCRLTest4"] == "revoked"


def test_the_valid_paths_are_accepted_but_for_those_that_the_manual_names(tmp_path):
    found = verdicts("Valid", tmp_path)
    assert len(found) == 88
    assert {name for name, status in found.items() if status != "valid"} == {
        *("onlyContainsCACertsCRLTest13", "pathLenConstraintTest8", "pathLenConstraintTest14"),
        *("DSASignaturesTest4", "DSAParameterInheritanceTest5", "DNnameConstraintsTest14", "NameChainingUIDsTest6"),
    }
