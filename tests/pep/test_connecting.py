import math
import socket
import ssl
import subprocess
import sys

import httpx
import pytest
from enforcement import serving_the_policies
from xacml.language import Request
from xacml.pep import PEP, Unavailable, connection, limits

PLAIN = Request(resource="plain")
PERMIT = b'{"Response": [{"Decision": "Permit"}]}'


def played(*answers, **options):
    """A PEP whose server gives these answers in turn, and the requests that it has sent."""
    sent = []

    def answer(request):
        sent.append(request)
        return answers[min(len(sent), len(answers)) - 1]

    return PEP.remote("http://127.0.0.1/xacml/", "secret-token", transport=httpx.MockTransport(answer), **options), sent


def test_using_the_remote_pep_loads_no_heavy_library(pdp_server):
    program = """
import sys
from xacml.language import Request
from xacml.pep import PEP, asgi
with PEP.remote(*sys.argv[1:]) as pep, pep.session(Request(resource="plain")) as usage:
    print(pep.enforce(Request(resource="plain")).decision, usage.use().decision, *sys.modules)
"""
    command = [sys.executable, "-P", "-c", program, pdp_server.url, pdp_server.tokens["pep"]]
    words = subprocess.run(command, capture_output=True, text=True, check=True, timeout=30).stdout.split()
    assert words[:2] == ["Permit", "Permit"]
    assert {"flask", "sqlalchemy", "cryptography", "xacml.pdp"} & set(words) == set()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"url": "127.0.0.1:8080"}, "URL is not valid"),
        ({"url": "http://me:secret@127.0.0.1"}, "URL is not valid"),
        ({"url": "http://127.0.0.1:port"}, "URL is not valid"),
        ({"token": "secret\n"}, "token is not valid"),
        ({"token": None}, "token is not valid"),
        ({"timeout": math.inf}, "finite"),
        ({"silence": math.nan}, "finite"),
        ({"retries": -1}, "from 0 to 10"),
        ({"tls": False}, "PEM file"),
        ({"tls": "missing.pem"}, "missing.pem: cannot be read: No such file"),
        ({"url": "http://127.0.0.1", "tls": "ca.pem"}, "no effect"),
        ({"handlers": {"log": "print"}}, "no function"),
    ],
)
def test_bad_settings_are_refused_at_once(options, message):
    with pytest.raises((ValueError, TypeError), match=message) as caught:
        PEP.remote(**{"url": "https://127.0.0.1", "token": "secret"} | options)
    assert "secret" not in str(caught.value)


def test_a_wrong_token_is_named_by_every_call(pdp_server):
    with PEP.remote(pdp_server.url, "wrong") as pep:
        for call in (pep.enforce, pep.use_once, lambda request: pep.session(request).start()):
            with pytest.raises(Unavailable, match="answered 401: the token is not one of this server's"):
                call(PLAIN)


def test_the_servers_certificate_is_checked(tmp_path):
    new = "openssl req -x509 -newkey ed25519 -nodes -keyout key -out cert -subj /CN=pdp -addext"
    subprocess.run([*new.split(), "subjectAltName=IP:127.0.0.1"], cwd=tmp_path, check=True, capture_output=True)
    with serving_the_policies(tmp_path, "--tls-cert", "cert", "--tls-key", "key") as server:
        for tls in (tmp_path / "cert", ssl.create_default_context(cafile=tmp_path / "cert")):
            with PEP.remote(server.url, server.tokens["pep"], tls=tls) as pep, pep.session(PLAIN) as usage:
                assert usage.use().decision == "Permit"
        with PEP.remote(server.url, server.tokens["pep"]) as pep, pytest.raises(Unavailable, match="CERTIFICATE"):
            pep.enforce(PLAIN)


def test_proxies_in_the_environment_are_used_only_on_request(remote, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{closed.getsockname()[1]}")
        monkeypatch.setenv("no_proxy", "")
        assert remote.pep(transport=None).enforce(PLAIN).decision == "Permit"
        with pytest.raises(Unavailable, match="refused"):
            remote.pep(transport=None, proxies_from_environment=True).enforce(PLAIN)


def test_a_server_that_never_answers_is_given_up(monkeypatch):
    monkeypatch.setattr(limits, "STREAM_READ_SECONDS", 0.05)
    with (
        socket.create_server(("127.0.0.1", 0)) as deaf,
        PEP.remote(f"http://127.0.0.1:{deaf.getsockname()[1]}", "token", timeout=0.05) as pep,
    ):
        for call in (pep.enforce, lambda request: pep.session(request).start()):
            with pytest.raises(Unavailable, match="timed out"):
                call(PLAIN)


def test_an_overloaded_server_is_asked_again_a_stated_number_of_times():
    busy = httpx.Response(503, headers={"Retry-After": "9" * 400}, json={"detail": "too busy"})
    pep, sent = played(busy, busy, httpx.Response(200, content=PERMIT))
    assert (pep.enforce(PLAIN).decision, sent[0].url.path) == ("Permit", "/xacml/pdp")
    pep, sent = played(busy, retries=3)
    with pytest.raises(Unavailable, match="503: too busy"):
        pep.use_once(PLAIN)
    assert (len(sent), len({each.headers["idempotency-key"] for each in sent})) == (4, 1)


@pytest.mark.parametrize(
    ("status", "body"),
    [(200, b"<html>Please log in</html>"), (200, b"{}"), (200, PERMIT + b" " * 100), (302, PERMIT), (500, PERMIT)],
)
def test_what_is_not_a_proper_answer_permits_nothing(monkeypatch, status, body):
    monkeypatch.setattr(connection, "RESPONSE_BYTES", 100)
    pep, _ = played(httpx.Response(status, content=body, headers={"Location": "/elsewhere"}), retries=0)
    for call in (pep.enforce, pep.use_once):
        with pytest.raises(Unavailable):
            call(PLAIN)
