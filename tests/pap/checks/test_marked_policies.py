import xacml_text as x
from xacml.language.identifiers import OURS, SUBJECT, XACML_3

READ = x.match("action.id", "read")
CREDIT = x.one("subject.credit", "integer")


def marked(mark, effect="Permit", *matches, **more):
    return x.rule(effect, *matches, id=XACML_3 + mark, **more)


def credit_is(amount):
    return x.call("integer-equal", CREDIT, x.value(amount))


def test_rules_are_siblings_only_within_their_group(found):
    rules = [marked(mark) for mark in ("pre-authorization", "pre-condition", "ongoing-authorization")]
    assert found(x.policy(*rules, by="first-applicable")) == []
    late = marked("pre-condition:late", "Deny", READ)
    assert found(x.policy(*rules, late, by="first-applicable")) == [(5, "shadowed")]


def test_a_veto_counts_under_deny_unless_permit(found):
    rules = marked("pre-authorization"), marked("ongoing-condition", "Deny", READ)
    assert found(x.policy(*rules, by="deny-unless-permit")) == []


def test_one_group_s_permit_is_not_the_policy_s(found):
    first = x.policy(marked("pre-authorization"), marked("pre-condition", "Permit", READ), by="permit-overrides")
    assert found(x.policy_set(first, x.policy(x.rule("Deny"), id="rest"), by="first-applicable")) == []


def test_an_ongoing_rule_sees_other_values_than_the_target(found):
    spend = x.assign("credit", x.value(0), Category=SUBJECT)
    update = x.obligation(OURS + "update:set", spend, **{"Fulfill-phase": "pre-access"})
    rule, on = marked("ongoing-authorization", when=credit_is(0)), [x.match("subject.credit", 1, "integer")]
    assert found(x.policy(rule, on=on, notices=[update])) == []
    assert found(x.policy(rule, on=on)) == [(2, "never-applies")]


def test_a_static_condition_covers_nothing(found):
    first, second = (marked(f"ongoing-condition:{name}", when=credit_is(1)) for name in "ab")
    assert found(x.policy(first, second)) == [(3, "duplicate")]
    assert found(x.policy(first.replace("<Condition", '<Condition Condition-type="static"'), second)) == []


def test_a_designator_with_a_type_finds_other_values(found):
    of_consumers = x.match("subject.role", "a", Type=XACML_3 + "subject-type:consumer")
    assert found(x.policy(x.rule("Deny", of_consumers), x.rule("Permit", x.match("subject.role", "a")))) == []
