import json
import random
import re
from collections import Counter

import pytest
from generated_suite import generated_cases
from lxml import etree
from schemas import official_2_context, official_3
from suites import SUITES, needs_suites, policies_of
from xacml.language import PolicyError, Request
from xacml.pdp import PDP

pytestmark = needs_suites

CONTEXT_2 = "urn:oasis:names:tc:xacml:2.0:context:schema:os"
DECISIONS = {"Permit", "Deny", "NotApplicable", "Indeterminate"}
# As they stand in XML: not URIs, markup, line ends, and characters from far planes.
AWKWARD = [
    "",
    " ",
    "%zz",
    "a b",
    "http://[",
    "a#b#c",
    ":",
    "&lt;/x&gt;&amp;&quot;",
    "]]&gt;",
    "&#13;&#9;",
    "é\U0001f511",
]


def parts_of_valid(response):
    """The decisions and the names of the elements in a response that passes the schema of its version."""
    root = etree.fromstring(response)
    legacy = etree.QName(root).namespace == CONTEXT_2
    schema = official_2_context() if legacy else official_3()
    assert schema.validate(root), f"{schema.error_log}\n{response[:3000]}"
    names = {etree.QName(element).localname for element in root.iter()}
    return names | {decision.text for decision in root.iter("{*}Decision")} | {"2.0" if legacy else "3.0"}


def suite_cases(suite):
    """(PDP, request) for each case whose policies load."""
    for request in sorted((SUITES / suite).rglob("*Request.xml")):
        try:
            yield PDP.load(*policies_of(request), allow_unresolved=True), request.read_bytes()
        except PolicyError:
            continue


@pytest.mark.parametrize(
    ("suite", "fewest", "wanted"),
    [
        ("oasis-3.0", 540, {"3.0", "Obligation", "Advice", "Attribute", "PolicyIdReference"}),
        ("oasis-2.0", 360, {"2.0", "Obligation"}),
    ],
)
def test_to_the_oasis_requests(suite, fewest, wanted):
    responses = [parts_of_valid(pdp.decide_xml(request)) for pdp, request in suite_cases(suite)]
    assert len(responses) >= fewest
    assert set().union(*responses) >= wanted | DECISIONS | {"MissingAttributeDetail"}


def test_to_the_generated_requests():
    seen = Counter()
    for line in generated_cases():
        pdp = PDP.from_xml(line["policy"])
        for case in line["cases"]:
            seen.update(parts_of_valid(pdp.decide_xml(case["request"])))
    assert seen["Response"] >= 2182
    assert set(seen) >= DECISIONS | {"Obligation", "Advice"}


def broken(request, rng):
    """Damaged copies of a request. Asking for its attributes back carries the damage into the response."""
    request = re.sub(rb'(IncludeInResult|ReturnPolicyIdList)="false"', rb'\1="true"', request)
    cut = rng.randrange(len(request))
    yield request[:cut]
    yield request[:cut] + rng.randbytes(3) + request[cut:]
    for pattern in (rb'(?<==")[^"]*', rb"(?<=>)[^<]*(?=</AttributeValue)", rb"<[^<>]*>"):
        places = list(re.finditer(pattern, request))
        for place in rng.sample(places, min(3, len(places))):
            yield request[: place.start()] + rng.choice(AWKWARD).encode() + request[place.end() :]


@pytest.mark.parametrize("suite", ["oasis-3.0", "oasis-2.0"])
def test_to_broken_requests(suite):
    rng = random.Random(suite)
    seen = Counter()
    for pdp, request in suite_cases(suite):
        for data in broken(request, rng):
            seen.update(parts_of_valid(pdp.decide_xml(data)))
    assert seen["StatusMessage"] > 1000
    assert seen["Permit"] > 100


@pytest.mark.parametrize(
    "data", [b"", b"\x00\x01", b"\xff\xfe<", "<\ud800/>", "{}", "<a/>", "<!DOCTYPE a><a/>"], ids=ascii
)
def test_to_what_is_no_request(data):
    pdp, _ = next(suite_cases("oasis-3.0"))
    assert parts_of_valid(pdp.decide_xml(data)) >= {"3.0", "Indeterminate", "StatusMessage"}


@pytest.mark.parametrize("text", ["\x00", "\x1b[0m", "\ufffe", '<&"]]>', "%zz", "a#b#c"], ids=ascii)
def test_to_json_requests_with_text_that_xml_cannot_hold(text):
    pdp, _ = next(suite_cases("oasis-3.0"))
    attribute = {"AttributeId": "urn:x:" + text, "Issuer": text, "Value": text, "IncludeInResult": True}
    request = json.dumps({"Request": {"Category": [{"CategoryId": "urn:x:" + text, "Attribute": [attribute]}]}})
    assert "AttributeValue" in parts_of_valid(pdp.decide(Request.from_json(request)).to_xml())
