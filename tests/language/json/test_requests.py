import base64
import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language import limits
from xacml.language.datatypes import DOUBLE, INTEGER, STRING, XPATH_EXPRESSION, datatype_named
from xacml.language.datatypes.paths import XPathExpression
from xacml.language.errors import RequestError
from xacml.language.identifiers import ACTION, RESOURCE, SUBJECT, SYNTAX_ERROR, XPATH_2
from xacml.language.json.plain import plain_bags
from xacml.language.json.request_reader import read_any_request
from xacml.language.request import Request

READ = {"AttributeId": "a", "Value": "read"}
PATH = {"XPathCategory": "Resource", "XPath": "//m:a"}
AT = "Request.Action.Attribute[0]"


def body(**members):
    return json.dumps({"Request": members})


def attribute(members):
    """A request with one attribute, whose other members are given as text."""
    return '{"Request": {"Action": {"Attribute": [{"AttributeId": "a", ' + members + "}]}}}"


def named(name, **members):
    return {"Attribute": [{"AttributeId": "a", "Value": name}], **members}


def decisions(request):
    return [[value for bag in request.individual(part).bags.values() for value in bag] for part in request.parts]


def refusal(data):
    with pytest.raises(RequestError) as caught:
        Request.from_json(data)
    assert caught.value.code == SYNTAX_ERROR
    return str(caught.value)


@pytest.mark.parametrize(
    "members",
    [
        {"Category": [{"CategoryId": SUBJECT, "Attribute": [READ]}]},
        {"Category": {"CategoryId": "AccessSubject", "Attribute": READ}},
        {"AccessSubject": [{"Attribute": [READ]}], "Resource": [], "Action": {}},
        {"AccessSubject": {"Attribute": READ, "CategoryId": SUBJECT, "Id": "s", "Content": ""}},
        {"Subject": {"Attribute": {"Id": "a", "Value": ["read"], "DataType": "string"}}},
        {"AccessSubject": {"Attribute": [READ, {"AttributeId": "b", "Value": []}]}, "XPathVersion": "unused"},
    ],
)
def test_every_way_to_write_a_category_gives_the_same_request(members):
    request = Request.from_json(body(**members))
    assert (request.bags, request.parts, request.contents) == ({(SUBJECT, "a", STRING.id): ("read",)}, (), {})


@pytest.mark.parametrize(
    ("members", "datatype", "bag"),
    [
        ('"Value": "1"', "string", ("1",)),
        ('"Value": true', "boolean", (True,)),
        ('"Value": [1, -0]', "integer", (1, 0)),
        ('"Value": 1.0', "double", (1.0,)),
        ('"Value": 1e2', "double", (100.0,)),
        ('"Value": 1e30', "double", (1e30,)),
        ('"Value": [1, 2.5]', "double", (1.0, 2.5)),
        ('"Value": [1, true]', "string", ("1", "true")),
        ('"Value": ["a", 1.50]', "string", ("a", "1.50")),
        (f'"Value": {2**64 + 1}', "integer", (2**64 + 1,)),
        (f'"Value": {-(2**63) - 1}', "integer", (-(2**63) - 1,)),
        (f'"Value": {"9" * limits.DIGITS}', "integer", (10**limits.DIGITS - 1,)),
        ('"Value": 3, "DataType": "double"', "double", (3.0,)),
        ('"Value": ["INF", "-INF", "NaN", 1], "DataType": "double"', "double", (math.inf, -math.inf, math.nan, 1.0)),
        (f'"Value": "12", "DataType": "{INTEGER.id}"', "integer", (12,)),
        ('"Value": "false", "DataType": "boolean"', "boolean", (False,)),
        ('"Value": "0FB8", "DataType": "hexBinary"', "hexBinary", (b"\x0f\xb8",)),
        (r'"Value": "\"\u0022\ud83d\ude00"', "string", ('""😀',)),
    ],
)
def test_values_get_their_stated_or_inferred_type(members, datatype, bag):
    expected = {(ACTION, "a", datatype_named(datatype).id): bag}
    assert repr(Request.from_json(attribute(members)).bags) == repr(expected)


def test_values_of_other_data_types_stay_text():
    request = Request.from_json(attribute('"Value": [1.50, "2"], "DataType": "urn:money"'))
    assert request.bags == {(ACTION, "a", "urn:money"): ("1.50", "2")}


