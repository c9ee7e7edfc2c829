"""Where the fuzzer starts: small inputs that between them use every element, member and data type."""

import json
from dataclasses import replace

import legacy_text as old
import xacml_text as x
from response_samples import EVERYTHING
from xacml.language import Request
from xacml.language.datatypes import DATATYPES
from xacml.language.functions import FUNCTIONS
from xacml.language.identifiers import CONTENT_SELECTOR, MULTIPLE_SELECTORS, RESOURCE, SCOPES, XPATH_1, XPATH_2
from xacml.pdp.combining import POLICY_ALGORITHMS, RULE_ALGORITHMS

VALUES = {
    "string": "doctor",
    "boolean": "true",
    "integer": "-42",
    "double": "2.5E-3",
    "anyURI": "https://example.org/a?b#c",
    "hexBinary": "0FB8",
    "base64Binary": "aGk=",
    "time": "17:30:00.5+02:00",
    "date": "-0044-03-15Z",
    "dateTime": "2024-02-29T24:00:00-05:00",
    "dayTimeDuration": "-P1DT2H3M4.5S",
    "yearMonthDuration": "P1Y6M",
    "rfc822Name": "ann.lee@Example.org",
    "x500Name": r'cn=Lee\, Ann+uid="7",2.5.4.10=#0C026162;c=G\42',
    "ipAddress": "[2001:db8::1]/[ffff::]:80-90",
    "dnsName": "*.example.org:-443",
}
CONTENT = (
    f'<list xmlns="" xml:lang="en"><!--c--><?p q?>{old.RECORD}<item xml:id="i" n="2">a</item><item>7</item></list>'
)
PATHS = [
    "/list/item[@n > 1 or position() = last()]/text()",
    "//md:*[starts-with(normalize-space(.), 'B')]/ancestor-or-self::* | id('i')/@* | //namespace::md",
    "//item[substring(translate(., 'a', 'b'), 1, round(1.5 mod 2)) != name(..)]/preceding-sibling::node()",
    "/*[count(//comment()) div sum(//md:age) < -1 and lang('en')]/processing-instruction('p')",
    "for $i in //item return if ($i castable as xs:integer and $i idiv 2 eq 3) then $i else ()",
    r"//*[some $t in tokenize(replace(., '(a)|\d+', '$1,'), ',') satisfies matches($t, '^[A-Z]', 'i')]",
    "(//* except //item)[. instance of element() and deep-equal(., root(.)/*) and . << /*/*[1]]",
    "/*[xs:date('2024-02-29') + xs:yearMonthDuration('P1Y') > current-date()][max(1 to 3) = index-of((1, 3), 3)]",
    "reverse(//item)[string-join(distinct-values((upper-case(.), string(1e3 * 2))), '-') cast as xs:string]",
]
PATTERNS = [r"^/api/.*", r"a\.b$", r"^(?:\w+|[^\d-[aeiou]]){2,5}?\s*\p{Lu}\P{IsGreek}$", r"(\i\c*)?[é-ü\-]{3}|.+\n"]


def _path(text, **fields):
    return x.element("AttributeValue", text, DataType=x.type_id("xpathExpression"), XPathCategory=RESOURCE, **fields)


def _selector(path, **fields):
    usual = {"Category": RESOURCE, "DataType": x.type_id("string"), "MustBePresent": "false"}
    return x.element("AttributeSelector", Path=path, **usual, **fields)


def _defaults(name, version):
    return x.element(name, x.element("XPathVersion", version))


def _rules(*conditions):
    return [x.rule(("Permit", "Deny")[n % 2], when=each, id=f"r{n}") for n, each in enumerate(conditions)]


ROLES = x.bag("subject.string")
_NOTICES = [
    x.obligation("urn:log", x.assign("urn:who", ROLES, Category="urn:c", Issuer="hr")),
    x.advice("urn:why", x.assign("urn:n", x.one("subject.integer", "integer")), on="Deny"),
]
_PARAMETER = x.element("CombinerParameter", x.value(1), ParameterName="weight")

