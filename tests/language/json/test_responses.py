import json
import re

import orjson
import pytest
from hypothesis import given, settings
from response_samples import EVERYTHING, awkward_results, facts
from xacml.language.datatypes import BOOLEAN, DOUBLE, INTEGER, STRING
from xacml.language.expressions import Value
from xacml.language.identifiers import MISSING_ATTRIBUTE, OK, RESOURCE, SUBJECT
from xacml.language.response import Attribute, Decision, Notice, Response, Result


def written(*values):
    result = Result(Decision.PERMIT, attributes=(Attribute(SUBJECT, "a", values),))
    return json.loads(Response((result,)).to_json())["Response"][0]["Category"][0]["Attribute"]


def read(**members):
    [result] = Response.from_json(json.dumps({"Response": {"Decision": "Permit", **members}})).results
    return result


def test_single_things_are_written_in_arrays():
    notice = Notice("urn:log", (Attribute(None, "urn:n", (Value(INTEGER, 3),)),))
    assert json.loads(Response((Result(Decision.DENY, obligations=(notice,)),)).to_json()) == {
        "Response": [
            {
                "Decision": "Deny",
                "Status": {"StatusCode": {"Value": OK}},
                "Obligations": [
                    {
                        "Id": "urn:log",
                        "AttributeAssignment": [{"AttributeId": "urn:n", "DataType": INTEGER.id, "Value": 3}],
                    }
                ],
            }
        ]
    }


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Value(INTEGER, 2**64 + 1), 2**64 + 1),
        (Value(INTEGER, 7, "+007"), 7),
        (Value(BOOLEAN, True, "1"), True),
        (Value(DOUBLE, 2.0), 2.0),
        (Value(DOUBLE, float("inf")), "INF"),
        (Value(DOUBLE, float("nan")), "NaN"),
        (Value(STRING, "a\0\ud800"), "a\0\ufffd"),
    ],
)
def test_values_are_written_exactly(value, expected):
    assert repr(written(value)[0]["Value"]) == repr(expected)


def test_an_attribute_with_two_data_types_is_written_twice():
    attributes = written(Value(STRING, "a"), Value(INTEGER, 1), Value(STRING, "b"))
    assert [(one["DataType"], one["Value"]) for one in attributes] == [(STRING.id, ["a", "b"]), (INTEGER.id, 1)]


def test_everything_survives_being_written_and_read():
    assert facts(Response.from_json(EVERYTHING.to_json())) == facts(EVERYTHING)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(awkward_results)
def test_any_response_is_strict_json_with_its_decisions(results):
    # orjson refuses NaN and halves of surrogate pairs, but also integers this long.
    data = Response(results).to_json().replace(b"0" * 400, b"")
    decisions = [result["Decision"] for result in orjson.loads(data)["Response"]]
    assert decisions == ([result.decision for result in results] or ["Indeterminate"])


def test_version_1_0_has_objects_for_arrays_and_needs_no_status():
    result = read(
        Obligations={"Id": "o", "AttributeAssignment": {"AttributeId": "a", "Value": [1, 2.5]}},
        AssociatedAdvice={"Id": "h", "AttributeAssignments": [{"AttributeId": "a", "Value": True}]},
        Category={"CategoryId": "Resource", "Attribute": {"AttributeId": "a", "Value": "x"}},
        PolicyIdentifierList={"PolicySetIdReference": {"Id": "s"}},
    )
    assert result.status.code == OK
    assert repr(result.obligations[0].values("a")) == "[1.0, 2.5]"
    assert result.advice[0].values("a") == [True]
    assert [(one.category, one.value) for one in result.attributes] == [(RESOURCE, "x")]
    assert [(one.id, one.is_set) for one in result.policies] == [("s", True)]


AGE = {"AttributeId": "age", "Category": SUBJECT, "DataType": "integer"}


@pytest.mark.parametrize(
    ("detail", "count"), [([AGE], 1), (AGE, 1), ({"MissingAttributeDetail": [AGE]}, 1), ("<a/>", 0), ([{"b": 1}], 0)]
)
def test_missing_attributes_are_found_in_a_status_detail(detail, count):
    status = read(Status={"StatusCode": {"Value": MISSING_ATTRIBUTE}, "StatusDetail": detail}).status
    assert status.code == MISSING_ATTRIBUTE
    assert [one.key for one in status.missing] == [(SUBJECT, "age", INTEGER.id)] * count


def test_an_invalid_value_stays_text():
    assignment = {"AttributeId": "a", "Value": 1.5, "DataType": "integer"}
    assert read(Obligations={"Id": "o", "AttributeAssignment": assignment}).obligations[0].values("a") == ["1.5"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Permit", "line 1, column 1: not valid JSON"),
        ("{}", 'the document: the member "Response" is missing'),
        ('{"Response": []}', "Response: there is no result"),
        ('{"Response": [{"Decision": "Allow"}]}', 'Response[0].Decision: "Allow" is not a decision'),
        ('{"Response": [{"Decision": "Deny", "Decision": "Permit"}]}', 'Response[0]: the member "Decision" is there'),
        ('{"Response": [{"Decision": "Permit", "Obligation": []}]}', 'Response[0]: unknown member "Obligation"; did'),
        ('{"Response": [{"Decision": "Permit", "Obligations": [{}]}]}', 'Response[0].Obligations[0]: the member "Id"'),
    ],
)
def test_a_bad_response_is_refused_with_its_path(data, message):
    with pytest.raises(ValueError, match="^" + re.escape(message)):
        Response.from_json(data)
