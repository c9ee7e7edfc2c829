import pytest
import xacml_text as x
from xacml.language import Function, Request
from xacml.language.datatypes import BOOLEAN, INTEGER
from xacml.pdp import PDP
from xacml.pdp.compiler import Compiler
from xacml.pdp.evaluator import Evaluator


def source_of(text):
    pdp = PDP.from_xml(text)
    return Compiler(pdp._setting).source(pdp.roots[0]).text()


def shaped(word):
    when = x.call("string-equal", x.one(f"subject.{word}"), x.value(word))
    notices = [x.obligation(word, x.assign(word, x.value(word)))]
    return x.policy(x.rule("Permit", x.match(f"action.{word}", word), when=when, id=word, notices=notices), id=word)


def test_a_policys_text_never_reaches_the_generated_source():
    assert source_of(shaped("harmless")) == source_of(shaped('");raise(SystemExit)#'))


def test_a_request_without_errors_never_needs_the_plain_evaluator(monkeypatch):
    when = x.call("integer-greater-than", x.one("subject.age", "integer"), x.value(17))
    pdp = PDP.from_xml(x.policy_set(x.policy(x.rule("Permit", x.match("action.id", "buy"), when=when))))
    monkeypatch.delattr(Evaluator, "rule")
    monkeypatch.delattr(Evaluator, "expression")
    assert pdp.decide(Request(subject={"age": 18}, action="buy")).decision == "Permit"
    assert pdp.decide(Request(subject={"age": 17}, action="buy")).decision == "NotApplicable"


@pytest.fixture
def compiled(monkeypatch):
    """The ids of the rules and policies that get compiled, which are those that requests reach."""
    ids, compile_node = [], Compiler.compile
    monkeypatch.setattr(Compiler, "compile", lambda self, node: ids.append(node.id) or compile_node(self, node))
    return ids


def test_only_the_policy_for_the_resource_is_reached(compiled):
    policies = [x.policy(x.rule(), id=f"p{n}", on=[x.match("resource.id", f"r{n}")]) for n in range(300)]
    pdp = PDP.from_xml(x.policy_set(*policies))
    assert pdp.decide(Request(resource="r123")).decision == "Permit"
    assert compiled == ["set", "p123"]


def test_a_policy_with_an_empty_target_is_indexed_by_its_rules(compiled):
    policies = [x.policy(x.rule("Permit", x.match("resource.id", f"r{n}")), id=f"p{n}") for n in range(50)]
    assert PDP.from_xml(x.policy_set(*policies)).decide(Request(resource="r7")).decision == "Permit"
    assert compiled == ["set", "p7"]


def test_a_grid_of_rules_is_indexed_on_both_attributes(compiled):
    rules = [
        x.rule("Permit", x.match("resource.id", f"r{n}"), x.match("subject.role", f"g{m}"), id=f"{n}/{m}")
        for n in range(20)
        for m in range(20)
    ]
    pdp = PDP.from_xml(x.policy(*rules))
    assert pdp.decide(Request(resource="r3", subject={"role": ["g9", "g2"]})).decision == "Permit"
    assert compiled == ["policy", "3/2", "3/9"]


def test_the_index_keeps_children_that_a_missing_attribute_makes_indeterminate():
    policies = [
        x.policy(x.rule("Deny"), id=f"p{n}", on=[x.match("resource.id", f"r{n}", must=n == 9)]) for n in range(20)
    ]
    response = PDP.from_xml(x.policy_set(*policies, x.policy(x.rule()))).decide(Request(subject="alice"))
    assert response.decision == "Indeterminate"
    assert [missing.id for missing in response.status.missing] == [x.names("resource.id")[1]]


def test_the_index_keeps_document_order():
    rules = [x.rule("Deny" if n == 3 else "Permit", x.match("subject.role", f"g{n}")) for n in range(40)]
    pdp = PDP.from_xml(x.policy(*rules, by="first-applicable"))
    assert pdp.decide(Request(subject={"role": ["g30", "g3", "g17"]})).decision == "Deny"


def test_more_rules_than_fit_one_function():
    rules = [
        x.rule("Permit", when=x.call("integer-equal", x.one("action.n", "integer"), x.value(n))) for n in range(600)
    ]
    pdp = PDP.from_xml(x.policy(*rules))
    assert [pdp.decide(Request(action={"n": n})).decision for n in (599, 600)] == ["Permit", "NotApplicable"]


def test_a_variable_is_evaluated_once_a_decision():
    calls = []
    tick = Function("urn:test:tick", [INTEGER.one], BOOLEAN.one, lambda n: calls.append(n) or True)
    rules = [x.rule(when=x.variable("v"), id=f"r{n}") for n in range(3)]
    pdp = PDP.from_xml(
        x.policy(x.variable("v", x.call(tick.id, x.one("action.n", "integer"))), *rules), functions=[tick]
    )
    for n in (1, 2):
        assert pdp.decide(Request(action={"n": n})).decision == "Permit"
    assert calls == [1, 2]
