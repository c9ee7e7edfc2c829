import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from xacml.language.datatypes import DATATYPES, DOUBLE, STRING, XPATH_EXPRESSION, datatype_named, opaque
from xacml.language.limits import DIGITS, NAME_LENGTH

# For each data type, texts and how they are written back.
VALID = {
    "boolean": {"true": "true", "1": "true", "false": "false", "0": "false"},
    "integer": {"42": "42", "+007": "7", "-0": "0", "-12": "-12", "9" * DIGITS: "9" * DIGITS},
    "double": {
        "27.50": "27.5",
        "1E1": "10.0",
        ".5": "0.5",
        "5.": "5.0",
        "-0": "-0.0",
        "+1e-7": "1e-07",
        "INF": "INF",
        "-INF": "-INF",
        "NaN": "NaN",
        "1e999": "INF",
    },
    "anyURI": {"http://example.com/a%20b": "http://example.com/a%20b", "": "", "a b": "a b"},
    "hexBinary": {"0fb8": "0FB8", "": ""},
    "base64Binary": {"aGk=": "aGk=", "aGVs\r\n bG8=": "aGVsbG8=", "": ""},
    "time": {
        "08:00:00": "08:00:00",
        "24:00:00": "00:00:00",
        "23:59:59.500-00:00": "23:59:59.5Z",
        "01:02:03.000+14:00": "01:02:03+14:00",
        "00:00:00.000000000001-05:30": "00:00:00.000000000001-05:30",
    },
    "date": {
        "2024-02-29": "2024-02-29",
        "2000-02-29+00:00": "2000-02-29Z",
        "12345-01-01-14:00": "12345-01-01-14:00",
        "-0044-03-15": "-0044-03-15",
        "0001-01-01+14:00": "0001-01-01+14:00",
    },
    "dateTime": {
        "2024-12-31T24:00:00Z": "2025-01-01T00:00:00Z",
        "-0001-12-31T24:00:00.000": "0001-01-01T00:00:00",
        "-20000-06-01T01:02:03.250+02:00": "-20000-06-01T01:02:03.25+02:00",
        f"2024-01-01T00:00:00.{'7' * DIGITS}": f"2024-01-01T00:00:00.{'7' * DIGITS}",
    },
    "dayTimeDuration": {
        "P05DT002H00M0S": "P5DT2H",
        "PT36H": "P1DT12H",
        "-PT90.50S": "-PT1M30.5S",
        "-P0D": "PT0S",
        "PT0.001S": "PT0.001S",
        "PT24H": "P1D",
    },
    "yearMonthDuration": {"P18M": "P1Y6M", "-P004Y01M": "-P4Y1M", "P12M": "P1Y", "-P0Y": "P0M"},
}
NAMES = {
    "rfc822Name": ["Ann.O'Lee+x@Example.COM", '"a @\\"b"@example.com', "root@localhost", "é@a.b", "a@[192.0.2.1]"],
    "x500Name": ["CN=Ann Lee, O=Example;C=GB", 'cn="Lee, Ann"+uid=7', "cn=Lee\\, Ann", "2.5.4.3=#0401ff", "cn=", ""],
    "ipAddress": [
        *("192.0.2.1", "192.0.2.1:", "192.0.2.1/255.64.32.255:9999", "192.0.2.1:-80", "192.0.2.1:80-"),
        *("[2001:DB8::1]", "[::ffff:192.0.2.1]/[ffff::]:1-65535"),
    ],
    "dnsName": ["localhost", "Example.COM.", "*.example.com:443", "3com.example:147-874", "a-b.example:-45"],
}
INVALID = {
    "boolean": ["True", "yes", "", "01", "\xa0true"],
    "integer": ["", "1_000", "\u0661", "\xb2", "1.0", "1e3", "0x10", "- 1", "+-1", "1\xa0", "1\x0c"],
    "double": ["", ".", "inf", "+INF", "Infinity", "nan", "-NaN", "1_0", "1e", "e1", "0x1p3", "1d", "\u0661", "1..2"],
    "hexBinary": ["F", "0F B8", "0x0F", "GG", "éé"],
    "base64Binary": ["aGk", "aGl=", "aGk==", "a-_=", "aGk=aGk=", "=", "aGéké="],
    "time": [
        *("8:00:00", "08:00", "24:00:01", "24:00:00.1", "23:60:00", "23:59:60", "08:00:00.", "08:00:00z"),
        *("08:00:00+14:01", "22:12:10-24:53", "08:00:00+0100", "08:00:00 Z"),
    ],
    "date": [
        "2023-02-29",
        "1900-02-29",
        "2024-13-01",
        "2024-04-31",
        "0000-01-01",
        "02024-01-01",
        "+2024-01-01",
        "24-1-1",
    ],
    "dateTime": ["2024-01-01", "2024-01-01 00:00:00", "2024-01-00T00:00:00", "1056-11-05T19:08:12-14:30"],
    "dayTimeDuration": ["P", "PT", "P1DT", "P1Y", "P1M", "P1H", "PT1S1M", "P-1D", "+P1D", "P1.5D", "PT.5S", "P1W"],
    "yearMonthDuration": ["P", "P1D", "P1M1Y", "P1.5Y", "P1YT", "1Y"],
    "rfc822Name": [
        "ann",
        "@a.b",
        "ann@",
        "a@b@c.d",
        "a b@c.d",
        "a..b@c.d",
        "a@-b.c",
        "a@b..c",
        "a@b_c.d",
        "Ann <a@b.c>",
    ],
    "x500Name": [
        "Ann",
        "cn=a,",
        "cn=a,,o=b",
        "=a",
        "cn=a+",
        'cn="a',
        "cn=a\\",
        "cn=\\q",
        "cn=#f",
        "cn=\\ff",
        "/C=GB/O=x",
    ],
    "ipAddress": [
        *("192.0.2", "192.0.2.256", "192.0.2.01", "192.0.2.0/24", "::1", "[::1%eth0]", "[::1]/255.0.0.0"),
        *("192.0.2.1:65536", "192.0.2.1:90-80", "192.0.2.1:-", "example.com", "[192.0.2.1]"),
    ],
    "dnsName": ["", "*", "a.*.b", "-a.b", "a-.b", "a..b", "192.0.2.1", "a.b:", "a.b:99999", "é.example", "a b"],
}


