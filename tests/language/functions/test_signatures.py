import pytest
from applying import function
from xacml.language.datatypes import BOOLEAN, DATE, DOUBLE, INTEGER, STRING, XPATH_EXPRESSION
from xacml.language.errors import TypeMismatch
from xacml.language.functions.signatures import check_arguments


def refusal(check, *arguments):
    with pytest.raises(TypeMismatch) as raised:
        check(*arguments)
    return f"{raised.value}; {raised.value.remedy}"


@pytest.mark.parametrize(
    ("name", "types"),
    [
        ("and", []),
        ("integer-add", [INTEGER.one] * 3),
        ("n-of", [INTEGER.one, BOOLEAN.one]),
        ("date-union", [DATE.bag] * 3),
    ],
)
def test_right_arguments_pass_and_one_more_of_another_type_does_not(name, types):
    check_arguments(function(name), types)
    assert f"argument {len(types) + 1} is a single string" in refusal(
        check_arguments, function(name), [*types, STRING.one]
    )


@pytest.mark.parametrize(
    ("name", "types", "expected"),
    [
        (
            "string-equal",
            [STRING.bag, STRING.one],
            'string-equal needs a single string, but "role" is a bag; use string-is-in or string-one-and-only',
        ),
        (
            "integer-less-than",
            [INTEGER.one, INTEGER.bag],
            "integer-less-than needs a single integer, but argument 2 is a bag;"
            " use integer-one-and-only, or apply integer-less-than through any-of",
        ),
        ("round", [DOUBLE.bag], 'round needs a single double, but "role" is a bag; use double-one-and-only'),
        (
            "string-is-in",
            [STRING.bag, STRING.one],
            'string-is-in needs a single string, but "role" is a bag;'
            " put the bag second, or use string-at-least-one-member-of or string-one-and-only",
        ),
        (
            "string-subset",
            [STRING.one, STRING.bag],
            'string-subset needs a bag of string, but "role" is a single value; wrap it in string-bag',
        ),
        (
            "string-equal",
            [INTEGER.one, INTEGER.one],
            'string-equal needs a single string, but "role" is a single integer;'
            " use integer-equal, or convert it with string-from-integer",
        ),
        (
            "double-bag-size",
            [INTEGER.bag],
            'double-bag-size needs a bag of double, but "role" is a bag of integer;'
            " use integer-bag-size, or convert it with integer-to-double through map",
        ),
        (
            "not",
            [DATE.one],
            'not needs a single boolean, but "role" is a single date;'
            " change its DataType to http://www.w3.org/2001/XMLSchema#boolean",
        ),
        (
            "xpath-node-count",
            [XPATH_EXPRESSION.bag],
            'xpath-node-count needs a single xpathExpression, but "role" is a bag; apply xpath-node-count through map',
        ),
        ("not", [], "not takes 1 argument, but has 0; give it a single boolean"),
        ("not", [BOOLEAN.one] * 2, "not takes 1 argument, but has 2; give it a single boolean"),
        (
            "integer-add",
            [INTEGER.one],
            "integer-add takes at least 2 arguments, but has 1; give it a single integer, then a single integer",
        ),
    ],
)
def test_a_mismatch_says_what_to_use(name, types, expected):
    assert refusal(check_arguments, function(name), types, ['"role"']) == expected


@pytest.mark.parametrize(
    ("name", "applied", "types", "expected"),
    [
        ("any-of", "string-equal", [STRING.one, STRING.one], "any-of needs exactly one bag"),
        ("all-of", "string-equal", [STRING.bag, STRING.bag], "but has a bag of string, then a bag of string"),
        ("any-of-any", "and", [], "but has nothing"),
        ("all-of-any", "string-equal", [STRING.one, STRING.bag], "all-of-any needs two bags"),
        ("1.0:any-of", "string-equal", [STRING.bag, STRING.one], "use urn:oasis:names:tc:xacml:3.0:function:any-of"),
        ("1.0:any-of-any", "not", [BOOLEAN.bag], "use urn:oasis:names:tc:xacml:3.0:function:any-of-any"),
        ("1.0:map", "integer-add", [INTEGER.one, INTEGER.bag], "use urn:oasis:names:tc:xacml:3.0:function:map"),
        ("any-of", "integer-abs", [INTEGER.bag], "gives a boolean, but integer-abs gives a single integer"),
        ("any-of", "string-is-in", [STRING.one, STRING.bag], "string-is-in works on bags; apply string-is-in directly"),
        ("map", "string-bag", [STRING.bag], "string-bag works on bags"),
        ("any-of", "string-equal", [STRING.bag], "in any-of, string-equal takes 2 arguments, but has 1"),
        ("any-of", "string-equal", [STRING.one, INTEGER.bag], "in any-of, string-equal needs a single string"),
    ],
)
def test_a_higher_order_mismatch(name, applied, types, expected):
    assert expected in refusal(function(name).bind, function(applied), types)
