import re
import shutil
import ssl
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from domains import DOMAIN, METU_ONLY, proved, seen, settings, status, table, trusting, vouched
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st
from xacml.language import ConfigError, ManualClock, Request
from xacml.pdp import PDP
from xacml.pip.certificates import names
from xacml.pip.certificates import source as source_module
from xacml.pip.certificates.authority import Authority
from xacml.pip.config import Config

DAY = timedelta(days=1)


def openssl_in(folder):
    def openssl(line):
        subprocess.run(["openssl", *line.split()], cwd=folder, check=True, capture_output=True)

    (folder / "index").touch()
    (folder / "ca.cnf").write_text(
        "[ca]\ndefault_ca=own\n[own]\ndatabase=index\ncertificate=ca.pem\nprivate_key=ca.key\n"
        "default_md=default\ndefault_crl_days=1\n"
    )
    return openssl


@pytest.mark.parametrize("key_type", ["rsa", "ecdsa", "ed25519"])
def test_each_kind_of_key_is_valid_until_it_is_revoked(tmp_path, key_type):
    ca = Authority.create(tmp_path / "ca", "METU", key_type=key_type)
    ece, can = ca.issue("ece", key_type=key_type), ca.issue("can")
    with trusting(tmp_path, table(ca)) as source:
        assert status(source, ece) == "valid"
        ca.revoke("ece")
        source.refresh()
        assert (status(source, ece), status(source, can)) == ("revoked", "valid")
        assert seen(source, proved(source, ece) | {"id": "ece"}, "id") == []


def test_a_refusal_gives_its_moment_in_the_usual_form(tmp_path):
    ca, now = Authority.create(tmp_path / "ca", "METU"), datetime.now(UTC)
    users = ca.issue("gone"), ca.issue("old", not_after=now - DAY), ca.issue("new", not_before=now + DAY)
    ca.revoke("gone")
    with trusting(tmp_path, table(ca)) as source:
        pdp = PDP.from_xml(METU_ONLY, sources=[source])
        for user, cause in zip(users, ["revoked", "expired", "not yet valid"], strict=True):
            [result] = pdp.decide(Request(subject=proved(source, user))).results
            assert re.fullmatch(
                rf"certificate {cause}: [^.]* [\d-]{{10}}T[\d:]{{8}}\+00:00[^.]*", result.status.message
            )


def test_a_valid_certificate_gives_its_attributes_in_pem_or_der(tmp_path, metu):
    end = datetime.now(UTC).replace(microsecond=0) + DAY
    ece = metu.issue("ece", units=["cs", "staff"], not_after=end)
    [issued] = (tmp_path / "metu/issued").iterdir()
    with trusting(tmp_path, table(metu, trust_handshakes=True)) as source:
        for form in ece.certificate, ssl.PEM_cert_to_DER_cert(ece.certificate):
            subject = vouched(form) | {"id": "root", DOMAIN: "ITU", names.UNIT: "board"}
            assert seen(source, subject, "id") + seen(source, subject, DOMAIN) == ["ece", "METU"]
            assert seen(source, subject, names.UNIT) == ["cs", "staff"]
            assert seen(source, subject, names.DISTINGUISHED_NAME) == ["CN=ece,OU=staff,OU=cs,O=METU"]
            assert len(seen(source, subject, names.DISTINGUISHED_NAME, "x500Name")) == 1
            assert seen(source, subject, names.SERIAL_NUMBER, "integer") == [int(issued.stem, 16)]
            assert str(*seen(source, subject, names.EXPIRY, "dateTime")) == f"{end:%Y-%m-%dT%H:%M:%SZ}"


def test_a_verdict_is_kept_until_a_date_or_a_crl_changes(tmp_path, metu, monkeypatch):
    now, calls, validate = datetime.now(UTC).replace(microsecond=0), [], source_module.validate
    monkeypatch.setattr(source_module, "validate", lambda *given: calls.append(1) or validate(*given))
    ece, clock = metu.issue("ece", not_before=now + DAY, not_after=now + 2 * DAY), ManualClock(now)
    with trusting(tmp_path, table(metu)) as source:
        found = []
        for step in timedelta(0), DAY, DAY, timedelta(microseconds=1), -DAY:
            clock.advance(step)
            source.refresh()
            found.append(status(source, ece, clock))
        assert (found, len(calls)) == (["not yet valid", "valid", "valid", "expired", "valid"], 4)


