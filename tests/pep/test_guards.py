"""The Flask extension and the ASGI middleware, on real servers. Both serve the same routes."""

import asyncio
import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from urllib.parse import parse_qsl

import flask
import httpx
import pytest
import uvicorn
from flask.views import MethodView
from server import WAIT_SECONDS, eventually
from websockets.exceptions import ConnectionClosedError, InvalidStatus
from websockets.sync.client import connect
from werkzeug.serving import make_server
from xacml.language import Request, typed
from xacml.pep import Refused, asgi
from xacml.pep.flask import Guard

MODES = {"open": "open", "decision": "decision", "use": "use"}
"""By path. Every other route has a session."""
CHUNK = b"x" * 1000


def described(user, query):
    if "forget" in query:
        return None
    return Request(subject=user, resource=query["resource"], action={"n": typed("integer", query.get("n", "3"))})


def flask_app(pep, user, file=None):
    app = flask.Flask(__name__)
    guard = Guard(app, pep=pep, describe=lambda: described(flask.g.user, flask.request.args), mode="session")

    @app.before_request
    def log_in():
        flask.g.user = user

    for path, mode in MODES.items():
        app.add_url_rule(f"/{path}", path, guard.mode(mode)(lambda: "served"))

    @app.get("/<path>")
    def view(path):
        usage = guard.usage

        def chunks():
            yield CHUNK
            while path == "endless" or (path == "polite" and not usage.revoked):
                time.sleep(0.01)
                yield CHUNK

        if path == "twice":
            usage.use()
            usage.use()
        if path == "crash":
            raise OSError("the view failed")
        if path == "late":
            usage.wait(WAIT_SECONDS)
        return flask.send_file(file) if path == "file" else chunks()

    return app


async def asgi_app(scope, receive, send):
    path = scope["path"][1:]
    if scope["type"] == "websocket":
        await receive()
        await send({"type": "websocket.accept"})
        while (message := await receive())["type"] == "websocket.receive":
            await send({"type": "websocket.send", "text": message["text"]})
        return
    if path == "twice":
        await asgi.usage_of(scope).use_async()
        await asgi.usage_of(scope).use_async()
    if path == "crash":
        raise OSError("the view failed")
    if path == "late":
        await asyncio.sleep(2 * WAIT_SECONDS)
    await send({"type": "http.response.start", "status": 200})
    await send({"type": "http.response.body", "body": b"served" if path in MODES else CHUNK, "more_body": True})
    while path == "endless" or (path == "polite" and not asgi.usage_of(scope).revoked):
        await send({"type": "http.response.body", "body": CHUNK, "more_body": True})
    if path == "stubborn":
        with suppress(asyncio.CancelledError):
            await asyncio.sleep(2 * WAIT_SECONDS)
        await asyncio.sleep(2 * WAIT_SECONDS)
    await send({"type": "http.response.body"})


def guarded(pep, user, app=asgi_app, **options):
    async def describe(scope):
        return described(user, dict(parse_qsl(scope["query_string"].decode())))

    options = {"mode": lambda scope: MODES.get(scope["path"][1:], "session")} | options
    return asgi.Guard(app, pep=pep, describe=describe, **options)


@contextmanager
def running(app):
    if isinstance(app, flask.Flask):
        server = make_server("127.0.0.1", 0, app, threaded=True)
        port, thread = server.port, threading.Thread(target=server.serve_forever, args=[0.01], daemon=True)
        stop = server.shutdown
    else:
        listener = socket.create_server(("127.0.0.1", 0))
        server = uvicorn.Server(uvicorn.Config(app, lifespan="off", log_config=None))
        port, thread = listener.getsockname()[1], threading.Thread(target=server.run, args=[[listener]], daemon=True)
        stop = partial(setattr, server, "should_exit", True)
    thread.start()
    try:
        with client_of(port) as client:
            yield client
    finally:
        stop()


def client_of(port):
    return httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=WAIT_SECONDS, trust_env=False, verify=False)


@pytest.fixture(params=[flask_app, guarded], ids=["flask", "asgi"])
def application(request):
    return request.param


@pytest.fixture
def client(application, remote):
    with running(application(remote.pep(), remote.user)) as client:
        yield client


def assert_cut(client, path, revoke):
    with client.stream("GET", path) as response:
        pieces = response.iter_raw()
        assert (response.status_code, next(pieces)[:1]) == (200, b"x")
        revoke()
        with pytest.raises(httpx.RemoteProtocolError, match="without sending complete message body"):
            for _ in pieces:
                pass


