"""A real JSON endpoint on loopback, and the cache in front of it."""

import gzip
import ssl
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.parse import parse_qsl, unquote

import httpx
import pytest
from configs import GRADE, endpoint, given, refusal, running
from hypothesis import example, settings
from hypothesis import given as for_all
from hypothesis import strategies as st
from server import eventually
from tls_files import certify
from xacml.language import EvaluationError
from xacml.pip import limits
from xacml.pip.cache import Cache
from xacml.pip.urls import UrlTemplate


@pytest.fixture
def server():
    with endpoint() as server:
        yield server


def source(server, more="", path="/users/{user}"):
    return f'kind = "http"\nurl = "{server.url}{path}"\n{GRADE}\n{more}'


def test_keys_are_escaped_and_secrets_are_sent_but_not_logged(tmp_path, server, monkeypatch, caplog):
    caplog.set_level("DEBUG")
    monkeypatch.setenv("TOKEN", "hunter2\n")
    server.reply = lambda _: (200, b'{"data": [{"grade": "a"}, {"grade": ["b"]}]}', {"Set-Cookie": "who=zoe"})
    more = 'records = "/data"\nheaders.Authorization = { env = "TOKEN", prefix = "Bearer " }'
    with running(tmp_path, source(server, more, "/users/{user}?u={user}&all=1")) as config:
        assert given(config, "zoe\u0308 ?#&=") == given(config, "zoë ?#&=") == given(config) == ["a", "b"]
    escaped = "zo%C3%AB%20%3F%23%26%3D"
    assert server.asked == [f"/users/{escaped}?u={escaped}&all=1", "/users/alice?u=alice&all=1"]
    assert (server.headers["Authorization"], server.headers["Cookie"]) == ("Bearer hunter2", None)
    assert "hunter2" not in caplog.text


def test_a_key_that_could_leave_its_place_in_the_path_is_not_sent(tmp_path, server):
    with running(tmp_path, source(server)) as config:
        for key in "..", ".", ".. ", "../admin", "a/b", "..\\admin", "%2e%2e", "..;", "a\nb":
            assert "cannot go in the path" in given(config, key)
    assert server.asked == []


@settings(derandomize=True, max_examples=300, deadline=None)
@for_all(st.text("./\\%2eF?#&=@:{}u é+", min_size=1, max_size=6))
@example("{u}")
def test_a_value_arrives_as_itself_or_not_at_all(value):
    url = httpx.URL(UrlTemplate("https://127.0.0.1?u={u}&v=1", ["u"]).filled({"u": value}))
    assert (url.host, url.path, parse_qsl(url.query.decode())) == ("127.0.0.1", "/", [("u", value), ("v", "1")])
    with suppress(EvaluationError):
        url = httpx.URL(UrlTemplate("https://127.0.0.1/a/{u}/b", ["u"]).filled({"u": value}))
        assert (url.host, unquote(unquote(url.raw_path.decode())).split("/")) == ("127.0.0.1", ["", "a", value, "b"])


@pytest.mark.parametrize(
    ("url", "more", "message"),
    [
        ("https://{user}.test/", "", "url: a key cannot choose the host"),
        ("https://127.0.0.1{user}", "", "url: a key cannot choose the host"),
        ("file:///{user}", "", "url: it is not an HTTP URL"),
        ("https://127.0.0.1/{usr}", "", "url: {usr} is not in `keys`"),
        ("https://127.0.0.1/{user}}", "", "url: it has a stray brace"),
        ("https://127.0.0.1/", "", 'url: the key "user" is not used'),
        ("https://127.0.0.1:99999/{user}", "", "url: its host, port or path is not valid"),
        ("http://hr.invalid/{user}", "", "url: without TLS"),
        ("http://127.0.0.1/{user}", 'tls_ca = "xacml.toml"', "url: it is not https"),
        ("https://127.0.0.1/{user}", 'tls_ca = "xacml.toml"', "tls_ca: it holds no certificate"),
        ("https://127.0.0.1/{user}", 'tls_cert = "xacml.toml"', "tls_cert: it and tls_key are not"),
        ("https://127.0.0.1/{user}", 'tls_key = "xacml.toml"', "tls_cert: it is missing"),
        ("https://127.0.0.1/{user}", 'records = "data"', 'records: "data" is not a JSON pointer'),
    ],
)
def test_bad_settings_are_refused_without_connecting(tmp_path, url, more, message):
    assert refusal(tmp_path, f'kind = "http"\nurl = "{url}"\n{GRADE}\n{more}').startswith(f"source 1: {message}")


