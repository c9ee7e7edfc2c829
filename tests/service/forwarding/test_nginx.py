"""The sample's own nginx settings, on a real nginx."""

import os
import shutil
import ssl
import subprocess
import sys
import tempfile
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from urllib.parse import quote

import pytest
from domains import settings, table
from manual import take
from programs import free_port, listening
from server import environment, eventually, serving
from tls_files import certify
from website import DETOURS, USERS, WEBSITE, with_certificate, with_password, with_ports
from xacml.pip.certificates.authority import Authority

NGINX = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")

pytestmark = pytest.mark.skipif(not NGINX and not os.environ.get("CI"), reason="nginx is not installed")


@contextmanager
def nginx(name, server, application):
    """Gives its port."""
    folder, port = server.folder, free_port()
    (folder / name).write_text(with_ports((WEBSITE / name).read_text(), server, application, port))
    (folder / "token.conf").write_text(f'proxy_set_header Authorization "Bearer {server.token("nginx", "proxy")}";')
    command = [NGINX, "-p", folder, "-c", name, "-e", "stderr", "-g", "daemon off; master_process off;"]
    with listening(command, folder, port):
        yield port


@pytest.fixture(scope="module")
def site(tmp_path_factory, application):
    folder = tmp_path_factory.mktemp("nginx")
    (folder / "passwords").write_text("".join(f"{user}:{{PLAIN}}secret\n" for user in USERS))
    (folder / "site/public").mkdir(parents=True)
    (folder / "site/public/a.txt").write_text("a file")
    with serving(folder, WEBSITE / "policy.xml") as server, nginx("nginx.conf", server, application) as port:
        yield partial(with_password, port)


def test_only_what_is_permitted_reaches_the_files_and_the_application(site):
    assert site("/public/a.txt") == "a file"
    assert site("/wiki/start?x=1", method="POST") == "application POST /wiki/start?x=1"
    assert [site("/admin"), site("/public/a.txt", method="POST"), site("/wiki/start", password="no")] == [403, 403, 401]


@pytest.mark.parametrize("path", DETOURS)
def test_no_spelling_of_a_path_leaves_its_folder(site, path):
    assert site(path) == 403


def test_a_clients_headers_do_not_speak_for_the_proxy(site):
    assert site("/admin", headers={"X-Original-URI": "/public/a", "X-Forwarded-Uri": "/public/a"}) == 403
    claims = {"X-Original-User": "ann", "X-Forwarded-User": "ann", "Idempotency-Key": "k", "X-Request-ID": "k"}
    assert [site("/reports/1", "bob", headers=claims) for _ in range(4)] == ["application GET /reports/1"] * 3 + [403]
    assert site("/reports/1", "ann") == "application GET /reports/1"


def test_a_request_that_nginx_asks_about_twice_counts_once(site):
    """try_files redirects each of these to the application's location, where auth_request runs again."""
    assert [site("/reports/1", "cy") for _ in range(4)] == ["application GET /reports/1"] * 3 + [403]


def test_a_wrong_password_spends_nobodys_quota(site):
    assert [site("/reports/1", "di", "wrong") for _ in range(3)] == [401] * 3
    assert site("/reports/1", "di") == "application GET /reports/1"


def test_requests_at_once_do_not_overspend(site):
    with ThreadPoolExecutor(12) as pool:
        replies = list(pool.map(lambda _: site("/reports/1", "ed"), range(12)))
    assert (replies.count("application GET /reports/1"), replies.count(403)) == (3, 9)


def test_a_client_certificate_names_the_user_while_it_is_valid(tmp_path, application):
    metu, stranger = (Authority.create(tmp_path / name, "METU") for name in ("metu", "stranger"))
    ece = metu.issue("ece")
    certificate, _ = certify(tmp_path)
    config = settings(tmp_path, table(metu, trust_handshakes=True, refresh=0.1))

    with (
        serving(tmp_path, WEBSITE / "policy.xml", "--config", config) as server,
        nginx("nginx-tls.conf", server, application) as port,
    ):
        get = partial(with_certificate, port, certificate)
        assert [get("/public/a"), get("/wiki/a")] == ["application GET /public/a", 403]
        assert get("/wiki/a", stranger.issue("ece")) == 403
        assert get("/wiki/a", headers={"X-Original-Certificate": quote(ece.certificate)}) == 403
        assert get("/reports/1", ece) == "application GET /reports/1"
        assert server.value("METU/ece", "urn:example:downloads") == "/reports/1"

        # Traefik and Caddy send the same certificate as bare base64.
        facts = {"Method": "GET", "Uri": "/wiki/a", "Host": "a", "For": "::1"}
        headers = {f"X-Forwarded-{name}": value for name, value in facts.items()}
        der = b64encode(ssl.PEM_cert_to_DER_cert(ece.certificate)).decode()
        for sent in der, quote(der, safe=""), f"{der},{der}":
            reply = server.admin.get(
                "/forward-auth/caddy/certificate", headers=headers | {"X-Forwarded-Tls-Client-Cert": sent}
            )
            assert reply.status_code == 200

        metu.revoke("ece")
        eventually(lambda: get("/wiki/a", ece) == 403)
        assert get("/public/a", ece) == "application GET /public/a"
        server.kill()
        assert get("/public/a", ece) == 500


def test_the_samples_readme_works(application):
    with tempfile.TemporaryDirectory() as name, serving(folder := Path(name), WEBSITE / "policy.xml") as server:
        folder.chmod(0o755)  # Under root, nginx's workers are another user.
        port = free_port()
        (folder / "nginx.conf").write_text(with_ports((WEBSITE / "nginx.conf").read_text(), server, application, port))
        script = with_ports(take("mkdir -p site/reports", whole=True), server, application, port)
        path = os.pathsep.join([str(Path(sys.executable).parent), str(Path(NGINX).parent), os.environ["PATH"]])
        variables = environment(PATH=path, XACML_URL=server.url, no_proxy="*")
        printed = subprocess.check_output(["sh", "-c", script], cwd=folder, env=variables, text=True)
        eventually(lambda: not (folder / "nginx.pid").exists())
    assert printed.startswith("A report\n" * 3 + "<html>") and "403 Forbidden" in printed
