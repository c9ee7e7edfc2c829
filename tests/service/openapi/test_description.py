"""The OpenAPI description agrees with the route table, and with what a running server does."""

import json
import subprocess
import sys

import jsonschema_rs
import pytest
import schemathesis
from described import described_server
from domains import settings, table
from manual import take
from manual_checkout import run
from server import RECORDS, always, problem, serving
from xacml.language.roles import SESSIONS
from xacml.pdp import PDP
from xacml.pdp.ucon import SessionManager
from xacml.pdp.ucon.roles import Roles
from xacml.pip.certificates.authority import Authority
from xacml.service.openapi.document import DESCRIBED

STREAMS = {"followEvents": "Session", "followDeviceView": "DeviceView"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with described_server(tmp_path_factory.mktemp("described")) as server:
        yield server


@pytest.fixture(scope="module")
def document(server):
    """A route with no description fails here, and the server's log names it."""
    reply = server.anonymous.get("/openapi.json")
    assert reply.status_code == 200, server.log
    return reply.json()


def operations(document):
    return {
        each["operationId"]: (method.upper(), path, each)
        for path, methods in document["paths"].items()
        for method, each in methods.items()
    }


def validate(document, schema, value):
    jsonschema_rs.validate(schema | {"components": document["components"]}, value, validate_formats=True)


def test_every_described_route_is_served_under_an_id_of_its_own(document):
    assert {f"{method} {path}" for method, path, _ in operations(document).values()} == set(DESCRIBED)


def test_it_is_valid_openapi(document):
    schemathesis.openapi.from_dict(document).validate()


def test_scopes_come_from_the_route_table(document):
    security = {name: each["security"] for name, (_, _, each) in operations(document).items()}
    assert security["reportAssurance"] == [{"token": ["pep"]}, {"token": ["device"]}, {"token": ["admin"]}]
    assert security["guardTraefikUser"] == [{"proxyToken": ["proxy"]}, {"proxyToken": ["admin"]}]
    assert (security["putPolicy"], security["getHealth"]) == ([{"token": ["admin"]}], [])


def test_a_server_does_not_load_it_to_start():
    check = "import sys, xacml.service.server; sys.exit('xacml.service.openapi' in sys.modules)"
    assert subprocess.run([sys.executable, "-P", "-c", check]).returncode == 0


def test_every_post_takes_an_idempotency_key_unless_it_is_safe_to_repeat():
    unkeyed = {each.id for name, (_, each) in DESCRIBED.items() if name.startswith("POST") and not each.keyed}
    assert unkeyed == {"decide", "explain", "evaluate", "evaluateBatch", "createChallenge", "renewSessions"}


class Reader:
    """Calls operations with nothing but their examples, and what the links of earlier replies give."""

    def __init__(self, server, document):
        self.server, self.document, self.operations = server, document, operations(document)
        self.linked = {}

    def call(self, name, key=None):
        method, path, operation = self.operations[name]
        given = {"path": {}, "query": {}, "header": {} if key is None else {"Idempotency-Key": key}}
        for parameter in operation["parameters"]:
            if "example" in parameter:
                given[parameter["in"]][parameter["name"]] = parameter["example"]
        secret = self.server.tokens["device" if path.startswith("/device") else "admin"]
        given["header"] |= dict.fromkeys(("Authorization", "Proxy-Authorization"), f"Bearer {secret}")
        content = None
        for media_type, body in operation.get("requestBody", {"content": {}})["content"].items():
            if "example" in body:
                given["header"]["Content-Type"] = media_type
                content = json.dumps(body["example"]) if "json" in media_type else body["example"]
                validate(self.document, body["schema"], body["example"])
        url = path.format_map(given["path"] | self.linked.get(name, {}))
        reply = self.server.anonymous.request(
            method, url, params=given["query"], headers=given["header"], content=content
        )
        described = operation["responses"][str(reply.status_code)]
        if "$ref" in described:
            described = self.document["components"]["responses"][described["$ref"].rpartition("/")[2]]
        media_type = reply.headers["content-type"].partition(";")[0]
        schema = described["content"][media_type]["schema"]
        validate(self.document, schema, reply.json() if "json" in media_type else reply.text)
        for link in described.get("links", {}).values():
            values = {each: pointed(reply.json(), expression) for each, expression in link["parameters"].items()}
            self.linked[link["operationId"]] = values
        return reply


def pointed(value, expression):
    for step in expression.removeprefix("$response.body#/").split("/"):
        value = value[int(step) if step.isdigit() else step]
    return value


def in_order(document):
    """What makes a thing comes first, and what ends it last."""
    first = ["startSession", "openRoleSession", "changePolicies", "createToken"]
    last = ["dropRole", "revokeSession", "endSession", "closeRoleSession", "deletePolicy", "revokeToken"]
    elsewhere = [*STREAMS, "createChallenge"]
    return [*first, *(name for name in operations(document) if name not in first + last + elsewhere), *last]


def test_every_example_succeeds_and_a_repeat_of_its_key_changes_nothing(server, document):
    reader = Reader(server, document)
    for name in in_order(document):
        is_keyed = {"$ref": "#/components/parameters/Idempotency-Key"} in reader.operations[name][2]["parameters"]
        reply = reader.call(name, key=name if is_keyed else None)
        assert reply.is_success, (name, reply.text)
        if is_keyed:
            assert reader.call(name, key=name).json() == reply.json(), name
            assert reader.call(name, key="k" * 256).status_code == 400, name
            if name.endswith(("Secret", "Link")):
                assert reader.call(name, key="createToken").status_code == 422, name


@pytest.mark.parametrize("name", STREAMS)
def test_a_streams_events_are_as_described(server, document, name):
    _, path, operation = operations(document)[name]
    server.ended()
    client = server.client(server.tokens["device" if "device" in path else "pep"])
    with client.stream("GET", path, headers={"Last-Event-ID": "0", "X-Request-ID": "r1"}) as reply:
        assert reply.headers["content-type"] in operation["responses"]["200"]["content"]
        assert reply.headers["x-request-id"] == "r1"
        data = next(line for line in reply.iter_lines() if line.startswith("data: "))
    assert STREAMS[name] in operation["description"]
    validate(document, {"$ref": f"#/components/schemas/{STREAMS[name]}"}, json.loads(data[6:]))


def test_it_follows_a_servers_settings(tmp_path):
    config = settings(tmp_path, table(Authority.create(tmp_path / "ca", "METU")))
    with serving(
        tmp_path, RECORDS / "policy.xml", "--config", config, "--public-url", "https://pdp.example/eu"
    ) as server:
        document = server.anonymous.get("/openapi.json").json()
        assert Reader(server, document).call("createChallenge").status_code == 200
    assert document["servers"] == [{"url": "https://pdp.example/eu"}]
    assert "/.well-known/authzen-configuration/eu" in document["paths"]


@pytest.mark.parametrize(("path", "name"), [("/sessions", "id"), ("/policies", "id"), ("/tokens", "name")])
def test_every_list_is_paged_in_the_same_way(server, path, name):
    for number in range(3):
        server.start()
        server.token(f"paged-{path[1:]}-{number}")
    assert_paged(server, path, path[1:], name)


def test_a_history_is_paged_in_the_same_way(server):
    for effect in "Permit", "Deny", "Permit", "Deny":
        edit = {"put": {"paged": {"xml": always(effect, "paged"), "role": "library"}}}
        server.admin.post("/policies", json=edit).raise_for_status()
    assert_paged(server, "/policies/paged/history", "versions", "number")


def assert_paged(server, path, member, name):
    whole = server.admin.get(path, params={"limit": 1000}).json()
    pages, cursor = [], ""
    while cursor is not None:
        page = server.admin.get(path, params={"limit": 2, "cursor": cursor}).json()
        pages.append([each[name] for each in page[member]])
        cursor = page["next"]
    names = [each[name] for each in whole[member]]
    assert (whole["next"], len(names) > 2) == (None, True)
    assert pages == [names[start : start + 2] for start in range(0, len(names), 2)]
    for limit in 0, 1001, "x":
        assert problem(server.admin.get(path, params={"limit": limit}), 400).startswith("limit: ")


def test_a_device_can_report_though_its_subjects_list_of_sessions_is_wrong():
    with SessionManager(PDP.from_xml(), background=False) as manager:
        manager.set_attribute("subject", "bo", SESSIONS, "no-such-session", "string")
        assert Roles(manager).report("bo", {}).permissions == ()


def test_schemathesis_agrees(tmp_path):
    command = take("PYTHONPATH=tests/support .venv/bin/python -P -m described")
    printed = run(command, tmp_path, "--phases examples,fuzzing,stateful --max-examples 3").stdout
    reached = set(printed.partition("Routes on which a call succeeded:\n")[2].splitlines())
    assert {"POST /pdp", "POST /sessions", "POST /policies", "GET /policies/{id}", "PUT /device/context"} <= reached
    assert any("/sessions/{id}" in name for name in reached), "no real session was reached"
    assert len(reached) > 0.75 * len(DESCRIBED), set(DESCRIBED) - reached
