"""Text is compared in Unicode's form NFC (7.1.1), so that another spelling of a name does not get past a Deny rule."""

import json
from itertools import product

import pytest
import xacml_text as x
from xacml.language import Request, RequestError, limits, typed
from xacml.language.identifiers import SUBJECT
from xacml.pdp import PDP

SPELLINGS = COMPOSED, DECOMPOSED = "zo\u00eb", "zoe\u0308"
FORMS = {"string": "{}", "anyURI": "urn:user:{}", "rfc822Name": "{}@example.org", "x500Name": "cn={},o=a\\ "}


def in_every_form(text, datatype):
    xml = x.request(x.category("subject", x.attribute("name", x.value(text, datatype))))
    document = {
        "Request": {"AccessSubject": {"Attribute": {"AttributeId": "name", "Value": text, "DataType": datatype}}}
    }
    yield from (Request.from_xml(each) for each in (xml, xml.encode("ascii", "xmlcharrefreplace")))
    yield from (Request.from_json(json.dumps(document, ensure_ascii=escaped)) for escaped in (True, False))
    yield Request(subject={"name": typed(datatype, text)})


@pytest.mark.parametrize("datatype", FORMS)
def test_both_spellings_are_one_value(datatype):
    for written, sent in product(map(FORMS[datatype].format, SPELLINGS), repeat=2):
        pdp = PDP.from_xml(x.policy(x.rule("Deny", x.match("subject.name", written, datatype))))
        assert [pdp.decide(request).decision for request in in_every_form(sent, datatype)] == ["Deny"] * 5


@pytest.mark.parametrize(
    "condition",
    [
        x.call("string-equal", x.call("string-concatenate", x.value("zoe"), x.value("\u0308")), x.value(COMPOSED)),
        # Only the small j has a form with its caron built in.
        x.call("string-equal", x.call("string-normalize-to-lower-case", x.value("J\u030c")), x.value("\u01f0")),
        x.call("string-equal-ignore-case", x.value("J\u030c"), x.value("\u01f0")),
        x.call("string-regexp-match", x.value("^zo.$"), x.value(DECOMPOSED)),
    ],
)
def test_functions_see_and_give_normalised_text(condition):
    assert PDP.from_xml(x.policy(x.rule(when=condition))).decide(Request()).decision == "Permit"


def test_an_attribute_is_returned_as_it_was_sent():
    request = x.request(x.category("subject", x.attribute("name", x.value(DECOMPOSED), returned=True)))
    assert DECOMPOSED.encode() in PDP.from_xml(x.policy(x.rule())).decide_xml(request)


@pytest.mark.parametrize("pair", ["\u0301\u0316", "\u0f73"])
def test_a_long_run_of_combining_marks_is_refused(pair):
    longest = "a" + pair * (limits.COMBINING_MARKS // 2)
    assert len(Request(subject={"name": longest}).bags[SUBJECT, "name", x.type_id("string")][0]) >= 64
    with pytest.raises(RequestError, match="more than 64 combining marks"):
        Request(subject={"name": longest + pair * 100_000})
