"""The policy files that people really have, and the messages for those that cannot be read."""

import pytest
import xacml_text as x
from xacml.language import PolicyError, Request
from xacml.language.identifiers import NAMESPACE, RESOURCE, SUBJECT
from xacml.pdp import PDP

ADULT = x.call("integer-greater-than", x.one("subject.age", "integer"), x.value(17))
RULE = x.rule("Permit", x.match("subject.id", "Zoë"), when=ADULT, id="adults")
CLEAN = x.policy(RULE)
LINES = CLEAN.replace("><", ">\n<")


def decisions(data, **options):
    pdp = PDP.from_xml(data, **options)
    asked = [Request(subject={"id": name, "age": age}) for name, age in [("Zoë", 18), ("Zoë", 17), ("Zo", 18)]]
    return [pdp.decide(request).decision for request in asked], [str(warning) for warning in pdp.warnings]


EXPECTED = ["Permit", "NotApplicable", "NotApplicable"]


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{LINES}'


def defaults(uri):
    return CLEAN.replace("<Target>", f"<PolicyDefaults><XPathVersion>{uri}</XPathVersion></PolicyDefaults><Target>", 1)


@pytest.mark.parametrize(
    "data",
    [
        declared("UTF-8").encode("utf-8-sig"),
        declared("UTF-16").encode("utf-16"),
        declared("UTF-16").encode("utf-16-be"),
        declared("utf-16").encode("utf-8"),
        declared("ISO-8859-1").encode("latin-1"),
        declared("windows-1254").encode("cp1254"),
        declared("ISO-8859-1"),
        "\n\n" + declared("UTF-8"),
        LINES.replace("\n", "\r\n"),
        '<!-- licence --><?xml-stylesheet href="a.xsl"?>' + CLEAN + "<!-- end -->",
        CLEAN.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns=", "xmlns:x="),
        CLEAN.replace("Zoë", "Z<!-- her name -->oë").replace(">17<", "><!-- of age -->17<"),
        CLEAN.replace("Zoë", "<![CDATA[Zoë]]>"),
        CLEAN.replace(">17<", ">\n\t17\n<"),
        CLEAN.replace(
            "<Policy ", '<Policy xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="a b" '
        ),
        defaults("http://www.w3.org/TR/1999/Rec-xpath-19991116"),
        defaults("urn:never-used"),
    ],
)
def test_a_file_saved_another_way_decides_alike(data):
    assert decisions(data, strict=True) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN.replace("rule-combining", "policy-combining"), "names a policy-combining algorithm; write urn:"),
        (x.policy(RULE, RULE), 'the RuleId "adults" is also used on line 1'),
        (x.policy_set(CLEAN, x.policy(id="empty")), "the policy has no rules"),
        (CLEAN.replace(' Version="1.0"', ""), "lacks its Version"),
        (CLEAN.replace("<Target></Target>", ""), "lacks its <Target>"),
        (CLEAN.replace(' MustBePresent="false"', ""), "lacks MustBePresent"),
        (CLEAN.replace("<Rule ", '<Rule author="me" '), '<Rule> has no attribute "author"'),
        (CLEAN.replace('MustBePresent="false"', f'MustBePresent="false" SubjectCategory="{SUBJECT}"'), "2.0's name"),
    ],
)
def test_a_clear_slip_is_a_warning_and_under_strict_an_error(data, message):
    found, [warning] = decisions(data)
    assert found == EXPECTED
    assert message in warning
    with pytest.raises(PolicyError) as caught:
        PDP.from_xml(data, strict=True)
    assert str(caught.value) == warning.replace("warning: ", "")


