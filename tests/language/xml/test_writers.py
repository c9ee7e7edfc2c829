"""What is written is valid XACML 3.0, and reads back as what it was."""

import dataclasses
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from legacy_text import RECORD
from lxml import etree
from schemas import official_3, ours
from suites import SUITES, needs_suites
from xacml.language.datatypes import DATATYPES, DataType
from xacml.language.datatypes.paths import XPathExpression
from xacml.language.errors import RequestError
from xacml.language.expressions import Value
from xacml.language.functions import FUNCTIONS, Function
from xacml.language.identifiers import REQUEST_CONTEXT, RESOURCE, XPATH_1, XPATH_2
from xacml.language.request import Request
from xacml.language.vocabulary import Vocabulary
from xacml.language.xml.policy_reader import read_policy
from xacml.language.xml.policy_writer import write_policy
from xacml.language.xml.request_writer import write_request
from xacml.pdp.combining import POLICY_ALGORITHMS, RULE_ALGORITHMS
from xacml_text import (
    advice,
    assign,
    attribute,
    bag,
    call,
    category,
    element,
    function,
    match,
    obligation,
    policy,
    policy_set,
    reference,
    request,
    rule,
    type_id,
    value,
    variable,
)

VOCABULARY = Vocabulary(DATATYPES, FUNCTIONS, RULE_ALGORITHMS, POLICY_ALGORITHMS)
_NOT_MEANING = ("line", "file", "key", "designators")


def read(data):
    return read_policy(data, "policy.xml", VOCABULARY)[0]


def meaning(node):
    """A part of the model as plain values, without where it came from."""
    if isinstance(node, DataType | Function):
        return node.id
    if isinstance(node, Value):
        return node.datatype.id, node.text, repr(node.value)
    if isinstance(node, tuple):
        return [meaning(each) for each in node]
    if dataclasses.is_dataclass(node):
        names = [field.name for field in dataclasses.fields(node) if field.name not in _NOT_MEANING]
        return type(node), {name: meaning(getattr(node, name)) for name in names}
    return node


def questions(asked):
    individuals = [asked.individual(part) for part in asked.parts] or [asked]
    return (
        asked.return_policy_ids,
        asked.combined_decision,
        [
            (
                {key: Counter(map(repr, values)) for key, values in each.bags.items()},
                sorted(map(repr, meaning(each.returned))),
                {
                    name: etree.tostring(content, method="c14n", exclusive=True)
                    for name, content in each.contents.items()
                    if name != REQUEST_CONTEXT
                },
            )
            for each in individuals
        ],
    )


def check_policy(model, schema):
    written = write_policy(model)
    schema.assertValid(etree.fromstring(written))
    assert meaning(read(written)) == meaning(model)


def check_request(asked, schema):
    written = write_request(asked)
    schema.assertValid(etree.fromstring(written))
    assert questions(Request.from_xml(written)) == questions(asked)
    return written.decode()


@needs_suites
@pytest.mark.parametrize(("suite", "least"), [("oasis-3.0", 550), ("oasis-2.0", 370)])
def test_the_suites_policies_and_requests_survive(suite, least):
    models = [model for file in (SUITES / suite).rglob("I*Policy*.xml") if (model := read(file.read_bytes()))]
    for model in models:
        check_policy(model, official_3())
    requests = []
    for file in (SUITES / suite).rglob("I*Request.xml"):
        try:
            requests.append(Request.from_xml(file.read_bytes()))
        except RequestError:
            continue
        check_request(requests[-1], official_3())
    assert min(len(models), len(requests)) >= least


def path_value(text, **prefixes):
    declared = {f"xmlns:{prefix}": uri for prefix, uri in prefixes.items()}
    return element("AttributeValue", text, DataType=type_id("xpathExpression"), XPathCategory=RESOURCE, **declared)


