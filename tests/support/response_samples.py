"""Responses for the tests of the readers and writers, and a form in which two can be compared."""

from dataclasses import replace

from hypothesis import strategies as st
from xacml.language.datatypes import BOOLEAN, DATE, DOUBLE, INTEGER, STRING, XPATH_EXPRESSION, opaque
from xacml.language.datatypes.paths import XPathExpression
from xacml.language.expressions import Designator, Value
from xacml.language.identifiers import MISSING_ATTRIBUTE, RESOURCE, SUBJECT
from xacml.language.response import Attribute, Decision, Notice, PolicyId, Response, Result, Status

_VALUES = (
    Value(STRING, ' a <b> & "c" ]]> \t\r\n é😀'),
    Value(BOOLEAN, False),
    Value(INTEGER, -(10**400)),
    Value(DOUBLE, 1.0),
    Value(DOUBLE, float("-inf")),
    Value(DOUBLE, float("nan")),
    Value(DATE, DATE.parse("2024-02-29")),
    Value(opaque("urn:money"), "1.50"),
    Value(XPATH_EXPRESSION, XPathExpression("//m:a", RESOURCE, (("m", "urn:m"),))),
)
_ASSIGNMENTS = tuple(Attribute(None, "urn:a", (value,)) for value in _VALUES)

EVERYTHING = Response(
    (
        Result(
            Decision.PERMIT,
            obligations=(Notice("urn:log", _ASSIGNMENTS), Notice("urn:empty")),
            advice=(Notice("urn:hint", (Attribute(SUBJECT, "urn:b", _VALUES[:1], 'h"r\t\n'),)),),
            attributes=(
                Attribute(SUBJECT, "urn:c", (Value(STRING, "x"), Value(STRING, "")), "hr"),
                Attribute(RESOURCE, "urn:d", _VALUES[-1:]),
            ),
            policies=(PolicyId("urn:p", "1.0", False), PolicyId("urn:s", "2", True)),
        ),
        Result(
            Decision.INDETERMINATE,
            Status(MISSING_ATTRIBUTE, "no <age>\r\n", (Designator(SUBJECT, "urn:age", INTEGER, "hr"),)),
            policies=(),
        ),
    )
)


def facts(response):
    """The results, with values and designators, which compare by identity, turned into tuples."""

    def attributes(some):
        return [
            (one.category, one.id, one.issuer, value.datatype.id, _meaning(value))
            for one in some
            for value in one.values
        ]

    return [
        replace(
            result,
            status=replace(result.status, missing=[designator.key for designator in result.status.missing]),
            obligations=[(notice.id, attributes(notice.assignments)) for notice in result.obligations],
            advice=[(notice.id, attributes(notice.assignments)) for notice in result.advice],
            attributes=attributes(result.attributes),
        )
        for result in response.results
    ]


def _meaning(value):
    return repr(value.value) if value.datatype is DOUBLE else value.value


_PIECES = [
    *"a1:/?#[]@%&<>\"' \t\r\n\0\x1b\x85\u2028\ud800\uffff\U0001f600é℀{}.-",
    *("//", "http://", "urn:", "%41", "]]>", "[::1]", ":80", ":99999", "xml", "xmlns", "1.0"),
    "http://www.w3.org/XML/1998/namespace",
]
awkward_text = st.lists(st.sampled_from(_PIECES), max_size=6).map("".join)


def _tuples(items):
    return st.lists(items, max_size=2).map(tuple)


_optional = st.none() | awkward_text
_paths = st.builds(XPathExpression, awkward_text, awkward_text, _tuples(st.tuples(awkward_text, awkward_text)))
_values = st.one_of(
    st.builds(Value, st.just(STRING) | awkward_text.map(opaque), awkward_text),
    st.builds(Value, st.just(XPATH_EXPRESSION), _paths),
    st.sampled_from(_VALUES),
)
_attributes = _tuples(st.builds(Attribute, _optional, awkward_text, _tuples(_values), _optional))
_notices = _tuples(st.builds(Notice, awkward_text, _attributes))
_missing = _tuples(st.builds(Designator, awkward_text, awkward_text, awkward_text.map(opaque), _optional))
awkward_results = _tuples(
    st.builds(
        Result,
        st.sampled_from(Decision),
        st.builds(Status, awkward_text, awkward_text, _missing),
        _notices,
        _notices,
        _attributes,
        st.none() | _tuples(st.builds(PolicyId, awkward_text, awkward_text, st.booleans())),
        _optional,
    )
)