def cases(table):
    return [pytest.param(name, text, id=f"{name}:{text[:40]}") for name, texts in table.items() for text in texts]


@pytest.mark.parametrize(("name", "text"), cases(VALID))
def test_valid_text_is_read_and_written(name, text):
    datatype = datatype_named(name)
    assert datatype.format(datatype.parse(text)) == VALID[name][text]
    assert datatype.format(datatype.parse(f"\n\t {text}\r\n")) == VALID[name][text]


@pytest.mark.parametrize(("name", "text"), cases(NAMES))
def test_a_name_keeps_its_text(name, text):
    datatype = datatype_named(name)
    assert datatype.format(datatype.parse(f"\n  {text}\t")) == text


@pytest.mark.parametrize(("name", "text"), cases(INVALID))
def test_invalid_text_is_refused_with_a_remedy(name, text):
    with pytest.raises(ValueError, match=f'^".*" is not a valid {name}; .+'):
        datatype_named(name).parse(text)


def test_a_string_keeps_its_white_space():
    assert STRING.parse(" a\t\n") == " a\t\n"


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("integer", "{}"),
        ("integer", "-{}"),
        ("double", "0.{}"),
        ("double", "1e{}"),
        ("date", "{}-01-01"),
        ("time", "00:00:00.{}"),
        ("dayTimeDuration", "PT{}S"),
        ("yearMonthDuration", "P{}M"),
    ],
)
@pytest.mark.parametrize("digits", [DIGITS + 1, 4_000_000])
def test_too_many_digits_are_refused(name, form, digits):
    with pytest.raises(ValueError, match=f"^.{{,50}} has more than {DIGITS} digits"):
        datatype_named(name).parse(form.format("1" * digits))


