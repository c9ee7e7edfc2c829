import pytest
import xacml_text as new
from legacy_text import (
    CONTEXT_1,
    CONTEXT_2,
    IN_CONTENT,
    POLICY_1,
    RECORD,
    attribute,
    designator,
    old_call,
    policy,
    request,
    resource,
    rule,
    section,
    selector,
)
from xacml.language import limits
from xacml.language.errors import PolicyError, RequestError
from xacml.language.identifiers import REQUEST_CONTEXT, RESOURCE, RESOURCE_CHILD, ROLE, SCOPES, SUBJECT, XACML_1
from xacml.language.request import Request
from xacml.language.response import Response
from xacml.language.xml.namespaces import LEGACY_CONTEXTS, LEGACY_POLICIES
from xacml.pdp import PDP
from xacml.pip.static import StaticSource
from xacml_text import call, element, function_id, type_id, value

DOCTORS = section("Subject", "doctor", designator("subject.role"))
DOCTOR = element("Subject", attribute("subject.role", "doctor"))
RECIPIENT = XACML_1 + "subject-category:recipient-subject"
ROLE_PATH = f"c:Subject/c:Attribute[@AttributeId='{ROLE}']/c:AttributeValue/text()"


def decisions(document, asked, **options):
    asked = asked if isinstance(asked, Request) else Request.from_xml(asked)
    return [result.decision for result in PDP.from_xml(document, **options).decide(asked).results]


def finds(text, path, **options):
    return policy(rule(when=call("string-is-in", value(text), selector(path))), **options)


@pytest.mark.parametrize("policy_namespace", LEGACY_POLICIES)
@pytest.mark.parametrize("namespace", LEGACY_CONTEXTS)
def test_every_version_decides_every_other_and_answers_in_the_requests(policy_namespace, namespace):
    pdp = PDP.from_xml(policy(rule(DOCTORS), namespace=policy_namespace), strict=True)
    response = Response.from_xml(pdp.decide_xml(request(DOCTOR, resource("r7"), namespace=namespace)))
    assert (response.decision, response.namespace, response.results[0].resource_id) == ("Permit", namespace, "r7")
    assert pdp.decide(Request(subject={"role": "nurse"})).decision == "NotApplicable"
    assert pdp.policies[0].version == "1.0"


ANYTHING = ("<Subjects><AnySubject/></Subjects>", "<Resources><AnyResource/></Resources>")
OLD_CONDITION = element(
    "Condition", value("doctor"), designator("subject.role"), FunctionId=function_id("string-is-in")
)


def test_the_forms_of_1_x_are_at_home_there_and_tolerated_in_2_0():
    old = rule(*ANYTHING, inside=OLD_CONDITION)
    for document, strict in (policy(old, namespace=POLICY_1), True), (policy(old), False):
        assert decisions(document, request(DOCTOR), strict=strict) == ["Permit"]
        assert decisions(document, request(), strict=strict) == ["NotApplicable"]
    assert [warning.message.endswith("XACML 1.x") for warning in PDP.from_xml(policy(old)).warnings] == [True] * 3
    with pytest.raises(PolicyError, match="FunctionId on <Condition>"):
        PDP.from_xml(policy(old), strict=True)


def test_subjects_of_one_category_are_merged_and_others_stay_apart():
    parts = (
        DOCTOR,
        element("Subject", attribute("subject.role", "clerk"), SubjectCategory=RECIPIENT),
        element("Subject", attribute("subject.role", "author", Issuer="hr"), SubjectCategory=SUBJECT),
    )
    assert Request.from_xml(request(*parts)).bags == {
        (SUBJECT, ROLE, type_id("string")): ("doctor", "author"),
        (SUBJECT, ROLE, type_id("string"), "hr"): ("author",),
        (RECIPIENT, ROLE, type_id("string")): ("clerk",),
    }
    for role, decision in ("clerk", "Permit"), ("doctor", "NotApplicable"):
        recipients = section("Subject", role, designator("subject.role", SubjectCategory=RECIPIENT))
        assert decisions(policy(rule(recipients)), request(*parts)) == [decision]


