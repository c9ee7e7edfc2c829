"""Loading, the schema, and what is unused."""

from importlib import resources

import pytest
import xacml_text as x
from xacml.language import PolicyError, limits
from xacml.pap.checks import check

GOOD = x.policy(x.rule())
SHADOWING = x.policy(x.rule("Permit", x.match("action.id", "read")), x.rule("Deny"), id="shadowing")


def test_readable_files_are_analysed_beside_broken_ones(found):
    broken = x.policy(x.rule("Allow"), x.rule(when=x.value(1)))
    expected = [(2, "load-error"), (3, "load-error"), (2, "shadowed"), (1, "load-error")]
    assert found(broken, SHADOWING, "<Policy") == expected


def test_strict_makes_errors_of_what_is_tolerated_and_of_nothing_else(findings):
    document = SHADOWING.replace(' Version="1.0"', "")
    assert [(each.code, each.severity) for each in findings(document)] == [
        ("load-warning", "warning"),
        ("shadowed", "warning"),
    ]
    assert [(each.code, each.severity) for each in findings(document, strict=True)] == [
        ("load-error", "error"),
        ("shadowed", "warning"),
    ]


def test_white_space_around_a_string(found):
    assert found(x.policy(x.rule("Permit", x.match("action.id", "read ")))) == [(2, "load-warning")]


def test_a_cycle_of_references_is_not_followed(found):
    sets = x.policy_set(x.reference("b", True), id="a"), x.policy_set(x.reference("a", True), id="b")
    assert found(*sets) == [(2, "load-error")]


@pytest.mark.parametrize(("depth", "codes"), [(limits.POLICY_DEPTH, []), (150, ["load-error"])])
def test_the_deepest_expression_in_deep_policy_sets(found, depth, codes):
    when = x.one("subject.active", "boolean")
    for level in range(limits.EXPRESSION_DEPTH - 1):
        when = x.call("and" if level % 2 else "or", when, x.one(f"subject.a{level}", "boolean"))
    document = x.policy(x.rule(when=when))
    for level in range(depth - 1):
        document = x.policy_set(document, id=f"s{level}")
    assert [code for _, code in found(document)] == codes


@pytest.mark.parametrize("content", [None, "", "{}", "<project/>", x.request()])
def test_no_policy_at_all(tmp_path, content):
    if content is not None:
        (tmp_path / "a.xml").write_text(content)
    for path in tmp_path, tmp_path / "a.xml":
        with pytest.raises(PolicyError, match=tmp_path.name):
            check(path)


def test_a_missing_file_beside_a_policy_is_an_error(tmp_path):
    (tmp_path / "a.xml").write_text(GOOD)
    assert [(each.file, each.line) for each in check(tmp_path, tmp_path / "b").errors] == [(str(tmp_path / "b"), None)]


def test_what_only_the_schema_rejects(findings):
    padded = x.policy(x.rule("Permit", id="a"), x.rule(" Deny", x.match("action.id", "x")), id="inner")
    [finding] = findings(x.policy_set(x.policy_set(padded, id="middle")), strict=True)
    assert (finding.line, finding.code, finding.severity) == (5, "schema", "warning")
    assert "Element 'Rule', attribute 'Effect'" in finding.message


def test_the_schema_does_not_repeat_the_reader(found):
    assert found(GOOD.replace("<Target></Target>", "")) == [(1, "load-warning")]


def test_an_older_policy_is_analysed_but_not_held_to_the_schema(found):
    assert found(
        '<Policy xmlns="urn:oasis:names:tc:xacml:2.0:policy:schema:os" PolicyId="p" '
        'RuleCombiningAlgId="urn:oasis:names:tc:xacml:1.0:rule-combining-algorithm:first-applicable"><Target/>'
        '<Rule RuleId="a" Effect="Permit"/><Rule RuleId="b" Effect="Deny"/></Policy>'
    ) == [(3, "conflict")]


def test_unused_variables(found):
    definitions = [
        x.variable("inner", x.one("subject.active", "boolean")),
        x.variable("outer", x.variable("inner")),
        x.variable("logged", x.value(1)),
        x.variable("only-for-idle", x.value(2)),
        x.variable("idle", x.variable("only-for-idle")),
    ]
    log = x.obligation("log", x.assign("a", x.variable("logged")))
    policy = x.policy(*definitions, x.rule(when=x.variable("outer")), notices=[log])
    assert found(policy) == [(5, "unused-variable"), (6, "unused-variable")]


def test_documents_that_no_root_reaches(findings):
    documents = [
        x.policy_set(x.reference("middle", True), id="root"),
        x.policy_set(x.reference("policy"), id="middle"),
        x.policy(x.rule(), version="2.0"),
        GOOD,
        x.policy_set(x.reference("below"), id="stray"),
        x.policy(x.rule(), id="below"),
    ]
    assert [(each.code, each.message) for each in findings(*documents, root="root")] == [
        ("unreached", 'no root reaches version 1.0 of the policy "policy"'),
        ("unreached", 'no root reaches version 1.0 of the policy set "stray"'),
        ("unreached", 'no root reaches version 1.0 of the policy "below"'),
    ]


def test_an_older_version_of_a_root_is_reported_once(found):
    documents = GOOD, x.policy(x.rule(), version="2.0")
    assert found(*documents) == [(1, "load-warning")]
    assert found(*documents, root="policy") == [(1, "unreached")]


@pytest.mark.parametrize("sample", ["records", "rbac", "hierarchy"])
def test_the_samples_are_clean(sample):
    assert check(str(resources.files("xacml.samples") / sample)).findings == ()