def test_every_part_of_a_policy_survives():
    parameter = element("CombinerParameter", value(2), ParameterName="weight")
    fields = {"Category": RESOURCE, "DataType": type_id("date"), "MustBePresent": "true", "xmlns:a": "urn:a"}
    selected = element("AttributeSelector", Path="a:b", ContextSelectorId="urn:chosen", **fields)
    notices = [
        obligation("urn:o", assign("urn:a", path_value("//a:b", a="urn:a", b="urn:b"), Category="urn:c", Issuer="i")),
        advice("urn:a", assign("urn:b", selected), on="Deny"),
    ]
    inner = policy(
        element("RuleCombinerParameters", parameter, RuleIdRef="r"),
        variable("first", call("not", variable("second"))),
        variable("second", call("any-of", function("string-equal"), value(" a\n"), bag("subject.id", Issuer="hr"))),
        rule("Deny", match("action.id", "read"), when=variable("first"), id="r", notices=notices),
        MaxDelegationDepth=3,
    )
    defaults = element("PolicySetDefaults", element("XPathVersion", XPATH_2))
    outer = policy_set(
        element("CombinerParameters", parameter),
        inner,
        reference("urn:p", Version="1.*", EarliestVersion="1.2", LatestVersion="1.+"),
        reference("urn:s", is_set=True),
    ).replace("<Target>", f"<Description>\n  Two &lt;lines&gt;\n</Description>{defaults}<Target>", 1)
    model = read(outer)
    assert model.children[0].children[0].notices[1].assignments[0].expression.path.version == XPATH_2
    check_policy(model, ours())


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text("a <>&\"'\t\r\n]é\U0001f600\x85"))
def test_any_text_stays_as_it_is(text):
    model = read(policy(rule("Permit", match("subject.id", "a"))))
    [only] = model.children
    found = only.target[0][0][0]
    model.description = only.id = found.attribute.issuer = found.value.value = found.value.written = text
    check_policy(model, ours())
    check_request(Request(subject={"id": [text, text]}), ours())


def test_what_xml_cannot_hold_is_refused():
    with pytest.raises(ValueError, match=r"U\+0000"):
        write_request(Request(subject="a\0"))
    paths = [XPathExpression("a", RESOURCE, version=version) for version in (XPATH_1, XPATH_2)]
    with pytest.raises(ValueError, match=r"both XPath 1\.0 and 2\.0"):
        write_request(Request(resource={"urn:path": paths}))


def reading(name, **fields):
    return category("resource", attribute("urn:id", value(name), returned=True), **fields)


def references(*groups):
    links = ([element("AttributesReference", ReferenceId=name) for name in group] for group in groups)
    return element("MultiRequests", *(element("RequestReference", *each) for each in links))


ROLES = category(
    "subject",
    attribute("urn:role", value("a"), value("a"), value(1), Issuer="hr"),
    attribute("urn:role", value("a"), value(" 01 ", "integer"), returned=True),
    attribute("urn:role", value("a"), returned=True, Issuer="hr"),
    attribute("urn:role", value("a"), value("b", "urn:own-type"), path_value("a:b", a="urn:a")),
    **{"xml:id": "s"},
)
A, B, EMPTY = reading("a", **{"xml:id": "a"}), reading("b", **{"xml:id": "b"}), category("resource", **{"xml:id": "e"})


@pytest.mark.parametrize(
    ("parts", "needs_references"),
    [
        ([EMPTY], False),
        ([element("RequestDefaults", element("XPathVersion", XPATH_2)), ROLES, A], False),
        ([ROLES, A, B, category("action")], False),
        ([ROLES, A, EMPTY], True),
        ([ROLES, A, B, EMPTY, references("sa", "b", "e", "sab")], True),
        ([ROLES, A, references("sa")], True),
        ([category("resource", element("Content", f"<!--c-->{RECORD}"))], False),
        ([category("resource", element("Content", "<a xmlns=''>\n <b/></a>"))], False),
    ],
)
def test_every_kind_of_request_survives(parts, needs_references):
    written = check_request(Request.from_xml(request(*parts, policy_ids=True, combined=True)), ours())
    assert ("MultiRequests" in written) == needs_references
    assert ("<!--c-->" in written) == ("<!--c-->" in parts[0])


def test_content_in_no_namespace_stays_in_none():
    asked = Request.from_json('{"Request": {"Resource": {"Content": "<a><b/></a>"}}}')
    assert Request.from_xml(check_request(asked, ours())).contents[RESOURCE].tag == "a"