@pytest.mark.parametrize(("name", "form"), [("dayTimeDuration", "P{}DT24H"), ("yearMonthDuration", "P{}Y12M")])
def test_a_duration_that_could_not_be_read_back_is_refused(name, form):
    with pytest.raises(ValueError, match=f"more than {DIGITS} digits"):
        datatype_named(name).parse(form.format("9" * DIGITS))


@pytest.mark.parametrize("name", NAMES)
def test_a_name_has_a_longest_length(name):
    with pytest.raises(ValueError, match=f"more than {NAME_LENGTH} characters"):
        datatype_named(name).parse("a" * (NAME_LENGTH + 1))


@st.composite
def mutations(draw, texts):
    text = draw(st.sampled_from(texts))
    start = draw(st.integers(0, len(text)))
    inserted = draw(st.text("0123456789" * 3 + '+-.:,=#@/\\"[] TZPDHMSYEaf\0é\ud800', max_size=2))
    return text[:start] + inserted + text[start + draw(st.integers(0, 2)) :]


@pytest.mark.parametrize("name", VALID | NAMES)
@settings(derandomize=True, max_examples=100, deadline=None)
@given(data=st.data())
def test_whatever_is_read_can_be_read_back(name, data):
    datatype = datatype_named(name)
    try:
        value = datatype.parse(data.draw(mutations(list((VALID | NAMES)[name]))))
    except ValueError as error:
        assert str(error).isprintable()
        assert " is not a valid " in str(error) or "limit" in str(error)
        return
    again = datatype.parse(datatype.format(value))
    assert (again == value and hash(again) == hash(value)) or math.isnan(value)


@pytest.mark.parametrize("name", ["boolean", "integer", "hexBinary", "time", "date", "dateTime"])
def test_libxml2_gives_the_same_verdicts(name):
    schema = etree.XMLSchema(
        etree.XML(f'<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="v" type="{name}"/></schema>')
    )
    # libxml2 has limits on digits, and counts the leap years before the year 1 differently.
    seeds = [text for text in VALID[name] if len(text) < 24 and not text.startswith("-")]
    texts = {seed[:i] + new + seed[i + 1 :] for seed in seeds for i in range(len(seed)) for new in ["", *"012349+:.Z"]}
    for text in sorted(texts):
        element = etree.Element("v")
        element.text = text
        try:
            datatype_named(name).parse(text)
        except ValueError:
            assert not schema.validate(element), text
        else:
            assert schema.validate(element), text


@settings(derandomize=True)
@given(st.floats(allow_nan=False))
def test_a_double_is_written_exactly(number):
    assert DOUBLE.parse(DOUBLE.format(number)).hex() == number.hex()


def test_every_standard_identifier_names_a_data_type():
    xacml = "urn:oasis:names:tc:xacml:"
    durations = ["dayTimeDuration", "yearMonthDuration"]
    groups = {
        "http://www.w3.org/2001/XMLSchema#": ["string", *VALID],
        "http://www.w3.org/TR/2002/WD-xquery-operators-20020816#": durations,
        f"{xacml}1.0:data-type:": ["rfc822Name", "x500Name", "string"],
        f"{xacml}2.0:data-type:": ["ipAddress", "dnsName", *durations],
        f"{xacml}3.0:data-type:": ["xpathExpression"],
    }
    assert {prefix + name: datatype_named(name) for prefix, names in groups.items() for name in names} == DATATYPES
    assert datatype_named(XPATH_EXPRESSION.id) is XPATH_EXPRESSION
    assert datatype_named("Integer") is None


def test_an_unregistered_type_is_one_object_whose_values_are_text():
    colour = opaque("urn:example:colour")
    assert opaque("urn:example:colour") is colour
    assert opaque("urn:example:shape") is not colour
    assert colour.format(colour.parse("red")) == "red"
