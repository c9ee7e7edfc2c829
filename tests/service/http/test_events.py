import socket
import sqlite3
import time
from contextlib import ExitStack, closing, contextmanager, suppress

import pytest
from cinema import cinema
from server import WAIT_SECONDS, eventually, problem, serving
from xacml.store import Store

HASTY = """
from xacml.service import limits
limits.HEARTBEAT_SECONDS = limits.CURSOR_SECONDS = 0.05
limits.RECENT_BYTES = 100_000
"""
HEARTBEAT = {"": ""}


@pytest.fixture(scope="module")
def hasty(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hasty")
    with serving(folder, cinema(folder), prelude=HASTY) as server:
        yield server


def store_of(server):
    return server.folder / ".xacml" / "store.sqlite"


def latest(server):
    with Store(store_of(server)) as store, store.read() as snapshot:
        return snapshot.event_range()[1]


def flood(server, count, size=300):
    """Writes events from this process, as another worker would."""
    with Store(store_of(server)) as store, store.write() as transaction:
        for number in range(count):
            body = b'{"id": %d, "state": "revoked", "reason": "%s"}' % (number, b"r" * size)
            transaction.add_event("pep", str(number), body, time.time_ns() // 1000)
    return [(number, "revoked") for number in range(count)]


@contextmanager
def unread(server, behind=b""):
    """A stream that has begun, on a bare socket that holds little."""
    with socket.socket() as connection:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        connection.settimeout(WAIT_SECONDS)
        connection.connect(("127.0.0.1", server.port))
        token = server.tokens["pep"].encode()
        connection.sendall(b"GET /events HTTP/1.1\r\nAuthorization: Bearer %s\r\n\r\n%s" % (token, behind))
        assert b" 200 " in connection.recv(20)
        yield connection


def test_every_stream_of_an_owner_gets_its_events_and_the_admins_gets_all(hasty):
    start = latest(hasty)
    with hasty.events(start) as one, hasty.events(start) as two, hasty.events(start, hasty.admin) as everything:
        theirs, ours = hasty.ended(hasty.admin), hasty.ended()
        assert one.news() == two.news() == ours
        assert everything.news(2) == theirs + ours
        assert (one.start, one.last, one.block()) == (start, start + 2, HEARTBEAT)


def test_a_stream_resumes_after_the_id_that_it_is_given(hasty):
    hasty.ended()
    after = latest(hasty)
    missed = hasty.ended() + hasty.ended()
    with hasty.events(after) as stream:
        assert stream.news(2) == missed


def test_without_an_id_a_stream_gets_what_its_owner_was_never_sent(hasty):
    with hasty.events(latest(hasty)) as stream:
        assert hasty.ended() == stream.news()
    with hasty.events(stream.last, hasty.admin) as watching:
        missed = hasty.ended()
        assert watching.news() == missed
    assert hasty.pep.head("/events").headers["content-type"] == "text/event-stream"
    with hasty.events() as resumed:
        assert (resumed.start, resumed.news()) == (stream.last, missed)


def test_how_far_a_stream_has_got_reaches_the_store_while_the_server_runs(hasty):
    def saved():
        with store.read() as snapshot:
            return snapshot.cursor("stream pep")

    with Store(store_of(hasty)) as store, hasty.events(latest(hasty)) as stream:
        assert hasty.ended() == stream.news()
        eventually(lambda: saved() == stream.last)


@pytest.mark.parametrize("foreign", [10**9, "-1", "9" * 5000, "abc"], ids=range(4))
def test_an_id_from_elsewhere_resets_the_stream(hasty, foreign):
    with hasty.events(foreign) as stream:
        assert stream.block() == {"event": "reset", "data": "{}"}
        assert stream.start <= latest(hasty)


def test_users_text_cannot_break_an_event(hasty):
    note = "a\n\nevent: reset\r\x85\u2028\u2029é"
    with hasty.events(latest(hasty)) as stream:
        hasty.start("writer", resource="notes", action={"note": note})
        hasty.put("writer", "banned", 1)
        assert stream.event()["obligations"][0]["assignments"][0]["value"] == note


def test_ten_thousand_events_come_in_order_both_live_and_from_the_store(hasty):
    with hasty.events(latest(hasty)) as live:
        events = flood(hasty, 10_000)
        assert live.news(10_000) == events
    with hasty.events(live.start + 17) as late:
        assert late.news(10_000 - 17) == events[17:]
        assert hasty.ended() == late.news()


def test_pruned_events_and_a_restored_store_reset_the_stream(tmp_path):
    with serving(tmp_path, cinema(tmp_path), prelude=HASTY + "limits.RECENT_BYTES = 0") as server:
        server.ended()
        with Store(store_of(server)) as store, store.write() as transaction:
            transaction.prune(time.time_ns() // 1000, 100)
        kept = server.ended()
        with server.events(1) as current:
            assert current.news() == kept
        with server.events(0) as stream:
            assert (stream.event(), stream.news()) == ("reset", kept)
            with closing(sqlite3.connect(store_of(server))) as live, closing(sqlite3.connect(":memory:")) as backup:
                live.backup(backup)
                assert server.ended() == stream.news()
                backup.backup(live)
            assert stream.event() == "reset"
            assert server.ended() == stream.news()


def test_a_reader_that_stops_is_dropped_delays_nobody_and_can_resume(tmp_path):
    prelude = HASTY + "limits.IDLE_SECONDS = limits.REQUEST_SECONDS = 1; limits.STREAMS = 2; limits.BATCH_EVENTS = 5"
    with serving(tmp_path, cinema(tmp_path), prelude=prelude) as server, unread(server) as stuck:
        with server.events(0) as steady:
            assert "streams are open" in problem(server.pep.get("/events"), 503)
            events = flood(server, 400, size=50_000)
            # This one is behind for longer than the limit, but it keeps reading.
            for event in events:
                assert steady.news() == [event]
                time.sleep(0.006)
            eventually(lambda: server.pep.head("/events").status_code == 200)
            received = 0
            with suppress(ConnectionResetError):
                while data := stuck.recv(65536):
                    received += len(data)
            assert received < 390 * 50_000
        with server.events(390) as resumed:
            assert resumed.news(10) == events[390:]


def test_streams_end_with_their_clients_and_do_not_hold_up_stopping(tmp_path):
    prelude = "from xacml.service import limits; limits.STOP_SECONDS = 600; limits.STREAMS = 2"
    with serving(tmp_path, cinema(tmp_path), prelude=prelude) as server, ExitStack() as held:
        held.enter_context(unread(server))
        with unread(server, behind=b"GET /healthz HTTP/1.1\r\n\r\n"):
            assert server.pep.head("/events").status_code == 503
        eventually(lambda: server.pep.head("/events").status_code == 200)
        stream = held.enter_context(server.events(0))
        assert flood(server, 400, size=50_000) == stream.news(400)
        server.process.terminate()
        eventually(lambda: stream.block() == {})
        assert server.process.wait(WAIT_SECONDS) == 0


def silent(connection):
    """Whether twenty heartbeats in a row are missed, after those that are on their way."""
    connection.settimeout(1)
    try:
        for _ in range(20):
            assert connection.recv(65536)
    except TimeoutError:
        return True
    return False


def test_health_and_heartbeats_stop_while_the_store_fails(tmp_path):
    with (
        serving(tmp_path, cinema(tmp_path), prelude=HASTY) as server,
        unread(server) as stream,
        closing(sqlite3.connect(store_of(server), isolation_level=None)) as database,
    ):
        database.execute("ALTER TABLE head RENAME TO hidden")
        eventually(lambda: server.anonymous.get("/healthz").status_code == 503)
        assert str(tmp_path) not in problem(server.anonymous.get("/healthz"), 503)
        assert silent(stream)
        for reply in server.ask("/sessions", subject="a"), server.ask("/pdp", subject="a"), server.pep.get("/events"):
            problem(reply, 503)
            assert reply.headers["retry-after"] == "1"
        database.execute("ALTER TABLE hidden RENAME TO head")
        eventually(lambda: server.anonymous.get("/healthz").status_code == 200)
        assert not silent(stream)
        assert [server.log.count(text) for text in ("events cannot be read", "calls are being refused")] == [1, 1]


def test_health_and_heartbeats_stop_while_sessions_are_overdue(tmp_path):
    prelude = HASTY + "limits.LAG_SECONDS = 0.5"
    with serving(tmp_path, cinema(tmp_path), "--lease", 1, prelude=prelude) as server, unread(server) as stream:
        with Store(store_of(server)) as store:
            session_id = server.start()
            with store.write():
                eventually(lambda: "up to date" in server.anonymous.get("/healthz").text)
                assert silent(stream)
                assert server.ask("/pdp", subject="a", resource="film").status_code == 200
        eventually(lambda: server.anonymous.get("/healthz").status_code == 200)
        assert not silent(stream)
        assert server.state(session_id) == "expired"
