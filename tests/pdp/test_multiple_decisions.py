import json
import time

import pytest
import xacml_text as x
from xacml.language import Request, RequestError, Response, limits, typed
from xacml.language.identifiers import (
    CONTENT_SELECTOR,
    MULTIPLE_SELECTORS,
    RESOURCE,
    RESOURCE_CHILD,
    RESOURCE_ID,
    SCOPES,
    SUBJECT_ID,
)
from xacml.language.sources import AttributeSource
from xacml.pdp import PDP

NOT_SECRET = x.policy(
    x.rule("Deny", x.match("resource.id", "secret")), x.rule("Permit", x.match("subject.id", "alice"))
)


class Folders(AttributeSource):
    attributes = ((RESOURCE, RESOURCE_CHILD),)
    timeout = None

    def __init__(self, children):
        self.children = children

    def fetch(self, designator, context):
        return self.children(context.values("resource", "id")[0])


TREE = Folders(lambda node: {"/": ["a", "b"], "a": ["secret", "b"], "b": ["/"]}.get(node, []))


def subject(name, **fields):
    return x.category("subject", x.attribute(SUBJECT_ID, x.value(name), returned=True), **fields)


def resource(name, *more, **fields):
    return x.category("resource", x.attribute(RESOURCE_ID, x.value(name), returned=True), *more, **fields)


def scope(name):
    return x.attribute(SCOPES[0], x.value(name), returned=True)


def ask(*inside, policy=NOT_SECRET, sources=(TREE,), **flags):
    return Response.from_xml(PDP.from_xml(policy, sources=sources).decide_xml(x.request(*inside, **flags)))


def summary(response):
    return [(*(each.values[0].text for each in result.attributes), result.decision) for result in response.results]


def test_repeated_categories_give_every_combination():
    response = ask(subject("alice"), subject("bob"), resource("a"), resource("secret"))
    assert summary(response) == [
        ("alice", "a", "Permit"),
        ("alice", "secret", "Deny"),
        ("bob", "a", "NotApplicable"),
        ("bob", "secret", "Deny"),
    ]
    assert response.decision == "Indeterminate"


def references(*lists):
    links = ["".join(x.element("AttributesReference", ReferenceId=name) for name in names) for names in lists]
    return x.element("MultiRequests", *(x.element("RequestReference", each) for each in links))


def test_multi_requests_pick_their_categories_which_may_repeat():
    groups = [
        make(name, **{"xml:id": name[0]}) for make, name in [(subject, "alice"), (subject, "bob"), (resource, "r")]
    ]
    assert summary(ask(*groups, references("br", "abr", "a"))) == [
        ("bob", "r", "NotApplicable"),
        ("alice", "r", "Permit"),
        ("bob", "r", "NotApplicable"),
        ("alice", "Permit"),
    ]
    assert 'no <Attributes> has the xml:id "z"' in ask(*groups, references("az")).status.message


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Children", [("/", "Permit"), ("a", "Permit"), ("b", "Permit")]),
        ("Descendants", [("/", "Permit"), ("a", "Permit"), ("b", "Permit"), ("secret", "Deny")]),
        ("EntireHierarchy", [("/", "Deny")]),
        ("Immediate", [("/", "Immediate", "Permit")]),
        ("children", [("/", "children", "Indeterminate")]),
    ],
)
def test_a_scope_follows_the_sources_hierarchy(name, expected):
    assert [row[1:] for row in summary(ask(subject("alice"), resource("/", scope(name))))] == expected


def test_a_scope_without_a_hierarchy_is_never_a_permit():
    response = ask(subject("alice"), resource("/", scope("Descendants")), sources=())
    assert response.decision == "Indeterminate"
    assert RESOURCE_CHILD in response.status.message


@pytest.mark.parametrize(("name", "datatype"), [(SCOPES[0], "anyURI"), (MULTIPLE_SELECTORS[0], "string")])
def test_asking_for_several_decisions_in_the_wrong_data_type_is_refused(name, datatype):
    xml = x.request(x.category("resource", x.attribute(name, x.value("Children", datatype))))
    members = {"AttributeId": name, "Value": "Children", "DataType": datatype}
    for read in (
        lambda: Request.from_xml(xml),
        lambda: Request.from_json(json.dumps({"Request": {"Resource": {"Attribute": members}}})),
        lambda: Request(resource={name: typed(datatype, "Children")}),
    ):
        with pytest.raises(RequestError, match=f"the DataType of {name} is"):
            read()