@pytest.mark.parametrize(
    ("reply", "logged"),
    [
        ((500, b'{"grade": "staff"}', {}), "its status is 500"),
        ((404, b"", {}), "set empty_on_404"),
        ((204, b"", {}), "its status is 204"),
        ((302, b"", {"Location": "/elsewhere"}), "redirects are not followed"),
        ((200, b"<html>", {}), "it is not JSON"),
        ((200, b"[" * 100_000, {}), "nested too deeply"),
        ((200, b'{"grade": "staff"}' + b" " * 2**20, {}), "longer than 1048576 bytes"),
        ((200, gzip.compress(b'{"grade": "staff"}'), {"Content-Encoding": "gzip"}), "send it uncompressed"),
        ((200, b'{"grade": "staff"}', {"Content-Length": 99, "Connection": "close"}), "broke off"),
        ({"error": "busy"}, "it is missing"),
        (None, "broke off"),
    ],
    ids=range(11),
)
def test_a_bad_reply_is_a_failure_that_is_not_kept(tmp_path, server, caplog, reply, logged):
    with running(tmp_path, source(server)) as config:
        server.reply = lambda _: reply
        assert "failed" in given(config)
        assert logged in caplog.text
        server.reply = lambda _: {"grade": "staff"}
        assert given(config) == ["staff"]
    assert set(server.asked) == {"/users/alice"}


def test_not_found_means_no_values_only_when_the_file_says_so(tmp_path, server):
    server.reply = lambda _: (404, b"", {})
    with running(tmp_path, source(server, "empty_on_404 = true")) as config:
        assert given(config) == []


def test_a_connection_that_closes_as_it_is_used_is_tried_once_more(tmp_path, server):
    server.reply = lambda _: None if len(server.asked) == 2 else {"grade": "staff"}
    with running(tmp_path, source(server)) as config:
        assert given(config) == given(config, "bob") == ["staff"]


def test_a_reply_that_drips_is_given_up(tmp_path, server):
    hung_up = threading.Event()

    def drip(handler):
        with suppress(OSError):
            handler.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
            while handler.wfile.write(b" "):
                time.sleep(0.02)
        hung_up.set()

    server.reply = drip
    with running(tmp_path, source(server, "timeout = 0.3")) as config:
        assert "did not answer in time" in given(config)
        assert hung_up.wait(30)


def test_the_environments_proxy_is_not_used(tmp_path, server, monkeypatch):
    with endpoint() as proxy:
        for name in "http_proxy", "all_proxy", "no_proxy":
            monkeypatch.setenv(name, "" if name == "no_proxy" else proxy.url)
        with running(tmp_path, source(server)) as config:
            assert given(config) == ["staff"]
    assert (proxy.asked, server.asked) == ([], ["/users/alice"])


def test_tls_checks_both_ends(tmp_path, caplog):
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=certify(tmp_path / "us", passphrase=b"pw")[0])
    tls.load_cert_chain(*certify(tmp_path / "them"))
    tls.verify_mode = ssl.CERT_REQUIRED
    trust, ours = 'tls_ca = "them/cert.pem"\n', 'tls_cert = "us/cert.pem"\ntls_key = "us/key.pem"\n'
    with endpoint(tls) as server:
        assert "tls_key_password" in refusal(tmp_path, source(server, ours))
        ours += 'tls_key_password = "pw"'
        for half in trust, ours:
            with running(tmp_path, source(server, half)) as config:
                assert "failed" in given(config)
        assert "CERTIFICATE_VERIFY_FAILED" in caplog.text
        with running(tmp_path, source(server, trust + ours)) as config:
            assert given(config) == ["staff"]
    assert len(server.asked) == 1


def test_concurrent_decisions_share_one_call_and_other_keys_do_not_wait(tmp_path, server):
    release = threading.Event()
    server.reply = lambda handler: (handler.path.endswith("bob") or release.wait(30)) and {"grade": "staff"}
    with running(tmp_path, source(server, "timeout = 10")) as config, ThreadPoolExecutor(8) as pool:
        answers = [pool.submit(given, config) for _ in range(8)]
        eventually(lambda: server.asked)
        assert given(config, "bob") == ["staff"]
        release.set()
        assert [answer.result() for answer in answers] == [["staff"]] * 8
    assert server.asked == ["/users/alice", "/users/bob"]


@pytest.mark.parametrize(("limit", "value"), [("CACHE_ENTRIES", 2), ("CACHE_BYTES", 2500)])
def test_the_cache_is_bounded(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    cache, asked = Cache(60, 1), []
    for key in "abcbca":
        cache.get(key, lambda key=key: asked.append(key) or {"field": ("x" * 1000,)})
    assert asked == list("abca")
