from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import StrEnum
from ipaddress import ip_address

import pytest
from xacml.language import limits
from xacml.language.datatypes import ANY_URI, DOUBLE, INTEGER, STRING, TIME, DataType, datatype_named
from xacml.language.errors import RequestError
from xacml.language.expressions import Value
from xacml.language.identifiers import (
    ACTION,
    ACTION_ID,
    CURRENT_DATE_TIME,
    CURRENT_TIME,
    ENVIRONMENT,
    RESOURCE,
    RESOURCE_ID,
    ROLE,
    SUBJECT,
    SUBJECT_ID,
)
from xacml.language.request import Request
from xacml.language.shorthand import attribute_named, category_named, typed

STANDARD = "urn:oasis:names:tc:xacml:"


def bags_for(value):
    """The bags of one attribute, by data type and issuer."""
    return {key[2:]: bag for key, bag in Request(resource={"x": value}).bags.items()}


def test_a_scalar_is_the_id():
    bags = Request(subject="alice", action="read", resource=7).bags
    assert bags == Request(subject={"id": "alice"}, action={"id": "read"}, resource={"id": 7}).bags
    assert bags[SUBJECT, SUBJECT_ID, STRING.id] == ("alice",)
    assert bags[ACTION, ACTION_ID, STRING.id] == ("read",)
    assert bags[RESOURCE, RESOURCE_ID, INTEGER.id] == (7,)


def test_a_well_known_name_sets_the_standard_identifier_and_itself():
    assert Request(subject={"role": ["a", "b"], "unit": "c", "urn:other:d": "d"}, prefix="urn:our:").bags == {
        (SUBJECT, ROLE, STRING.id): ("a", "b"),
        (SUBJECT, "urn:our:role", STRING.id): ("a", "b"),
        (SUBJECT, "urn:our:unit", STRING.id): ("c",),
        (SUBJECT, "urn:other:d", STRING.id): ("d",),
    }


def test_a_prefix_that_spells_the_standard_identifier_does_not_double_the_bag():
    assert Request(subject={"role": "a"}, prefix=STANDARD + "2.0:subject:").bags == {(SUBJECT, ROLE, STRING.id): ("a",)}


def test_an_address_is_set_under_its_old_and_its_new_identifier():
    assert [key[1] for key in Request(subject={"ip-address": ip_address("10.0.0.1")}).bags] == [
        STANDARD + "3.0:subject:authn-locality:ip-address",
        STANDARD + "1.0:subject:authn-locality:ip-address",
        "ip-address",
    ]


@pytest.mark.parametrize(
    ("category", "name", "identifier"),
    [
        ("subject", "id", SUBJECT_ID),
        ("RecipientSubject", "id", SUBJECT_ID),
        (SUBJECT, "key-info", STANDARD + "1.0:subject:key-info"),
        ("resource", "scope", STANDARD + "2.0:resource:scope"),
        ("Action", "action-id", ACTION_ID),
        ("environment", "dateTime", CURRENT_DATE_TIME),
        ("environment", "current-time", CURRENT_TIME),
        ("subject", "scope", "scope"),
        ("resource", "time", "time"),
        ("urn:custom", "id", "id"),
    ],
)
def test_short_names_belong_to_their_category(category, name, identifier):
    assert attribute_named(category, name) == identifier


def test_categories_have_short_names():
    assert [category_named(name) for name in ("subject", "AccessSubject", "urn:x")] == [SUBJECT, SUBJECT, "urn:x"]
    assert Request(categories={"Codebase": {"x": 1}, "urn:x": {"x": 2}}).bags == {
        (STANDARD + "1.0:subject-category:codebase", "x", INTEGER.id): (1,),
        ("urn:x", "x", INTEGER.id): (2,),
    }


