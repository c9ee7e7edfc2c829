import pytest
from response_samples import facts
from suites import SUITES, needs_suites
from xacml.language import reading
from xacml.language.datatypes import INTEGER
from xacml.language.identifiers import NAMESPACE
from xacml.language.response import Decision, Response, Result
from xacml.language.xml.namespaces import LEGACY_CONTEXTS

PERMIT = "<Decision>Permit</Decision>"


def document(body, namespace=NAMESPACE):
    return f'<Response xmlns="{namespace}">\n<Result>\n{body}</Result></Response>'


def assigned(datatype, content):
    body = f"""{PERMIT}<Obligations><Obligation ObligationId="o" FulfillOn="Permit">
        <AttributeAssignment AttributeId="a" DataType="{datatype}">{content}</AttributeAssignment>
        </Obligation></Obligations>"""
    return Response.from_xml(document(body)).obligations[0].assignments[0].values[0]


@pytest.mark.parametrize("namespace", [NAMESPACE, *LEGACY_CONTEXTS])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_missing_status_is_ok(namespace, encoding):
    data = document("<!-- a --><Decision> Deny </Decision>", namespace).encode(encoding)
    assert Response.from_xml(data) == Response((Result(Decision.DENY),), namespace)


def test_a_resource_id_is_kept_in_any_version():
    data = document(PERMIT).replace("<Result>", '<Result ResourceId="urn:root">')
    assert Response.from_xml(data).results[0].resource_id == "urn:root"


def test_a_value_is_read_around_comments():
    assert assigned(INTEGER.id, " 1<!-- and -->2 ").value == 12


def test_an_invalid_value_stays_text():
    value = assigned(INTEGER.id, "many")
    assert (value.datatype.id, value.value) == (INTEGER.id, "many")
    assert value.datatype is not INTEGER


def test_a_structured_value_keeps_its_markup():
    assert assigned("urn:place", '<at xmlns="urn:geo">1</at>!').value == '<at xmlns="urn:geo">1</at>!'


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("<Response", "line 1: not well-formed XML"),
        ('<!DOCTYPE a [<!ENTITY b "Permit">]><a/>', "line 1: a DOCTYPE is not allowed"),
        (f'<Request xmlns="{NAMESPACE}"/>', 'line 1: the root element is "Request"'),
        ("<Response/>", "line 1: <Response> has no namespace"),
        (f'<Response xmlns="{NAMESPACE}"/>', "line 1: <Response> has no <Result>"),
        (document(""), "line 2: <Result> has no <Decision>"),
        (document("<Decision>permit</Decision>"), 'line 3: "permit" is not a decision'),
        (document(PERMIT + "<Decision>Deny</Decision>"), "line 3: <Result> has a second <Decision>"),
        (document(PERMIT + "<Obligations/><Obligations/>"), "line 3: <Result> has a second <Obligations>"),
        (document(PERMIT + "<Obligation/>"), 'line 3: the element "Obligation" is not allowed in <Result>'),
        (document(PERMIT + '<Obligations xmlns=""/>'), 'line 3: the element "Obligations" is not allowed'),
        (document(PERMIT + "<Obligations><Obligation/></Obligations>"), "line 3: <Obligation> has no ObligationId"),
        (document(PERMIT + "<Status/>"), "line 3: <Status> has no <StatusCode>"),
    ],
)
def test_a_bad_response_is_refused_with_its_line(data, message):
    with pytest.raises(ValueError, match="^" + message):
        Response.from_xml(data)


def test_an_oversized_response_is_refused(monkeypatch):
    monkeypatch.setattr(reading, "RESPONSE_BYTES", 50)
    with pytest.raises(ValueError, match="larger than 50 bytes"):
        Response.from_xml(document(PERMIT))


@needs_suites
def test_the_suites_responses_are_read_whole_and_survive_rewriting():
    paths = list(SUITES.glob("oasis-*/**/*Response.xml"))
    assert len(paths) == 559 + 374
    for path in paths:
        data = path.read_bytes()
        response = Response.from_xml(data)
        notices = response.obligations + response.advice
        assert sum(len(notice.assignments) for notice in notices) == data.count(b"<AttributeAssignment"), path.name
        again = Response.from_xml(response.to_xml())
        if b"ResourceId" not in data or response.namespace != NAMESPACE:
            assert facts(again) == facts(response), path.name