def test_each_mode_serves_or_refuses_without_telling_why(client, remote):
    expected = [
        ("/open?resource=secret", 200),
        ("/decision?resource=plain", 200),
        ("/decision?resource=secret", 403),
        ("/decision?resource=broken", 403),
        ("/decision?resource=film", 403),
        ("/decision?resource=plain&n=three", 403),
        ("/use?resource=metered", 200),
        ("/use?resource=metered", 403),
        ("/short?resource=film", 200),
        ("/short?resource=secret", 403),
        ("/short?resource=lent", 403),
        ("/short?resource=film&forget=1", 500),
    ]
    responses = [client.get(path) for path, _ in expected]
    assert [(path, response.status_code) for (path, _), response in zip(expected, responses, strict=True)] == expected
    assert (responses[1].text, len({each.text for each in responses if each.status_code == 403})) == ("served", 1)
    with remote.outage():
        away = [client.get(f"/{path}?resource=plain") for path in ("decision", "use", "short")]
    assert [(each.status_code, "wire" in each.text) for each in away] == [(503, False)] * 3


def test_the_session_ends_however_the_response_does(client, remote):
    assert client.get("/short?resource=film").content == CHUNK
    assert client.head("/short?resource=film").status_code == 200
    assert client.get("/crash?resource=film").status_code == 500
    assert client.get("/twice?resource=metered").status_code == 403
    with client.stream("GET", "/endless?resource=film") as response:
        next(response.iter_raw())
    eventually(lambda: remote.value("ended") == 5)
    assert remote.value("spent") == 3


@pytest.mark.parametrize("path", ["endless", "polite"])
def test_a_revocation_breaks_the_download(client, remote, path):
    assert_cut(client, f"/{path}?resource=film", lambda: remote.set("blocked", 1))


def test_a_silence_breaks_the_download(application, remote):
    with running(application(remote.pep(silence=2), remote.user)) as client:
        assert_cut(client, "/endless?resource=film", lambda: remote.enter_context(remote.outage()))


def test_a_revocation_before_the_response_begins_is_a_refusal(client, remote):
    with ThreadPoolExecutor() as pool:
        response = pool.submit(client.get, "/late?resource=film")
        eventually(lambda: remote.value("started"))
        remote.set("blocked", 1)
        assert response.result().status_code == 403


def test_flask_uses_the_applications_own_pages_and_leaves_its_own_answers_alone(embedded):
    app = flask_app(embedded.pep(), embedded.user)
    app.register_error_handler(403, lambda _: ("our page", 403))
    client = app.test_client()
    assert client.get("/decision?resource=secret").text == "our page"
    assert (client.get("/short?resource=film").data, embedded.value("ended")) == (CHUNK, 1)
    assert (client.get("/no/such/path").status_code, client.options("/short").status_code) == (404, 200)
    assert client.get("/static/file?resource=secret").status_code == 403
    with pytest.raises(ValueError, match="has a Guard already"):
        Guard(app, pep=embedded.pep(), describe=Request)


def test_flask_keeps_a_handler_for_refusals_that_the_application_has(embedded):
    app, guard = flask.Flask(__name__), Guard(pep=embedded.pep(), describe=lambda: embedded.request("secret"))
    app.register_error_handler(Refused, lambda refusal: (refusal.advice[0].id, 451))
    app.get("/")(lambda: "served")
    guard.init_app(app)
    assert app.test_client().get("/").text == "appeal"
    with pytest.raises(ValueError, match='the mode is "sesion"'):
        guard.mode("sesion")


def test_flask_never_runs_a_view_whose_mark_it_could_not_see(embedded, calls):
    app = flask.Flask(__name__)
    guard = Guard(app, pep=embedded.pep(), describe=lambda: embedded.request("secret"), mode="open")

    def view(*_):
        calls(flask.request.path)
        return "served"

    class MarkedMethod(MethodView):
        get = guard.mode("decision")(view)

    class MarkedView(MethodView):
        decorators = (guard.mode("decision"),)
        get = view

    marked = guard.mode("decision")(view)
    app.add_url_rule("/method", view_func=MarkedMethod.as_view("method"))
    app.add_url_rule("/hidden", "hidden", lambda: marked())
    app.add_url_rule("/class", view_func=MarkedView.as_view("class"))
    app.add_url_rule("/shared", "shared", marked)
    app.add_url_rule("/open", "open", guard.mode("open")(view))
    guard.mode("decision")(app.get("/above", endpoint="above")(lambda: view()))
    expected = {"/method": 500, "/hidden": 500, "/class": 403, "/shared": 403, "/above": 403, "/open": 200}
    assert {path: app.test_client().get(path).status_code for path in expected} == expected
    assert calls == ["/open"]
    with pytest.raises(TypeError, match="decorators"):
        guard.mode("decision")(MarkedView)


