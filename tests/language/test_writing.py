import pytest
from xacml.language.datatypes import STRING, XPATH_EXPRESSION
from xacml.language.datatypes.paths import XPathExpression
from xacml.language.expressions import Value
from xacml.language.identifiers import PROCESSING_ERROR, RESOURCE
from xacml.language.response import Attribute, Decision, Notice, Response, Result
from xacml.language.writing import MESSAGE_LENGTH

MEGABYTE = "x" * 2**20
LARGE = (Attribute(RESOURCE, "urn:a", (Value(STRING, MEGABYTE),)),)
PATHS = (Value(XPATH_EXPRESSION, XPathExpression("m:a", RESOURCE, (("m", "urn:" + MEGABYTE),))),) * 10_000


@pytest.fixture(params=["xml", "json"])
def reread(request):
    if request.param == "xml":
        return lambda response: Response.from_xml(response.to_xml())
    return lambda response: Response.from_json(response.to_json())


def test_a_huge_message_is_cut_short(reread):
    message = reread(Response.refusal(PROCESSING_ERROR, "<" * 20_000_000)).status.message
    assert message == "<" * (MESSAGE_LENGTH - 3) + "..."


def test_a_response_without_results_is_a_refusal(reread):
    [result] = reread(Response(())).results
    assert (result.decision, result.status.code) == ("Indeterminate", PROCESSING_ERROR)


@pytest.mark.parametrize(
    "results",
    [
        (Result(Decision.PERMIT, attributes=LARGE),) * 1000,
        (Result(Decision.PERMIT, obligations=(Notice("urn:o", LARGE),)),) * 1000,
        (Result(Decision.PERMIT, attributes=(Attribute(RESOURCE, "urn:a", PATHS),)),),
    ],
    ids=["returned", "obligations", "namespaces"],
)
def test_gigabytes_of_repetition_are_refused(reread, results):
    response = reread(Response(results))
    assert response.decision == "Indeterminate"
    assert "mark fewer attributes IncludeInResult" in response.status.message


def test_the_largest_request_can_be_returned_whole(reread):
    [result] = reread(Response((Result(Decision.PERMIT, attributes=LARGE * 4),))).results
    assert [attribute.value for attribute in result.attributes] == [MEGABYTE] * 4
