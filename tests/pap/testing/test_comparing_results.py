from itertools import permutations

import pytest
from case_texts import ALICE_ONLY, answer, asking, response, result
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language.identifiers import MISSING_ATTRIBUTE, RESOURCE_ID, SCOPES, SUBJECT, SUBJECT_ID
from xacml.pap.testing.pairing import unpaired
from xacml_text import (
    advice,
    assign,
    attribute,
    category,
    element,
    match,
    obligation,
    policy,
    request,
    rule,
    type_id,
    value,
)


def compare(run, policy_text, expected, request_text=None, *arguments):
    """The lines of difference."""
    files = {"policy.xml": policy_text, "request.xml": request_text or asking("alice"), "response.xml": expected}
    done = run(files, *arguments)
    lines = [line.strip() for line in done.stdout.splitlines()[1:-1]]
    assert done.exit_code == bool(lines), done.output
    return lines


def assigned(text, datatype="string", **fields):
    return element("AttributeAssignment", text, AttributeId="a", DataType=type_id(datatype), **fields)


def obliging(*obligations):
    inside = (element("Obligation", *assignments, ObligationId="o") for assignments in obligations)
    return response(result("Permit", element("Obligations", *inside)))


@pytest.mark.parametrize(
    ("datatype", "given", "expected", "equal"),
    [
        ("double", "NaN", "NaN", True),
        ("double", "1e2", "100.0", True),
        ("double", "NaN", "INF", False),
        ("integer", "+01", "1", True),
        ("dateTime", "2030-01-01T12:00:00Z", "2030-01-01T15:00:00+03:00", True),
        ("dateTime", "2030-01-01T12:00:00Z", "2030-01-01T12:00:00+03:00", False),
        ("x500Name", "CN=Ann, O=Shop", "cn=Ann,o=Shop", True),
        ("hexBinary", "0a", "0A", True),
        ("string", "a", "a ", False),
    ],
)
def test_values_are_compared_by_xacml_equality(run, datatype, given, expected, equal):
    text = policy(rule(notices=[obligation("o", assign("a", value(given, datatype)))]))
    assert (compare(run, text, obliging([assigned(expected, datatype)])) == []) is equal


X, Y = assigned("x"), assigned("y")


@pytest.mark.parametrize(
    ("obligations", "equal"),
    [
        ([[Y, X], []], True),
        ([[], [X, Y]], True),
        ([[X, Y]], False),
        ([[X, Y], [], []], False),
        ([[X], [Y]], False),
        ([[X, X, Y], []], False),
        ([[X, assigned("y", "anyURI")], []], False),
        ([[X, assigned("y", Issuer="hr")], []], False),
        ([[X, assigned("y", Category=SUBJECT)], []], False),
    ],
)
def test_obligations_count_in_any_order(run, obligations, equal):
    text = policy(rule(notices=[obligation("o", assign("a", value("x")), assign("a", value("y"))), obligation("o")]))
    assert (compare(run, text, obliging(*obligations)) == []) is equal


def test_only_the_assignments_that_differ_are_shown(run):
    text = policy(rule(notices=[obligation("o", assign("a", value("x")), assign("a", value("z")))]))
    assert compare(run, text, obliging([X, Y])) == [
        'obligations: o: lacks a = string "y"',
        'obligations: o: unexpected a = string "z"',
    ]


def test_advice_is_not_an_obligation(run):
    text = policy(rule(notices=[advice("o", assign("a", value("x")))]))
    assert compare(run, text, obliging([X])) == [
        'obligations: lacks o [a = string "x"]',
        'advice: unexpected o [a = string "x"]',
    ]


def test_the_status_code_counts_unless_an_error_states_none(run):
    assert compare(run, ALICE_ONLY, answer("Indeterminate", "syntax-error"), "<Request") == []
    assert compare(run, ALICE_ONLY, answer("Indeterminate"), "<Request") == []
    [line] = compare(run, ALICE_ONLY, answer("Indeterminate", "processing-error"), "<Request")
    assert line.startswith("status: expected processing-error, got syntax-error (")


