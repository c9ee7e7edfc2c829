"""The manual's settings for Caddy and Traefik, on the real programs."""

import json
import re
import ssl
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import httpx
import pytest
from domains import settings, table
from manual import take
from programs import free_port, listening, needs
from server import WAIT_SECONDS, eventually, serving
from suites import CHECKOUT
from tls_files import certify
from website import DETOURS, USERS, WEBSITE, Application, basic, with_certificate, with_password, with_ports
from xacml.pip.certificates.authority import Authority

PAGE = (CHECKOUT / "docs/forward-auth.md").read_text("utf-8")
SECRET = "$2a$04$asDD6KfGW9ioPE3sL08LH.oBax3epn9M0LUrBbWw6.IJ3UWsQPH9u"
"""The bcrypt hash of "secret", at the least cost."""
REPORT = "application GET /reports/1"
CADDY_OPTIONS = """{
    admin off
    auto_https off
    ocsp_stapling off
    default_bind 127.0.0.1
    servers {
        protocols h1
        # A client that is given an address sends no name in its handshake.
        strict_sni_host insecure_off
    }
}
"""


def said(code):
    """A setting that the page gives in its prose."""
    assert f"`{code}`" in PAGE
    return code


def replaced(text, pattern, new):
    text, times = re.subn(pattern, new, text)
    assert times == 1, pattern
    return text


@contextmanager
def caddy(server, application, ca=None):
    """Gives its port. With `ca`, the file of the users' CA, it knows users by their certificates."""
    folder, port = server.folder, free_port()
    site = with_ports(take("site.example {", whole=True), server, application, port)
    if ca:
        tls = f"tls cert.pem key.pem {{\n{said('client_auth')} {{\ntrust_pool file {ca}\n}}\n}}\n"
        header = said("header_up X-Forwarded-Tls-Client-Cert {http.request.tls.client.certificate_der_base64}")
        site = replaced(site, r"route \{\s*basic_auth \{[^}]*\}", tls + "route {")
        site = replaced(site, "/forward-auth/caddy/user", said("/forward-auth/caddy/certificate"))
        site = replaced(site, "header_up X-Forwarded-User .*", header)
    site = replaced(site, r"site\.example", f"{'https' if ca else 'http'}://:{port}")
    (folder / "Caddyfile").write_text(CADDY_OPTIONS + site)
    (folder / "passwords").write_text("".join(f"{user} {SECRET}\n" for user in USERS))
    with listening(["caddy", "run"], folder, port, XACML_PROXY_TOKEN=server.token("edge", "proxy")):
        yield port


@contextmanager
def traefik(server, application, ca=None):
    """The same. The page leaves the router and the service to the reader, so they are in a second file."""
    folder, port = server.folder, free_port()
    middlewares = with_ports(take("http:\n  middlewares:", whole=True), server, application, port)
    middlewares = replaced(middlewares, "TOKEN", server.token("edge", "proxy"))
    order = re.search(r"the middlewares `(\w+)`, `(\w+)` and `(\w+)`, in that order", PAGE).groups()
    router = {"rule": "PathPrefix(`/`)", "service": "site", "middlewares": order}
    service = {"loadBalancer": {"servers": [{"url": f"http://127.0.0.1:{application}"}]}}
    rest = {"http": {"routers": {"site": router}, "services": {"site": service}}}
    if ca:
        login = f"{said('passTLSClientCert')}: {{{said('pem: true')}}}"
        middlewares = replaced(middlewares, r"basicAuth:(\n {8}.*)+", login)
        middlewares = replaced(middlewares, "/forward-auth/traefik/user", said("/forward-auth/traefik/certificate"))
        middlewares = replaced(middlewares, "trustForwardHeader: false", said("trustForwardHeader: true"))
        router["tls"] = {}
        clients = {"caFiles": [str(ca)], "clientAuthType": "RequireAndVerifyClientCert"}
        own = {"defaultCertificate": {"certFile": "cert.pem", "keyFile": "key.pem"}}
        rest["tls"] = {"options": {"default": {"clientAuth": clients}}, "stores": {"default": own}}
    (folder / "dynamic").mkdir()
    (folder / "dynamic/manual.yaml").write_text(middlewares)
    (folder / "dynamic/rest.yaml").write_text(json.dumps(rest))
    (folder / "passwords").write_text("".join(f"{user}:{SECRET}\n" for user in USERS))
    static = {
        "global": {"checkNewVersion": False, "sendAnonymousUsage": False},
        "entryPoints": {"site": {"address": f"127.0.0.1:{port}"}},
        "providers": {"providersThrottleDuration": "10ms", "file": {"directory": "dynamic", "watch": False}},
    }
    (folder / "traefik.yaml").write_text(json.dumps(static))
    with listening(["traefik", "--configFile=traefik.yaml"], folder, port):
        yield port


