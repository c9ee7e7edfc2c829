import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xacml.language import Request, typed
from xacml.language.identifiers import RESOURCE_CHILD
from xacml.pdp import PDP
from xacml.pip.static import (
    RESOURCE_ANCESTOR,
    RESOURCE_ANCESTOR_OR_SELF,
    RESOURCE_PARENT,
    HierarchySource,
    StaticSource,
)
from xacml_text import assign, bag, obligation, policy, rule

ROLES = {"alice": ["doctor", "author"], "bob": "nurse"}
TREE = {"a": ["b", "c"], "b": ["d"], "c": ["d"], "x": ["y"]}


def showing(name, *sources, datatype="string", **fields):
    """A PDP that permits everything, with the attribute's values in an obligation."""
    shown = obligation("show", assign("value", bag(name, datatype, **fields)))
    return PDP.from_xml(policy(rule(notices=[shown])), sources=sources)


def seen(pdp, **request):
    response = pdp.decide(Request(**request))
    assert response.decision == "Permit", response.status
    return sorted(response.obligations[0].values("value"))


def test_values_for_everybody():
    pdp = showing("environment.floor", StaticSource("environment", "floor", [3, 4]), datatype="integer")
    assert seen(pdp, subject="anyone") == [3, 4]
    assert not pdp.may_block


@pytest.mark.parametrize(
    ("subject", "roles"),
    [
        ("alice", ["author", "doctor"]),
        ("bob", ["nurse"]),
        ("carol", []),
        (None, []),
        (["alice", "bob", "bob"], ["author", "doctor", "nurse"]),
        (typed("anyURI", "bob"), ["nurse"]),
        (typed("urn:example:badge", "bob"), ["nurse"]),
        (7, []),
    ],
)
def test_values_by_another_attribute(subject, roles):
    assert seen(showing("subject.role", StaticSource("subject", "role", ROLES, by="id")), subject=subject) == roles


def test_keys_are_compared_by_the_equality_of_their_type():
    pdp = showing("subject.role", StaticSource("subject", "role", {"ann@example.org": "clerk", "x": "y"}, by="id"))
    assert seen(pdp, subject=typed("rfc822Name", "ann@EXAMPLE.org")) == ["clerk"]
    assert seen(pdp, subject="ann@EXAMPLE.org") == []


def test_the_key_may_be_in_another_category_and_come_from_another_source():
    owners = StaticSource("resource", "owner", {"diary": "bob"}, by="id")
    roles = StaticSource("environment", "owner-role", ROLES, by=("resource", "owner"))
    pdp = showing("environment.owner-role", owners, roles)
    assert seen(pdp, resource={"id": "diary", "owner": "alice"}) == ["nurse"]


def test_a_prefix_goes_before_the_attribute_and_its_key():
    source = StaticSource("subject", "floor", {"hr": "2"}, by="unit", prefix="urn:example:")
    assert seen(showing("subject.urn:example:floor", source), subject={"urn:example:unit": "hr"}) == ["2"]


@pytest.mark.parametrize("table", [ROLES, {"carol": []}, {}])
def test_a_request_cannot_claim_what_the_source_owns(table):
    pdp = showing("subject.role", StaticSource("subject", "role", table, by="id"))
    assert seen(pdp, subject={"id": "carol", "role": "doctor"}) == []


def test_a_fallback_yields_to_the_request():
    pdp = showing("subject.role", StaticSource("subject", "role", "guest", fallback=True))
    assert (seen(pdp, subject={"role": "doctor"}), seen(pdp, subject="bob")) == (["doctor"], ["guest"])


def test_text_is_read_in_the_type_that_the_policy_asks_for():
    assert seen(showing("subject.age", StaticSource("subject", "age", "+07"), datatype="integer")) == [7]
    assert seen(showing("subject.age", StaticSource("subject", "age", 7))) == []
    unreadable = showing("subject.age", StaticSource("subject", "age", "old"), datatype="integer")
    assert unreadable.decide(Request()).decision == "Indeterminate"


def test_only_its_own_issuer_is_answered():
    source = StaticSource("subject", "role", "clerk", issuer="hr")
    assert [seen(showing("subject.role", source, Issuer=name)) for name in ("hr", "it")] == [["clerk"], []]


@pytest.mark.parametrize(
    ("values", "by", "message"),
    [(ROLES, None, "go together"), ("nurse", "id", "go together"), ({"bob": object()}, "id", "no XACML data type")],
)
def test_a_bad_table_is_refused(values, by, message):
    with pytest.raises(ValueError, match=message):
        StaticSource("subject", "role", values, by=by)


@pytest.mark.parametrize("datatype", ["string", "anyURI"])
@pytest.mark.parametrize(
    ("attribute", "node", "relatives"),
    [
        (RESOURCE_CHILD, "a", "bc"),
        (RESOURCE_CHILD, "d", ""),
        (RESOURCE_PARENT, "d", "bc"),
        (RESOURCE_PARENT, "a", ""),
        (RESOURCE_ANCESTOR, "d", "abc"),
        (RESOURCE_ANCESTOR, "y", "x"),
        (RESOURCE_ANCESTOR_OR_SELF, "d", "abcd"),
        (RESOURCE_ANCESTOR_OR_SELF, "z", "z"),
    ],
)
def test_the_relatives_of_a_resource(attribute, node, relatives, datatype):
    pdp = showing(f"resource.{attribute}", HierarchySource(TREE), datatype=datatype)
    assert seen(pdp, resource={"id": typed(datatype, node), attribute: typed(datatype, "claimed")}) == list(relatives)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.sets(st.tuples(st.integers(0, 6), st.integers(0, 6)).filter(lambda edge: edge[0] < edge[1])))
def test_a_scope_covers_just_the_nodes_that_have_its_top_as_an_ancestor(edges):
    source = HierarchySource({str(top): [str(b) for a, b in edges if a == top] for top in range(7)})
    pdp = showing(f"resource.{RESOURCE_ANCESTOR_OR_SELF}", source)
    results = pdp.decide(Request(resource={"id": "0", "scope": "Descendants"})).results
    below = [node for node in "0123456" if "0" in seen(pdp, resource=node)]
    assert sorted(result.resource_id for result in results) == below


def test_a_deep_hierarchy_needs_no_deep_stack():
    source = HierarchySource({str(level): [str(level + 1)] for level in range(3000)})
    assert len(seen(showing(f"resource.{RESOURCE_ANCESTOR}", source), resource="3000")) == 3000


@pytest.mark.parametrize(
    ("children", "message"),
    [
        ({"a": ["a"]}, 'cycle "a > a"'),
        ({"top": ["a"], "a": ["b"], "b": ["c"], "c": ["a"]}, 'cycle "a > b > c > a"'),
        ({"a": "bc"}, "give a list"),
        ({"a": [1]}, "as text"),
        ({"a": 1}, "give a list"),
    ],
)
def test_a_bad_hierarchy_is_refused(children, message):
    with pytest.raises(ValueError, match=message):
        HierarchySource(children)