@pytest.mark.parametrize(
    ("value", "name", "text"),
    [
        (True, "boolean", "true"),
        (2**70, "integer", str(2**70)),
        (1.0, "double", "1.0"),
        (StrEnum("Colour", ["red"]).red, "string", "red"),
        (b"hi", "base64Binary", "aGk="),
        (date(2024, 2, 29), "date", "2024-02-29"),
        (datetime(2024, 2, 29, 9, tzinfo=UTC), "dateTime", "2024-02-29T09:00:00Z"),
        (timedelta(hours=2), "dayTimeDuration", "PT2H"),
        (typed("integer", "12"), "integer", "12"),
        (typed(DOUBLE, 3), "double", "3"),
        (typed(ANY_URI.id, "urn:a"), "anyURI", "urn:a"),
        (Value(ANY_URI, "urn:a"), "anyURI", "urn:a"),
    ],
)
def test_python_values_get_their_data_type(value, name, text):
    datatype = datatype_named(name)
    assert bags_for(value) == {(datatype.id,): (datatype.parse(text),)}


@pytest.mark.parametrize("bag", [["a"], ("a",), {"a"}, frozenset("a")])
def test_collections_are_bags(bag):
    assert bags_for(bag) == {(STRING.id,): ("a",)}


@pytest.mark.parametrize("nothing", [None, [], typed("anyURI", None)])
def test_none_and_empty_bags_are_absent(nothing):
    assert bags_for(nothing) == {}


def test_whole_numbers_among_doubles_are_doubles():
    assert repr(bags_for([1, 2.5, "a"])) == repr({(DOUBLE.id,): (1.0, 2.5), (STRING.id,): ("a",)})


def test_an_issuer_has_its_own_bag_too():
    assert bags_for([typed(None, ["a", "b"], issuer="hr"), "c"]) == {
        (STRING.id,): ("a", "b", "c"),
        (STRING.id, "hr"): ("a", "b"),
    }


def test_values_of_other_data_types_stay_text():
    money = DataType("urn:money", Decimal)
    assert bags_for([Value(money, Decimal("1.50")), typed("urn:money", "2")]) == {("urn:money",): ("1.50", "2")}


@pytest.mark.parametrize("value", ["09:30:00Z", time(9, 30, tzinfo=UTC)])
def test_text_for_the_clock_is_read_as_a_moment(value):
    assert Request(environment={"time": value}).bags[ENVIRONMENT, CURRENT_TIME, TIME.id] == (TIME.parse("09:30:00Z"),)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"subject": {"age": object()}}, '"age" of "access-subject": a Python object has no XACML data type'),
        ({"subject": {"age": {"years": 3}}}, "a Python dict has no XACML data type"),
        ({"subject": {"age": [[3]]}}, "a Python list has no XACML data type"),
        ({"subject": {"age": [3, None]}}, "a bag cannot hold None"),
        ({"subject": {"age": typed("integer", "three")}}, '"age" of "access-subject": "three" is not a valid integer'),
        ({"subject": {"age": Value(INTEGER, True)}}, "a Python bool is not a valid integer"),
        ({"subject": {"age": typed("intger", 3)}}, 'unknown data type "intger"; did you mean "integer"?'),
        ({"subject": {"age": typed(None, 3, issuer=4)}}, 'the issuer "4" is not a string'),
        ({"subject": {"age": 10**limits.DIGITS}}, "more than 1000 digits"),
        ({"subject": {"a": range(3)}}, "a Python range has no XACML data type"),
        ({"subject": {"a": [1] * limits.REQUEST_VALUES}, "action": "read"}, "more than 50000 values"),
        ({"subject": "x" * limits.REQUEST_BYTES, "action": "read"}, "longer than 4194304 bytes"),
        ({"subject": {3: "a"}}, '"3" cannot name an attribute'),
        ({"categories": {"": {}}}, '"" cannot name a category'),
        ({"environment": "night"}, '"environment" has no id attribute'),
        ({"environment": {"time": "night"}}, '"night" is not a valid time'),
    ],
)
def test_a_bad_value_is_refused_by_name(arguments, message):
    with pytest.raises(RequestError) as refusal:
        Request(**arguments)
    assert message in str(refusal.value)
