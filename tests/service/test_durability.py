"""What the server promises under concurrent load, kill -9 and restarts."""

import json
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from itertools import count

import httpx
from cinema import cinema
from receiver import receiving
from server import WAIT_SECONDS, eventually, paused, serving
from xacml.language import Request
from xacml.store import Store

CLIENTS = 8
KILLS = 5


def test_400_attempts_on_a_credit_of_50_through_two_workers_give_50_permits(tmp_path):
    with serving(tmp_path, cinema(tmp_path), "--workers", 2) as server, ExitStack() as held:
        workers = server.workers(2)
        pairs = [[], []]
        # A connection that is answered while one worker is stopped belongs to the other.
        for connections, other in zip(pairs, reversed(workers), strict=True):
            eventually(lambda: server.anonymous.get("/healthz").status_code == 200)
            with paused(other):
                for _ in range(201):
                    connection = held.enter_context(closing(HTTPConnection("127.0.0.1", server.port, WAIT_SECONDS)))
                    connection.request("GET", "/")
                    connection.getresponse().read()
                    connections.append(connection)
        probes = [connections.pop() for connections in pairs]
        server.put("alice", "credit", 50)

        body = Request(subject="alice", resource="ticket").to_json()
        headers = {"Authorization": f"Bearer {server.tokens['pep']}", "Content-Type": "application/json"}
        # The store is held meanwhile, so that neither worker has spent the credit before the other gets to run.
        with Store(tmp_path / ".xacml") as store, store.write():
            for pair in zip(*pairs, strict=True):
                for connection in pair:
                    connection.request("POST", "/uses", body, headers)
            for probe in probes:
                probe.request("GET", "/")
                probe.getresponse().read()
        first, second = (Counter(json.load(each.getresponse())["decision"] for each in some) for some in pairs)

        assert first + second == {"Permit": 50, "NotApplicable": 350}
        assert first["Permit"] > 0 and second["Permit"] > 0
        assert server.value("alice", "credit") == 0


class Visitor:
    """Starts, uses and ends one session after another. A call with no answer is made again, with the same key."""

    def __init__(self, name):
        self.answered = Counter()
        self.interrupted = 0
        self._name, self._place = name, None
        self._calls = count()
        self._call = next(self._calls)

    @property
    def step(self):
        return ("starts", "uses", "uses", "ends")[self._call % 4]

    def call(self, server):
        key = f"{self._name}-{self._call}"
        if self.step == "starts":
            reply = server.ask("/sessions", key, subject="crowd", resource="turnstile")
            self._place = reply.headers["location"]
        elif self.step == "uses":
            reply = server.ask(f"{self._place}/uses", key, action="push")
            assert reply.json()["decision"] == "Permit"
        else:
            assert server.pep.delete(self._place).json()["state"] == "ended"
        self.answered[self.step] += 1
        self._call = next(self._calls)

    def call_until_killed(self, server):
        try:
            while True:
                self.call(server)
        except httpx.TransportError:
            self.interrupted += 1


def test_kill_9_under_load_loses_no_acknowledged_update_and_repeats_none(tmp_path):
    visitors = [Visitor(number) for number in range(CLIENTS)]

    def answered():
        return sum((Counter(dict(visitor.answered)) for visitor in visitors), Counter())

    def counted(server):
        return Counter({name: server.value("crowd", name) or 0 for name in ("starts", "uses", "ends")})

    for kill in range(KILLS + 1):
        with ThreadPoolExecutor(CLIENTS) as threads, serving(tmp_path, cinema(tmp_path), "--workers", 2) as server:
            # Each visitor's one unanswered call may have taken effect, or not.
            assert answered() <= counted(server) <= answered() + Counter(each.step for each in visitors)
            for visitor in visitors:
                visitor.call(server)
            assert counted(server) == answered()
            if kill < KILLS:
                enough = answered().total() + 100
                calls = [threads.submit(visitor.call_until_killed, server) for visitor in visitors]
                eventually(lambda enough=enough: answered().total() >= enough)
                server.kill()
                for call in calls:
                    call.result()
    assert [visitor.interrupted for visitor in visitors] == [KILLS] * CLIENTS


def test_after_a_restart_sessions_go_on_timers_catch_up_and_unsent_events_are_delivered(tmp_path):
    secret = "a secret of more than twenty-four bytes"
    with receiving() as receiver:
        arguments = cinema(tmp_path), "--store", f"sqlite:///{tmp_path}/kept.db", "--webhook", receiver.url
        options = {"env": {"XACML_WEBHOOK_SECRET": secret}}

        with serving(tmp_path, *arguments, **options) as server:
            lasting, brief = server.start("lasting"), server.start("brief")
            with server.events() as stream:
                delivered = server.ended()
                assert stream.news() == delivered
            eventually(lambda: receiver.news(secret) == delivered)
            receiver.status = 503
            unsent = server.ended()
            eventually(lambda: receiver.attempts[-1][0] == 503)
            server.process.terminate()
            assert server.process.wait(WAIT_SECONDS) == 0

        with serving(tmp_path, *arguments, "--lease", 1, **options) as server:
            server.admin.delete(f"/sessions/{brief}").raise_for_status()
            unsent.append((brief, "ended"))
            metered = server.start("metered", resource="meter")
            server.kill()
        time.sleep(1)

        receiver.status = 200
        with serving(tmp_path, *arguments, **options) as server, server.events() as stream:
            unsent.append((metered, "expired"))
            assert stream.news(3) == unsent
            assert server.value("metered", "ticks") == 3
            assert server.state(lasting) == "active"
            server.put("lasting", "banned", 1)
            assert stream.news() == [(lasting, "revoked")]
            eventually(lambda: receiver.news(secret) == [*delivered, *unsent, (lasting, "revoked")])
    assert not (tmp_path / ".xacml" / "store.sqlite").exists()
