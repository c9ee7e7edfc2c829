"""Leaves out the rules that can never decide. APML may repeat itself harmlessly, but `xacml check` would warn."""

from __future__ import annotations

from itertools import count

from ....language.policy import Policy
from ...checks.applicability import Applicability
from ...checks.findings import Code

_IDLE = (Code.NEVER_APPLIES, Code.SHADOWED, Code.DUPLICATE, Code.CONFLICT)


def prune(policy_set: Policy) -> None:
    """Changes a set of policies that is still being built. The checker reports only what is certain."""
    policies = [child for child in policy_set.children if isinstance(child, Policy)]
    # A finding names its rule or policy by line alone.
    lines = count(1)
    for policy in policies:
        for node in (policy, *policy.children):
            node.line = next(lines)
    while True:
        policy_set.children = tuple(policy for policy in policies if policy.children)
        findings = Applicability([policy_set], None).findings()
        idle = {finding.line for finding in findings if finding.code in _IDLE and finding.line}
        if not idle:
            return
        for policy in policies:
            policy.children = tuple(rule for rule in policy.children if idle.isdisjoint((policy.line, rule.line)))
