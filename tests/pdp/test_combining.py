"""Each algorithm against a table of appendix C, over every sequence of up to four verdicts."""

from itertools import product

import pytest
import xacml_text as x
from xacml.language import Request
from xacml.pdp import PDP, Verdict
from xacml.pdp.combining import POLICY_ALGORITHMS, RULE_ALGORITHMS

P, D, N, IP, ID, IDP = Verdict

# The first row whose verdicts are all among the children's gives the result.
DENY_OVERRIDES = [({D}, D), ({IDP}, IDP), ({ID, IP}, IDP), ({ID, P}, IDP), ({ID}, ID), ({P}, P), ({IP}, IP)]
PERMIT_OVERRIDES = [({P}, P), ({IDP}, IDP), ({IP, ID}, IDP), ({IP, D}, IDP), ({IP}, IP), ({D}, D), ({ID}, ID)]
TABLES = {
    ("3.0", "rule policy", "deny-overrides"): DENY_OVERRIDES,
    ("3.0", "rule policy", "permit-overrides"): PERMIT_OVERRIDES,
    ("3.0", "rule policy", "deny-unless-permit"): [({P}, P), (set(), D)],
    ("3.0", "rule policy", "permit-unless-deny"): [({D}, D), (set(), P)],
    ("1.0", "rule", "deny-overrides"): [({D}, D), ({ID}, IDP), ({P}, P), ({IP}, IP)],
    ("1.0", "rule", "permit-overrides"): [({P}, P), ({IP}, IDP), ({D}, D), ({ID}, ID)],
    ("1.0", "policy", "deny-overrides"): [({D}, D), ({ID}, D), ({IP}, D), ({IDP}, D), ({P}, P)],
    ("1.0", "policy", "permit-overrides"): [({P}, P), ({D}, D), ({ID}, IDP), ({IP}, IDP), ({IDP}, IDP)],
}


@pytest.mark.parametrize(("version", "kinds", "name"), TABLES)
def test_the_algorithm_follows_its_table(version, kinds, name):
    for kind in kinds.split():
        uris = [f"{version}:{kind}-combining-algorithm:{name}"]
        if name.endswith("overrides"):
            uris.append(f"{version.replace('1.0', '1.1')}:{kind}-combining-algorithm:ordered-{name}")
        possible = [P, D, N, IP, ID] + [IDP] * (kind == "policy")
        for uri, size in product(uris, range(5)):
            algorithm = (RULE_ALGORITHMS | POLICY_ALGORITHMS)["urn:oasis:names:tc:xacml:" + uri]
            for verdicts in product(possible, repeat=size):
                expected = next((result for row, result in TABLES[version, kinds, name] if row <= set(verdicts)), N)
                assert algorithm.fold(iter(verdicts)) is expected, (uri, verdicts)


def child(verdict, name="child", **more):
    rules = {
        P: [x.rule("Permit")],
        D: [x.rule("Deny")],
        N: [x.rule("Permit", when=x.FALSE)],
        IP: [x.rule("Permit", when=x.FAILS)],
        ID: [x.rule("Deny", when=x.FAILS)],
        IDP: [x.rule("Permit"), x.rule("Deny", when=x.FAILS)],
    }
    return x.policy(*rules[verdict], id=name, **more)


def verdict_of(text):
    pdp, request = PDP.from_xml(text), Request(subject="alice")
    verdict = pdp.explain(request).trees[0].result
    assert verdict.startswith(pdp.decide(request).decision)
    return verdict


@pytest.mark.parametrize(
    ("children", "expected"),
    [([], N), ([N, D, P], D), ([N, P, IDP], P), ([IP, D], IDP), ([N, ID], IDP)],
)
def test_first_applicable(children, expected):
    assert verdict_of(x.policy_set(*map(child, children), by="first-applicable")) == expected


ELSEWHERE, UNKNOWN = [x.match("subject.id", "bob")], [x.match("action.id", "read", must=True)]


@pytest.mark.parametrize(
    ("children", "expected"),
    [
        ([child(D, on=ELSEWHERE)], N),
        ([child(D, on=ELSEWHERE), child(P)], P),
        ([child(N), child(P)], IDP),
        ([child(P), child(N, on=UNKNOWN)], IDP),
        ([child(IP)], IDP),
    ],
)
def test_only_one_applicable_goes_by_targets(children, expected):
    assert verdict_of(x.policy_set(*children, by="only-one-applicable")) == expected


@pytest.mark.parametrize(
    ("children", "expected"),
    [
        *[([P, second], second) for second in Verdict],
        *[([first, P], N) for first in (N, D, ID)],
        *[([first, P, D], D) for first in (N, D, ID)],
        *[([first, P, P], IDP) for first in (IP, IDP)],
        ([P], IDP),
        ([P, P, P, P], IDP),
    ],
)
def test_on_permit_apply_second(children, expected):
    assert verdict_of(x.policy_set(*map(child, children), by="on-permit-apply-second")) == expected


@pytest.mark.parametrize(("inside", "expected"), [(P, IP), (D, ID), (N, N), (IP, IP), (ID, ID), (IDP, IDP)])
def test_an_indeterminate_target_puts_the_combined_verdict_in_doubt(inside, expected):
    assert verdict_of(child(inside, on=UNKNOWN)) == expected
