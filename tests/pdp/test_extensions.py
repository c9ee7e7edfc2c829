"""Applications' own functions, data types, algorithms and attribute sources."""

import threading
from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pytest
import xacml_text as x
from xacml.language import AttributeSource, DataType, Function, ManualClock, PolicyError, Request, families, typed
from xacml.language.datatypes import BOOLEAN, STRING
from xacml.pdp import PDP, Algorithm, Verdict

ALICE = Request(subject="alice")
RATIO = DataType("urn:test:ratio", Fraction)
BELOW = Function("urn:test:below", [RATIO.one, RATIO.one], BOOLEAN.one, lambda a, b: a < b)


@pytest.mark.parametrize(("text", "expected"), [("2/3", "Permit"), ("1/4", "NotApplicable"), ("1/0", "Indeterminate")])
def test_a_data_type_and_a_function(text, expected):
    policy = x.policy(x.rule("Permit", x.match("subject.share", "1/2", RATIO.id, by=BELOW.id)))
    pdp = PDP.from_xml(policy, datatypes=[RATIO], functions=[BELOW])
    request = x.request(x.category("subject", x.attribute("share", x.value(text, RATIO.id))))
    assert pdp.decide(Request.from_xml(request)).decision == expected
    with pytest.raises(PolicyError, match="unknown data type"):
        PDP.from_xml(policy)


def test_a_data_type_gets_the_equal_bag_and_set_functions():
    # Its values are text, which must not be parsed a second time on its way out of a function.
    tag = DataType("urn:test:tag", lambda text: "#" + text.lower())
    tags, first = x.bag("subject.tags", tag.id), x.call("urn:test:tag-one-and-only", x.bag("resource.tag", tag.id))
    rules = [
        x.rule("Deny", x.match("subject.tags", "Banned", tag.id, by="urn:test:tag-equal")),
        x.rule(when=x.call("urn:test:tag-subset", x.call("urn:test:tag-bag", first), tags)),
    ]
    pdp = PDP.from_xml(x.policy(*rules), datatypes=[tag], functions=families(tag, "urn:test:"))
    for held, expected in [(["a", "RED"], "Permit"), (["a"], "NotApplicable"), (["red", "BANNED"], "Deny")]:
        request = Request(subject={"tags": typed(tag.id, held)}, resource={"tag": typed(tag.id, "Red")})
        assert pdp.decide(request).decision == pdp.explain(request).response.decision == expected


@pytest.mark.parametrize("call", [lambda name: "yes", lambda name: [name], lambda name: None, lambda name: 1 / 0])
def test_a_function_that_misbehaves_is_indeterminate(call):
    function = Function("urn:test:f", [STRING.one], BOOLEAN.one, call)
    pdp = PDP.from_xml(x.policy(x.rule(when=x.call(function.id, x.one("subject.id")))), functions=[function])
    assert pdp.decide(ALICE).decision == "Indeterminate"


def test_a_standard_function_cannot_be_replaced():
    with pytest.raises(ValueError, match="already defined"):
        PDP.from_xml(functions=[Function(x.function_id("not"), [BOOLEAN.one], BOOLEAN.one, bool)])


def test_an_algorithm_with_parameters():
    def weighted(children):
        signs = {Verdict.PERMIT: 1, Verdict.DENY: -1}
        score = sum(signs.get(child.evaluate(), 0) * child.parameters["weight"] for child in children)
        return "Permit" if score > 0 else "Deny"

    def weight(amount):
        return x.element("CombinerParameter", x.value(amount), ParameterName="weight")

    policy = x.policy(
        x.element("CombinerParameters", weight(1)),
        x.element("RuleCombinerParameters", weight(3), RuleIdRef="heavy"),
        x.rule("Deny", id="a", notices=[x.obligation("lost", on="Deny")]),
        x.rule("Deny", id="b"),
        x.rule("Permit", id="heavy", notices=[x.obligation("won")]),
        by="urn:test:weighted",
    )
    response = PDP.from_xml(policy, algorithms=[Algorithm("urn:test:weighted", weighted)]).decide(ALICE)
    assert (response.decision, [each.id for each in response.obligations]) == ("Permit", ["won"])


@pytest.mark.parametrize("combine", [lambda children: True, lambda children: children[5], lambda _: "Indeterminate"])
def test_an_algorithm_that_misbehaves_is_indeterminate(combine):
    pdp = PDP.from_xml(x.policy(x.rule(), by="urn:test:a"), algorithms=[Algorithm("urn:test:a", combine)])
    assert pdp.decide(ALICE).decision == "Indeterminate"


