"""The soak's short form, and its checker against nodes that have faults planted in them."""

import re
import sys

import pytest
from manual import take
from manual_checkout import run
from postgres import needs_postgres
from server import command
from sessions import Office

from soak import nodes, stage
from soak.checker import Kind, violations
from soak.history import History, Visit
from soak.policy import POLICIES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")

HASTY = "from xacml.service import limits\nlimits.CLAIM_SECONDS, limits.HEARTBEAT_SECONDS = 2, 0.25"
SHORTENED = f"""
from functools import partial
from soak import nodes, postgres, stage

nodes.COMMAND, stage.LEASE_SECONDS = {command(prelude=HASTY)!r}, 2
postgres.running = partial(postgres.running, durable=False)
"""
PLANTED = """
from itertools import cycle
from xacml.pdp.ucon.lifecycle import Lifecycle
from xacml.service.http import events
from xacml.store.transaction import Transaction

put, conclude, block = Transaction.put_attribute, Lifecycle._conclude, events._block
sometimes = {name: cycle([True, False, False]) for name in ("credit", "uses", "event")}
times = cycle([0, 1, 2, 1, 1])

def forgetful(self, slot, stored):
    return False if slot.id in sometimes and next(sometimes[slot.id]) else put(self, slot, stored)

def careless(self, *arguments):
    for _ in range(next(times)):
        conclude(self, *arguments)

Transaction.put_attribute, Lifecycle._conclude = forgetful, careless
events._block = lambda event: b"" if b'"revoked"' in event.body and next(sometimes["event"]) else block(event)
"""


@needs_postgres
def test_the_short_soak_meets_five_faults_and_finds_no_violation(tmp_path):
    report = run(take("make soak"), tmp_path, "--operations 400 --faults 5", prelude=SHORTENED).stdout
    assert report.count("violations: 0") == 2, report
    faults = ["kill a node", "restart postgres", "cut the stream", "hang the source", "fill the disk"]
    assert re.findall(r"(\w[\w ]+) \(1\)", report) == faults
    assert all(int(number) for number in re.findall(r"(\d+) (?:revoked|attempts repeated)", report))


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nodes, "COMMAND", command(prelude=PLANTED))
        patch.setattr(stage, "LEASE_SECONDS", 2)
        return stage.run(tmp_path_factory.mktemp("planted"), None, seed=1, operations=400, faults=0).violations


@pytest.mark.parametrize(
    ("kind", "detail"),
    [
        (Kind.QUOTA, r"buyer-\d+ got \d+ tickets for a credit of 20"),
        (Kind.UPDATE, r"uses of client.* is \d, and should be \d"),
        (Kind.POST_UPDATE, "ends of client.* is 0, and should be 1"),
        (Kind.POST_UPDATE, "ends of client.* is 2, and should be 1"),
        (Kind.REVOCATION, "the stream never said that .* was revoked"),
    ],
)
def test_the_checker_catches_a_planted_fault(found, kind, detail):
    assert any(each.kind is kind and re.fullmatch(detail, each.detail) for each in found)


def test_it_blames_nothing_else(found):
    assert [each for each in found if re.search("webhook|starts|ticks|banned", each.detail)] == []


@pytest.mark.parametrize(
    ("falsify", "kind"),
    [
        (lambda office, history: None, None),
        (lambda office, history: history.posted.append(history.posted[0]), None),
        (lambda office, history: history.posted.pop(), Kind.REVOCATION),
        (lambda office, history: history.streamed.append(history.streamed[0]), Kind.EVENT),
        (lambda office, history: history.posted.append((history.visits[0].id, "expired")), Kind.EVENT),
        (lambda office, history: history.vouched.clear(), Kind.SOURCE),
        (lambda office, history: office.set_attribute("subject", "ann", "ticks", 3), Kind.TIMER),
        (lambda office, history: setattr(history.visits[0], "permits_after_ban", 1), Kind.REVOCATION),
    ],
)
def test_the_checker_catches_a_history_that_has_been_falsified(falsify, kind):
    with Office(POLICIES) as office:
        office.set_attribute("subject", "ann", "duty", "on")
        session = office.open("ann", resource="ward")
        office.wait(seconds=4)
        office.end(session.id)
        history = History(visits=[Visit(session.id, "ann", "ward")], vouched=["ann"])
        history.streamed, history.posted = office.news(), office.news()
        falsify(office, history)
        with office.store.read() as snapshot:
            assert [each.kind for each in violations(history, snapshot)] == ([kind] if kind else [])


def test_the_checker_catches_a_revocation_with_no_grounds():
    with Office(POLICIES) as office:
        session = office.revoke(office.open("ann").id, who="nobody", reason="none")
        history = History(visits=[Visit(session.id, "ann", "film")], streamed=office.news(), posted=office.news())
        with office.store.read() as snapshot:
            assert [each.kind for each in violations(history, snapshot)] == [Kind.CONDUCT]