PRELOADED = """
import runpy
from xacml.language import Request
from xacml.pep import PEP

pep = PEP.remote({url!r}, {token!r})
with pep.session(Request(resource="plain")):
    app = runpy.run_path({tests!r})["flask_app"](pep, {user!r}, {file!r})
"""


def test_send_file_is_cut_in_a_preloaded_gunicorn(remote, tmp_path):
    (file := tmp_path / "film").write_bytes(b"x")
    os.truncate(file, 2**30)
    names = {"url": remote.server.url, "token": remote.server.tokens["pep"], "user": remote.user}
    (tmp_path / "shop.py").write_text(PRELOADED.format(**names, tests=__file__, file=str(file)))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        arguments = ["--preload", "--no-control-socket", "--bind", f"fd://{listener.fileno()}", "shop:app"]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        command = [sys.executable, "-m", "gunicorn", *arguments]
        with subprocess.Popen(command, cwd=tmp_path, env=env, pass_fds=[listener.fileno()]) as process:
            try:
                with client_of(listener.getsockname()[1]) as client:
                    assert_cut(client, "/file?resource=film", lambda: remote.set("blocked", 1))
            finally:
                process.terminate()


def test_asgi_cuts_at_once_though_the_application_waits_and_ignores_being_cancelled(world):
    with running(guarded(world.pep(), world.user)) as client:
        with client.stream("GET", "/stubborn?resource=film") as response:
            next(response.iter_raw())
        eventually(lambda: world.value("ended"))
        assert_cut(client, "/stubborn?resource=film", lambda: world.set("blocked", 1))


def test_asgi_passes_on_a_long_upload_and_lets_the_application_work_after_its_response(embedded):
    done, upload = threading.Event(), bytes(range(256)) * 2000

    async def app(scope, receive, send):
        body, more = b"", True
        while more:
            message = await receive()
            body, more = body + message["body"], message["more_body"]
        await send({"type": "http.response.start", "status": 200})
        await send({"type": "http.response.body", "body": body})
        await asyncio.to_thread(eventually, lambda: embedded.value("ended"))
        await asyncio.sleep(0.1)
        done.set()

    with running(guarded(embedded.pep(), embedded.user, app)) as client:
        assert client.post("/?resource=film", content=upload * 20).content == upload * 20
        assert done.wait(WAIT_SECONDS)


def test_asgi_refusals_can_be_the_applications_own(embedded):
    def refuse(refusal):
        async def answer(scope, receive, send):
            await send({"type": "http.response.start", "status": 451})
            await send({"type": "http.response.body", "body": refusal.advice[0].id.encode()})

        return answer

    with running(guarded(embedded.pep(), embedded.user, mode="decision", refuse=refuse)) as client:
        assert client.get("/?resource=secret").text == "appeal"


def test_asgi_lets_only_lifespan_events_by_and_hides_extensions_that_send_whole_files(embedded, calls):
    async def app(scope, receive, send):
        calls(scope)

    guard = guarded(embedded.pep(), embedded.user, app)
    asyncio.run(guard({"type": "lifespan"}, None, None))
    with pytest.raises(ValueError, match="cannot be guarded"):
        asyncio.run(guard({"type": "webtransport"}, None, None))
    extensions = {"http.response.pathsend": {}, "tls": {}}
    scope = {"type": "http", "path": "/", "query_string": b"resource=film", "extensions": extensions}
    asyncio.run(guard(scope, asyncio.Event().wait, None))
    assert [each.get("extensions") for each in calls] == [None, {"tls": {}}]


def test_websockets_are_guarded_in_every_mode_and_closed_on_revocation(world):
    with running(guarded(world.pep(), world.user)) as client:

        def opened(path):
            return connect(f"ws://127.0.0.1:{client.base_url.port}{path}", proxy=None)

        for path in ("decision", "use", "chat"):
            with pytest.raises(InvalidStatus, match="403"), opened(f"/{path}?resource=secret"):
                pass
        with opened("/chat?resource=film"):
            pass
        eventually(lambda: world.value("ended"))
        with opened("/chat?resource=film") as chat:
            chat.send("hello")
            assert chat.recv(WAIT_SECONDS) == "hello"
            world.set("blocked", 1)
            with pytest.raises(ConnectionClosedError, match="1008"):
                chat.recv(WAIT_SECONDS)
