"""The routes of role sessions and of devices, on a server with two workers."""

import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from role_files import xml_of
from server import eventually, paused, problem, serving

ROLES = """
    device battery
    role "a/b c"
      everyone
      can read on notes when battery > 20 and clearance >= 3
    role cashier
      everyone
    role customer
      everyone
    role buyer
      assign if post = buyer
    role payer
      assign if post = payer
    separate dynamic cashier, customer
    separate static buyer, payer
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("roles")
    (folder / "policy.xml").write_bytes(xml_of(ROLES))
    with serving(folder, "policy.xml", "--workers", 2) as running:
        yield running


def opened(server, subject, client=None):
    reply = server.ask("/role-sessions", client=client, subject=subject)
    assert reply.status_code == 201, reply.text
    return reply.headers["location"]


def test_a_role_session_from_opening_to_closing(server):
    first, again = (server.ask("/role-sessions", key="once", subject="ann") for _ in range(2))
    path = first.headers["location"]
    assert again.headers["location"] == path
    assert server.pep.get(path).json()["holdings"] == {
        "subject": "ann",
        "assigned": ["a/b c", "cashier", "customer"],
        "active": ["a/b c"],
        "roles": ["a/b c"],
        "permissions": [],
        "conditions": [
            [
                {
                    "attribute": "battery",
                    "function": "urn:oasis:names:tc:xacml:1.0:function:double-less-than",
                    "datatype": "http://www.w3.org/2001/XMLSchema#double",
                    "values": ["20"],
                    "negated": False,
                }
            ]
        ],
    }
    assert server.pep.delete(f"{path}/roles/a%2Fb%20c").json()["holdings"]["roles"] == []
    assert [server.pep.put(f"{path}/roles/{role}").json()["decision"] for role in ("cashier", "buyer")] == [
        "Permit",
        "Deny",
    ]
    with server.client(server.token("another")) as another:
        problem(another.put(f"{path}/roles/customer"), 404)
    closed = server.pep.delete(path).json()
    assert (closed["state"], closed["holdings"]["roles"]) == ("ended", [])
    assert server.pep.put(f"{path}/roles/cashier").json()["decision"] == "Deny"
    assert "leave the resource" in problem(server.ask("/role-sessions", subject="ann", resource="notes"), 400)
    nobody = server.ask("/role-sessions", subject={"name": "no id"})
    assert (nobody.status_code, nobody.json()["state"]) == (200, "denied")


@pytest.fixture(scope="module")
def on_each_worker(server):
    """Four clients, of which two keep a connection to each worker."""
    clients = []
    for worker in server.workers(2) * 2:
        clients.append(server.client(server.tokens["admin"]))
        del clients[-1].headers["Connection"]
        with paused(worker):
            clients[-1].get("/").raise_for_status()
    yield clients
    for client in clients:
        client.close()


def at_once(clients, call):
    barrier = Barrier(len(clients))

    def run(number):
        barrier.wait()
        return call(number, clients[number])

    with ThreadPoolExecutor(len(clients)) as threads:
        return list(threads.map(run, range(len(clients))))


def test_dynamic_separation_holds_when_workers_race(server, on_each_worker):
    paths = [opened(server, "racer") for _ in on_each_worker]
    wanted = ["cashier", "customer"] * 2
    for _ in range(15):
        replies = at_once(on_each_worker, lambda n, client: client.put(f"{paths[n]}/roles/{wanted[n]}").json())
        winners = [role for role, reply in zip(wanted, replies, strict=True) if reply["decision"] == "Permit"]
        assert winners in (["cashier"] * 2, ["customer"] * 2)
        at_once(on_each_worker, lambda n, client: client.delete(f"{paths[n]}/roles/{wanted[n]}").raise_for_status())


def test_static_separation_holds_when_workers_race(server, on_each_worker):
    for subject in map(str, range(10)):

        def take_post(number, client, subject=subject):
            post = {"category": "subject", "entity": subject, "id": "post", "datatype": "string"}
            client.put("/attributes", json=post | {"values": [("buyer", "payer")[number % 2]]}).raise_for_status()
            return server.ask("/role-sessions", client=client, subject=subject).json()

        sessions = [each for each in at_once(on_each_worker, take_post) if each["state"] == "active"]
        assert len({role for each in sessions for role in each["holdings"]["assigned"]} & {"buyer", "payer"}) == 1


def test_a_device_reports_its_own_subjects_context_and_learns_nothing_else(server):
    for name in ("dev", "other"):
        server.put(name, "clearance", 3)
        opened(server, name)
    with server.client(server.token("phone", "device", subject="dev")) as device:
        view = device.put("/device/context", json={"context": {"battery": 50}}).json()
        assert view["permissions"] == [{"action": "read", "resource": "notes"}]
        assert device.get("/device").json()["permissions"] == view["permissions"]
        assert (set(view), "clearance" in json.dumps(view)) == ({"version", "permissions", "conditions"}, False)
        assert (server.value("dev", "battery"), server.value("other", "battery")) == (50, None)
        for name in ("clearance", "post", "role", "urn:xacml-ucon:roles:active"):
            assert name in problem(device.put("/device/context", json={"context": {name: "9"}}), 403)
        for body in (
            {"context": {"battery": 1}, "subject": "other"},
            {"context": {"battery": [1]}},
            {"context": {"battery": "low"}},
            {"context": {"battery": 1}, "lifetime": 1e9},
            {"context": {"battery": 1}, "lifetime": None},
            {"context": []},
        ):
            problem(device.put("/device/context", json=body), 400)
        assert server.value("dev", "battery") == 50
        for path in ("/role-sessions", "/sessions", "/pdp"):
            problem(server.ask(path, client=device, subject="dev"), 403)
        assert device.put("/device/context", json={"context": {"battery": None}}).json()["permissions"] == []
    with server.client(server.token("narrow", "device", subject="dev", reports=["ALoc"])) as narrow:
        problem(narrow.put("/device/context", json={"context": {"battery": 50}}), 403)
    for client in (server.pep, server.admin):
        problem(client.get("/device"), 403)


def test_a_server_that_cannot_keep_role_sessions_up_to_date_gives_devices_no_view(tmp_path):
    """Or a proxy that had withdrawn its permissions would get the old ones back with each new stream."""
    (tmp_path / "policy.xml").write_bytes(xml_of(ROLES))
    prelude = """