class Roles(AttributeSource):
    attributes = (("subject", x.names("subject.role")[1]),)

    def __init__(self, answer=None, **settings):
        self.answer = answer or (lambda context: ["boss"] * (context.values("subject", "id") == ("alice",)))
        self.calls = 0
        vars(self).update(settings)

    def fetch(self, designator, context):
        self.calls += 1
        return self.answer(context)


BOSSES = x.policy(x.rule("Permit", x.match("subject.role", "boss")))
CLAIM = Request(subject={"id": "mallory", "role": "boss"})


def test_a_source_owns_its_attributes_unless_it_is_a_fallback():
    owned, fallback = (PDP.from_xml(BOSSES, sources=[Roles(fallback=flag)]) for flag in (False, True))
    assert [owned.decide(each).decision for each in (ALICE, CLAIM)] == ["Permit", "NotApplicable"]
    assert [fallback.decide(each).decision for each in (ALICE, CLAIM)] == ["Permit", "Permit"]


def test_a_request_is_not_asked_for_an_attribute_that_it_may_not_state():
    policy = x.policy(x.rule("Permit", x.match("subject.role", "boss", must=True)))
    status = PDP.from_xml(policy, sources=[Roles()]).decide(CLAIM).status
    assert status.message.endswith("an attribute source owns it, so the request's values do not count")
    assert status.missing == ()


def test_a_source_answers_only_for_its_own_issuer():
    policy = x.policy(x.rule("Permit", x.match("subject.role", "boss", Issuer="hr")))
    claim = Request(subject={"id": "alice", "role": typed("string", "boss", issuer="hr")})
    assert PDP.from_xml(policy, sources=[Roles()]).decide(claim).decision == "NotApplicable"
    assert PDP.from_xml(policy, sources=[Roles(issuer="hr")]).decide(ALICE).decision == "Permit"


def test_a_source_is_asked_lazily_and_once():
    source = Roles()
    rules = [x.rule("Permit", x.match("action.id", "fire"), x.match("subject.role", f"r{n}")) for n in range(30)]
    pdp = PDP.from_xml(x.policy(*rules), sources=[source])
    pdp.decide(Request(subject="alice", action="read"))
    assert source.calls == 0
    pdp.decide(Request(subject="alice", action="fire"))
    assert source.calls == 1


def refuse(context):
    raise OSError("password=hunter2")


@pytest.mark.parametrize(
    "answer",
    [refuse, lambda _: "boss", lambda _: [7], lambda _: None, lambda context: context.values("subject", "role")],
)
def test_a_failing_source_is_indeterminate_and_never_an_empty_bag(answer):
    nobody = x.call("integer-equal", x.call("string-bag-size", x.bag("subject.role")), x.value(0))
    response = PDP.from_xml(x.policy(x.rule(when=nobody)), sources=[Roles(answer)]).decide(ALICE)
    assert response.decision == "Indeterminate"
    assert "hunter2" not in response.status.message


def test_a_hanging_source_is_abandoned():
    release = threading.Event()
    pdp = PDP.from_xml(BOSSES, sources=[Roles(lambda _: release.wait(30) and ["boss"], timeout=0.05)])
    assert pdp.may_block
    assert pdp.decide(ALICE).status.message == 'the source of "role" did not answer in time'
    release.set()


def test_two_sources_cannot_supply_one_attribute():
    with pytest.raises(ValueError, match="two sources supply"):
        PDP.from_xml(BOSSES, sources=[Roles(), Roles()])


def test_the_clock_supplies_the_time_unless_the_request_states_it():
    clock = ManualClock(datetime(2030, 5, 6, 16, 59, tzinfo=UTC))
    early = x.call("time-less-than", x.one("environment.time", "time"), x.value("17:00:00Z", "time"))
    today = x.match("environment.date", "2030-05-06Z", "date")
    pdp = PDP.from_xml(x.policy(x.rule("Permit", today, when=early)), clock=clock)
    assert pdp.decide(ALICE).decision == "Permit"
    clock.advance(timedelta(minutes=1))
    assert pdp.decide(ALICE).decision == "NotApplicable"
    assert pdp.decide(Request(environment={"time": typed("time", "09:00:00Z")})).decision == "Permit"
