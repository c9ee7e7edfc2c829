import threading
from datetime import UTC, datetime, timedelta

import pytest
from configs import endpoint
from cryptography import x509
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, load_pem_private_key
from domains import METU_ONLY, settings, status, table, trusting
from server import eventually
from xacml.language import ManualClock
from xacml.pdp import PDP
from xacml.pdp.ucon import SessionManager
from xacml.pip.certificates import limits
from xacml.pip.certificates.authority import Authority
from xacml.pip.certificates.domains import Domain
from xacml.pip.config import Config
from xacml.store import Store


def test_a_partner_that_hangs_delays_no_decision_and_no_other_domain(tmp_path, metu, itu):
    ece, can, release = metu.issue("ece"), itu.issue("can"), threading.Event()
    with endpoint() as web:
        web.reply = lambda _: (200, itu.crl_file.read_bytes(), {})
        file = settings(tmp_path, table(itu, crl=[web.url], refresh=0.1), table(metu, refresh=0.1))
        with Config.load(file) as config:
            source = config.certificates
            eventually(lambda: status(source, can) == "valid")
            hanging = threading.Event()
            web.reply = lambda _: hanging.set() or (release.wait(60) and None)
            assert hanging.wait(30)
            metu.revoke("ece")
            eventually(lambda: status(source, ece) == "revoked")
            assert (status(source, can), status(source, itu.issue("new"))) == ("valid", "valid")
            release.set()


def test_a_bad_reply_changes_nothing_and_is_logged(tmp_path, metu, caplog, monkeypatch):
    ece, older = metu.issue("ece"), metu.crl_file.read_bytes()
    metu.revoke("ece")
    forger = Authority.create(tmp_path / "forger", "METU")
    for _ in range(3):
        forger.publish()
    monkeypatch.setattr(limits, "CRL_BYTES", 10_000)
    with endpoint() as web:
        web.reply = lambda _: (200, metu.crl_file.read_bytes(), {})
        with trusting(tmp_path, table(metu, crl=[f"{web.url}/crl"])) as source:
            for reply, logged in [
                ((200, older, {}), "older than the one held"),
                ((200, forger.crl_file.read_bytes(), {}), "no known CA signed"),
                ((200, b"<html>", {}), "holds 0 CRLs"),
                ((200, b"\x30\x82\x01", {}), "cannot be read"),
                ((200, b" " * 10_001, {}), "passes 10000 bytes"),
                ((302, b"", {"Location": f"{web.url}/elsewhere"}), "redirects are not followed"),
                (None, "did not answer"),
            ]:
                web.reply = lambda _, reply=reply: reply
                source.refresh()
                assert (status(source, ece), logged in caplog.text) == ("revoked", True)
    assert set(web.asked) == {"/crl"}


def test_processes_on_one_store_share_the_latest_crl(tmp_path, metu, location):
    ece = metu.issue("ece")
    (tmp_path / "stuck.pem").write_bytes(metu.crl_file.read_bytes())
    with (
        trusting(tmp_path, table(metu)) as first,
        trusting(tmp_path, table(metu, crl=["stuck.pem"])) as second,
        SessionManager(PDP.from_xml(METU_ONLY, sources=[first]), location),
        SessionManager(PDP.from_xml(METU_ONLY, sources=[second]), location),
    ):
        assert status(second, ece) == "valid"
        metu.revoke("ece")
        first.refresh()
        eventually(lambda: status(second, ece) == "revoked")


@pytest.mark.parametrize("is_overtaken", [False, True])
def test_sessions_are_told_of_a_crl_only_once_it_would_outlast_a_crash(tmp_path, metu, monkeypatch, is_overtaken):
    """As an earlier one is being stored, a later one is fetched, or another process stores its own."""
    ece = metu.issue("ece")
    (tmp_path / "stuck.pem").write_bytes(metu.crl_file.read_bytes())

    def source(**more):
        made = Config.load(settings(tmp_path, table(metu, **more))).certificates
        made.attach(store)
        return made

    def meanwhile(domain):
        monkeypatch.undo()
        if is_overtaken:
            source(crl=["stuck.pem"]).refresh()
        else:
            metu.revoke("ece")
            ours._keepers[0].refresh(metu.crl_file)
        return domain.saved()

    with Store(tmp_path / "data") as store:
        ours, after_a_crash = source(), []
        ours.subscribe(lambda *_: after_a_crash or after_a_crash.append(status(source(crl=["stuck.pem"]), ece)))
        if is_overtaken:
            metu.revoke("ece")
        monkeypatch.setattr(Domain, "saved", meanwhile)
        ours.refresh()
    assert after_a_crash == ["revoked"]


def test_an_entry_is_found_in_a_long_crl(tmp_path, metu):
    ece, can, now = metu.issue("ece"), metu.issue("can"), datetime.now(UTC)
    certificate = x509.load_pem_x509_certificate(ece.certificate.encode())
    serials = [*range(1, 2000), certificate.serial_number, *range(2000, 4000)]
    entries = [x509.RevokedCertificateBuilder(serial, now).build() for serial in serials]
    key = load_pem_private_key((tmp_path / "metu/ca.key").read_bytes(), None)
    crl = x509.CertificateRevocationListBuilder(certificate.issuer, now, now + timedelta(1), [], entries)
    metu.crl_file.write_bytes(crl.sign(key, SHA256()).public_bytes(Encoding.DER))
    with trusting(tmp_path, table(metu)) as source:
        assert (status(source, ece), status(source, can)) == ("revoked", "valid")


def test_a_delta_that_its_base_does_not_announce_is_not_passed_over(tmp_path, metu):
    ece, can, now = metu.issue("ece"), metu.issue("can"), datetime.now(UTC)
    certificate = x509.load_pem_x509_certificate(ece.certificate.encode())
    entry = x509.RevokedCertificateBuilder(certificate.serial_number, now).build()
    key = load_pem_private_key((tmp_path / "metu/ca.key").read_bytes(), None)
    delta = x509.CertificateRevocationListBuilder(certificate.issuer, now, now + timedelta(1), [], [entry])
    delta = delta.add_extension(x509.CRLNumber(2), False).add_extension(x509.DeltaCRLIndicator(1), True)
    delta = delta.add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key()), False)
    (tmp_path / "delta.pem").write_bytes(delta.sign(key, SHA256()).public_bytes(Encoding.PEM))
    later = ManualClock(now + timedelta(2))
    with trusting(tmp_path, table(metu, crl=[metu.crl_file, "delta.pem"])) as source:
        assert status(source, ece) == status(source, ece, later) == "CRL out of date"
        metu.revoke("ece")
        metu.publish()
        source.refresh()
        assert (status(source, ece, later), status(source, can, later)) == ("revoked", "valid")


def test_an_older_crl_is_logged_though_it_was_fetched_before_the_store_was_read(tmp_path, metu, caplog):
    ece, older = metu.issue("ece"), metu.crl_file.read_bytes()
    metu.revoke("ece")
    file = settings(tmp_path, table(metu, refresh=0.1))
    for is_restart in False, True:
        with Config.load(file) as config, SessionManager(PDP.from_xml(METU_ONLY, sources=config.sources), tmp_path):
            assert status(config.certificates, ece) == "revoked"
            if is_restart:
                eventually(lambda: "older than the one held" in caplog.text)
        metu.crl_file.write_bytes(older)
