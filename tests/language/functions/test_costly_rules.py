"""A caller cannot get past a Deny rule by making its functions pass a limit."""

import subprocess
import sys

import pytest
from applying import function

STRING = 'DataType="http://www.w3.org/2001/XMLSchema#string"'
NAMES = f'<AttributeDesignator Category="urn:example:c" AttributeId="urn:example:a" {STRING} MustBePresent="true"/>'

DECIDE_UNDER_CAPS = """
import resource, sys
from xacml.pdp import PDP
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
print(PDP.from_xml(sys.argv[1]).decide_xml(sys.stdin.read()).decode())
"""


def call(name, *arguments):
    return f'<Apply FunctionId="{function(name).id}">{"".join(arguments)}</Apply>'


def named(name):
    return f'<Function FunctionId="{function(name).id}"/>'


def value(text):
    return f"<AttributeValue {STRING}>{text}</AttributeValue>"


NAME = call("string-one-and-only", NAMES)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's address space")
@pytest.mark.parametrize(
    ("condition", "values"),
    [
        pytest.param(call("any-of-any", named("string-less-than"), NAMES, NAMES), ["a"] * 30_000, id="pairs"),
        pytest.param(call("string-regexp-match", value("a[ab]{900}c"), NAME), ["ab" * 10**6], id="match"),
        pytest.param(call("string-regexp-match", NAME, value("a")), ["a{0,200000}b"], id="pattern"),
        pytest.param(
            call("string-equal", value("a"), call("string-concatenate", *[NAME] * 40)), ["a" * 3 * 10**6], id="string"
        ),
    ],
)
def test_the_decision_is_indeterminate_within_a_cap_on_memory_and_time(condition, values):
    namespace = 'xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17"'
    policy = f"""<Policy {namespace} PolicyId="p" Version="1"
        RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-unless-deny">
      <Target/><Rule RuleId="r" Effect="Deny"><Condition>{condition}</Condition></Rule></Policy>"""
    request = f"""<Request {namespace} ReturnPolicyIdList="false" CombinedDecision="false">
      <Attributes Category="urn:example:c"><Attribute AttributeId="urn:example:a" IncludeInResult="false">
      {"".join(map(value, values))}</Attribute></Attributes></Request>"""
    command = [sys.executable, "-c", DECIDE_UNDER_CAPS, policy]
    done = subprocess.run(command, input=request, capture_output=True, text=True, timeout=120, check=True)
    assert "<Decision>Indeterminate</Decision>" in done.stdout
    assert "status:processing-error" in done.stdout
    assert any(why in done.stdout for why in ("limit", "too large", "work"))
