import json

import pytest
from cinema import cinema
from server import eventually, paused, problem, serving, xacml, xacml_forked
from xacml.service.cli.token import Scope
from xacml.service.tokens.callers import Role


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tokens")
    prelude = "from xacml.service import limits\nlimits.LISTED = 2\nlimits.TOKEN_SECONDS = 600"
    with serving(folder, cinema(folder), "--workers", 2, prelude=prelude) as server:
        yield server


def test_the_secret_is_given_once_and_is_kept_nowhere(server):
    asked = {"name": "phone", "scope": "device", "subject": "partner/ann", "reports": ["zone"], "expires_in": 600}
    made, again = (server.admin.post("/tokens", json=asked, headers={"Idempotency-Key": "k"}) for _ in range(2))
    assert (made.status_code, made.headers["cache-control"], made.json()) == (201, "no-store", again.json())
    shown = made.json()
    secret = shown.pop("token").removeprefix("xacml_")
    assert server.admin.get(made.headers["location"]).json() == shown
    assert (shown["subject"], shown["reports"], shown["issued_by"]) == ("partner/ann", ["zone"], "admin")
    kept = b"".join(file.read_bytes() for file in server.folder.rglob("*") if file.is_file())
    assert b"partner/ann" in kept
    assert secret.encode() not in kept and bytes.fromhex(secret) not in kept
    assert "there is a token" in problem(server.admin.post("/tokens", json=asked), 409)


def test_each_pep_has_its_own_sessions_keys_and_events(server):
    north, south = (server.client(server.token(name)) for name in ("north", "south"))
    first, second, repeat = (
        server.ask("/sessions", "key", client, subject="ann", resource="film").json()["id"]
        for client in (north, south, north)
    )
    assert first == repeat != second
    assert [client.get(f"/sessions/{first}").status_code for client in (north, south, server.pep)] == [200, 404, 404]
    assert south.post("/sessions/renewals", json={"ids": [first]}).json() == {"sessions": []}
    server.put("ann", "banned", 1)
    for client, own in (north, first), (south, second):
        last = server.ended(client)
        with server.events(client=client) as stream:
            assert stream.news(2) == [(own, "revoked"), *last]


def test_a_revocation_holds_on_every_worker_at_once_and_ends_streams(server):
    client = server.client(server.token("leaked"))
    session = server.start("bob", client)

    def statuses():
        for other in server.workers(2):
            with paused(other):
                yield server.ask("/pdp", client=client, subject="bob", resource="film").status_code

    assert list(statuses()) == [200, 200]
    with server.events(client=client) as stream:
        assert server.admin.delete("/tokens/leaked").json()["state"] == "revoked"
        assert list(statuses()) == [401, 401]
        assert server.state(session) == "active"
        server.admin.delete(f"/sessions/{session}")
        while block := stream.block():
            assert "data" not in block
    assert "the token leaked was revoked by admin" in server.log


def test_a_stream_ends_when_its_token_expires(server):
    old = server.client(server.token("brief"))
    with server.events(client=old) as stream:
        server.admin.post("/tokens/brief/secrets", json={"overlap": 0.2}).raise_for_status()
        eventually(lambda: not stream.block())
    assert "has expired" in problem(old.get("/events"), 401)


def test_a_replaced_token_keeps_its_sessions_and_events(server):
    old = server.client(server.token("shop"))
    session, missed = server.start("cy", old), server.ended(old)
    new = server.client(server.admin.post("/tokens/shop/secrets").json()["token"])
    assert problem(old.get(f"/sessions/{session}"), 401)
    assert new.get(f"/sessions/{session}").json()["state"] == "active"
    with server.events(client=new) as stream:
        assert stream.news() == missed


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "detail"),
    [
        ("POST", "/tokens", {"name": "a"}, 400, '"scope" is missing'),
        ("POST", "/tokens", {"name": "a", "scope": "device"}, 400, "subject: "),
        ("POST", "/tokens", {"name": "a", "scope": "pep", "expires": 5}, 400, 'did you mean "expires_in"'),
        ("POST", "/tokens", {"name": "a", "scope": "pep", "expires_in": None}, 400, "expires_in: "),
        ("POST", "/tokens", {"name": "a", "scope": "pep", "reports": "zone"}, 400, "reports: "),
        ("POST", "/tokens/a/secrets", {"overlap": -1}, 400, "overlap: "),
        ("POST", "/tokens/a/secrets", {}, 404, 'no token "a"'),
        ("DELETE", "/tokens/a%00%2F", None, 404, "no token"),
        ("GET", "/tokens?after=a", None, 400, "prefix and limit and cursor"),
    ],
)
def test_a_bad_call_says_what_to_change(server, method, path, body, status, detail):
    assert detail in problem(server.admin.request(method, path, json=body), status)


def test_the_commands(server):
    def token(*arguments, run=xacml_forked, **env):
        return run("token", *arguments, cwd=server.folder, env={"XACML_URL": server.url} | env)

    first = token("create", "cli-ops", "--scope", "admin", "--expires", "90d", run=xacml)
    assert "expires at" in first.stderr
    for name in "ab":
        server.token(f"cli-{name}", "device", subject="\x1b[2J")
    second = token("replace", "cli-ops", "--overlap", "1h", XACML_ADMIN_TOKEN=first.stdout)
    assert token("revoke", "cli-a", XACML_ADMIN_TOKEN=second.stdout).returncode == 0
    assert [line.split() for line in token("list", "cli-").stdout.splitlines()][:3] == [
        ["NAME", "SCOPE", "STATE", "EXPIRES", "SUBJECT"],
        ["cli-a", "device", "revoked", "-", "\\x1b[2J"],
        ["cli-b", "device", "active", "-", "\\x1b[2J"],
    ]
    assert [each["revoked_by"] for each in json.loads(token("list", "cli-", "--format", "json").stdout)] == [
        "cli-ops",
        None,
        None,
    ]
    for refused, message in [
        (token("revoke", ".."), 'no token ".."'),
        (token("list", XACML_ADMIN_TOKEN=server.tokens["pep"]), "$XACML_ADMIN_TOKEN: this needs the admin token"),
        (token("list", "--data", "elsewhere"), "set XACML_ADMIN_TOKEN"),
        (token("create", "a", "--scope", "pep", "--expires", "soon"), "as in 90d"),
    ]:
        assert (refused.returncode, refused.stdout, message in refused.stderr) == (2, "", True), refused.stderr
    assert list(Scope) == list(Role)
