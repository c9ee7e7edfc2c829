import math
from datetime import datetime, timedelta

import pytest
from applying import apply, function, parameter_types, run
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language.datatypes import DOUBLE, XPATH_EXPRESSION, DataType, coerce
from xacml.language.errors import EvaluationError, LimitError
from xacml.language.functions import FUNCTIONS, Function, families
from xacml.language.identifiers import PROCESSING_ERROR, SYNTAX_ERROR
from xacml.language.limits import DIGITS, STRING_LENGTH

LARGEST = 10**DIGITS - 1

# The function, its arguments, and its result as a response would write it.
RESULTS = [
    ("double-equal", "NaN", "NaN", "true"),
    ("double-equal", "0", "-0", "true"),
    ("double-equal", "NaN", "INF", "false"),
    ("double-less-than-or-equal", "NaN", "NaN", "false"),
    ("double-greater-than", "NaN", "-INF", "false"),
    ("string-equal-ignore-case", "ÉCOLE", "école", "true"),
    ("string-equal-ignore-case", "STRASSE", "straße", "false"),
    ("anyURI-equal", "http://a/", "HTTP://a/", "false"),
    ("string-less-than", "\uffff", "\U00010000", "true"),
    ("string-less-than", "Z", "a", "true"),
    ("time-greater-than", "23:00:00-05:00", "23:30:00Z", "true"),
    ("date-less-than", "-0001-12-31", "0001-01-01", "true"),
    ("dateTime-greater-than-or-equal", "10000-01-01T00:00:00", "9999-12-31T24:00:00Z", "true"),
    ("integer-add", 2**63, 2**63, 1, str(2**64 + 1)),
    ("integer-add", LARGEST, 1, -LARGEST, "1"),
    ("integer-subtract", 3, 5, "-2"),
    ("integer-multiply", 2, -3, 4, "-24"),
    ("integer-multiply", LARGEST, LARGEST, 0, "0"),
    ("integer-divide", -7, 2, "-3"),
    ("integer-divide", 7, -2, "-3"),
    ("integer-divide", -7, -2, "3"),
    ("integer-mod", -7, 2, "-1"),
    ("integer-mod", 7, -2, "1"),
    ("integer-abs", -7, "7"),
    ("double-add", "1e16", "1", "1", "1e+16"),
    ("double-subtract", "INF", "INF", "NaN"),
    ("double-multiply", "1e308", "10", "-1", "-INF"),
    ("double-divide", "1e308", "1e-308", "INF"),
    ("double-abs", "-0", "0.0"),
    ("round", "2.5", "2.0"),
    ("round", "3.5", "4.0"),
    ("round", "-0.4", "-0.0"),
    ("round", "0.49999999999999994", "0.0"),
    ("round", "-INF", "-INF"),
    ("floor", "-0.5", "-1.0"),
    ("floor", "INF", "INF"),
    ("floor", "NaN", "NaN"),
    ("double-to-integer", "-2.9", "-2"),
    ("double-to-integer", "1e20", "1" + "0" * 20),
    ("integer-to-double", 3, "3.0"),
    ("and", "true"),
    ("and", True, False, "false"),
    ("or", "false"),
    ("or", False, True, "true"),
    ("not", True, "false"),
    ("n-of", 0, "true"),
    ("n-of", 2, True, False, True, "true"),
    ("n-of", 2, True, False, "false"),
    ("dateTime-add-dayTimeDuration", "2024-02-28T23:00:00.75+02:00", "PT1H0.25S", "2024-02-29T00:00:01+02:00"),
    ("dateTime-subtract-dayTimeDuration", "0001-01-01T00:00:00", "PT0.5S", "-0001-12-31T23:59:59.5"),
    ("dateTime-add-yearMonthDuration", "2024-01-31T01:00:00+05:00", "P1M", "2024-02-29T01:00:00+05:00"),
    ("dateTime-subtract-yearMonthDuration", "2024-02-29T12:00:00Z", "-P1Y", "2025-02-28T12:00:00Z"),
    ("date-add-yearMonthDuration", "9999-12-31", "P2M", "10000-02-29"),
    ("1.0:date-subtract-yearMonthDuration", "1900-03-31-05:00", "P1M", "1900-02-28-05:00"),
    ("time-in-range", "09:00:00", "09:00:00", "17:00:00", "true"),
    ("time-in-range", "17:00:00", "09:00:00", "17:00:00", "true"),
    ("time-in-range", "17:00:00.001", "09:00:00", "17:00:00", "false"),
    ("time-in-range", "01:00:00", "22:00:00", "06:00:00", "true"),
    ("time-in-range", "12:00:00", "22:00:00", "06:00:00", "false"),
    ("time-in-range", "12:00:00", "09:00:00", "09:00:00", "false"),
    ("time-in-range", "10:00:00+09:00", "09:00:00", "17:00:00", "true"),
    ("time-in-range", "10:00:00+09:00", "09:00:00Z", "17:00:00Z", "false"),
    ("time-in-range", "23:30:00", "08:00:00+09:00", "09:00:00+09:00", "true"),
    ("string-normalize-space", "\t a  b\xa0\r\n", "a  b\xa0"),
    ("string-normalize-to-lower-case", "ÀB", "àb"),
    ("string-concatenate", "a", "", "bc", "abc"),
    ("uri-string-concatenate", "http://a/", "b", "/c", "http://a/b/c"),
    ("string-starts-with", "ab", "abc", "true"),
    ("string-starts-with", "abc", "ab", "false"),
    ("anyURI-ends-with", ".pdf", "http://a/b.pdf", "true"),
    ("string-contains", "b", "abc", "true"),
    ("anyURI-contains", "abc", "b", "false"),
    ("string-substring", "a\U0001f600cd", 1, 3, "\U0001f600c"),
    ("string-substring", "ab", 2, -1, ""),
    ("anyURI-substring", "http://a/b", 7, -1, "a/b"),
    ("integer-from-string", " +07 ", "7"),
    ("dayTimeDuration-from-string", "PT36H", "P1DT12H"),
    ("string-from-boolean", "1", "true"),
    ("string-from-integer", "-007", "-7"),
    ("string-from-double", "100", "1.0E2"),
    ("string-from-double", "-0.00125", "-1.25E-3"),
    ("string-from-double", "0", "0.0E0"),
    ("string-from-double", "1.7976931348623157e308", "1.7976931348623157E308"),
    ("string-from-double", "-INF", "-INF"),
    ("string-from-time", "01:00:00.50+02:00", "23:00:00.5Z"),
    ("string-from-time", "24:00:00", "00:00:00"),
    ("string-from-date", "2025-03-10+13:00", "2025-03-09-11:00"),
    ("string-from-date", "2025-03-10-12:00", "2025-03-11+12:00"),
    ("string-from-date", "2025-03-10-05:00", "2025-03-10-05:00"),
    ("string-from-dateTime", "2025-01-01T01:00:00+02:00", "2024-12-31T23:00:00Z"),
    ("string-from-dateTime", "2025-01-01T01:00:00.0", "2025-01-01T01:00:00"),
    ("string-from-yearMonthDuration", "P14M", "P1Y2M"),
    ("string-from-x500Name", "CN=Ann,  o=Example", "CN=Ann,  o=Example"),
    ("string-from-rfc822Name", "Ann@EXAMPLE.com", "Ann@EXAMPLE.com"),
    ("string-from-ipAddress", "[0::1]:80-", "[0::1]:80-"),
    ("x500Name-match", "O=Example,C=GB", "cn=Ann, o=example, c=gb", "true"),
    ("x500Name-match", "cn=Ann,o=Example", "cn=Ann,o=Example,c=GB", "false"),
    ("x500Name-match", "cn=Ann,c=GB", "c=GB", "false"),
    ("x500Name-match", "o=Example", "cn=Ann\\,o=Example", "false"),
    ("x500Name-match", "o=Example", "cn=Ann+o=Example", "false"),
    ("x500Name-match", "", "c=GB", "false"),
    ("rfc822Name-match", "Ann@EXAMPLE.com", "Ann@example.COM", "true"),
    ("rfc822Name-match", "ann@example.com", "Ann@example.com", "false"),
    ("rfc822Name-match", "Example.com", "ann@example.COM", "true"),
    ("rfc822Name-match", "example.com", "ann@east.example.com", "false"),
    ("rfc822Name-match", ".east.example.com", "ann@lab.EAST.example.com", "true"),
    ("rfc822Name-match", ".east.example.com", "ann@east.example.com", "true"),
    ("rfc822Name-match", ".east.example.com", "ann@beast.example.com", "false"),
    ("rfc822Name-match", ".east.example.com", "ann@example.com", "false"),
    ("rfc822Name-match", "example.com", '"a@example.com"@other.test', "false"),
    ("rfc822Name-match", "\u212a.example", "ann@k.example", "true"),  # In NFC the Kelvin sign is a K.
    ("rfc822Name-match", "", "ann@example.com", "false"),
    ("string-one-and-only", ["a"], "a"),
    ("ipAddress-bag-size", ["192.0.2.1", "192.0.2.1"], "2"),
    ("time-is-in", "13:00:00Z", ["08:00:00-05:00"], "true"),
    ("double-is-in", "NaN", [1.0, float("nan")], "true"),
    ("double-is-in", "NaN", [1.0], "false"),
    ("double-is-in", "0", ["-0"], "true"),
    ("string-bag", []),
    ("string-bag", "b", "a", "b", ["b", "a", "b"]),
    ("integer-intersection", [3, 1, 3, 2], [2, 3, 3], ["3", "2"]),
    ("string-union", ["b", "a", "b"], [], ["c", "a"], ["b", "a", "c"]),
    ("double-union", [float("nan"), 0.0], [-float("nan"), -0.0], ["NaN", "0.0"]),
    ("rfc822Name-union", ["a@B.c"], ["a@b.C", "A@b.c"], ["a@B.c", "A@b.c"]),
    ("string-at-least-one-member-of", ["a", "b"], ["c", "b"], "true"),
    ("string-at-least-one-member-of", [], ["a"], "false"),
    ("integer-subset", [1, 1], [1, 2], "true"),
    ("integer-subset", [1, 2], [1, 1], "false"),
    ("integer-subset", [], [], "true"),
    ("yearMonthDuration-set-equals", ["P1Y", "P12M"], ["P1Y"], "true"),
    ("boolean-set-equals", [True], [True, False], "false"),
]


