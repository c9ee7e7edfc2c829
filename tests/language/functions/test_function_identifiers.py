import operator

import pytest
from applying import function
from xacml.language.functions import FUNCTIONS, bags, pattern_argument
from xacml.language.identifiers import OURS


def words(text):
    return text.split()


def each(types, suffixes):
    return [f"{name}-{suffix}" for name in types for suffix in suffixes]


BAG = words("one-and-only bag-size bag")
COMPARING = words("equal is-in intersection at-least-one-member-of union subset set-equals")
DURATIONS = words("dayTimeDuration yearMonthDuration")
ADDRESSES = words("ipAddress dnsName")
CONVERTED = words("boolean integer double time date dateTime anyURI x500Name rfc822Name") + DURATIONS + ADDRESSES
REPLACED_IN_3 = [
    *each(DURATIONS, BAG + COMPARING),
    *each(["dateTime-add", "dateTime-subtract"], DURATIONS),
    *words("date-add-yearMonthDuration date-subtract-yearMonthDuration any-of all-of any-of-any map"),
    *words("xpath-node-count xpath-node-equal xpath-node-match"),
]

# Section 10.2.8, apart from the optional access-permitted.
CURRENT = {
    "1.0": [
        *each(words("string boolean integer double time date dateTime anyURI"), BAG + COMPARING),
        *each(words("hexBinary base64Binary x500Name rfc822Name"), BAG + COMPARING),
        *each(words("integer double"), words("add subtract multiply divide abs")),
        *each(
            words("integer double string time date dateTime"),
            words("greater-than greater-than-or-equal less-than less-than-or-equal"),
        ),
        *words("integer-mod round floor double-to-integer integer-to-double or and n-of not"),
        *words("string-normalize-space string-normalize-to-lower-case all-of-any any-of-all all-of-all"),
        *words("x500Name-match rfc822Name-match string-regexp-match"),
    ],
    "2.0": [
        *each(ADDRESSES, BAG),
        *each(words("anyURI ipAddress dnsName rfc822Name x500Name"), ["regexp-match"]),
        *words("time-in-range string-concatenate"),
    ],
    "3.0": [
        *REPLACED_IN_3,
        *each(CONVERTED, ["from-string"]),
        *each(["string-from"], CONVERTED),
        *each(words("string anyURI"), words("starts-with ends-with contains substring")),
        "string-equal-ignore-case",
    ],
}
# Section 10.2.9.
DEPRECATED = {"1.0": REPLACED_IN_3, "2.0": ["uri-string-concatenate"]}
# Older spellings, and what other engines add.
OTHERS = {
    "1.0": ["regexp-string-match", "time-in-range"],
    "2.0": ["url-string-concatenate", *each(ADDRESSES, COMPARING)],
}


def test_the_standard_identifiers_are_exactly_these():
    expected = [
        f"urn:oasis:names:tc:xacml:{version}:function:{name}"
        for table in (CURRENT, DEPRECATED, OTHERS)
        for version, names in table.items()
        for name in names
    ]
    assert sorted(uri for uri in FUNCTIONS if not uri.startswith(OURS)) == sorted(expected)
    assert all(uri == found.id for uri, found in FUNCTIONS.items())


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("string-equal", operator.eq),
        ("1.0:dayTimeDuration-equal", operator.eq),
        ("double-less-than", operator.lt),
        ("dateTime-greater-than-or-equal", operator.ge),
        ("not", operator.not_),
        ("double-bag-size", len),
        ("double-one-and-only", bags.one_and_only),
        ("integer-is-in", bags.is_in),
        ("string-bag", bags.make_bag),
    ],
)
def test_the_compiler_can_recognise_simple_functions(name, call):
    assert function(name).call is call


def test_the_checker_can_tell_which_functions_take_a_pattern():
    assert pattern_argument(function("dnsName-regexp-match"))
    assert pattern_argument(function("regexp-string-match"))
    assert not pattern_argument(function("rfc822Name-match"))