def test_an_endless_hierarchy_is_cut_short():
    endless = Folders(lambda node: [node + "0", node + "1"])
    response = PDP.from_xml(NOT_SECRET, sources=[endless]).decide(Request(resource={"id": "/", "scope": "Descendants"}))
    assert "more than 1000 decisions" in response.status.message


def test_slow_decisions_are_cut_short(monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_SECONDS", 0.01)
    slow = Folders(lambda node: time.sleep(0.02) or ["a"])
    assert "more than 0.01 seconds" in ask(resource("/", scope("Children")), sources=[slow]).status.message


def selecting(path, content='<list xmlns=""><item>a</item><item>secret</item></list>'):
    selector = x.element("AttributeValue", path, DataType=x.type_id("xpathExpression"), XPathCategory=RESOURCE)
    return x.category(
        "resource",
        content and x.element("Content", content),
        x.attribute(MULTIPLE_SELECTORS[0], selector, returned=True),
    )


def test_a_content_selector_gives_a_decision_for_each_node():
    text = x.element(
        "AttributeSelector",
        Category=RESOURCE,
        ContextSelectorId="urn:oasis:names:tc:xacml:3.0:content-selector",
        Path="text()",
        DataType=x.type_id("string"),
        MustBePresent="true",
    )
    policy = x.policy(x.rule(when=x.call("string-is-in", x.value("a"), text)))
    assert summary(ask(selecting("/list/item"), policy=policy)) == [
        ("/list/item[1]", "Permit"),
        ("/list/item[2]", "NotApplicable"),
    ]


@pytest.mark.parametrize("category", [selecting("/nothing"), selecting("/list", content="")])
def test_a_content_selector_that_finds_nothing_is_never_a_permit(category):
    unreturned = (subject("alice") + category).replace('IncludeInResult="true"', 'IncludeInResult="false"')
    assert ask(unreturned).decision == "Indeterminate"


@pytest.mark.parametrize(
    ("names", "notices", "expected"),
    [
        (["a", "b"], [], "Permit"),
        (["a", "secret"], [], "Indeterminate"),
        (["a", "b"], [x.advice("a")], "Indeterminate"),
    ],
)
def test_a_combined_decision(names, notices, expected):
    policy = x.policy_set(NOT_SECRET, notices=notices)
    assert summary(ask(subject("alice"), *map(resource, names), policy=policy, combined=True)) == [(expected,)]


def test_a_content_selector_can_ask_for_as_many_decisions_as_a_request_may_have():
    def selected(path, **fields):
        usual = {"Category": RESOURCE, "DataType": x.type_id("string"), "MustBePresent": "true"}
        return x.element("AttributeSelector", Path=path, **usual, **fields)

    owner = selected("owner", ContextSelectorId=CONTENT_SELECTOR)
    policy = x.policy(x.rule(when=x.call("string-at-least-one-member-of", owner, selected("//reader"))))
    records = (f"<record><owner>{number % 3}</owner>{'<field>text</field>' * 20}</record>" for number in range(1000))
    content = f'<list xmlns=""><reader>1</reader>{"".join(records)}</list>'
    assert summary(ask(selecting("//record", content), policy=policy)) == [
        (f"//record[{number + 1}]", "Permit" if number % 3 == 1 else "NotApplicable") for number in range(1000)
    ]


def test_each_repeated_category_has_its_own_content():
    path = x.element("AttributeSelector", Category=RESOURCE, Path="/a", DataType=x.type_id("string"), MustBePresent="1")
    policy = x.policy(x.rule(when=x.call("string-is-in", x.value("open"), path)))
    resources = [x.category("resource", f"<Content><a xmlns=''>{text}</a></Content>") for text in ("open", "shut")]
    assert summary(ask(*resources, policy=policy)) == [("Permit",), ("NotApplicable",)]


def test_content_selectors_in_several_categories_multiply():
    def asking(count, content):
        return ask(*(selecting("/a/b", content).replace(RESOURCE, f"urn:test:{number}") for number in range(count)))

    assert summary(asking(2, "<a xmlns=''><b/><b/></a>")) == [
        (f"/a/b[{first}]", f"/a/b[{second}]", "NotApplicable") for first in (1, 2) for second in (1, 2)
    ]
    assert "more than 16 content selectors" in asking(17, "<a xmlns=''><b/></a>").status.message
