"""What `xacml serve` prints as it starts, TLS, and the settings that it refuses."""

import re
import signal
import socket
import ssl
import subprocess
from functools import partial

import pytest
import server as servers
from cryptography import x509
from server import RECORDS, always, environment, xacml, xacml_forked
from tls_files import certify
from xacml.language.response import Response
from xacml.service.listener import curl_line
from xacml.service.settings import ServerError
from xacml.service.tls import Tls
from xacml.service.tokens.callers import Role
from xacml.service.tokens.standing import Token

serving = partial(servers.serving, forked=False)

POLICY = RECORDS / "policy.xml"


def paste_curl_line(server, **variables):
    """The decision that the printed line gets, in a shell elsewhere."""
    assert not any(token in server.log for token in server.tokens.values())
    line = re.search(r"^  (curl .*)$", server.log, re.MULTILINE)[1]
    done = subprocess.run(["sh", "-c", line], cwd="/", env=environment(**variables), capture_output=True, timeout=30)
    assert done.returncode == 0, done.stderr
    return Response.from_json(done.stdout).decision


def test_by_default_it_listens_on_loopback_and_keeps_tokens_beside_it(records):
    assert records.url == f"http://127.0.0.1:{records.port}"
    assert (records.folder / ".xacml" / "pep.token").read_text().strip() == records.tokens["pep"]
    assert "warning" not in records.log


def test_the_curl_line_works_from_an_awkward_folder(tmp_path):
    with serving(tmp_path, POLICY, "--data", 'it\'s $a "b" `c` )') as server:
        assert paste_curl_line(server) == "NotApplicable"


def test_the_curl_line_works_with_a_token_from_the_environment(tmp_path):
    variables = {"XACML_PEP_TOKEN": "pep-$ecret", "XACML_ADMIN_TOKEN": "admin-secret"}
    with serving(tmp_path, POLICY, env=variables) as server:
        assert paste_curl_line(server, **variables) == "NotApplicable"


@pytest.mark.parametrize(("name", "self_signed"), [(x509.DNSName("*.clinic.test"), False), (None, True)])
def test_the_curl_line_works_whoever_the_certificate_is_for_and_from(tmp_path, name, self_signed):
    certificate, key = certify(tmp_path, name, self_signed=self_signed)
    with serving(tmp_path, POLICY, "--tls-cert", certificate.name, "--tls-key", key.name) as server:
        assert paste_curl_line(server) == "NotApplicable"


def test_several_workers_speak_tls_and_stop_despite_an_idle_client(tmp_path):
    certificate, key = certify(tmp_path)
    trust = ssl.create_default_context(cafile=certificate)
    with serving(tmp_path, POLICY, "--tls-cert", certificate, "--tls-key", key, "--workers", 2, verify=trust) as server:
        assert server.url.startswith("https://")
        assert paste_curl_line(server) == "NotApplicable"
        assert server.anonymous.get("/healthz").status_code == 200
        before = server.log
        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait(30) == 0
        assert "timeout" not in server.log.removeprefix(before)


def test_the_curl_line_for_every_address_uses_loopback():
    with socket.socket() as unbound:
        assert curl_line(unbound, None, Token(Role.PEP, b"secret", None)).startswith("curl http://127.0.0.1:0/pdp ")


# Tests listen on loopback alone, so this makes the server take its address for an open one.
NOT_LOOPBACK = "import ipaddress; ipaddress.IPv4Address.is_loopback = False"


def test_an_open_address_draws_a_warning_unless_it_has_tls(tmp_path):
    with serving(tmp_path, POLICY, prelude=NOT_LOOPBACK) as server:
        assert "without TLS" in server.log
    certificate, key = certify(tmp_path)
    with serving(tmp_path, POLICY, "--tls-cert", certificate, "--tls-key", key, prelude=NOT_LOOPBACK) as server:
        assert "warning" not in server.log


def test_bad_certificates_and_keys_are_named(tmp_path):
    certificate, key = certify(tmp_path)
    for files, message in [
        ((tmp_path / "none.pem", key), r"none\.pem: cannot be read: No such file"),
        ((certificate, tmp_path), ": cannot be read: Is a directory"),
        ((key, certificate), r"key\.pem is not a certificate"),
        ((certificate, certificate), "no key found"),
        ((certificate, certify(tmp_path / "other")[1]), "key values mismatch"),
        (certify(tmp_path / "locked", passphrase=b"word"), "needs a passphrase"),
        (certify(tmp_path / "old", days=-1), "certificate has expired"),
    ]:
        with pytest.raises(ServerError, match=message):
            Tls.load(*files)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--root", "a"], "--root chooses among policy files"),
        (["empty"], "empty: "),
        ([POLICY, "--root", "nobody"], "nobody"),
        ([POLICY, "--combine", "coin-toss"], "coin-toss"),
        (["lax.xml", "--strict"], "lax.xml:1: "),
        ([POLICY, "--data", "lax.xml/data"], "cannot keep secrets in the data folder"),
        ([POLICY, "--lease", "nan"], "--lease is nan seconds"),
        ([POLICY, "--store", "lax.xml"], "this file is not a store"),
        ([POLICY, "--webhook", "pep.test/events"], "webhook 1 is not a URL"),
        ([POLICY, "--tls-cert", "lax.xml"], "give both --tls-cert and --tls-key"),
        ([POLICY, "--host", "a..b"], 'cannot find the host "a..b"'),
    ],
)
def test_what_stops_it_starting_is_said_in_one_line(tmp_path, arguments, message):
    (tmp_path / "empty").mkdir()
    (tmp_path / "lax.xml").write_text(always("Permit").replace("<Target/>", ""))
    done = xacml_forked("serve", "--port", 0, *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_a_busy_port_is_said_to_be_busy(tmp_path, records):
    done = xacml("serve", POLICY, "--port", records.port, cwd=tmp_path)
    assert done.returncode == 2
    assert f"port {records.port}: the port is in use" in done.stderr


def test_a_second_server_cannot_put_its_policies_in_force_in_the_first_by_accident(tmp_path, records):
    (tmp_path / "open.xml").write_text(always("Permit"))
    done = xacml("serve", tmp_path / "open.xml", "--port", 0, cwd=records.folder)
    assert (done.returncode, "another server is using it" in done.stderr) == (2, True)
    assert records.ask("/uses", subject="eve").json()["state"] == "denied"


SIGNALLED_IN_A_FINALISER = """
import signal
from xacml.service import server

class Signalling:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

announce = server._announce
server._announce = lambda *arguments: (announce(*arguments), bool(Signalling()))
"""


def test_a_signal_that_arrives_inside_a_finaliser_still_stops_it(tmp_path):
    done = xacml("serve", POLICY, "--port", 0, cwd=tmp_path, prelude=SIGNALLED_IN_A_FINALISER)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False)
