from dataclasses import replace

import pytest
from legacy_text import (
    IN_CONTENT,
    RECORD,
    attribute,
    designator,
    old_call,
    policy,
    request,
    resource,
    rule,
    section,
    selector,
)
from lxml import etree
from response_samples import facts
from schemas import ours
from suites import SUITES, needs_suites, policies_of
from xacml.language.errors import PolicyError
from xacml.language.identifiers import NAMESPACE, REQUEST_CONTEXT, XACML_1, XACML_3, XPATH_1
from xacml.language.request import Request
from xacml.pap.convert import convert
from xacml.pdp import PDP
from xacml_text import call, element, type_id, value, variable

REQUESTS = [
    request(
        element("Subject", attribute("subject.role", "Bart")), resource("//md:age", content), "<Action/><Environment/>"
    )
    for content in (RECORD, RECORD * 2, f"text{RECORD}", f"<x xmlns=''>{RECORD}</x>", None)
]


def converted(document):
    conversion = convert(document.encode(), "old.xml")
    ours().assertValid(etree.fromstring(conversion.xml))
    return conversion.xml.decode(), [str(warning) for warning in conversion.warnings]


def outcome(pdp, asked):
    """What a 2.0 and a 3.0 response have in common."""
    return [
        replace(result, status=result.status.code, resource_id=None)
        for result in facts(pdp.decide(Request.from_xml(asked)))
    ]


def check_same_decisions(old, new):
    before, after = PDP.from_xml(old), PDP.from_xml(new)
    for asked in REQUESTS:
        assert outcome(before, asked) == outcome(after, asked) == outcome(after, converted(asked)[0])


@needs_suites
@pytest.mark.parametrize(("suite", "least"), [("oasis-3.0", 540), ("oasis-2.0", 360)])
def test_the_suites_decide_the_same_once_converted(suite, least):
    compared = 0
    for file in (SUITES / suite).rglob("I*Request.xml"):
        name = file.name.removesuffix("Request.xml")
        policies = [each.read_bytes() for each in policies_of(file)]
        try:
            before = PDP.from_xml(*policies)
            new_request = convert(file.read_bytes(), name).xml
        except PolicyError:
            continue
        after = PDP.from_xml(*(convert(each, name).xml for each in policies))
        assert outcome(before, file.read_bytes()) == outcome(after, new_request), name
        compared += 1
    assert compared >= least


def showing(path):
    """A policy whose obligation holds what the path selects."""
    assignment = element("AttributeAssignment", selector(path), AttributeId="a", DataType=type_id("string"))
    return policy(
        rule(), element("Obligations", element("Obligation", assignment, ObligationId="o", FulfillOn="Permit"))
    )


@pytest.mark.parametrize(
    ("path", "portable"),
    [
        (f"{IN_CONTENT}/md:record/md:name/text()", "/md:record/md:name/text()"),
        (f"./{IN_CONTENT}/*[2]/md:age/@unit", "/*[2]/md:age/@unit"),
        (f"/c:Request/{IN_CONTENT}//md:record[md:age = 10]/*", "//md:record[md:age = 10]/*"),
        ("//md:name", "//md:name"),
        ("//x//md:*[last()]", "//x//md:*[last()]"),
        (f"{IN_CONTENT}/text()", None),
        (f"{IN_CONTENT}", None),
        (f"//{IN_CONTENT}/md:record", None),
        ("md:Resource/c:ResourceContent/md:record", None),
        ("//*", None),
        ("//text()", None),
        ("//c:AttributeValue", None),
        ("//md:record/../../*", None),
        ("//md:record/following::*", None),
        ("//md:name[. = //*[local-name() = 'AttributeValue']]", None),
        ("//md:name[/*/*/*]", None),
        ("//md:name[1] | */*", None),
        ("//md:name[", None),
    ],
)
def test_a_path_becomes_portable_only_where_that_changes_nothing(path, portable):
    new, warnings = converted(showing(path))
    assert f'Path="{portable or path}"' in new
    assert (REQUEST_CONTEXT in new) == any("this engine alone" in each for each in warnings) == (portable is None)
    check_same_decisions(showing(path), new)


@pytest.mark.parametrize(
    ("condition", "version"),
    [
        (call("integer-equal", old_call("xpath-node-count", value("//md:name")), value(1)), XACML_3),
        (old_call("xpath-node-match", value(f"{IN_CONTENT}/*"), value("//md:age/@unit")), XACML_3),
        (old_call("xpath-node-match", value("//md:record"), value("//md:name/text()")), XACML_1),
        (old_call("xpath-node-match", value("c:Resource"), value("//md:name")), XACML_1),
        (
            old_call("xpath-node-equal", call("string-one-and-only", designator("resource.id")), value("//md:*")),
            XACML_1,
        ),
    ],
)
def test_the_old_xpath_functions_become_the_new_where_they_can(condition, version):
    old = policy(variable("v", condition), rule(when=variable("v")))
    new, warnings = converted(old)
    assert f"{version}function:xpath-node-" in new
    assert bool(warnings) == (version == XACML_1)
    check_same_decisions(old, new)


def test_a_match_of_nodes_is_kept_with_a_warning():
    old = policy(
        rule(section("Resource", "//md:record", designator("resource.id"), XACML_1 + "function:xpath-node-match"))
    )
    new, [warning] = converted(old)
    assert "this engine alone" in warning
    check_same_decisions(old, new)


def test_descriptions_are_kept_and_what_is_not_is_named():
    defaults = element("PolicyDefaults", element("XPathVersion", XPATH_1.replace("REC", "Rec")))
    described = call("and", "<Description>why</Description>", value(True).replace(" ", ' note="n" ', 1))
    old = "<!--licence-->\n" + policy(
        "\n<!--a rule-->",
        rule(when=described).replace("<Target>", "<Description>Doctors &amp; nurses</Description><Target>"),
        before=f"<Description>\n Records\n</Description>{defaults}",
    )
    new, warnings = converted(old)
    assert all(text in new for text in (NAMESPACE, ">\n Records\n<", "Doctors &amp; nurses", XPATH_1))
    assert [warning.partition(";")[0] for warning in warnings] == [
        "old.xml:1: warning: a comment is not carried over (2 in this file)",
        "old.xml:5: warning: the <Description> in <Apply> is not carried over",
        'old.xml:5: warning: the attribute "note" of <AttributeValue> is not carried over',
    ]
    assert converted(new) == (new, [])


def test_a_request_warns_of_what_3_0_has_no_place_for():
    subject = element("Subject", attribute("subject.id", "a", IssueInstant="2003-01-01T00:00:00Z"))
    new, warnings = converted(request(subject, resource("r", f"<!--kept-->{RECORD}{RECORD}")))
    assert "<!--kept-->" in new
    assert ["exactly one element" in warnings[0], "IssueInstant" in warnings[1], len(warnings)] == [True, True, 2]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("<Policy", "not well-formed"),
        ("<html/>", "the root element is <html>"),
        (f"<Response xmlns='{NAMESPACE}'/>", "the root element is <Response>"),
        (policy(rule(when=call("urn:own"))), "unknown function"),
        (request("<Action/><Action/>"), "a second <Action>"),
    ],
)
def test_what_cannot_be_read_is_not_converted(document, message):
    with pytest.raises(PolicyError, match=f"old.xml.*{message}"):
        converted(document)