def test_a_crl_is_relied_on_until_its_grace_ends(tmp_path, metu):
    metu.publish(DAY)
    ece, clock = metu.issue("ece"), ManualClock(datetime.now(UTC) + DAY + timedelta(minutes=59))
    with trusting(tmp_path, table(metu, grace=3600)) as source:
        assert status(source, ece, clock) == "valid"
        clock.advance(timedelta(minutes=2))
        assert status(source, ece, clock) == "CRL out of date"


def test_a_revocation_dated_in_our_future_counts(tmp_path, metu):
    ece = metu.issue("ece")
    metu.revoke("ece")
    with trusting(tmp_path, table(metu)) as source:
        assert status(source, ece, ManualClock(datetime.now(UTC) - timedelta(minutes=1))) == "revoked"


def test_nothing_outlasts_the_ca(tmp_path, metu):
    metu.publish(5000 * DAY)
    ece = metu.issue("ece", not_after=datetime.now(UTC) + 5000 * DAY)
    with trusting(tmp_path, table(metu)) as source:
        assert status(source, ece, ManualClock(datetime.now(UTC) + 4000 * DAY)) == "expired"


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize("revoked", ["user", "intermediate"])
def test_an_intermediate_is_listed_or_presented_and_has_its_own_crl(tmp_path, metu, listed, revoked):
    lab = Authority.create(tmp_path / "lab", "Lab", parent=metu)
    ece = lab.issue("ece")
    with trusting(tmp_path, table(metu)) as source:
        assert status(source, ece) == "CRL out of date"
    if listed:
        ece = ece._replace(certificate=ece.certificate[: ece.certificate.rindex("-----BEGIN")])
    ca = lab if listed else metu
    with trusting(tmp_path, table(metu, ca=[ca.certificate_file], crl=[metu.crl_file, lab.crl_file])) as source:
        assert status(source, ece) == "valid"
        lab.revoke("ece") if revoked == "user" else metu.revoke("Lab")
        source.refresh()
        assert status(source, ece) == "revoked"


def test_what_is_not_a_users_certificate_is_untrusted(tmp_path, metu):
    ece = metu.issue("ece").certificate
    lab = Authority.create(tmp_path / "lab", "Lab", parent=metu)
    cas = [each.certificate_file.read_text() for each in (metu, lab)]
    with trusting(tmp_path, table(metu, trust_handshakes=True)) as source:
        for bad in *cas, "", "ece", ece[:200] + ece[260:], ece * 10, ece + " " * 20_000, [ece, ece], b"\x30\x82":
            assert seen(source, vouched(bad)) == ["untrusted"]
        assert seen(source, {"id": "ece"}) == ["missing"]


def test_no_changed_byte_leaves_a_certificate_valid(tmp_path, metu):
    der = ssl.PEM_cert_to_DER_cert(metu.issue("ece").certificate)
    with trusting(tmp_path, table(metu, trust_handshakes=True)) as source:

        @examples(derandomize=True, max_examples=100, deadline=None)
        @given(st.integers(0, 10_000), st.integers(1, 255))
        def check(place, flip):
            changed = bytearray(der)
            changed[place % len(der)] ^= flip
            assert seen(source, vouched(bytes(changed))) == ["untrusted"]

        check()


def test_a_refusal_says_why(tmp_path, metu):
    ece = metu.issue("ece")
    metu.revoke("ece")
    with trusting(tmp_path, table(metu)) as source:
        pdp = PDP.from_xml(METU_ONLY, sources=[source])
        for more in {}, {"return_policy_ids": True}:
            [result] = pdp.decide(Request(subject=proved(source, ece), **more)).results
            assert (result.decision, result.status.message[:20]) == ("Deny", "certificate revoked:")


