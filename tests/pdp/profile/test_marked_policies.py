"""What marked policies decide outside a session, on both paths."""

import pytest
import xacml_text as x
from xacml.language import Request, typed
from xacml.pdp import PDP
from xacml_text import FAILS, FALSE, TRUE, marked

OPEN_SESSION = "urn:xacml-ucon:obligation:open-session"
ALICE = Request(subject="alice", resource="film")


def decide(*policies, request=ALICE):
    pdp = PDP.from_xml(*policies)
    response, explanation = pdp.decide(request), pdp.explain(request)
    assert response.to_xml() == explanation.response.to_xml()
    return response, explanation.trees[0]


def veto(mark, when):
    return marked(mark, effect="Deny", when=when)


@pytest.mark.parametrize(
    ("rules", "by", "expected"),
    [
        ([marked("pre-authorization"), marked("ongoing-condition")], "permit-overrides", "Permit"),
        ([marked("pre-authorization"), marked("pre-condition", when=FALSE)], "permit-overrides", "NotApplicable"),
        (
            [marked("pre-authorization"), marked("pre-authorization", when=FALSE, name="b")],
            "permit-overrides",
            "Permit",
        ),
        ([marked("pre-authorization"), marked("pre-condition", when=FALSE)], "deny-unless-permit", "Deny"),
        ([marked("pre-authorization"), veto("ongoing-condition", FALSE)], "deny-unless-permit", "Permit"),
        ([marked("pre-authorization"), veto("ongoing-condition", TRUE)], "permit-overrides", "Deny"),
        ([marked("pre-authorization", when=FALSE), veto("ongoing-condition", TRUE)], "permit-overrides", "Deny"),
        ([marked("pre-authorization", when=FAILS), veto("ongoing-condition", TRUE)], "permit-overrides", "Deny"),
        ([marked("pre-authorization"), veto("pre-condition", FAILS)], "permit-unless-deny", "Indeterminate{DP}"),
        ([marked("pre-authorization", when=FALSE), veto("pre-condition", FAILS)], "deny-overrides", "Indeterminate{D}"),
        (
            [marked("pre-authorization", when=FALSE), marked("pre-condition", when=FAILS)],
            "deny-overrides",
            "Indeterminate{P}",
        ),
        ([veto("pre-condition", FALSE)], "deny-overrides", "NotApplicable"),
        ([veto("pre-condition", FALSE)], "permit-unless-deny", "Permit"),
        ([veto("pre-condition", FALSE)], "deny-unless-permit", "Deny"),
    ],
)
def test_all_groups_must_pass(rules, by, expected):
    assert decide(x.policy(*rules, by=by))[1].result == expected


def test_two_policies_do_not_each_cover_one_phase():
    first = x.policy(marked("pre-authorization"), marked("ongoing-condition", when=FALSE), id="a")
    second = x.policy(marked("pre-authorization", when=FALSE), marked("ongoing-condition"), id="b")
    assert decide(first, second)[0].decision == "NotApplicable"


@pytest.mark.parametrize(
    ("policy", "expected"),
    [
        (x.policy(marked("pre-authorization"), notices=[x.obligation("log")]), ["log"]),
        (x.policy(marked("ongoing-authorization")), [OPEN_SESSION]),
        (x.policy(marked("pre-authorization"), notices=[x.change("post", "subject.n", 1)]), [OPEN_SESSION]),
        (x.policy(marked("pre-obligation", notices=[x.phased("accept", "pre")])), [OPEN_SESSION]),
    ],
)
def test_a_permit_that_needs_a_session_says_so_and_shows_no_update(policy, expected):
    assert [each.id for each in decide(policy)[0].obligations] == expected


def fee(name, credit):
    solvent = marked("ongoing-authorization", when=x.compare(x.stored("subject.credit", credit), ">=", 0))
    return x.policy(solvent, id=name, notices=[x.change("pre", "subject.credit", -1, credit)])


def test_ongoing_rules_see_the_pre_updates():
    assert decide(fee("a", 1))[0].decision == "Permit"
    response, tree = decide(fee("a", 0))
    assert response.decision == "NotApplicable"
    assert [(step.label, step.result) for step in tree.walk() if step.kind in ("Update", "Group")] == [
        ("set access-subject.credit", "[-1]"),
        ("ongoing-authorization", "NotApplicable"),
    ]


def test_one_credit_cannot_pay_two_fees():
    assert decide(fee("a", 1), fee("b", 1))[0].decision == "Deny"
    assert decide(fee("a", 2), fee("b", 2))[0].decision == "Permit"


def test_a_policy_that_two_references_reach_charges_once():
    assert decide(x.policy_set(x.reference("a"), x.reference("a")), fee("a", 1))[0].decision == "Permit"


def test_a_request_cannot_state_a_mutable_attribute_even_without_a_store():
    rich = Request(subject={"id": "alice", "credit": 100})
    spender = x.policy(x.rule("Permit", x.match("subject.credit", 100, "integer")), id="unmarked")
    assert decide(fee("a", 0), spender, request=rich)[0].decision == "NotApplicable"


@pytest.mark.parametrize(("subject", "code"), [(None, "missing-attribute"), (["alice", "bob"], "processing-error")])
def test_a_mutable_attribute_needs_exactly_one_entity(subject, code):
    response, _ = decide(fee("a", 5), request=Request(subject=subject))
    assert (response.decision, response.status.code.rpartition(":")[2]) == ("Indeterminate", code)


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ("urn:oasis:names:tc:xacml:3.0:subject-type:consumer", "Permit"),
        (typed("anyURI", "urn:oasis:names:tc:xacml:1.0:subject-type:consumer"), "Permit"),
        ("urn:oasis:names:tc:xacml:3.0:subject-type:provider", "NotApplicable"),
        (None, "NotApplicable"),
    ],
)
def test_a_typed_designator_needs_the_category_to_list_its_type(listed, expected):
    kind = "urn:oasis:names:tc:xacml:3.0:subject-type:consumer"
    rules = [x.rule("Permit", x.match("subject.id", name, Type=kind)) for name in ["alice", *"abcdefghijklmnop"]]
    request = Request(subject={"id": "alice", "urn:xacml-ucon:type": listed})
    assert decide(x.policy(*rules), request=request)[0].decision == expected


def test_a_static_condition_does_not_let_one_credit_pay_two_fees():
    def charging(name, credit):
        rule = marked("pre-condition", when=x.compare(x.stored("subject.credit", credit), ">=", 1))
        static = rule.replace("<Condition>", '<Condition Condition-type="static">')
        return x.policy(static, id=name, notices=[x.change("pre", "subject.credit", -1, credit)])

    assert decide(charging("a", 1), charging("b", 1))[0].decision == "Deny"
    assert decide(charging("a", 2), charging("b", 2))[0].decision == "Permit"


def test_a_second_granting_policy_brings_the_obligations_of_the_rule_that_permits_in_the_end():
    def offering(name, when):
        return marked("pre-authorization", name=name, when=when, notices=[x.obligation(name), x.advice(name)])

    solvent = x.compare(x.stored("subject.credit", 1), ">=", 1)
    film = x.policy(offering("paid", solvent), offering("with-adverts", TRUE), id="film", by="first-applicable")
    response, _ = decide(fee("a", 1), film, x.policy(x.rule(notices=[x.obligation("log")])))
    assert [each.id for each in response.obligations] == ["log", "with-adverts", OPEN_SESSION]
    assert [each.id for each in response.advice] == ["with-adverts"]
