"""A reported location lapses when the reports stop, and takes its sessions with it."""

from datetime import timedelta

import pytest
import xacml_text as x
from server import problem, serving
from sessions import Office
from xacml.language import Request, RequestError
from xacml.language.identifiers import LOCATION

INSIDE = "40:21:36N35:18:23E"
IN_THE_LIBRARY = x.call("location-match", x.value("40:21:**N35:18:**E"), x.one(f"subject.{LOCATION}"))
LIBRARY = x.policy(x.marked("ongoing-authorization", when=IN_THE_LIBRARY))


def report(office, lifetime):
    return office.set_attribute("subject", "alice", LOCATION, INSIDE, lifetime=lifetime)


@pytest.mark.parametrize("second", [60, 5], ids=["extended", "shortened"])
def test_a_session_is_revoked_at_the_instant_that_the_latest_report_lapses(second):
    with Office(LIBRARY) as office:
        assert report(office, 60).lifetime == 60
        session = office.open()
        office.wait(seconds=50)
        assert [each.lifetime for each in office.attributes("subject", "alice")] == [10]
        report(office, second)
        office.wait(seconds=second, microseconds=-1)
        assert office.news() == []
        office.wait(microseconds=1)
        assert office.news() == [(session.id, "revoked")]
        assert [(each.values, each.lifetime) for each in office.attributes("subject", "alice")] == [((), None)]


def test_a_report_without_a_lifetime_lasts():
    with Office(LIBRARY) as office:
        report(office, 60)
        session = office.open()
        assert report(office, None).lifetime is None
        office.wait(days=1)
        assert office.state(session) == "active"


def test_a_lapse_during_a_restart_revokes_though_a_late_report_follows(tmp_path):
    with Office(LIBRARY, store=tmp_path) as office:
        report(office, 60)
        session = office.open()
    office.clock.advance(timedelta(seconds=61))
    with Office(LIBRARY, store=tmp_path, clock=office.clock) as office:
        report(office, 60)
        assert (office.state(session), office.open().state) == ("revoked", "active")


def test_a_request_is_believed_only_until_anybody_has_reported():
    claim = Request(subject={"id": "bob", LOCATION: INSIDE}, resource="film")
    with Office(LIBRARY) as office:
        session = office.start(claim)
        assert session.state == "active"
        office.set_attribute("subject", "nobody", LOCATION, [])
        assert (office.state(session), office.pdp.decide(claim).decision) == ("revoked", "Indeterminate")


@pytest.mark.parametrize("lifetime", [0, -1, 0.09, float("nan"), float("inf"), 10**10, True, "60"])
def test_a_bad_lifetime_writes_nothing(lifetime):
    with Office(LIBRARY) as office:
        with pytest.raises(RequestError, match="the lifetime is"):
            report(office, lifetime)
        assert office.attributes("subject", "alice") == []


def test_a_location_reported_over_http_lapses_with_no_further_call(tmp_path):
    (tmp_path / "policy.xml").write_text(LIBRARY)
    place = {"category": "subject", "entity": "alice"}
    with serving(tmp_path, "policy.xml") as server, server.events() as stream:

        def put(lifetime):
            fields = {"id": LOCATION, "datatype": "string", "values": [INSIDE], "lifetime": lifetime}
            return server.admin.put("/attributes", json=place | fields)

        def shown():
            [attribute] = server.admin.get("/attributes", params=place).json()
            return attribute

        assert put(600).json()["lifetime"] == 600
        session = server.start()
        put(3600)
        for bad in None, "60", True, 0, 10**400:
            assert "lifetime" in problem(put(bad), 400)
        assert 600 < shown()["lifetime"] <= 3600

        put(0.3)
        assert stream.news() == [(session, "revoked")]
        assert (shown()["values"], "lifetime" in shown()) == ([], False)
        assert server.ask("/sessions", subject={"id": "alice", LOCATION: INSIDE}).json()["state"] == "denied"