def when(expression, *definitions):
    return x.policy(*definitions, x.rule(when=expression))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN.replace(f' xmlns="{NAMESPACE}"', ""), f'<Policy> has no namespace; write xmlns="{NAMESPACE}"'),
        (CLEAN.replace("wd-17", "os"), f'schema:os"; write xmlns="{NAMESPACE}"'),
        (CLEAN.replace("<Rule ", '<Rule xmlns="" '), "<Rule> has no namespace"),
        (x.policy_set(CLEAN.replace("wd-17", "os")), '<Policy> is in the namespace "urn:'),
        (CLEAN.replace("string-equal", "string-equals"), f"did you mean {x.function_id('string-equal')}?"),
        (CLEAN.replace("1.0:function:string-equal", "3.0:function:string-equal"), x.function_id("string-equal") + "?"),
        (CLEAN.replace("deny-overrides", "deny-override"), "3.0:rule-combining-algorithm:deny-overrides?"),
        (
            x.policy(RULE, by="urn:oasis:names:tc:xacml:1.0:policy-combining-algorithm:only-one-applicable"),
            "unknown rule",
        ),
        (CLEAN.replace("#integer", "#Integer"), "did you mean http://www.w3.org/2001/XMLSchema#integer?"),
        (when(x.call("string-equal", x.value("a"), x.bag("subject.role"))), "string-one-and-only"),
        (when(x.value(1)), 'a condition needs a single boolean, but "1" is a single integer'),
        (x.policy(x.rule("Permit", x.match("subject.age", 1, "integer", by="string-equal"))), "string-equal needs"),
        (x.policy(x.rule("Permit", x.match("subject.age", 1, "integer", by="integer-add"))), "gives a single integer"),
        (CLEAN.replace("string-equal", "string-is-in"), "string-is-in works on bags; use string-equal"),
        (CLEAN.replace(">17<", ">17 18<"), '"17 18" is 2 values in one <AttributeValue>'),
        (x.policy(x.rule("Permit", x.match("resource.id", "urn:a\nurn:b", "anyURI"))), "is 2 values in one"),
        (CLEAN.replace("Zoë", x.value("a") + x.value("b")), "holds the element <AttributeValue>; it takes one value"),
        (CLEAN.replace(">17<", ">1_7<"), '"1_7"'),
        (
            CLEAN.replace("Condition>", "Conditions>"),
            "<Conditions> is not allowed in <Rule>; did you mean <Condition>?",
        ),
        (x.policy(RULE, x.policy(RULE)), "<Policy> is not allowed in <Policy>"),
        (CLEAN.replace("</Condition>", x.TRUE + "</Condition>"), "<AttributeValue> is one too many in <Condition>"),
        (CLEAN.replace("</Rule>", "<Description/></Rule>"), "<Description> is out of order"),
        (CLEAN.replace("</Rule>", "unless away</Rule>"), 'holds the text "unless away"'),
        (CLEAN.replace("<AnyOf>", "<AnyOf/><AnyOf>"), "<AnyOf> is empty"),
        (CLEAN.replace('"Permit"', '"permit"'), 'Effect is "permit"; write "Permit" or "Deny"'),
        (CLEAN.replace('MustBePresent="true"', 'MustbePresent="true"'), "write MustBePresent"),
        (CLEAN.replace('MustBePresent="true"', 'MustBePresent="true" issuer="hr"'), "write Issuer"),
        (CLEAN.replace("<Match ", '<Match Issuer="hr" '), "it would have no effect here"),
        (CLEAN.replace('MustBePresent="true"', 'MustBePresent="true" SubjectCategory="other"'), "the two differ"),
        (CLEAN.replace("<Condition>", '<Condition Evaluation-fase="ongoing-access">'), '"Evaluation-fase"'),
        (CLEAN.replace("<Target>", "<PolicyIssuer/><Target>", 1), "Administration and Delegation"),
        (CLEAN.replace('Version="1.0"', 'Version="1.x"'), 'the Version is "1.x"'),
        (
            when(x.variable("adlt"), x.variable("adult", ADULT)),
            'the variable "adlt" is not defined; did you mean "adult"?',
        ),
        (when(x.TRUE, x.variable("a", ADULT), x.variable("a", ADULT)), "defined twice"),
        (when(x.TRUE, x.variable("a", x.variable("b")), x.variable("b", x.variable("a"))), '"a" -> "b" -> "a"'),
        (x.policy_set(when(x.TRUE, x.variable("a", ADULT)), when(x.variable("a"))), '"a" is not defined'),
        (when(x.call("any-of", x.value("a"), x.bag("subject.role"))), "any-of needs a function as its first argument"),
        (when(x.call("not", x.function("not"))), "<Function> is not a value"),
        ('<!DOCTYPE Policy [<!ENTITY a "b">]>' + CLEAN, "a DOCTYPE is not allowed"),
        (CLEAN.encode("latin-1"), "save the document as UTF-8"),
        (b"", "the document is empty"),
    ],
)
@pytest.mark.parametrize("strict", [False, True])
def test_what_is_in_doubt_is_refused_with_its_cause(data, message, strict):
    with pytest.raises(PolicyError) as caught:
        PDP.from_xml(data, strict=strict)
    assert message in str(caught.value.problems[0])


def test_one_pass_finds_every_error_with_its_line(tmp_path):
    rules = [x.rule(when=x.value(1)), x.rule("Allow"), RULE, x.rule(when=x.call("nope"))]
    (tmp_path / "p.xml").write_text(x.policy(*("\n" + rule for rule in rules)))
    with pytest.raises(PolicyError) as caught:
        PDP.load(tmp_path)
    assert [(problem.file, problem.line) for problem in caught.value.problems] == [
        (str(tmp_path / "p.xml"), line) for line in (2, 3, 5)
    ]


def test_lines_are_right_far_into_a_file():
    with pytest.raises(PolicyError, match=r"^<policy 1>:70001: "):
        PDP.from_xml(x.policy("\n" * 70_000, x.rule("Allow", when=x.TRUE)))


def test_a_variable_may_be_used_before_it_is_defined():
    text = x.policy(x.rule("Permit", x.match("subject.id", "Zoë"), when=x.variable("a")), x.variable("a", ADULT))
    assert decisions(text) == (EXPECTED, [])


@pytest.mark.parametrize(("pattern", "why"), [("(?i)admin", "no flags"), (r"(a)\1", "back-reference")])
def test_a_pattern_that_always_fails_loads_with_a_warning(pattern, why):
    def warnings(pattern):
        matching = "string-regexp-match"
        rules = [
            x.rule("Deny", x.match("subject.role", pattern, by=matching)),
            x.rule("Deny", when=x.call(matching, x.value(pattern), x.one("subject.role"))),
            x.rule("Deny", when=x.call("any-of", x.function(matching), x.value(pattern), x.bag("subject.role"))),
        ]
        return PDP.from_xml(x.policy(*rules), strict=True).warnings

    assert [why in warning.message for warning in warnings(pattern)] == [True] * 3
    assert warnings(r"^[Aa]dmin\w*$") == ()


def test_a_path_with_an_undeclared_prefix_loads_with_a_warning():
    def warnings(**declared):
        usual = {"Category": RESOURCE, "DataType": x.type_id("string"), "MustBePresent": "false"}
        owners = x.element("AttributeSelector", Path="//md:owner", **usual, **declared)
        return PDP.from_xml(when(x.call("string-is-in", x.value("ann"), owners))).warnings

    [warning] = warnings()
    assert 'the path "//md:owner" is not valid' in warning.message
    assert warnings(**{"xmlns:md": "urn:example:records"}) == ()