import os
from xacml.pdp.ucon import SessionManager
SessionManager.lag = lambda self: 99 * os.path.exists("behind")
"""
    with (
        serving(tmp_path, "policy.xml", "--workers", 1, prelude=prelude) as server,
        server.client(server.token("phone", "device", subject="dev")) as device,
    ):
        eventually(lambda: device.get("/device").status_code == 200)
        (tmp_path / "behind").touch()
        eventually(lambda: device.get("/device").status_code == 503)
        assert "not being kept up to date" in problem(device.get("/device/events"), 503)


def test_devices_that_hold_all_their_streams_leave_peps_theirs(tmp_path):
    (tmp_path / "policy.xml").write_bytes(xml_of(ROLES))
    prelude = "from xacml.service import limits; limits.STREAMS = 1"
    with (
        serving(tmp_path, "policy.xml", "--workers", 1, prelude=prelude) as server,
        server.client(server.token("phone", "device", subject="dev")) as device,
    ):
        eventually(lambda: device.get("/device").status_code == 200)
        with device.stream("GET", "/device/events") as held, server.pep.stream("GET", "/events") as heard:
            assert (held.status_code, heard.status_code) == (200, 200)
            assert "1 device streams are open" in problem(device.get("/device/events"), 503)
            assert "1 PEP streams are open" in problem(server.pep.get("/events"), 503)
