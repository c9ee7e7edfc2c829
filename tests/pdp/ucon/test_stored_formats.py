"""Sessions that an earlier release stored go on. The files in formats/ never change."""

import sqlite3
from contextlib import closing
from pathlib import Path

import xacml_text as x
from sessions import Office
from xacml.language import Request

ACTIVE, PENDING = "6c03fe5ddc2d071d192fa507916394aa", "279c71b301714e830dbadbcf8815e1ce"


def test_sessions_in_format_1_go_on_under_their_stored_policies(tmp_path):
    """Alice's has run for 90 seconds with a charge each minute and a static condition. Bob's awaits an obligation."""
    with closing(sqlite3.connect(tmp_path / "store.sqlite")) as database:
        database.executescript((Path(__file__).with_name("formats") / "1.sql").read_text())
    with Office(x.policy(x.rule("Deny")), store=tmp_path, publish=False) as office:
        office.wait(minutes=3)
        assert office.report(PENDING, "accept").state == "active"
        office.set_attribute("environment", "", "open", False)
        session = office.start(Request(subject="alice", resource="film"), key="first")
        assert (session.id, session.state, session.uses, office.values("minutes")) == (ACTIVE, "active", 1, [3])
        assert ([each.id for each in session.obligations], session.advice[0].values("to")) == (["click"], ["alice"])
        assert [each.id for each in office.end(ACTIVE).obligations] == ["delete"]
        assert office.values("viewers", "resource", "film") == [1]
