import pytest
import xacml_text as x
from xacml.language.identifiers import (
    ACTION,
    ACTION_ID,
    CURRENT_TIME,
    ENVIRONMENT,
    RESOURCE,
    RESOURCE_ID,
    ROLE,
    SUBJECT,
    SUBJECT_ID,
    XACML_1,
    XACML_2,
    XACML_3,
)


def reads(attribute, category=SUBJECT, datatype="string"):
    usual = {"Category": category, "AttributeId": attribute, "DataType": x.type_id(datatype), "MustBePresent": "false"}
    return x.call(f"{datatype}-bag-size", x.element("AttributeDesignator", **usual))


def policy(*sizes, **more):
    """A rule for each, from line 2 on."""
    return x.policy(*(x.rule(when=x.call("integer-equal", size, x.value(n))) for n, size in enumerate(sizes)), **more)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (XACML_1 + "subject:subject_id", SUBJECT_ID),
        (XACML_1 + "subject:subjectId", SUBJECT_ID),
        (XACML_1 + "subject:subjet-id", SUBJECT_ID),
        (XACML_1 + "subject:subject-di", SUBJECT_ID),
        (XACML_3 + "subject:subject-id", SUBJECT_ID),
        (XACML_1 + "subject:role", ROLE),
        (XACML_2 + "subject:roles", ROLE),
        (XACML_2 + "subject:rule", ROLE),
        (ROLE.replace("oasis", "oassis"), ROLE),
    ],
)
def test_nearly_a_standard_attribute(findings, written, meant):
    [finding] = findings(policy(reads(written)))
    assert (finding.line, finding.code, finding.remedy) == (2, "similar-attribute", f"write {meant}")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (XACML_3 + "attribute-category:access-subject", SUBJECT),
        (XACML_3 + "attribute-category:subject", SUBJECT),
        (XACML_1 + "attribute-category:resource", RESOURCE),
        (XACML_3 + "attribute-category:enviroment", ENVIRONMENT),
        ("Action", ACTION),
    ],
)
def test_nearly_a_standard_category(findings, written, meant):
    [finding] = findings(policy(reads("urn:example:a", written)))
    assert (finding.code, finding.remedy) == ("similar-category", f"write {meant}")


@pytest.mark.parametrize(
    ("usual", "odd"),
    [
        ("user-id", "user_id"),
        ("urn:example:owner", "urn:example:Owner"),
        ("urn:example:1.0:owner", "urn:example:2.0:owner"),
        ("urn:example:owner", "urn:example:onwer"),
        ("urn:example:clearance", "urn:example:clearence"),
        ("department", "deparment"),
        ("adress", "address"),
        (SUBJECT_ID, "subject_id"),
    ],
)
def test_the_rarer_of_two_spellings_is_reported(findings, usual, odd):
    [finding] = findings(policy(reads(odd), reads(usual), reads(usual)))
    assert (finding.line, finding.code) == (2, "similar-attribute")
    assert finding.message.startswith(f'the attribute "{odd}"')
    assert finding.message.endswith("on line 3")


@pytest.mark.parametrize(
    "family",
    [
        ("level1", "level2", "level12", "level"),
        ("min-amount", "max-amount", "minimum", "maximum"),
        ("zone-a", "zone-b"),
        ("sender", "gender", "employer", "employee", "country", "county", "contract", "contact", "owner", "owners"),
        ("urn:oid:2.5.4.11", "urn:oid:2.5.41.1", "urn:oid:2.5.4.10"),
        (XACML_1 + "subject:authn-locality:ip-address", XACML_1 + "subject:authn-locality:dns-name"),
        (SUBJECT_ID, SUBJECT_ID + "2", "urn:example:subject-id", "role"),
    ],
)
def test_a_family_is_left_alone(found, family):
    assert found(policy(*map(reads, family))) == []


def test_each_category_has_its_own_names_and_types(found):
    assert found(policy(reads("user_id"), reads("userId", RESOURCE), reads("user_id", ACTION, "integer"))) == []


def test_categories_of_one_s_own(found):
    categories = "urn:example:device", "urn:example:Device", "urn:example:resource"
    assert found(policy(*(reads(SUBJECT_ID, category) for category in categories))) == [(3, "similar-category")]


def test_every_file_gets_its_own_finding(findings, tmp_path):
    usual = policy(*[reads("user-id")] * 4, id="usual")
    odd = [policy(reads(name), reads("userid"), id=name) for name in "ab"]
    assert [(each.file, each.line) for each in findings(usual, *odd)] == [(str(tmp_path / f"{n}.xml"), 3) for n in "12"]


def test_two_data_types(findings):
    [finding] = findings(policy(reads("age"), *[reads("age", datatype="integer")] * 2))
    assert (finding.line, finding.code) == (2, "mixed-data-types")
    assert finding.message == 'the attribute "age" is read as string, but as integer on line 3'


def test_a_data_type_that_the_standard_fixes(found):
    sizes = [reads(CURRENT_TIME, ENVIRONMENT, datatype) for datatype in ("dateTime", "dateTime", "time")]
    assert found(policy(*sizes)) == [(2, "wrong-data-type")]


def test_a_standard_attribute_in_the_wrong_category(found):
    recipient = XACML_1 + "subject-category:recipient-subject"
    sizes = reads(RESOURCE_ID, ACTION), reads(SUBJECT_ID, recipient), reads(ROLE, RESOURCE)
    assert found(policy(*sizes)) == [(2, "wrong-category"), (4, "wrong-category")]


def test_the_rbac_profile_makes_a_role_the_resource_and_an_action_a_uri(found):
    enabling = x.match("action.id", XACML_2 + "actions:enableRole", "anyURI")
    assert found(policy(reads(ROLE, RESOURCE), reads(ACTION_ID, ACTION), on=[enabling])) == []
