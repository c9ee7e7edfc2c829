"""Writes a policy as XACML 3.0, which reads back to the same model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..datatypes import STRING
from ..datatypes.paths import XPathExpression
from ..errors import quoted
from ..expressions import Apply, Designator, Expression, Selector, Value, Variable, parts_of
from ..functions.xpath import LEGACY_XPATH_IDS
from ..identifiers import NAMESPACE, REQUEST_CONTEXT
from ..policy import CombinerParameters, Match, NoticeExpression, Policy, Reference, Rule, Target
from . import marks
from .markup import Fields, Lines, attribute_value, declarations, document, element, only_version, text_element


def write_policy(policy: Policy) -> bytes:
    """The policy in UTF-8. Raises ValueError if XML cannot hold it."""
    scopes = [set(path.namespaces) for each in _policies(policy) for path in _paths(each)]
    shared = sorted(set.intersection(*scopes)) if scopes else []
    return document(_Writer(frozenset(shared)).policy(policy, {"xmlns": NAMESPACE, **declarations(shared)}))


@dataclass(frozen=True)
class _Writer:
    declared: frozenset[tuple[str, str]]
    """The prefixes that every path has, which the root declares."""
    xpath_version: str | None = None
    """What the policy sets around this policy state."""

    def policy(self, policy: Policy, namespaces: Fields) -> Lines:
        kind = policy.kind
        version = policy.xpath_version
        if version is None and self.xpath_version is None:
            version = only_version(_paths(policy), f"the policy {quoted(policy.id)}")
        inner = replace(self, xpath_version=version or self.xpath_version)
        parts = _description(policy.description)
        if version is not None:
            parts.append(element(f"{kind}Defaults", {}, [text_element("XPathVersion", version)]))
        parts.append(self.target(policy.target))
        parts += map(self.parameters, policy.parameters)
        for variable in policy.variables:
            definition = self.expression(variable.expression)
            parts.append(element("VariableDefinition", {"VariableId": variable.id}, [definition]))
        parts += map(inner.child, policy.children)
        parts += self.notices(policy.notices)
        depth = policy.max_delegation_depth
        fields = {
            f"{kind}Id": policy.id,
            "Version": policy.version,
            "PolicyCombiningAlgId" if policy.is_set else "RuleCombiningAlgId": policy.algorithm,
            "MaxDelegationDepth": None if depth is None else str(depth),
        }
        return element(kind, {**namespaces, **fields}, parts)

    def child(self, child: Rule | Policy | Reference) -> Lines:
        if isinstance(child, Policy):
            return self.policy(child, {})
        if isinstance(child, Rule):
            return self.rule(child)
        versions = {"Version": child.version, "EarliestVersion": child.earliest, "LatestVersion": child.latest}
        return text_element("PolicySetIdReference" if child.is_set else "PolicyIdReference", child.id, versions)

    def rule(self, rule: Rule) -> Lines:
        parts = _description(rule.description)
        if rule.target:
            parts.append(self.target(rule.target))
        if rule.condition is not None:
            parts.append(element("Condition", marks.of_condition(rule), [self.expression(rule.condition)]))
        return element("Rule", {"RuleId": rule.id, "Effect": rule.effect}, parts + self.notices(rule.notices))

    def parameters(self, parameters: CombinerParameters) -> Lines:
        kind = parameters.kind or ""
        values = [
            element("CombinerParameter", {"ParameterName": name}, [self.expression(value)])
            for name, value in parameters.values
        ]
        return element(f"{kind}CombinerParameters", {f"{kind}IdRef": parameters.child_id}, values)

    def target(self, target: Target) -> Lines:
        any_ofs = ([element("AllOf", {}, map(self.match, all_of)) for all_of in any_of] for any_of in target)
        return element("Target", {}, (element("AnyOf", {}, all_ofs) for all_ofs in any_ofs))

    def match(self, match: Match) -> Lines:
        return element("Match", {"MatchId": match.function.id}, map(self.expression, (match.value, match.attribute)))

    def notices(self, notices: Sequence[NoticeExpression]) -> list[Lines]:
        lists = []
        for kind, effect in (("Obligation", "FulfillOn"), ("Advice", "AppliesTo")):
            written = [
                element(
                    f"{kind}Expression",
                    {f"{kind}Id": notice.id, effect: notice.effect, **marks.of_notice(notice)},
                    self.assignments(notice),
                )
                for notice in notices
                if notice.is_obligation == (kind == "Obligation")
            ]
            if written:
                lists.append(element(f"{kind}Expressions", {}, written))
        return lists

    def assignments(self, notice: NoticeExpression) -> Iterator[Lines]:
        for one in notice.assignments:
            fields = {"AttributeId": one.id, "Category": one.category, "Issuer": one.issuer}
            yield element("AttributeAssignmentExpression", fields, [self.expression(one.expression)])

    def expression(self, expression: Expression) -> Lines:
        if isinstance(expression, Value):
            return attribute_value(expression, self.declared)
        if isinstance(expression, Variable):
            return element("VariableReference", {"VariableId": expression.id})
        if isinstance(expression, Apply):
            return self.apply(expression)
        typed: Fields = {"DataType": expression.datatype.id, "MustBePresent": expression.must_be_present}
        if isinstance(expression, Designator):
            names = {"Category": expression.category, "AttributeId": expression.id, "Issuer": expression.issuer}
            return element("AttributeDesignator", {**names, **typed, **marks.of_designator(expression)})
        path = expression.path
        names = {"Category": path.category, "ContextSelectorId": expression.context_id, "Path": path.path}
        return element("AttributeSelector", {**names, **typed, **declarations(path.namespaces, self.declared)})

    def apply(self, apply: Apply) -> Lines:
        parts = [element("Function", {"FunctionId": apply.applied.id})] if apply.applied else []
        takes_strings = apply.function.id in LEGACY_XPATH_IDS
        for argument in apply.arguments:
            path = _path_in(argument)
            if takes_strings and isinstance(argument, Value) and path and path.category == REQUEST_CONTEXT:
                fields = {"DataType": STRING.id, **declarations(path.namespaces, self.declared)}
                parts.append(text_element("AttributeValue", path.path, fields))
            else:
                parts.append(self.expression(argument))
        return element("Apply", {"FunctionId": apply.function.id}, parts)


def _description(text: str | None) -> list[Lines]:
    return [] if text is None else [text_element("Description", text)]


def _policies(policy: Policy) -> Iterator[Policy]:
    yield policy
    for child in policy.children:
        if isinstance(child, Policy):
            yield from _policies(child)


def _paths(policy: Policy) -> Iterator[XPathExpression]:
    """The paths in a policy and its rules, but not in the policies that it holds."""
    return (path for part in parts_of(policy.expressions()) if (path := _path_in(part)))


def _path_in(expression: Expression) -> XPathExpression | None:
    if isinstance(expression, Selector):
        return expression.path
    if isinstance(expression, Value) and isinstance(expression.value, XPathExpression):
        return expression.value
    return None
