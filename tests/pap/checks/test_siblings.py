import pytest
import xacml_text as x
from xacml.pap.checks.proofs import Proof
from xacml.pdp.combining import Algorithm

DOCTOR, NURSE, READ = x.match("subject.role", "doctor"), x.match("subject.role", "nurse"), x.match("action.id", "read")
LOG = x.obligation("log", x.assign("why", x.value("audit")), on="Deny")
LOG_WHO = x.obligation("log", x.assign("who", x.one("subject.id")), on="Deny")
LEGACY_DENY = "urn:oasis:names:tc:xacml:1.0:policy-combining-algorithm:deny-overrides"


def over(bound):
    return x.call("integer-greater-than", x.one("resource.size", "integer"), x.value(bound))


def permit(*matches, **more):
    return x.rule("Permit", *matches, **more)


def deny(*matches, **more):
    return x.rule("Deny", *matches, **more)


# The algorithm, the rules, and what is found. The first rule is on line 2.
CASES = {
    "after a catch-all": ("first-applicable", [deny(), permit(DOCTOR)], [(3, "shadowed")]),
    "before a catch-all": ("first-applicable", [permit(DOCTOR), deny()], []),
    "a narrower target": ("first-applicable", [permit(DOCTOR), deny(READ, DOCTOR)], [(3, "shadowed")]),
    "one alternative": ("first-applicable", [permit(x.any_of(DOCTOR, NURSE)), deny(NURSE)], [(3, "shadowed")]),
    "more alternatives": ("first-applicable", [permit(NURSE), deny(x.any_of(DOCTOR, NURSE))], []),
    "a narrower range": ("first-applicable", [permit(when=over(3)), deny(when=over(5))], [(3, "shadowed")]),
    "a wider range": ("first-applicable", [permit(when=over(5)), deny(when=over(3))], []),
    "a target covers a condition": (
        "first-applicable",
        [permit(DOCTOR), deny(READ, when=x.call("string-is-in", x.value("doctor"), x.bag("subject.role")))],
        [(3, "shadowed")],
    ),
    "another issuer": ("first-applicable", [permit(x.match("subject.role", "doctor", Issuer="hr")), deny(DOCTOR)], []),
    "the later one reports a missing attribute": (
        "first-applicable",
        [permit(DOCTOR), deny(x.match("subject.role", "doctor", must=True))],
        [],
    ),
    "the earlier one reports a missing attribute": (
        "first-applicable",
        [permit(x.match("subject.role", "doctor", must=True)), deny(DOCTOR)],
        [(3, "shadowed")],
    ),
    "its target is in doubt whatever its condition": (
        "first-applicable",
        [permit(when=over(3)), deny(x.match("subject.role", "doctor", must=True), when=over(5))],
        [],
    ),
    "both targets are in doubt together": (
        "first-applicable",
        [permit(x.match("subject.role", "doctor", must=True), when=over(bound)) for bound in (3, 5)],
        [(3, "shadowed")],
    ),
    "a failed obligation ends it too": ("first-applicable", [deny(notices=[LOG_WHO]), permit(READ)], [(3, "shadowed")]),
    "a later winner": ("deny-overrides", [permit(DOCTOR, READ), deny(DOCTOR)], [(2, "shadowed")]),
    "an earlier winner": ("ordered-permit-overrides", [permit(DOCTOR), deny(DOCTOR, READ)], [(3, "shadowed")]),
    "an exception": ("deny-overrides", [permit(DOCTOR), deny(DOCTOR, READ)], []),
    "a winner after a wider one": ("deny-overrides", [deny(DOCTOR), deny(DOCTOR, READ)], [(3, "shadowed")]),
    "a winner before a wider one": ("deny-overrides", [deny(DOCTOR, READ, notices=[LOG]), deny(DOCTOR)], []),
    "losers all count": ("permit-overrides", [deny(DOCTOR), deny(DOCTOR, READ, notices=[LOG])], []),
    "a sure obligation": ("permit-unless-deny", [deny(DOCTOR, notices=[LOG]), deny(DOCTOR, READ)], [(3, "shadowed")]),
    "an obligation that may fail": ("permit-unless-deny", [deny(DOCTOR, notices=[LOG_WHO]), deny(DOCTOR, READ)], []),
    "a duplicate": ("permit-overrides", [deny(DOCTOR, READ), deny(READ, DOCTOR)], [(3, "duplicate")]),
    "other obligations": ("permit-overrides", [deny(DOCTOR), deny(DOCTOR, notices=[LOG])], []),
    "a conflict": ("first-applicable", [permit(DOCTOR), deny(DOCTOR)], [(3, "conflict")]),
    "a conflict, at the loser": ("deny-overrides", [permit(when=over(3)), deny(when=over(3))], [(2, "conflict")]),
    "told apart": ("deny-overrides", [permit(DOCTOR), deny(DOCTOR, when=over(3))], []),
    "the default": ("deny-unless-permit", [permit(DOCTOR), deny(READ)], [(3, "no-effect")]),
    "the other default": ("permit-unless-deny", [permit(DOCTOR), deny(READ)], [(2, "no-effect")]),
    "the default with an obligation": ("deny-unless-permit", [permit(DOCTOR), deny(READ, notices=[LOG])], []),
}