@pytest.mark.parametrize(("name", "count"), [(None, 0), ("age", 0), ("height", 2)])
def test_missing_attributes_count_where_they_are_expected(run, name, count):
    missing = element("MissingAttributeDetail", Category=SUBJECT, AttributeId=name, DataType=type_id("string"))
    detail = element("StatusDetail", missing) if name else ""
    expected = response(
        result("Indeterminate", element("Status", element("StatusCode", Value=MISSING_ATTRIBUTE), detail))
    )
    assert len(compare(run, policy(rule("Permit", match("subject.age", "9", must=True))), expected)) == count


def returning(*bags):
    return category("subject", *(attribute(SUBJECT_ID, *map(value, names), returned=True) for names in bags))


def test_returned_attributes_count_however_they_are_grouped(run):
    asked = request(returning(["alice", "al"]))
    assert compare(run, ALICE_ONLY, response(result("Permit", returning(["al"], ["alice"]))), asked) == []
    assert compare(run, ALICE_ONLY, response(result("Permit", returning(["alice"]))), asked) == [
        f'attributes: unexpected {SUBJECT_ID} of access-subject = string "al"'
    ]


@pytest.mark.parametrize(
    ("kind", "version", "equal"),
    [("Policy", "1.0", True), ("Policy", None, True), ("Policy", "2.0", False), ("PolicySet", "1.0", False)],
)
def test_policy_ids_count(run, kind, version, equal):
    listed = element("PolicyIdentifierList", element(f"{kind}IdReference", "policy", Version=version))
    asked = request(returning(["alice"]), policy_ids=True)
    assert (compare(run, ALICE_ONLY, response(result("Permit", returning(["alice"]), listed)), asked) == []) is equal


def test_several_results_count_in_any_order(run):
    asked = request(returning(["alice"]), returning(["bob"]))
    alice, bob = result("Permit", returning(["alice"])), result("Deny", returning(["bob"]))
    assert compare(run, ALICE_ONLY, response(bob, alice), asked) == []
    assert compare(run, ALICE_ONLY, response(alice), asked) == [
        "results: expected 1, got 2",
        "results: unexpected Deny",
    ]
    assert compare(run, ALICE_ONLY, response(alice, bob.replace("Deny", "Permit")), asked) == [
        "decision: result 2: expected Permit, got Deny"
    ]


def test_resource_ids_count_where_they_are_expected(run, tmp_path):
    (tmp_path / "tree.toml").write_text('hierarchy.top = ["leaf"]')
    text = policy(rule("Permit", match("resource.id", "top")))
    asked = request(category("resource", attribute(RESOURCE_ID, value("top")), attribute(SCOPES[0], value("Children"))))

    def lines(permitted, other):
        expected = response(result("NotApplicable", ResourceId=other), result("Permit", ResourceId=permitted))
        return compare(run, text, expected, asked, ".", "--sources", "tree.toml")

    assert lines("top", "leaf") == lines(None, None) == []
    assert lines("top", "twig") == ['resource: "twig": expected "twig", got "leaf"']
    assert 'decision: "leaf": expected Permit, got NotApplicable' in lines("leaf", "top")


def test_an_unreadable_expected_response_fails(run):
    [line] = compare(run, ALICE_ONLY, answer("Permitted"))
    assert line.startswith("load: response.xml: the expected response cannot be read")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sets(st.integers(0, 4)), max_size=5))
def test_as_many_pairs_are_made_as_can_be(wishes):
    most = max(sum(item in wish for wish, item in zip(wishes, order, strict=False)) for order in permutations(range(5)))
    lacking, extra = unpaired(wishes, range(5), set.__contains__)
    assert (len(lacking), len(extra)) == (len(wishes) - most, 5 - most)