def once_routed(get):
    """Traefik listens before it has read its routes and its certificate."""

    def is_routed():
        try:
            return get("/public/a") != 404
        except (ssl.SSLError, ConnectionError):
            return False

    eventually(is_routed)


@pytest.fixture(scope="module", params=[pytest.param(each, marks=needs(each.__name__)) for each in (caddy, traefik)])
def proxy(request):
    return request.param


@pytest.fixture(scope="module")
def port(proxy, tmp_path_factory, application):
    with (
        serving(tmp_path_factory.mktemp("proxy"), WEBSITE / "policy.xml") as server,
        proxy(server, application) as port,
    ):
        once_routed(partial(with_password, port))
        yield port


@pytest.fixture
def site(port):
    Application.seen.clear()
    return partial(with_password, port)


def test_only_what_is_permitted_reaches_the_application(site):
    assert [site("/admin"), site("/public/a", method="POST"), site("/wiki/start", password="no")] == [403, 403, 401]
    assert Application.seen == []
    assert site("/wiki/start?x=1", method="POST") == "application POST /wiki/start?x=1"


def test_the_application_gets_the_clients_login_and_not_the_proxys_token(site):
    site("/wiki/start")
    [headers] = Application.seen
    assert (headers["Authorization"], "Bearer" in str(headers)) == (basic("ann"), False)


def test_a_refusal_tells_the_client_nothing_of_the_policies(port):
    url, login = f"http://127.0.0.1:{port}/admin", {"Authorization": basic("ann")}
    reply = httpx.get(url, headers=login, trust_env=False, timeout=WAIT_SECONDS)
    assert (reply.status_code, reply.headers["content-type"]) == (403, "application/problem+json")
    assert "X-Refusal" not in reply.headers
    assert not re.search("website|Deny", reply.text)


def test_no_spelling_of_a_path_leaves_its_folder(proxy, site):
    expected = dict.fromkeys(DETOURS, 403)
    if proxy is traefik:  # It resolves dot segments itself, for the server and the application alike.
        expected["/admin/../public/a"] = "application GET /public/a"
    assert {path: site(path) for path in DETOURS} == expected


def test_a_clients_headers_do_not_speak_for_the_proxy(site):
    assert site("/admin", headers={"X-Forwarded-Uri": "/public/a", "X-Original-URI": "/public/a"}) == 403
    assert site("/public/a", method="POST", headers={"X-Forwarded-Method": "GET"}) == 403
    claims = {"X-Forwarded-User": "ann", "Idempotency-Key": "k", "Proxy-Authorization": "Bearer mine"}
    assert [site("/reports/1", "bob", headers=claims) for _ in range(4)] == [REPORT] * 3 + [403]
    assert site("/reports/1", "ann") == REPORT


def test_the_password_is_checked_before_any_quota_is_spent(site):
    assert [site("/reports/1", "di", "wrong", headers={"X-Forwarded-User": "di"}) for _ in range(3)] == [401] * 3
    with ThreadPoolExecutor(12) as pool:
        replies = list(pool.map(lambda _: site("/reports/1", "di"), range(12)))
    assert (replies.count(REPORT), replies.count(403), len(Application.seen)) == (3, 9, 3)


def test_a_certificate_names_its_user_until_it_is_revoked_and_no_server_means_no_entry(proxy, tmp_path, application):
    metu = Authority.create(tmp_path / "metu", "METU")
    ece, can = metu.issue("ece"), metu.issue("can")
    trusted, _ = certify(tmp_path)
    config = settings(tmp_path, table(metu, trust_handshakes=True, refresh=0.1))
    with (
        serving(tmp_path, WEBSITE / "policy.xml", "--config", config) as server,
        proxy(server, application, tmp_path / "metu/ca.pem") as port,
    ):
        get = partial(with_certificate, port, trusted, credentials=ece)
        once_routed(get)
        assert get("/reports/1") == REPORT
        assert server.value("METU/ece", "urn:example:downloads") == "/reports/1"
        assert get("/admin", headers={"X-Forwarded-Uri": "/public/a"}) == 403
        assert get("/public/a", headers={"X-Forwarded-Method": "POST"}) == "application GET /public/a"

        metu.revoke("ece")
        eventually(lambda: get("/wiki/a") == 403)
        claim = {"X-Forwarded-Tls-Client-Cert": b64encode(ssl.PEM_cert_to_DER_cert(can.certificate)).decode()}
        assert [get("/wiki/a", headers=claim), get("/wiki/a", credentials=can)] == [403, "application GET /wiki/a"]
        with pytest.raises((ssl.SSLError, ConnectionError)):
            get("/wiki/a", credentials=None, headers=claim)

        server.kill()
        assert get("/public/a") == {caddy: 502, traefik: 500}[proxy]
