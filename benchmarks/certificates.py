"""Times `decide_xml` with and without a certificate: `python -m benchmarks.certificates`.

The handshake is vouched for, which leaves the proof of the key out.
"""

from __future__ import annotations

import argparse
import tempfile
import time
import timeit
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.ec import EllipticCurvePrivateKey
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, load_pem_private_key
from xacml.language import Request
from xacml.language.mutable import DOMAIN
from xacml.pap.importers.apml import import_apml
from xacml.pdp import PDP
from xacml.pip.certificates.authority import Authority
from xacml.pip.certificates.names import CERTIFICATE, HANDSHAKE
from xacml.pip.config import Config

_SIZES = 0, 100_000
_RULES = (
    '<apml home="METU"><apr><subject type="user_certificate">ece</subject><resource type="resource">printer</resource>'
    "<permission>allow</permission></apr></apml>"
)
_SETTINGS = '[[domain]]\nname = "METU"\nca = "ca.pem"\ncrl = "crl.pem"\ntrust_handshakes = true'


def _list_revoked(authority: Authority, count: int) -> None:
    now = datetime.now(UTC)
    key = load_pem_private_key(authority.certificate_file.with_suffix(".key").read_bytes(), None)
    assert isinstance(key, EllipticCurvePrivateKey)
    issuer = x509.load_pem_x509_certificate(authority.certificate_file.read_bytes()).subject
    entries = [x509.RevokedCertificateBuilder(x509.random_serial_number(), now).build() for _ in range(count)]
    draft = x509.CertificateRevocationListBuilder(issuer, now, now + timedelta(days=1), [], entries)
    authority.crl_file.write_bytes(draft.sign(key, SHA256()).public_bytes(Encoding.PEM))


def _seconds(pdp: PDP, subject: Mapping[str, object], number: int, repeat: int) -> float:
    request = Request(subject=subject, resource="printer", action="print").to_xml()
    seconds = min(timeit.repeat(lambda: pdp.decide_xml(request), number=number, repeat=repeat)) / number
    if b"<Decision>Permit<" not in pdp.decide_xml(request):
        raise SystemExit("the request was not permitted, so its time means nothing")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.certificates", description=__doc__)
    parser.add_argument("--entries", type=int, nargs="+", choices=_SIZES, default=_SIZES, help="in the CRL (all)")
    sizes = parser.parse_args().entries
    print("| CRL entries | Without, µs | Cached, µs | Ratio | First use, ms | Reading the CRL, ms |")
    print("| --- " * 6 + "|")
    for count in sizes:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            authority = Authority.create(folder, "METU")
            _list_revoked(authority, count)
            (folder / "xacml.toml").write_text(_SETTINGS)
            policy, config = import_apml(_RULES.encode(), "rules.xml").xml, Config.load(folder / "xacml.toml")
            started = time.perf_counter()
            with config:
                reading = time.perf_counter() - started
                plain, certified = PDP.from_xml(policy), PDP.from_xml(policy, sources=config.sources)
                users = [{CERTIFICATE: authority.issue("ece").certificate, HANDSHAKE: True} for _ in range(5)]
                first = min(_seconds(certified, user, 1, 1) for user in users)
                sides = (plain, {"id": "ece", DOMAIN: "METU"}), (certified, users[0])
                # The two take turns, so that a busy spell does not fall on one of them.
                rounds = [[_seconds(pdp, subject, 500, 1) for pdp, subject in sides] for _ in range(30)]
                without, cached = map(min, zip(*rounds, strict=True))
        times = f"{without * 1e6:.1f} | {cached * 1e6:.1f} | {cached / without:.2f} | {first * 1e3:.1f}"
        print(f"| {count:,} | {times} | {reading * 1e3:.0f} |")


if __name__ == "__main__":
    main()
