"""The console demo's partner domain: its CA, its users' certificates, and the source that the demo's server runs."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path
from typing import Final

from ...language.context import Context
from ...language.expressions import Designator
from ...language.identifiers import SUBJECT
from ...pip.certificates.authority import Authority
from ...pip.certificates.names import CERTIFICATE
from ...pip.certificates.settings import DomainSettings
from ...pip.certificates.source import CertificateSource

DOMAIN: Final = "ITU"

_PLUGIN: Final = f"""from pathlib import Path

from {__name__} import TrialCertificates

sources = [TrialCertificates(Path(__file__).absolute().parent)]
"""


class TrialCertificates(CertificateSource):
    """Judges certificates as any server does, but also believes a request that states who it is.

    A [[domain]] in the settings would let only a certificate name a subject, and nobody could try a request by hand.
    That is right anywhere but in a demo.
    """

    fallback = True

    def __init__(self, data: Path) -> None:
        table = {"name": DOMAIN, "ca": f"{DOMAIN}/ca.pem", "crl": f"{DOMAIN}/crl.pem", "refresh": 2}
        super().__init__([DomainSettings.model_validate(table, context=data).build()])

    def fetch(self, designator: Designator, context: Context) -> Iterable[object]:
        is_presented = any(key[:2] == (SUBJECT, CERTIFICATE) for key in context.request.bags)
        return super().fetch(designator, context) if is_presented else ()


def authority(data: Path) -> Authority:
    return Authority(data / DOMAIN)


def prepare(data: Path) -> Path:
    """Gives the plugin that makes a server trust the partner. Raises OSError or ValueError."""
    if (data / DOMAIN).exists():
        authority(data).publish(timedelta(days=7))  # The last one may have run out since the last start.
    else:
        Authority.create(data / DOMAIN, DOMAIN)
    plugin = data / "partner.py"
    plugin.write_text(_PLUGIN)
    return plugin