def test_an_issuer_has_its_own_bag_and_marked_attributes_are_returned():
    issued = {"AttributeId": "a", "Value": "write", "Issuer": "hr", "IncludeInResult": True}
    request = Request.from_json(body(Category=[{"CategoryId": "urn:c", "Attribute": [READ, issued]}]))
    key = ("urn:c", "a", STRING.id)
    assert request.bags == {key: ("read", "write"), (*key, "hr"): ("write",)}
    assert [(one.category, one.id, one.value, one.issuer) for one in request.returned] == [
        ("urn:c", "a", "write", "hr")
    ]


@pytest.mark.parametrize(("written", "meant"), [(True, True), ("true", True), (False, False), ("false", False)])
def test_flags_may_be_in_quotes(written, meant):
    first = Request.from_json(body(Action=named("x"), ReturnPolicyIdList=written))
    second = Request.from_json(body(Action=named("x"), CombinedDecision=written))
    assert (first.return_policy_ids, first.combined_decision) == (meant, False)
    assert (second.return_policy_ids, second.combined_decision) == (False, meant)


@pytest.mark.parametrize(
    "content",
    [
        '\n<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>',
        base64.b64encode("<a>é</a>".encode()).decode(),
        base64.encodebytes(("<a>é</a>" + " " * 80).encode("utf-16")).decode(),
    ],
)
def test_content_is_xml_or_base64(content):
    element = Request.from_json(body(Resource={"Content": content})).contents[RESOURCE]
    assert (element.tag, element.text) == ("a", "é")