def label(case):
    return " ".join(ascii(part)[:30] for part in case)


@pytest.mark.parametrize("case", RESULTS, ids=label)
def test_result(case):
    name, *arguments, expected = case
    result, write = apply(name, *arguments), function(name).returns.datatype.format
    assert (list(map(write, result)) if isinstance(result, tuple) else write(result)) == expected


@pytest.mark.parametrize(
    "case",
    [
        ("integer-divide", 7, 0, 'integer-divide cannot divide "7" by zero'),
        ("integer-mod", 7, 0, 'integer-mod cannot divide "7" by zero'),
        ("double-divide", "INF", "-0", 'double-divide cannot divide "INF" by zero'),
        ("double-to-integer", "NaN", '"NaN"'),
        ("double-to-integer", "-INF", '"-INF"'),
        ("integer-to-double", 10**309, 'as large as "1000'),
        ("n-of", 2, True, 'needs "2" true arguments, but has only 1'),
        ("n-of", -1, True, 'a count of zero or more, but has "-1"'),
        ("string-substring", "abc", -1, 2, 'from "-1" to "2" of "abc"'),
        ("string-substring", "abc", 0, 4, "whose length is 3"),
        ("string-substring", "abc", 2, 1, "no substring"),
        ("string-substring", "abc", 0, -2, "no substring"),
        ("anyURI-substring", "abc", 4, -1, "no substring"),
        ("string-one-and-only", [], "the bag is empty"),
        ("string-one-and-only", ["a", "a"], "the bag has 2"),
    ],
    ids=label,
)
def test_processing_error(case):
    name, *arguments, message = case
    with pytest.raises(EvaluationError, match=message) as raised:
        apply(name, *arguments)
    assert raised.value.code == PROCESSING_ERROR


