import json
import os
import re
import signal
import stat
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from cinema import CINEMA, cinema
from generated_suite import generated_cases
from manual import take
from server import eventually, serving
from suites import needs_suites
from xacml.language import ManualClock, Request
from xacml.language.identifiers import ACTION_ID, RESOURCE_ID, SUBJECT_ID
from xacml.pdp import PDP
from xacml.pdp.ucon import SessionManager
from xacml.pdp.ucon.manager import ObservedManager
from xacml.service import limits
from xacml.service.observability.lines import _masked
from xacml.service.observability.recorder import Recorders
from xacml.service.settings import ServerError
from xacml_text import compare, one, policy, policy_set, rule

GATE = policy(
    rule("Deny", id="minors", when=compare(one("subject.age", "integer"), "<", 18)),
    rule("Permit", id="others"),
    id="gate",
)


def read(file):
    return [json.loads(line) for line in file.read_text("ascii").split("\n")[:-1]]


def recorders(file, show=(), mask=()):
    return Recorders(SimpleNamespace(decision_log=file, log_show=show, log_mask=mask, workers=1))


@pytest.fixture
def logged(tmp_path):
    """The lines that some calls on a manager leave."""

    def run(pdp, calls, **masking):
        file = tmp_path / f"{time.monotonic_ns()}.log"
        with (
            recorders(file, **masking).in_place(0) as recorder,
            ObservedManager(pdp, background=False, observer=recorder) as manager,
        ):
            calls(manager)
        return read(file)

    return run


def brief(lines, *fields):
    return [tuple(line[field] for field in fields) for line in lines]


def test_a_line_names_the_rule_and_the_revision_that_decided(logged):
    def calls(manager):
        for subject in {"age": 9}, {"age": 30}, {}:
            manager.pdp.decide(Request(subject=subject))
        manager.pdp.explain(Request(subject={"age": 9}))
        manager.publish(PDP.from_xml(policy_set(by="deny-unless-permit")))
        manager.pdp.decide(Request())

    assert brief(logged(PDP.from_xml(GATE), calls), "decision", "status", "policy", "rule", "revision") == [
        ("Deny", "ok", "gate", "minors", 1),
        ("Permit", "ok", "gate", "others", 1),
        ("Indeterminate", "missing-attribute", "gate", "minors", 1),
        ("Deny", "ok", None, None, 2),
    ]


@needs_suites
def test_naming_the_rule_changes_no_answer_and_names_one_that_the_explanation_calls_decisive(logged):
    named = 0
    for each in generated_cases()[:40]:
        pdp, requests = PDP.from_xml(each["policy"]), [Request.from_xml(case["request"]) for case in each["cases"]]
        answers = []
        lines = logged(pdp, lambda manager, asked=requests, got=answers: got.extend(map(manager.pdp.decide, asked)))
        assert [answer.to_xml() for answer in answers] == [pdp.decide(request).to_xml() for request in requests]
        for request, line in zip(requests, lines, strict=True):
            if line["decision"] in ("Permit", "Deny"):
                steps = pdp.explain(request).trees[0].walk()
                assert line["rule"] == next((s.label for s in steps if s.kind == "Rule" and s.decisive), None)
                named += line["rule"] is not None
    assert named > 20


def test_values_are_masked_unless_they_are_asked_for(logged):
    def calls(manager):
        manager.pdp.decide(Request(subject={"id": "ann", "age": 30, "urn:x:pin": "hidden"}))
        manager.start(Request(subject={"id": "ann", "age": 30}, resource="film"))

    plain, _ = logged(PDP.from_xml(GATE), calls)
    assert plain["attributes"] == {"subject": {SUBJECT_ID: ["ann"], "id": "***", "age": "***", "urn:x:pin": "***"}}
    lines = logged(PDP.from_xml(GATE), calls, show=["age", "pin"], mask=["subject-id", "urn:x:pin"])
    assert lines[0]["attributes"] == {"subject": {SUBJECT_ID: "***", "id": "***", "age": ["30"], "urn:x:pin": "***"}}
    assert (lines[1]["session"]["subject"], lines[1]["session"]["resource"]) == ("***", "film")


