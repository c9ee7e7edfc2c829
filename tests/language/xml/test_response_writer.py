from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from lxml import etree
from response_samples import EVERYTHING, awkward_results, awkward_text, facts
from schemas import official_2_context, official_3
from suites import needs_suites
from xacml.language.identifiers import NAMESPACE, OK, RESOURCE, SUBJECT
from xacml.language.response import Decision, Notice, Response, Result
from xacml.language.xml.namespaces import LEGACY_CONTEXTS, LEGACY_POLICIES

VERSION_2, _, VERSION_1 = LEGACY_CONTEXTS
PERMIT, INDETERMINATE = EVERYTHING.results


def tree(*results, namespace=NAMESPACE):
    return etree.fromstring(Response(results, namespace).to_xml())


def names(element):
    return [etree.QName(child).localname for child in element]


def test_a_plain_result_has_a_status():
    assert Response((Result(Decision.DENY),)).to_xml().decode() == (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<Response xmlns="{NAMESPACE}"><Result><Decision>Deny</Decision>'
        f'<Status><StatusCode Value="{OK}"/></Status></Result></Response>'
    )


def test_everything_survives_being_written_and_read():
    assert facts(Response.from_xml(EVERYTHING.to_xml())) == facts(EVERYTHING)


def test_returned_attributes_are_grouped_by_category():
    groups = tree(replace(PERMIT, attributes=PERMIT.attributes * 2)).findall("*/{*}Attributes")
    assert [(group.get("Category"), len(group)) for group in groups] == [(SUBJECT, 2), (RESOURCE, 2)]


@pytest.mark.parametrize(("context", "policy"), list(zip(LEGACY_CONTEXTS, LEGACY_POLICIES, strict=True)))
def test_an_older_request_is_answered_in_its_version(context, policy):
    [result] = tree(replace(PERMIT, resource_id="a\tb"), namespace=context)
    assert [child.tag for child in result] == [
        f"{{{context}}}Decision",
        f"{{{context}}}Status",
        f"{{{policy}}}Obligations",
    ]
    assert result.get("ResourceId") == "a\tb"
    assert dict(result[2][0].attrib) == {"ObligationId": "urn:log", "FulfillOn": "Permit"}


def test_older_versions_say_less_about_a_missing_attribute():
    detail = tree(INDETERMINATE, namespace=VERSION_2).find(".//{*}MissingAttributeDetail")
    assert sorted(detail.attrib) == ["AttributeId", "DataType", "Issuer"]
    assert names(tree(INDETERMINATE, namespace=VERSION_1)[0][1]) == ["StatusCode", "StatusMessage"]


def test_a_character_that_xml_cannot_hold_is_replaced():
    assert Response.from_xml(Response.refusal("urn:x", "a\0b\ud800c").to_xml()).status.message == "a\ufffdb\ufffdc"


@pytest.mark.parametrize(
    ("identifier", "written"),
    [
        *((same, same) for same in ("log it", "urn:é", "http://u@[::1]:80/a?b=1&c=%41#d", "../a", "")),
        ("urn:items[0]", "urn:items%5B0%5D"),
        ("100%", "100%25"),
        ("urn:a#b#c", "urn:a%23b%23c"),
        ("1:a", "1%3Aa"),
        ("urn:a\nb", "urn:a%0Ab"),
        ("urn:" + "a" * 300 + "[", "urn:" + "a" * 300 + "%5B"),
    ],
)
def test_only_an_identifier_that_is_no_uri_is_encoded(identifier, written):
    assert tree(Result(Decision.PERMIT, obligations=(Notice(identifier),)))[0][2][0].get("ObligationId") == written


@needs_suites
@settings(derandomize=True, deadline=None, max_examples=100)
@given(awkward_results)
def test_any_response_is_valid(results):
    for namespace, schema in ((NAMESPACE, official_3()), (VERSION_2, official_2_context())):
        schema.assertValid(tree(*results, namespace=namespace))
        ElementTree.fromstring(Response(results, namespace).to_xml())


@needs_suites
@settings(derandomize=True, deadline=None, max_examples=1000)
@given(awkward_text)
def test_any_identifier_is_valid(identifier):
    official_3().assertValid(tree(Result(Decision.PERMIT, obligations=(Notice(identifier),))))