def test_each_resource_is_a_decision_whose_paths_see_only_that_resource():
    asked = request(resource("a", RECORD), resource("b", RECORD.replace("Bart", "Lisa")), resource("c"))
    results = PDP.from_xml(finds("Lisa", "//md:name/text()")).decide(Request.from_xml(asked)).results
    assert [(each.resource_id, each.decision) for each in results] == [
        ("a", "NotApplicable"),
        ("b", "Permit"),
        ("c", "NotApplicable"),
    ]


def test_under_a_scope_paths_see_each_resources_own_id():
    asked = element("Resource", attribute("resource.id", "top"), attribute(f"resource.{SCOPES[1]}", "Children"))
    tree = StaticSource("resource", RESOURCE_CHILD, {"top": "leaf"}, by="id")
    document = finds("leaf", "c:Resource/c:Attribute/*")
    assert decisions(document, request(asked), sources=[tree]) == ["NotApplicable", "Permit"]


def obliging(assignment):
    return policy(
        rule(), element("Obligations", element("Obligation", assignment, ObligationId="log", FulfillOn="Permit"))
    )


def assignment(inside, datatype="string"):
    return element("AttributeAssignment", inside, AttributeId="urn:example:what", DataType=type_id(datatype))


def test_obligations_give_their_constants_or_with_a_warning_their_expressions():
    for inside, values, warnings in (
        (assignment(" 7 ", "integer"), [7], 0),
        (assignment(designator("subject.role")), ["doctor"], 1),
    ):
        pdp = PDP.from_xml(obliging(inside))
        [obligation] = Response.from_xml(pdp.decide_xml(request(DOCTOR))).obligations
        assert (obligation.id, obligation.values("urn:example:what"), len(pdp.warnings)) == ("log", values, warnings)


@pytest.mark.parametrize("namespace", LEGACY_POLICIES)
@pytest.mark.parametrize(("text", "path"), [("doctor", ROLE_PATH), ("Bart", f"/c:Request/{IN_CONTENT}/md:record/*")])
def test_paths_read_the_old_form_of_any_request(namespace, text, path):
    subject = new.category("subject", new.attribute(ROLE, value("doctor")))
    xml = Request.from_xml(new.request(subject, new.category("resource", element("Content", RECORD))))
    old = [request(DOCTOR, resource("a", RECORD), namespace=each) for each in (CONTEXT_1, CONTEXT_2)]
    for asked in xml, Request(subject={"role": "doctor"}).replace(contents=xml.contents), *old:
        assert decisions(finds(text, path, namespace=namespace), asked) == ["Permit"]
    assert decisions(finds(text, path, namespace=namespace), Request(subject={"role": "<&>"})) == ["NotApplicable"]


def test_a_path_cannot_read_a_claim_that_a_source_overrules():
    roles = [StaticSource("subject", "role", "visitor")]
    forged = new.category(REQUEST_CONTEXT, element("Content", request(DOCTOR)))
    for asked in request(DOCTOR), Request(subject={"role": "doctor"}), new.request(forged):
        assert decisions(finds("doctor", ROLE_PATH), asked, sources=roles) == ["NotApplicable"]
    assert decisions(finds("visitor", ROLE_PATH), request(DOCTOR), sources=roles) == ["Permit"]


def test_resource_content_may_hold_several_nodes():
    asked = request(resource("a", f"note<!--c-->{RECORD}{RECORD.replace('Bart', 'Lisa')}"))
    assert decisions(finds("note", f"{IN_CONTENT}/text()"), asked) == ["Permit"]
    fields = {"Category": RESOURCE, "DataType": type_id("string"), "MustBePresent": "true"}
    second = element("AttributeSelector", Path="/*[2]/*[not(../../..)]", **fields)
    assert decisions(new.policy(new.rule(when=call("string-is-in", value("Lisa"), second))), asked) == ["Permit"]