def test_a_reason_quotes_only_what_the_policies_name(logged):
    def calls(manager):
        session = manager.start(Request(subject={"id": "ann", "age": 30}))
        manager.use(session.id, Request(subject={"age": 31, 'a"hidden"b': 1}))
        manager.start(Request(subject={"age": 9}))

    _, use, denied = logged(PDP.from_xml(GATE), calls)
    assert denied["session"]["reason"] == 'the rule "minors" denies'
    assert (use["decision"], "hidden" in use["session"]["reason"]) == ("Deny", False)
    assert [_masked(text, {"r"}) for text in ('"r" got "a"b"c" here', 'cut "short')] == [
        '"r" got "***" here',
        'cut "***"',
    ]


def test_a_request_cannot_forge_or_swell_a_line(logged):
    nasty = 'a"}\n{"\u2028\x1b[2J\x7f'
    crowd = {f"n{number}": 1 for number in range(500)} | {"x" * 9999: 1, "id": [nasty, "b" * 9999, *"c" * 99]}
    [line] = logged(PDP.from_xml(GATE), lambda manager: manager.pdp.decide(Request(subject=crowd)))
    assert (line["attributes"]["subject"][SUBJECT_ID][0], line["truncated"]) == (nasty, True)
    assert len(json.dumps(line)) < 4000


@pytest.mark.parametrize(("combined", "kinds"), [(False, ["decision"] * 2), (True, ["part", "part", "decision"])])
def test_each_of_a_requests_decisions_has_a_line(logged, combined, kinds):
    subjects = [{"Attribute": [{"AttributeId": "age", "Value": age}]} for age in (9, 30)]
    request = Request.from_json(json.dumps({"Request": {"CombinedDecision": combined, "AccessSubject": subjects}}))
    lines = logged(PDP.from_xml(GATE), lambda manager: manager.pdp.decide(request))
    assert [line["kind"] for line in lines] == kinds
    assert brief(lines[:2], "decision", "rule") == [("Deny", "minors"), ("Permit", "others")]


def test_a_session_is_logged_from_start_to_finish_with_the_values_that_counted(logged):
    def calls(manager):
        manager.set_attribute("subject", "ann", "banned", 0)
        request = Request(subject={"id": "ann", "banned": 7}, resource="film")
        film, _ = (manager.start(request, key="once") for _ in range(2))
        manager.use(film.id)
        manager.set_attribute("subject", "ann", "banned", 1)
        manager.use(film.id)
        manager.use_once(Request(subject="ann", resource="turnstile"))
        preview = manager.start(Request(subject="ann", resource="preview"))
        manager.report(preview.id, "accept")
        manager.end(preview.id)

    lines = logged(PDP.from_xml(CINEMA), calls, show=["banned"])
    assert [(line["kind"], line["decision"], line["session"]["state"]) for line in lines] == [
        ("start", "Permit", "active"),
        ("use", "Permit", "active"),
        ("revocation", "NotApplicable", "revoked"),
        ("use", "NotApplicable", "revoked"),
        ("use", "Permit", "ended"),
        ("start", "Indeterminate", "pending"),
        ("start", "Permit", "active"),
        ("end", None, "ended"),
    ]
    assert [line["attributes"]["subject"]["banned"] for line in lines[:3]] == [["0"], ["0"], ["1"]]
    assert (lines[0]["policy"], '"film"' in lines[2]["session"]["reason"]) == ("film", True)


