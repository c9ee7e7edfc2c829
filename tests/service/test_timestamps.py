"""Every moment that the product writes has one form."""

import json
import re
from datetime import UTC, datetime

import pytest
from server import RECORDS, eventually, serving, xacml
from xacml.language import Request
from xacml.language.mutable import timestamp
from xacml.language.session import obligation_from_json

MOMENT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)?")
EXACT = "0000-00-00T00:00:00.000000+00:00"
BRIEF = "0000-00-00T00:00:00+00:00"


def forms(text):
    text = re.sub(r'"value":"[^"]*"', "", text)  # An XACML value keeps its type's canonical form.
    return {re.sub(r"\d", "0", each[:-6]) + each[-6:] for each in MOMENT.findall(text)}


def test_a_moment_is_written_in_utc_at_a_fixed_width():
    assert timestamp(0) == "1970-01-01T00:00:00.000000+00:00"
    assert timestamp(datetime.fromisoformat("2030-01-31T01:00:00.9+02:00"), brief=True) == "2030-01-30T23:00:00+00:00"


@pytest.mark.parametrize("written", ["09:00:00Z", "09:00:00+00:00", "09:00:00.000000+00:00"])
def test_a_deadline_is_read_in_any_form(written):
    fields = {"id": "click", "assignments": [], "phase": None, "interval": 1, "deadline": f"2030-01-31T{written}"}
    assert obligation_from_json(fields).deadline == datetime(2030, 1, 31, 9, tzinfo=UTC)


def test_routes_logs_and_commands_agree(tmp_path):
    log, policy = tmp_path / "decisions.log", RECORDS.parent / "click-every-30-minutes/policy.xml"
    with serving(tmp_path, "--decision-log", log, "--workers", 1, env={"TZ": "Asia/Tokyo"}) as server:
        change = {"put": {"click-every-30-minutes": {"xml": policy.read_text(), "role": "root"}}}
        server.admin.post("/policies", json=change).raise_for_status()
        server.admin.post("/tokens", json={"name": "shop", "scope": "pep", "expires_in": 60}).raise_for_status()
        asked = json.loads(Request(subject="ann", resource="game").to_json())
        session = server.pep.post("/sessions", json=asked).text
        assert forms(session) == {EXACT}
        for path in "/policies", "/tokens", "/sessions":
            assert forms(server.admin.get(path).text) == {EXACT}, path
        assert forms(eventually(log.read_text)) == {EXACT}
        for group in "policy", "token":
            assert forms(xacml(group, "list", "--url", server.url, cwd=tmp_path).stdout) == {BRIEF}, group
        assert forms(server.log) == {BRIEF}
