"""Functions that go through a bag or a text are charged for it, by the compiled path and the plain evaluator."""

import pytest
import xacml_text as x
from xacml.language import Request, limits, typed
from xacml.pdp import PDP
from xacml.pdp.context import DecisionContext

BAG, TEXT, OTHER = x.bag("subject.bag"), x.one("subject.text"), x.value("other")
NAMES = x.bag("subject.names", "x500Name")


def request(size):
    names = typed("x500Name", ["o=a," * (size // 10) + "o=a"] * 40)
    return Request(subject={"bag": [f"v{n}" for n in range(size)], "text": "t" * size, "names": names})


def same(text):
    return x.call("string-equal", text, OTHER)


CONDITIONS = {
    "is-in": x.call("string-is-in", OTHER, BAG),
    "is-in a variable": x.call("string-is-in", OTHER, x.variable("bag")),
    "overlap": x.call("string-at-least-one-member-of", BAG, x.call("string-bag", OTHER)),
    "set-equals": x.call("string-set-equals", BAG, x.call("string-bag", OTHER)),
    "union": x.call("integer-equal", x.call("string-bag-size", x.call("string-union", BAG, BAG)), x.value(0)),
    "long names": x.call("x500Name-subset", NAMES, x.call("x500Name-bag")),
    "contains": x.call("string-contains", OTHER, TEXT),
    "ignoring case": x.call("string-equal-ignore-case", OTHER, TEXT),
    "lower case": same(x.call("string-normalize-to-lower-case", TEXT)),
    "normalize-space": same(x.call("string-normalize-space", TEXT)),
    "concatenate": same(x.call("string-concatenate", TEXT, OTHER)),
    "substring": same(x.call("string-substring", TEXT, x.value(1), x.value(-1))),
    "conversion": same(x.call("string-from-anyURI", x.call("anyURI-from-string", TEXT))),
}
RULES = {name: x.rule("Deny", when=condition) for name, condition in CONDITIONS.items()} | {
    "equality match": x.rule("Deny", x.match("subject.bag", "other")),
    "several matches": x.rule("Deny", x.any_of(*(x.match("subject.bag", text) for text in "abc"))),
    "text match": x.rule("Deny", x.match("subject.text", "other", by="string-equal-ignore-case")),
}
SMALL, LARGE = request(10), request(8000)


@pytest.mark.parametrize("name", RULES)
def test_large_values_cannot_be_gone_through_without_end(name, monkeypatch):
    monkeypatch.setattr(DecisionContext, "work_left", limits.WORK // 1000)
    pdp = PDP.from_xml(x.policy(x.variable("bag", BAG), *[RULES[name]] * 10, by="permit-unless-deny"))
    for decide in (pdp.decide, lambda request: pdp.explain(request).response):
        assert decide(SMALL).decision == "Permit"
        assert "units of work" in decide(LARGE).status.message