TYPED_POLICY = x.policy(
    *(x.rule("Permit", x.match(f"subject.{name}", text, name), id=name) for name, text in VALUES.items()),
    notices=_NOTICES,
    id="typed",
)
XPATH_POLICY = x.policy(
    *_rules(
        x.call("string-is-in", x.value("a"), _selector("text()", ContextSelectorId=CONTENT_SELECTOR)),
        x.call("xpath-node-match", _path("//item"), _path("//@n")),
    ),
    id="paths",
).replace("<Target>", _defaults("PolicyDefaults", XPATH_2) + "<Target>", 1)
LEGACY_POLICY = old.policy(
    old.rule(
        old.section("Subject", "doctor", old.designator("subject.string", SubjectCategory=x.names("subject.id")[0])),
        old.section("Resource", "Bart", old.selector(f"{old.IN_CONTENT}//md:name/text()")),
    ),
    old.rule(
        when=old.old_call(
            "xpath-node-equal",
            x.value("//md:age"),
            x.one("subject.string").replace(x.bag("subject.string", must=True), old.designator("subject.string")),
        ),
        effect="Deny",
    ),
    '<Obligations><Obligation ObligationId="urn:log" FulfillOn="Permit">'
    + x.element("AttributeAssignment", "7", AttributeId="urn:n", DataType=x.type_id("integer"))
    + "</Obligation></Obligations>",
)
POLICIES = [
    TYPED_POLICY,
    XPATH_POLICY,
    LEGACY_POLICY,
    old.policy(
        old.rule("<Subjects><AnySubject/></Subjects>", inside=x.element("Condition", FunctionId=x.function_id("and"))),
        namespace=old.POLICY_1,
    ),
    x.policy(
        "<!-- comment -->",
        x.element("RuleCombinerParameters", _PARAMETER, RuleIdRef="r0"),
        x.variable("n", x.call("integer-add", x.one("subject.integer", "integer"), x.value(1))),
        *_rules(
            x.call("n-of", x.value(1), x.FAILS, x.compare(x.variable("n"), "<", 0)),
            x.call("any-of", x.function("string-regexp-match"), x.value("^n.+e$"), ROLES),
            x.call("string-subset", x.call("map", x.function("string-normalize-space"), ROLES), ROLES),
            x.call("or", x.call("not", x.TRUE), x.call("string-is-in", x.one("action.id"), x.call("string-bag"))),
            x.call("time-in-range", x.one("environment.time", "time"), *[x.value("09:00:00", "time")] * 2),
        ),
        by="permit-unless-deny",
    ),
    x.policy_set(
        *(
            x.policy(x.rule(effect, id="r"), id=name, on=[x.match("subject.string", name, must=effect == "Deny")])
            for name, effect in zip(["doctor", "nurse", "a", "b", "c", "d"], ["Permit", "Deny"] * 3, strict=True)
        ),
        x.policy_set(x.reference("typed", Version="1.*", LatestVersion="2.+"), id="inner", by="only-one-applicable"),
        on=[
            x.any_of(x.match("action.id", "read"), x.match("subject.integer", 0, "integer", by="integer-greater-than"))
        ],
        notices=_NOTICES,
    ),
    x.policy(
        x.marked("pre-authorization", when=x.compare(x.stored("subject.credit", 5), ">", 0)),
        x.marked("ongoing-condition", when=x.compare(x.fact("uses"), "<", 3)).replace(
            "<Condition>", '<Condition Evaluation-phase="ongoing-access" Condition-type="static">'
        ),
        notices=[
            x.change("pre", "subject.credit", -1, default=5),
            x.update("ongoing", "resource.seen", ROLES, "add", interval="PT1M", expires="P1D"),
            x.phased("urn:click", "ongoing", interval="PT30M"),
        ],
    ),
    x.policy(
        x.marked(
            "pre-obligation",
            x.match(
                "subject.string",
                "doctor",
                AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable",
                Type="urn:oasis:names:tc:xacml:3.0:subject-type:consumer",
            ),
        )
    ),
]

_WHO = x.category(
    "subject",
    x.attribute(x.names("subject.id")[1], x.value("ann")),
    *(x.attribute(name, x.value(text, name)) for name, text in VALUES.items()),
)
_READ = x.category("action", x.attribute(x.names("action.id")[1], x.value("read")))
_NURSE = x.attribute("string", x.value("nurse"), x.value("doctor"), Issuer="hr")
_LINKS = [x.element("AttributesReference", ReferenceId=name) for name in "ab"]
XML_REQUESTS = [
    x.request(_WHO, _READ),
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    + x.request(x.category("subject", _NURSE), x.category("resource")).replace("><", ">\n <"),
    x.request(
        _defaults("RequestDefaults", XPATH_1),
        x.category(
            "resource",
            x.element("Content", CONTENT),
            x.attribute(MULTIPLE_SELECTORS[0], _path("//item", **{"xmlns:md": old.MD}), returned=True),
        ),
        policy_ids=True,
    ),
    x.request(
        x.category("subject", _NURSE, **{"xml:id": "a"}),
        x.category("resource", x.attribute(SCOPES[0], x.value("Immediate")), **{"xml:id": "b"}),
        x.element("MultiRequests", x.element("RequestReference", *_LINKS), x.element("RequestReference", _LINKS[0])),
        combined=True,
    ),
    old.request(x.element("Subject", old.attribute("subject.string", "doctor")), old.resource("r", old.RECORD)),
    old.request(old.resource("a"), old.resource("b", "text"), "<Environment/>", namespace=old.CONTEXT_1),
]
_UNTYPED = [{"AttributeId": "string", "Value": value} for value in ("a", ["b", "c"], True, -7, [2.5, 1e3])]
JSON_REQUESTS = [
    *(Request.from_xml(text).to_json() for text in XML_REQUESTS),
    json.dumps({"Request": {"AccessSubject": {"Attribute": _UNTYPED}, "CombinedDecision": False}}),
    '{"Request":{"Action":[{"Attribute":{"AttributeId":"a","Value":"P1D","DataType":"dayTimeDuration"}}]}}',
    '{"Request":{"Resource":{"Content":"PGEvPg==","Attribute":[{"Id":"a","Value":[1,"\\u00e9"],"Issuer":"i"}]}}}',
]

_TEXTS = {
    "policy": POLICIES,
    "xml-request": XML_REQUESTS,
    "json-request": JSON_REQUESTS,
    "value": [
        *(text for name, text in VALUES.items() if name != "anyURI"),
        "10.0.0.1/255.0.0.0:8",
        '"a b"@[10.0.0.1]',
        "-INF",
    ],
    "pattern": [f"{pattern}\n{text}" for pattern in PATTERNS for text in ("/api/a.b", "Zoë 7 Éa")],
    "xpath": PATHS,
    "response": [EVERYTHING.to_xml(), EVERYTHING.to_json(), replace(EVERYTHING, namespace=old.CONTEXT_2).to_xml()],
}
SEEDS = {name: [text.encode() if isinstance(text, str) else text for text in texts] for name, texts in _TEXTS.items()}

IDENTIFIERS = [FUNCTIONS, DATATYPES, RULE_ALGORITHMS | POLICY_ALGORITHMS, SCOPES + MULTIPLE_SELECTORS]
"""These are looked up in tables, which coverage cannot guide the fuzzer into."""