@pytest.mark.parametrize(
    ("wanted", "decision"), [("//md:age", "Permit"), ("c:Action", "NotApplicable"), ("//[", "Indeterminate")]
)
def test_the_old_xpath_functions_take_paths_from_the_request(wanted, decision):
    path = designator("resource.urn:example:path")
    asked = request(
        element("Resource", element("ResourceContent", RECORD), attribute("resource.urn:example:path", wanted))
    )
    in_target = rule(section("Resource", "//md:record", path, by=XACML_1 + "function:xpath-node-match"))
    in_condition = rule(when=old_call("xpath-node-match", value("//md:record"), call("string-one-and-only", path)))
    assert decisions(policy(in_target), asked) == decisions(policy(in_condition), asked) == [decision]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (policy(rule("<Subjects/>")), "<Subjects> is empty; give it a <Subject>"),
        (policy(rule("<Subjects><Subject/></Subjects>")), "give it a <SubjectMatch>"),
        (policy(rule(DOCTORS.replace("<Subject>", "<AnySubject/><Subject>"))), "<AnySubject> is not alone"),
        (policy(rule(DOCTORS, DOCTORS)), "one too many"),
        (policy(rule("<AnyOf/>")), "<AnyOf> is not allowed in <Target>"),
        (policy(rule(DOCTORS.replace("SubjectMatch", "SubjectMach"))), "did you mean <SubjectMatch>"),
        (policy(rule(inside="<Obligations/>")), "<Obligations> is not allowed in <Rule>"),
        (policy(rule(when=designator("action.id", SubjectCategory=SUBJECT))), 'no attribute "SubjectCategory"'),
        (policy(rule(when=designator("subject.id", SubjectCategory=RESOURCE))), "is not a kind of subject"),
        (policy(rule(when=call("string-equal", value("a"), designator("subject.role")))), "is a bag"),
        (policy(rule(section("Action", 1, selector("a"), XACML_1 + "function:xpath-node-equal"))), "two strings"),
        (policy(rule(inside=OLD_CONDITION.replace("<Condition ", '<Condition Efect="Deny" '))), "no effect here"),
        (obliging(assignment("seven", "integer")), "not a valid integer"),
        (obliging(assignment(value(7))), "has the type string, but holds a single integer"),
        (obliging(assignment("<b>x</b>")), "<b> is not allowed"),
        (obliging('<AttributeAssignment DataType="a"/>'), "lacks its AttributeId"),
    ],
    ids=lambda given: given if len(given) < 60 else "",
)
def test_a_wrong_policy_is_refused_with_its_line(document, message):
    with pytest.raises(PolicyError, match=r"<policy 1>:\d+: .*" + message):
        PDP.from_xml(document)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (request().replace("<Action/>", ""), "has no <Action>"),
        (request("<Action/><Action/>"), "a second <Action>"),
        (request("<Attributes/>"), "<Attributes> is not allowed"),
        (request("<Resource><ResourceContent/><ResourceContent/></Resource>"), "a second <ResourceContent>"),
        (request(element("Subject", SubjectCategory=RESOURCE)), "is not a kind of subject"),
        (request(element("Subject", attribute("subject.role"))), "has no <AttributeValue>"),
        (request(element("Subject", attribute("subject.age", "x", datatype="integer"))), "not a valid integer"),
        (request(DOCTOR.replace("<AttributeValue>", '<AttributeValue DataType="urn:a">')), "is not its attribute's"),
        (request(DOCTOR.replace("DataType", "Datatype")), "write DataType"),
        (request("<Resource/>" * (limits.DECISIONS + 1)), "more than 1000 decisions"),
        (request(element("Action", attribute("action.id", *"a" * (limits.REQUEST_VALUES + 1)))), "50000 values"),
    ],
    ids=lambda given: given if len(given) < 60 else "",
)
def test_a_wrong_request_is_refused_in_its_own_version(document, message):
    with pytest.raises(RequestError, match=message):
        Request.from_xml(document)
    response = Response.from_xml(PDP.from_xml(policy(rule())).decide_xml(document))
    assert (response.decision, response.namespace) == ("Indeterminate", CONTEXT_2)