@pytest.mark.parametrize("name", ["boolean", "integer", "double", "date", "x500Name", "ipAddress", "dayTimeDuration"])
def test_a_failed_conversion_is_a_syntax_error(name):
    with pytest.raises(EvaluationError, match=f'"no way" is not a valid {name}') as raised:
        apply(f"{name}-from-string", "no way")
    assert raised.value.code == SYNTAX_ERROR


@pytest.mark.parametrize(
    "case",
    [
        ("integer-add", LARGEST, 1),
        ("integer-subtract", -LARGEST, 1),
        ("integer-multiply", *[LARGEST] * 5000),
        ("integer-from-string", "1" * (DIGITS + 1)),
        ("dnsName-from-string", "a" * 5000),
        ("string-concatenate", *["a" * STRING_LENGTH] * 10_000),
        ("uri-string-concatenate", "a" * STRING_LENGTH, "a"),
        ("string-normalize-to-lower-case", "İ" * (STRING_LENGTH // 2 + 1)),
        ("date-add-yearMonthDuration", f"{LARGEST}-12-01", "P1M"),
        ("dateTime-subtract-dayTimeDuration", f"-{LARGEST}-01-01T00:00:00", "PT1S"),
    ],
    ids=lambda case: case[0],
)
def test_a_result_past_a_limit_stops_the_decision(case):
    with pytest.raises(LimitError, match="which is the limit"):
        apply(*case)


def test_sets_of_numbers_that_collide_in_python_are_not_quadratic():
    class Counted(int):
        comparisons = 0
        __hash__ = int.__hash__

        def __eq__(self, other):
            Counted.comparisons += 1
            return int(self) == int(other)

    bag = tuple(Counted(n * (2**61 - 1)) for n in range(500))
    assert len(function("integer-union").call(bag, bag)) == 500
    assert Counted.comparisons <= 1000


def test_an_applications_type_gets_the_families():
    functions = {each.id: each for each in families(DataType("urn:example:point", complex), "urn:example:")}
    assert len(functions) == 10
    assert run(functions["urn:example:point-union"], ["1+2j"], ["1.0+2j", "3"]) == (1 + 2j, 3)


def test_a_type_without_plain_equality_gets_nothing_that_compares():
    shape = DataType("urn:example:shape", list, plain_equality=False)
    assert [each.name for each in families(shape, "urn:example:")] == [
        "shape-one-and-only",
        "shape-bag-size",
        "shape-bag",
    ]


@settings(derandomize=True)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_canonical_double_is_exact_and_floor_is_pythons(number):
    assert DOUBLE.parse(apply("string-from-double", number)).hex() == number.hex()
    assert apply("floor", number) == math.floor(number)


@settings(derandomize=True)
@given(st.integers(), st.integers().filter(bool))
def test_division_and_remainder_agree(dividend, divisor):
    remainder = apply("integer-mod", dividend, divisor)
    assert apply("integer-divide", dividend, divisor) * divisor + remainder == dividend
    assert abs(remainder) < abs(divisor)
    assert remainder * dividend >= 0


@settings(derandomize=True)
@given(st.datetimes(datetime(1000, 1, 1), datetime(9000, 1, 1)), st.timedeltas(timedelta(-300_000), timedelta(300_000)))
def test_adding_time_agrees_with_python(start, length):
    assert apply("dateTime-add-dayTimeDuration", start, length).to_python().replace(tzinfo=None) == start + length


EDGES = {
    "string": ["", "(", "\0İ\U0010ffff", "1e999", "P1D"],
    "boolean": [True, False],
    "integer": [0, -1, 2, LARGEST, -LARGEST],
    "double": ["-0", "NaN", "INF", "-1.7976931348623157e308", "5e-324"],
    "anyURI": ["", "urn:é"],
    "hexBinary": ["", "00"],
    "base64Binary": ["", "AA=="],
    "time": ["24:00:00", f"00:00:00.{LARGEST}+14:00"],
    "date": ["-0001-02-29", f"{LARGEST}-12-31-14:00", f"-{LARGEST}-01-01+14:00"],
    "dateTime": ["0001-01-01T00:00:00+14:00", f"{LARGEST}-12-31T23:59:59.{LARGEST}"],
    "dayTimeDuration": ["PT0S", f"-P{LARGEST}DT0.{LARGEST}S"],
    "yearMonthDuration": ["P1M", f"-P{LARGEST}Y"],
    "rfc822Name": ["a@b", '"@"@[::1]'],
    "x500Name": ["", "cn=#00+cn=a"],
    "ipAddress": ["0.0.0.0", "[::]/[::]:0"],
    "dnsName": ["a", "*.a.:1-"],
}


def edge_arguments(kinds):
    if not kinds:
        return [()]
    values = EDGES[kinds[0].datatype.name]
    choices = [[], values[:1], values] if kinds[0].is_bag else values
    return [(choice, *rest) for choice in choices for rest in edge_arguments(kinds[1:])]


def test_every_function_gives_its_declared_type_or_a_declared_error():
    for applied in FUNCTIONS.values():
        if not isinstance(applied, Function) or XPATH_EXPRESSION.one in applied.parameters:
            continue
        results = []
        for arguments in edge_arguments(parameter_types(applied, len(applied.parameters) + bool(applied.rest))):
            try:
                results.append(run(applied, *arguments))
            except (EvaluationError, LimitError) as error:
                assert str(error).isprintable()
                assert len(str(error)) < 400
        # No edge string is a time pattern, a place or a range, which the functions with a `check` need.
        assert results or applied.name.endswith("-from-string") or applied.check, applied
        datatype = applied.returns.datatype
        for result in results:
            assert isinstance(result, tuple) == applied.returns.is_bag, applied
            for value in result if applied.returns.is_bag else [result]:
                assert type(coerce(datatype, datatype.format(value))) is type(value), applied
