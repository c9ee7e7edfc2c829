"""The demo `console`: a server to explore, with sample policies in its repository and sessions to watch."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import resources
from pathlib import Path
from typing import Any, Final

import httpx

from ...language.errors import printable
from ...language.request import Request
from ...pap.builder import PolicySet, resource
from ...pap.importers.apml import import_apml
from ...pip.certificates.authority import Authority
from ...pip.certificates.proofs import prove
from ..limits import LINK_SECONDS
from ..settings import ServerError
from . import partner
from .sensors import simulated_board
from .servers import client, running

POLICIES: Final = (
    "accept-then-metered",
    "banner-stays-open",
    "click-every-30-minutes",
    "download",
    "prepaid-credit",
    "vouchers-by-count",
)
"""Samples whose targets do not overlap."""

_PREFIX: Final = "urn:example:"
"""It is dropped from the samples, as the builder drops it, so that both mean the same by `subject.credit`."""
_LEASE_SECONDS: Final = 8 * 3600
"""No application renews these sessions."""
_SETTINGS: Final = """
[assurance]

[[source]]
kind = "serial"
port = "board"

[source.attributes]
temperature = { category = "environment", id = "temperature", type = "double" }
light = { category = "environment", id = "light", type = "integer" }
"""
"""The partner domain is not here but in a plugin: see `partner.TrialCertificates`."""


def stay(data: Path, port: int) -> None:
    """Serves until Ctrl-C. Raises ServerError."""
    with suppress(KeyboardInterrupt), sample_server(data, port) as admin:
        lines = [
            f"Open {login_link(admin)}",
            f"The link works once, for {LINK_SECONDS // 60} minutes. After that, log in with {data / 'admin.token'}.",
            f"What you change is kept in {data}; delete that folder to start afresh. Ctrl-C stops the server.",
        ]
        print(*map(printable, lines), sep="\n", flush=True)
        signal.pause()


def login_link(admin: httpx.Client) -> str:
    return str(admin.base_url.join(admin.post("/logins").raise_for_status().json()["path"]))


@contextmanager
def sample_server(data: Path, port: int) -> Iterator[httpx.Client]:
    """Gives an administrator's client. Raises ServerError."""
    with ExitStack() as started:
        try:
            if (data / "board").exists():
                raise ServerError(f"another demo is using {data}; stop it, or delete the link {data / 'board'}")
            _prepare(data)
            plugin = partner.prepare(data)
            started.enter_context(simulated_board(data / "board", {"temperature": "21.5", "light": "600"}))
            options = "--data", data, "--config", data / "xacml.toml", "--plugin", plugin, f"--lease={_LEASE_SECONDS}"
            url = started.enter_context(running(data / "server.log", "serve", *options, port=port))
            admin = started.enter_context(client(url, _bearer((data / "admin.token").read_text())))
            _populate(admin, data)
        except (OSError, ValueError, httpx.HTTPError) as error:
            raise ServerError(f"cannot set up the samples in {data}: {error}") from None
        yield admin


def _prepare(data: Path) -> None:
    if not (data / "xacml.toml").exists():
        if data.exists() and any(data.iterdir()):
            raise ServerError(f"{data} holds something else; name a new folder with --data")
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        (data / "xacml.toml").write_text(_SETTINGS)


def _populate(admin: httpx.Client, data: Path) -> None:
    """Only the first time, so that nothing which the user has changed is put back."""
    if (data / "filled").exists():
        return
    samples = resources.files("xacml.samples")
    texts = {name: (samples / name / "policy.xml").read_text("utf-8") for name in POLICIES}
    put = {name: {"xml": text.replace(_PREFIX, ""), "role": "root"} for name, text in texts.items()}
    admin.post("/policies", json={"put": put | _partner_policies(), "comment": "Samples"}).raise_for_status()
    token = admin.post("/tokens", json={"name": "sample-site", "scope": "pep"}).raise_for_status().json()["token"]
    with client(str(admin.base_url), _bearer(token)) as pep:
        _visit(admin, pep, partner.authority(data))
    (data / "filled").touch()


def _partner_policies() -> dict[str, dict[str, str]]:
    """APML denies whatever it does not allow, so it is a library, which a root asks only about its own resources."""
    apml = (resources.files(__package__) / "visitors.apml").read_text("utf-8")
    its_own = resource.id.is_in(["journals", "library-printer", "lab-printer"])
    root = PolicySet("ask-visitors").describe("Leaves the journals and the printers to the visitors' rules.")
    root = root.target(its_own).refer_to_policy_set("visitors")
    return {
        "visitors": {
            "xml": import_apml(apml.encode(), "visitors.apml").xml.decode(),
            "role": "library",
            "source": apml,
        },
        "ask-visitors": {"xml": root.xml().decode(), "role": "root"},
    }


def _visit(admin: httpx.Client, pep: httpx.Client, authority: Authority) -> None:
    def start(**attributes: Any) -> str:
        body = Request(**attributes).to_json()
        reply = pep.post("/sessions", content=body, headers={"Content-Type": "application/xacml+json"})
        return str(reply.raise_for_status().json()["id"])

    def put(subject: str, name: str, datatype: str, value: object) -> None:
        fields = {"category": "subject", "entity": subject, "id": name, "datatype": datatype}
        admin.put("/attributes", json=fields | {"values": [value]}).raise_for_status()

    put("alice", "credit", "integer", 10)
    put("erin", "suspended", "boolean", False)
    for subject in "bob", "alice":
        start(subject=subject, action="play", resource={"id": "film", "price": 4})
    start(subject="carol", resource="game")
    start(subject={"id": "gus", "plan": "free"}, resource="radio")
    start(subject="hana", resource="guest-network")
    for user in "kemal", "ayse":
        challenge = pep.post("/challenges").raise_for_status().json()["challenge"]
        start(subject=prove(*authority.issue(user), challenge), action="read", resource="journals")
    vouchers = start(subject={"id": "dana", "role": "director general"}, resource="voucher-entry")
    for _ in range(4):
        pep.post(f"/sessions/{vouchers}/uses").raise_for_status()
    for subject in "frank", "erin":
        start(subject={"id": subject, "role": "subscriber"}, action="download", resource="film")
    put("frank", "suspended", "boolean", True)
    for subject, token in ("alice", "password"), ("dana", "hard-token"):
        readings = {"eToken": token, "ALoc": "zone-3", "CS": "tls-1.3"}
        report = {"subject": subject, "readings": readings, "authenticated": True}
        pep.post("/assurance/reports", json=report).raise_for_status()


def _bearer(token: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {token.strip()}"}