@pytest.mark.parametrize("name", CASES)
def test_rules(found, name):
    algorithm, rules, expected = CASES[name]
    assert found(x.policy(*rules, by=algorithm)) == expected


def test_the_message_names_the_other_rule(findings):
    [finding] = findings(x.policy(permit(DOCTOR, id="see"), deny(id="rest")))
    assert finding.message == (
        'the rule "see" is shadowed by the rule "rest" on line 3, whose Deny wins whenever it applies'
    )


def test_a_rule_that_repeats_the_target_above_covers_everything(found):
    assert found(x.policy(permit(DOCTOR), deny(READ), by="first-applicable", on=[DOCTOR])) == [(3, "shadowed")]


def test_nothing_but_a_conflict_is_known_under_an_application_s_algorithm(found):
    vote = Algorithm("urn:example:first-applicable", lambda children: "Permit")
    policy = x.policy(permit(id="a"), permit(id="b"), deny(DOCTOR), deny(), by=vote.id)
    assert found(policy, algorithms=[vote]) == [(5, "conflict")]


def second(*rules, **more):
    return x.policy(*rules, id="second", **more)


# The same for two policies of one rule each, on lines 2 and 4.
POLICY_CASES = {
    "always answers": (
        "first-applicable",
        [x.policy(permit(READ), by="deny-unless-permit"), second(permit(), on=[DOCTOR])],
        [(4, "shadowed")],
    ),
    "may pass": ("first-applicable", [x.policy(permit(READ)), second(permit(), on=[DOCTOR])], []),
    "by its rules": ("first-applicable", [x.policy(permit(READ)), second(deny(READ), on=[DOCTOR])], [(4, "shadowed")]),
    "deny all": ("deny-overrides", [x.policy(permit(READ)), second(deny())], [(2, "shadowed")]),
    "deny all in 2.0": (LEGACY_DENY, [x.policy(permit(READ)), second(deny())], [(2, "shadowed")]),
    "its obligation may fail": ("deny-overrides", [x.policy(permit(READ)), second(deny(), notices=[LOG_WHO])], []),
    "it hides an error": (
        "deny-overrides",
        [x.policy(deny(when=over(3)), by="permit-unless-deny"), second(deny(when=over(3)))],
        [],
    ),
    "a duplicate": ("deny-overrides", [x.policy(permit(READ)), second(permit(READ))], [(4, "duplicate")]),
    "the default": ("deny-unless-permit", [x.policy(permit(READ)), second(deny(DOCTOR))], [(4, "no-effect")]),
    "never the only one": (
        "only-one-applicable",
        [x.policy(permit(), on=[DOCTOR, READ]), second(deny(), on=[DOCTOR])],
        [(2, "never-applies")],
    ),
    "the only one": ("only-one-applicable", [x.policy(permit(), on=[NURSE]), second(permit(), on=[DOCTOR])], []),
}


@pytest.mark.parametrize("name", POLICY_CASES)
def test_policies(found, name):
    algorithm, policies, expected = POLICY_CASES[name]
    assert found(x.policy_set(*policies, by=algorithm)) == expected


def test_roots_are_siblings_under_the_algorithm_that_combines_them(findings, tmp_path):
    documents = x.policy(permit(READ)), second(deny())
    [finding] = findings(*documents)
    assert (finding.file, finding.code) == (str(tmp_path / "0.xml"), "shadowed")
    assert f'the policy "second" at {tmp_path / "1.xml"}:1' in finding.message
    assert findings(*documents, combine="first-applicable") == ()


def test_a_reference_stands_for_its_policy(found):
    root = x.policy_set(x.reference("second"), x.policy(permit(READ)), by="first-applicable")
    assert found(root, second(deny())) == [(3, "shadowed")]
    assert found(root, allow_unresolved=True) == [(2, "load-warning")]


@pytest.mark.parametrize(
    "rule",
    [
        lambda n: permit(READ, x.match("resource.id", f"r{n % 40}"), x.match("subject.id", f"s{n // 40}")),
        lambda n: permit(when=over(-n)),
    ],
    ids=["table", "ranges"],
)
def test_the_work_grows_with_the_rules_and_not_with_their_pairs(found, monkeypatch, rule):
    steps = []
    entails = Proof.entails
    monkeypatch.setattr("xacml.pap.checks.proofs.STEPS", 60)
    monkeypatch.setattr(Proof, "entails", lambda *arguments: steps.append(1) or entails(*arguments))
    rules = [rule(n) for n in range(1000)]
    narrower = rule(3).replace("Permit", "Deny").replace("rule-", "last-").replace(">-3<", ">9<")
    assert [line for line, _ in found(x.policy(*rules, narrower, by="first-applicable"))] == [1002]
    assert 0 < len(steps) < 100 * len(rules)


def test_variables_that_double_a_formula_do_not_blow_up(found):
    def step(n):
        last = x.variable(f"v{n}")
        return x.call("or", x.call("and", last, over(n)), x.call("and", x.call("not", last), over(-n)))

    definitions = [x.variable("v0", over(0)), *(x.variable(f"v{n + 1}", step(n)) for n in range(24))]
    rules = permit(when=x.variable("v24")), deny(when=x.variable("v24"))
    assert found(x.policy(*definitions, *rules)) == [(27, "conflict")]