def test_a_path_has_its_prefixes_and_the_requests_version():
    path = PATH | {"Namespaces": [{"Namespace": "urn:default"}, {"Prefix": "m", "Namespace": "urn:m"}]}
    request = Request.from_json(body(Action=named(path), XPathVersion=XPATH_2))
    expected = XPathExpression("//m:a", RESOURCE, (("m", "urn:m"),), XPATH_2)
    assert request.bags == {(ACTION, "a", XPATH_EXPRESSION.id): (expected,)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32-le"])
def test_any_unicode_encoding_is_read(encoding):
    assert Request.from_json(attribute('"Value": "é"').encode(encoding)).bags == {(ACTION, "a", STRING.id): ("é",)}


def test_repeated_categories_ask_for_every_combination():
    data = body(Action=[named("r"), named("w")], Resource=named("x"), Category=named("y", CategoryId=RESOURCE))
    assert decisions(Request.from_json(data)) == [["r", "x"], ["r", "y"], ["w", "x"], ["w", "y"]]


def test_multi_requests_ask_for_the_combinations_they_name():
    data = body(
        MultiRequests={"RequestReference": [{"ReferenceId": ["w", "x", "x"]}, {"ReferenceId": ["r", "w"]}]},
        Action=[named("r", Id="r"), named("w", Id="w")],
        Resource=[named("x", Id="x"), named("unused")],
    )
    assert decisions(Request.from_json(data)) == [["w", "x"], ["r"], ["w"]]


BAD = [
    ("", "the document is empty"),
    ("<Request/>", "the document is XML and not JSON"),
    ('{"Request":\n {,}}', "line 2, column 3: not valid JSON"),
    (attribute('"Value": 1') + "{}", "line 1, column 75: not valid JSON (Extra data)"),
    (b'{"\xff": 1}', "byte 2 is not valid UTF-8"),
    ('"\ud800"', "character 1 is half of a surrogate pair"),
    ("[" * 100_000, "the document is nested too deeply"),
    ("[]", "the document: expected an object, but found an array"),
    ('{"Action": {}}', 'the document: the member "Request" is missing; wrap the document in {"Request": ...}'),
    ('{"request": {}}', 'the document: unknown member "request"; did you mean "Request"?'),
    (body(), "Request: there is no category"),
    (body(Resorce=named("x")), 'Request: unknown member "Resorce"; did you mean "Resource"?'),
    (body(Action=None), "Request.Action: expected an object, but found null"),
    (body(Action={"Attributes": []}), 'Request.Action: unknown member "Attributes"; did you mean "Attribute"?'),
    (body(Action={"CategoryId": RESOURCE}), f'Request.Action.CategoryId: "{RESOURCE}" is not {ACTION}'),
    (body(Category=[named("x")]), 'Request.Category[0]: the member "CategoryId" is missing'),
    (body(Action=named("x"), CombinedDecision=0), "Request.CombinedDecision: expected true or false, but found a num"),
    (body(Action=named(PATH), XPathVersion="3"), 'Request.XPathVersion: "3" is not a supported XPath version'),
    (body(Action=named({"XPath": "a"})), f'{AT}.Value: the member "XPathCategory" is missing'),
    (
        body(Action=named(PATH | {"Namespaces": [{"Prefix": "m", "Namespace": uri} for uri in "ab"]})),
        f"{AT}.Value.Namespaces[1]: its Prefix already stands for another namespace",
    ),
    (body(Action={"Content": "a & b"}), "Request.Action.Content: the content is neither XML nor Base64"),
    (body(Action={"Content": "<a>"}), "Request.Action.Content: in the XML, line 1: not well-formed"),
    (body(Action={"Content": "<!DOCTYPE a><a/>"}), "Request.Action.Content: in the XML, line 1: a DOCTYPE is not"),
    (body(Action=[{"Id": "a"}] * 2), 'Request.Action[1].Id: "a" is the Id of an earlier category'),
    (body(Action={}, MultiRequests={"RequestReference": []}), "Request.MultiRequests.RequestReference: the array is"),
    (
        body(Action={}, MultiRequests={"RequestReference": {"ReferenceId": ["b"]}}),
        'Request.MultiRequests.RequestReference.ReferenceId[0]: no category has the Id "b"',
    ),
    (attribute('"Issuer": "hr"'), f'{AT}: the member "Value" is missing'),
    (attribute('"Value": 1, "Id": "b"'), f'{AT}: "AttributeId" and "Id" mean the same'),
    (attribute('"Value": 1, "Datatype": "double"'), f'{AT}: unknown member "Datatype"; did you mean "DataType"?'),
    (attribute('"Value": 1, "Value": 2'), f'{AT}: the member "Value" is there twice'),
    (attribute(r'"Value": 1, "V\u0061lue": "\u0022\u0022"'), f'{AT}: the member "Value" is there twice'),
    (attribute('"Value": null'), f"{AT}.Value: expected a string, a number, true or false, but found null"),
    (attribute('"Value": [1, [2]]'), f"{AT}.Value[1]: expected a string, a number, true or false, but found an array"),
    (attribute('"Value": {"a": 1}'), f"{AT}.Value: expected a string, a number, true or false, but found an object"),
    (attribute('"Value": NaN'), f"{AT}.Value: NaN is not JSON"),
    (attribute(r'"Value": "\ud800"'), f"{AT}.Value: the string holds half of a surrogate pair"),
    (attribute('"Value": 1, "DataType": null'), f"{AT}.DataType: expected a string, but found null"),
    (attribute('"Value": 1, "Issuer": 2'), f"{AT}.Issuer: expected a string, but found a number; put it in quotes"),
    (attribute('"Value": 1, "IncludeInResult": 0'), f"{AT}.IncludeInResult: expected true or false"),
    (attribute('"Value": 1, "DataType": "int"'), f'{AT}.DataType: unknown data type "int"; did you mean "integer"?'),
    (attribute('"Value": 1, "DataType": "string"'), f"{AT}.Value: expected a value of type string, but found a number"),
    (attribute('"Value": 1, "DataType": "boolean"'), f"{AT}.Value: expected a value of type boolean"),
    (attribute('"Value": true, "DataType": "integer"'), f"{AT}.Value: expected a value of type integer"),
    (attribute('"Value": 1.5, "DataType": "integer"'), f'{AT}.Value: "1.5" is not a valid integer'),
    (attribute('"Value": "2023-02-29", "DataType": "date"'), f'{AT}.Value: "2023-02-29" is not a valid date'),
    (attribute('"Value": "//a", "DataType": "xpathExpression"'), f"{AT}.Value: expected an object, but found a string"),
]


@pytest.mark.parametrize(("data", "message"), BAD, ids=[message[-50:] for _, message in BAD])
def test_a_bad_request_is_refused_with_its_path_and_cause(data, message):
    assert refusal(data)[: len(message)] == message


def test_limits_are_enforced():
    half = limits.REQUEST_VALUES // 2
    full = {"Action": named([1] * half), "Resource": named([1] * half)}
    assert sum(map(len, Request.from_json(body(**full)).bags.values())) == limits.REQUEST_VALUES
    assert "more than 50000 values" in refusal(body(**full, Environment=named(1)))
    assert "more than 50000 values" in refusal(body(Action=[{}] * half, Resource=[{}] * (half + 1)))
    assert "larger than 4194304 bytes" in refusal(body(Action=named("x" * limits.REQUEST_BYTES)))
    assert "more than 1000 decisions" in refusal(body(Action=[{}] * 40, Resource=[{}] * 40))
    for number in ("9" * 1001, "0." + "9" * 1001, "9" * 500 + "." + "9" * 501 + "e-499"):
        assert "more than 1000 digits" in refusal(attribute(f'"Value": {number}'))


PLAIN = (
    '{"Request": {"ReturnPolicyIdList": false, "Action": {"Attribute": {"AttributeId": "a", "Value": [1.5, -0.0]}},'
    '"Category": [{"CategoryId": "Resource", "Attribute": [{"AttributeId": "b", "Value": ["x", "\\u00e9"]},'
    '{"AttributeId": "b", "Value": "y", "IncludeInResult": false},'
    '{"AttributeId": "c", "DataType": "integer", "Value": 7},'
    '{"AttributeId": "d", "DataType": "double", "Value": "1"}]}]}}'
)
SPARE_VALUES = [
    *("null", "true", "false", "0", "-0", "1.0", "1e400", str(2**64), '""', '"b"', '"\\""', "[]", "{}", '[1, "a"]'),
    *("[1, true]", "[1, 1.5]", "[[1]]", "[null]", '"string"', '"date"', '"Action"', json.dumps(ACTION)),
    *(json.dumps(DOUBLE.id), json.dumps(READ), json.dumps(named("z"))),
]
SPARE_NAMES = [
    *("Request", "Action", "Resource", "Category", "CombinedDecision", "CategoryId", "Attribute", "Id", "Content"),
    *("AttributeId", "Value", "DataType", "Issuer", "IncludeInResult", "Other"),
]


def mutations(node):
    """The texts that differ from a parsed document in one value or one member. Objects are tuples of pairs."""
    yield from SPARE_VALUES
    if isinstance(node, list):
        texts = [text_of(item) for item in node]
        for index, item in enumerate(node):
            for changed in mutations(item):
                yield "[" + ",".join([*texts[:index], changed, *texts[index + 1 :]]) + "]"
    elif isinstance(node, tuple):
        texts = [f'"{name}":{text_of(value)}' for name, value in node]
        for added in (f'"{name}":{value}' for name in SPARE_NAMES for value in SPARE_VALUES):
            yield "{" + ",".join([added, *texts]) + "}"
        for index, (name, value) in enumerate(node):
            for changed in ([], *([f'"{name}":{text}'] for text in mutations(value))):
                yield "{" + ",".join([*texts[:index], *changed, *texts[index + 1 :]]) + "}"


def text_of(node):
    if isinstance(node, tuple):
        return "{" + ",".join(f'"{name}":{text_of(value)}' for name, value in node) + "}"
    return "[" + ",".join(map(text_of, node)) + "]" if isinstance(node, list) else json.dumps(node)


def check_short_cut(data):
    """Whether the short cut takes a document. If it does, the full reader must find the same and nothing more."""
    bags = plain_bags(data)
    if bags is None:
        return False
    request = read_any_request(data)
    assert repr(request.bags) == repr(bags), data
    assert not (request.parts or request.returned or request.contents), data
    assert not (request.return_policy_ids or request.combined_decision), data
    return True


def test_the_short_cut_agrees_with_the_full_reader_on_every_small_change():
    assert check_short_cut(PLAIN.encode())
    taken = [check_short_cut(text.encode()) for text in mutations(json.loads(PLAIN, object_pairs_hook=tuple))]
    assert 50 < sum(taken) < len(taken) / 10


def test_no_small_change_raises_anything_but_a_request_error():
    rich = body(
        XPathVersion=XPATH_2,
        Action=named(PATH | {"Namespaces": [{"Prefix": "m", "Namespace": "urn:m"}]}, Id="a", Content="<a/>"),
        MultiRequests={"RequestReference": [{"ReferenceId": ["a"]}]},
    )
    for document in (PLAIN, rich):
        for text in mutations(json.loads(document, object_pairs_hook=tuple)):
            try:
                Request.from_json(text)
            except RequestError as error:
                assert str(error).isprintable()


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.integers(0, len(PLAIN)), st.integers(0, 3), st.binary(max_size=3) | st.sampled_from([b'"', b"\\", b"9" * 20]))
def test_the_short_cut_agrees_with_the_full_reader_on_damaged_bytes(start, length, inserted):
    check_short_cut(PLAIN.encode()[:start] + inserted + PLAIN.encode()[start + length :])