def test_a_full_queue_drops_the_newest_and_says_how_many(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LOG_QUEUE_BYTES", 3 * 1024)
    monkeypatch.setattr(limits, "LOG_SECONDS", 600)
    monkeypatch.setattr(limits, "LOG_STOP_SECONDS", 30)
    with (
        recorders(tmp_path / "log").in_place(0) as recorder,
        ObservedManager(PDP.from_xml(GATE), observer=recorder) as manager,
    ):
        for name in "abcde":
            assert manager.pdp.decide(Request(subject={"id": name, "age": 30})).decision == "Permit"
    gap, *kept = read(tmp_path / "log")
    assert (gap["kind"], gap["dropped"]) == ("gap", 2)
    assert [line["attributes"]["subject"][SUBJECT_ID] for line in kept] == [["a"], ["b"], ["c"]]
    totals = recorder.tally.totals()
    assert (totals["decision_log_written",], totals["decision_log_dropped",]) == (3, 2)


def test_a_file_that_cannot_be_written_loses_lines_and_is_taken_up_again(tmp_path, caplog):
    (folder := tmp_path / "logs").mkdir()
    with (
        recorders(folder / "log").in_place(0) as recorder,
        ObservedManager(PDP.from_xml(GATE), observer=recorder) as manager,
    ):
        folder.rename(tmp_path / "away")
        manager.pdp.decide(Request())
        eventually(lambda: recorder.tally.totals()["decision_log_dropped",])
        (tmp_path / "away" / "log").write_text('{"half')
        (tmp_path / "away").rename(folder)
        manager.pdp.decide(Request())
        eventually(lambda: recorder.tally.totals()["decision_log_written",])
    torn, *lines = (folder / "log").read_text().splitlines()
    assert (torn, [json.loads(line)["kind"] for line in lines]) == ('{"half', ["gap", "decision"])
    assert caplog.text.count("cannot be written") == 1


def test_a_place_that_will_not_do_is_refused_at_the_start(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path in tmp_path, tmp_path / "pipe", tmp_path / "missing" / "log":
        with pytest.raises(ServerError, match="cannot write the decision log"):
            recorders(path)
    with pytest.raises(ServerError, match="give --decision-log too"):
        recorders(None, mask=["subject-id"])


def test_workers_share_one_log_that_can_be_rotated_and_is_whole_after_a_stop(tmp_path):
    file, old = tmp_path / "decisions.log", tmp_path / "decisions.log.1"
    with serving(tmp_path, cinema(tmp_path), "--workers", 2, "--decision-log", file.name) as server:
        shop = server.client(server.token("shop"))
        session = server.start("ann", shop)
        server.put("ann", "banned", 1)
        evaluation = {
            "subject": {"type": "user", "id": "bob"},
            "action": {"name": "see"},
            "resource": {"type": "t", "id": "x"},
        }
        shop.post("/access/v1/evaluation", json=evaluation, headers={"X-Request-ID": "r1"}).raise_for_status()
        eventually(lambda: len(read(file)) == 3)
        file.rename(old)
        with ThreadPoolExecutor(4) as threads:
            replies = list(threads.map(lambda n: server.ask("/pdp", client=shop, subject=str(n)), range(60)))
        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait() == 0
    first = sorted(read(old), key=lambda line: line["time"])
    assert brief(first, "kind", "caller", "route", "request_id") == [
        ("start", "shop", "POST /sessions", None),
        ("revocation", None, None, None),
        ("decision", "shop", "POST /access/v1/evaluation", "r1"),
    ]
    assert (first[1]["session"]["id"], first[1]["session"]["owner"]) == (session, "shop")
    subjects = {line["call"]: line["attributes"]["subject"][SUBJECT_ID] for line in read(file)}
    assert subjects == {reply.headers["decision-id"]: [str(n)] for n, reply in enumerate(replies)}
    assert len({line["id"] for line in first + read(file)}) == 63
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_a_start_with_other_files_records_what_ran_out_and_a_revocation_by_hand_says_whose(tmp_path):
    clock = ManualClock(datetime.now(UTC) - timedelta(hours=1))
    with SessionManager(PDP.from_xml(GATE, clock=clock), tmp_path / "store.sqlite", background=False) as earlier:
        lapsed = earlier.start(Request(subject={"age": 30})).id
    file = tmp_path / "decisions.log"
    with serving(tmp_path, cinema(tmp_path), "--store", "store.sqlite", "--decision-log", file) as server:
        session = server.start()
        with server.client(server.token("olga", "admin")) as olga:
            reply = olga.post(f"/sessions/{session}/revocation", json={"reason": "stolen"})
        eventually(lambda: "revocation" in file.read_text())
        metrics = server.admin.get("/metrics").text.splitlines()
    assert [(line["kind"], line["session"]["id"], line["caller"]) for line in read(file)] == [
        ("expiry", lapsed, None),
        ("start", session, "pep"),
        ("revocation", session, "olga"),
    ]
    assert read(file)[-1]["call"] == reply.headers["decision-id"]
    assert {"xacml_expiries_total 1.0", "xacml_workers 1.0"} <= set(metrics)


def test_the_manuals_line_is_what_the_server_writes(tmp_path):
    shown = json.loads(take('{"id"', whole=True))
    (tmp_path / "gate.xml").write_text(GATE)
    with serving(tmp_path, "gate.xml", "--decision-log", "-") as server:
        subject = {SUBJECT_ID: "alice", "age": 15}
        server.ask("/pdp", subject=subject, action={ACTION_ID: "watch"}, resource={RESOURCE_ID: "film-7"})
        line = json.loads(eventually(lambda: re.search(r"^({.*})\n", server.log, re.MULTILINE))[1])
    varying = dict.fromkeys(["id", "time", "call"])
    assert line | varying == shown | varying