@pytest.mark.skipif(not shutil.which("openssl"), reason="the openssl command is not installed")
@pytest.mark.parametrize("key", ["rsa:2048", "ec -pkeyopt ec_paramgen_curve:P-384", "ed25519"])
def test_what_openssl_makes_works(tmp_path, key):
    openssl = openssl_in(tmp_path)
    openssl(f"req -x509 -newkey {key} -nodes -keyout ca.key -out ca.pem -subj /CN=METU")
    openssl(f"req -newkey {key} -nodes -keyout ece.key -out ece.csr -subj /CN=ece")
    openssl("x509 -req -in ece.csr -CA ca.pem -CAkey ca.key -set_serial 200 -text -out ece.pem")
    openssl("x509 -in ca.pem -outform DER -out ca.der")
    openssl("ca -config ca.cnf -gencrl -out ca.crl")
    ece = [(tmp_path / name).read_text() for name in ("ece.pem", "ece.key")]
    with trusting(tmp_path, {"name": "METU", "ca": "ca.der", "crl": "ca.crl"}) as source:
        assert status(source, ece) == "valid"
        openssl("ca -config ca.cnf -revoke ece.pem")
        openssl("ca -config ca.cnf -gencrl -out new.pem")
        openssl("crl -in new.pem -outform DER -out ca.crl")
        source.refresh()
        assert status(source, ece) == "revoked"


def test_bad_settings_are_told_by_place(tmp_path, metu, itu):
    (tmp_path / "ece.pem").write_text(metu.issue("ece").certificate)
    for tables, message in [
        ([table(metu, ca=["ece.pem"])], "domain 1: ca: .* must hold CA certificates"),
        ([table(metu, crl=[])], "domain 1: crl: "),
        ([table(metu, crl=["absent.pem"])], "domain 1: crl.1: there is no file"),
        ([table(metu, crl=["ldap://127.0.0.1/"])], "domain 1: crl.1: it is not an HTTP URL"),
        ([table(metu, refesh=1)], 'did you mean "refresh"'),
        ([table(metu), table(itu, name="METU")], "domain 2: name: domain 1 has it too"),
        ([table(metu), table(metu, name="ITU")], "domain 2: ca: domain 1 trusts the same CA"),
    ]:
        with pytest.raises(ConfigError, match=message):
            Config.load(settings(tmp_path, *tables))


@pytest.mark.skipif(not shutil.which("openssl"), reason="the openssl command is not installed")
@pytest.mark.parametrize(
    ("ca_key", "certificate_digest", "crl_digest", "expected"),
    [
        ("rsa:2048", "sha256", "sha256", "valid"),
        ("rsa:1024", "sha256", "sha256", "untrusted"),
        ("rsa:2048", "sha1", "sha256", "untrusted"),
        ("rsa:2048", "md5", "sha256", "untrusted"),
        ("rsa:2048", "sha256", "sha1", "CRL out of date"),
    ],
)
def test_a_weak_signature_is_refused(tmp_path, ca_key, certificate_digest, crl_digest, expected):
    openssl = openssl_in(tmp_path)
    openssl(f"req -x509 -newkey {ca_key} -nodes -keyout ca.key -out ca.pem -subj /CN=METU")
    # Neither extension may excuse it from the CRL.
    ocsp = "-addext noCheck=ignored -addext authorityInfoAccess=OCSP;URI:http://ocsp.invalid"
    openssl(f"req -newkey ed25519 -nodes -keyout ece.key -out ece.csr -subj /CN=ece {ocsp}")
    openssl(f"x509 -req -in ece.csr -CA ca.pem -CAkey ca.key -copy_extensions copy -{certificate_digest} -out ece.pem")
    openssl(f"ca -config ca.cnf -gencrl -md {crl_digest} -out ca.crl")
    ece = [(tmp_path / name).read_text() for name in ("ece.pem", "ece.key")]
    with trusting(tmp_path, {"name": "METU", "ca": "ca.pem", "crl": "ca.crl"}) as source:
        assert status(source, ece) == expected
        openssl("ca -config ca.cnf -revoke ece.pem")
        openssl(f"ca -config ca.cnf -gencrl -md {crl_digest} -out ca.crl")
        source.refresh()
        assert status(source, ece) == ("revoked" if expected == "valid" else expected)
