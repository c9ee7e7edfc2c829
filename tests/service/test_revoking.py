"""What revokes a session on a real server. The tests only listen, so no call on the session can be the cause."""

from datetime import UTC, datetime, timedelta

import pytest
from server import always, eventually, serving
from xacml_text import call, compare, marked, match, one, policy, stored

# Permit at 0, Deny at 1, NotApplicable at 2, and Indeterminate if there is more than one value.
GRADED = policy(
    marked("ongoing-authorization", when=compare(stored("subject.grade"), "==", 0)),
    marked("ongoing-authorization", when=compare(stored("subject.grade"), "==", 1), effect="Deny", name="veto"),
    id="graded",
    on=[match("resource.id", "film")],
)


@pytest.fixture(scope="module", params=[1, 2], ids=["one worker", "two workers"])
def running(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("revoking")
    (folder / "policies").mkdir()
    (folder / "policies" / "graded.xml").write_text(GRADED)
    with serving(folder, "policies", "--workers", request.param) as server, server.events() as stream:
        yield server, stream


def install(server, policies):
    """Makes the folder hold just these, and waits until they are in force."""
    reloads = server.log.count("reloaded")
    for file in (server.folder / "policies").iterdir():
        file.unlink()
    for name, text in policies.items():
        (server.folder / "policies" / name).write_text(text)
    eventually(lambda: server.log.count("reloaded") > reloads)


@pytest.fixture
def server(running):
    server, _ = running
    install(server, {"graded.xml": GRADED})
    return server


@pytest.fixture
def revocation(running):
    def of(session_id):
        session = eventually(lambda: (event := running[1].event())["id"] == session_id and event)
        assert session["state"] == "revoked"
        return session

    return of


def test_anything_but_permit_revokes_just_the_session_concerned(server, revocation):
    bystander = server.start("bystander")
    for decision, values in {"Deny": [1], "NotApplicable": [2], "Indeterminate": [0, 0]}.items():
        session_id = server.start(decision)
        fields = {"category": "subject", "entity": decision, "id": "grade", "datatype": "integer", "values": values}
        assert server.admin.put("/attributes", json=fields).status_code == 200
        assert revocation(session_id)["decision"] == decision
    assert server.state(bystander) == "active"


def test_a_new_deny_policy_revokes(server, revocation):
    session_id = server.start()
    (server.folder / "policies" / "veto.xml").write_text(always("Deny"))
    assert revocation(session_id)["decision"] == "Deny"


def test_deleting_a_policy_revokes_what_it_granted_even_if_it_is_the_last(server, revocation):
    other = policy(marked("ongoing-authorization"), id="other", on=[match("resource.id", "book")])
    install(server, {"graded.xml": GRADED, "other.xml": other})
    film, book = server.start(), server.start(resource="book")
    (server.folder / "policies" / "graded.xml").unlink()
    assert revocation(film)["decision"] == "NotApplicable"
    assert server.state(book) == "active"
    (server.folder / "policies" / "other.xml").unlink()
    revocation(book)
    assert server.ask("/sessions", subject="alice", resource="book").json()["decision"] == "NotApplicable"
    assert server.anonymous.get("/healthz").json()["policies"] == "current"


def test_a_rule_that_ends_at_a_time_of_day_revokes_then_with_no_traffic(server, revocation):
    # The hours come with the request, so that the two seconds need not cover a reload.
    hours = call(
        "time-in-range",
        one("environment.current-time", "time"),
        *(one(f"resource.{end}", "time") for end in ("opens", "closes")),
    )
    install(server, {"graded.xml": policy(marked("ongoing-condition", when=hours))})
    closes = datetime.now(UTC) + timedelta(seconds=2)
    session_id = server.start(resource={"opens": (closes - timedelta(hours=9)).timetz(), "closes": closes.timetz()})
    assert revocation(session_id)["decision"] == "NotApplicable"
    assert datetime.now(UTC) >= closes
