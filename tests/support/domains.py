"""Domains with real CAs, and requests that prove their certificates."""

import json
from contextlib import contextmanager

import xacml_text as x
from xacml.language import Request
from xacml.language.mutable import DOMAIN
from xacml.pdp import PDP
from xacml.pip.certificates.names import HANDSHAKE, STATUS
from xacml.pip.certificates.proofs import prove
from xacml.pip.config import Config

CERTIFICATE = "urn:xacml-ucon:subject:certificate"
METU_ONLY = x.policy(x.rule("Permit", x.match(f"subject.{DOMAIN}", "METU")), by="deny-unless-permit")


def table(authority, **more):
    return {"name": authority.name, "ca": [authority.certificate_file], "crl": [authority.crl_file]} | more


def settings(folder, *tables):
    lines = [
        line
        for each in tables
        for line in ("[[domain]]", *(f"{key} = {json.dumps(value, default=str)}" for key, value in each.items()))
    ]
    (folder / "xacml.toml").write_text("\n".join(lines))
    return folder / "xacml.toml"


@contextmanager
def trusting(folder, *tables):
    """The running source, with every CRL fetched."""
    with Config.load(settings(folder, *tables)) as config:
        config.certificates.refresh()
        yield config.certificates


def proved(source, credentials, now=None):
    return prove(*credentials, source.challenge(now))


def proved_to(server, credentials):
    return prove(*credentials, server.anonymous.post("/challenges").json()["challenge"])


def vouched(certificate):
    return {CERTIFICATE: certificate, HANDSHAKE: True}


def seen(source, subject, name=STATUS, datatype="string", clock=None):
    """The values of an attribute, as a policy gets them."""
    echo = x.policy(x.rule(notices=[x.obligation("echo", x.assign("value", x.bag(f"subject.{name}", datatype)))]))
    response = PDP.from_xml(echo, sources=[source], clock=clock).decide(Request(subject=subject))
    assert response.decision == "Permit", response.status
    return [each.value for each in response.obligations[0].assignments]


def status(source, credentials, clock=None):
    [found] = seen(source, proved(source, credentials, clock and clock.now()), clock=clock)
    return found
