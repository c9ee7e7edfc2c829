"""Reads a <Policy> or <PolicySet> document into the model, a policy at a time."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from .. import limits
from ..datatypes import BOOLEAN, INTEGER
from ..errors import PolicyError, Problem, quoted
from ..expressions import Expression, Value
from ..identifiers import NAMESPACE
from ..policy import (
    AllOf,
    AssignmentExpression,
    CombinerParameters,
    Effect,
    Match,
    NoticeExpression,
    Policy,
    Reference,
    Rule,
    Target,
)
from ..vocabulary import Vocabulary
from . import marks
from .expression_reader import ExpressionReader, describe
from .marked_policies import group_rules
from .namespaces import LEGACY_CONTEXTS, LEGACY_POLICIES, wrong_namespace
from .parsing import Element, XmlError, name_of, split_tag, stream
from .policy_elements import Unreadable, content

_Read = TypeVar("_Read")

_VERSION = re.compile(r"(\d{1,20}\.){0,20}\d{1,20}")
_VERSION_PATTERN = re.compile(r"((\d{1,20}|\*)\.){0,20}(\d{1,20}|\*|\+)")
_NOTICES = ("ObligationExpressions", "AdviceExpressions")


class NotAPolicy(PolicyError):
    """The document is an XACML request or response, which may well lie in a folder of policies."""


def read_policy(
    data: bytes | str, file: str, vocabulary: Vocabulary, strict: bool = False, thorough: bool = False
) -> tuple[Policy | None, list[Problem]]:
    """A document of any XACML version, and its problems. There is no policy if one of them is an error."""
    if len(data) > limits.POLICY_BYTES:
        return None, [Problem(file, None, f"the file is larger than {limits.POLICY_BYTES} bytes", "split it")]
    reader = None
    try:
        for element in stream(data, "{*}Policy", "{*}PolicySet"):
            reader = reader or _reader_for(element.getroottree().getroot(), file, vocabulary, strict, thorough)
            policy = reader.take(element)
    except XmlError as error:
        return None, [*(reader.problems if reader else ()), Problem(file, error.line, error.cause, error.remedy)]
    except NotAPolicy:
        raise
    except PolicyError as error:
        return None, list(error.problems)
    assert reader is not None
    if policy is not None:
        policy.designators = tuple(reader.designators)
    return None if reader.errors else policy, sorted(reader.problems, key=lambda problem: problem.line or 0)


def _reader_for(root: Element, file: str, vocabulary: Vocabulary, strict: bool, thorough: bool) -> PolicyReader:
    namespace, name = split_tag(root.tag)
    if name not in ("Policy", "PolicySet"):
        cause = f"the root element is <{name[:80]}>"
        problem = Problem(file, root.sourceline, cause, "a policy file starts with <Policy> or <PolicySet>")
        is_message = name in ("Request", "Response") and namespace in (NAMESPACE, *LEGACY_CONTEXTS)
        raise (NotAPolicy if is_message else PolicyError)([problem])
    if namespace == NAMESPACE:
        return PolicyReader(file, namespace, strict, thorough, vocabulary)
    if namespace not in LEGACY_POLICIES:
        raise PolicyError([Problem(file, root.sourceline, *wrong_namespace(name, namespace, LEGACY_POLICIES[0]))])
    from .legacy_policy_reader import LegacyPolicyReader

    return LegacyPolicyReader(file, namespace, strict, thorough, vocabulary)


class PolicyReader(ExpressionReader):
    """Reads XACML 3.0. An error abandons one rule or other part, so that one pass finds the errors of all."""

    POLICY = content(
        *("Description", "PolicyIssuer", "PolicyDefaults", "Target"),
        "Rule VariableDefinition CombinerParameters RuleCombinerParameters*",
        *_NOTICES,
    )
    POLICY_SET = content(
        *("Description", "PolicyIssuer", "PolicySetDefaults", "Target"),
        "Policy PolicySet PolicyIdReference PolicySetIdReference "
        "CombinerParameters PolicyCombinerParameters PolicySetCombinerParameters*",
        *_NOTICES,
    )
    RULE = content("Description", "Target", "Condition", *_NOTICES)
    TARGET = content("AnyOf*")
    ANY_OF = content("AllOf*")
    ALL_OF = content("Match*")
    MATCH = content("AttributeValue", "AttributeDesignator AttributeSelector")

    def __init__(self, file: str, namespace: str, strict: bool, thorough: bool, vocabulary: Vocabulary) -> None:
        super().__init__(file, namespace, strict, thorough, vocabulary)
        self._finished: dict[Element, Policy | None] = {}
        self._matches: dict[object, Match] = {}
        self._shared: dict[object, Target] = {}

    def take(self, element: Element) -> Policy | None:
        """Read a policy whose end the parser has just reached, and free its XML. Its own policies came before it."""
        ancestors = list(element.iterancestors())
        if split_tag(element.tag)[0] != self.namespace or any(name_of(each) != "PolicySet" for each in ancestors):
            return None  # Whatever holds it reports it.
        self.stated_xpath_version = next(filter(lambda e: e is not None, map(_version_in, [element, *ancestors])), None)
        policy = self._finished[element] = self.attempt(self.policy, element)
        element.clear(keep_tail=True)
        return policy

    def attempt(self, read: Callable[[Element], _Read], element: Element) -> _Read | None:
        try:
            return read(element)
        except Unreadable:
            return None

    def policy(self, element: Element) -> Policy:
        kind = name_of(element)
        is_set = kind == "PolicySet"
        algorithm_field = "PolicyCombiningAlgId" if is_set else "RuleCombiningAlgId"
        parts = self.children(element, self.POLICY_SET if is_set else self.POLICY)
        policy = Policy("", is_set, "", "", file=self.file, line=element.sourceline)
        policy.variables = self.define_variables([child for name, child in parts if name == "VariableDefinition"])
        children = []
        for name, child in parts:
            try:
                children.append(self.policy_part(policy, name, child))
            except Unreadable:
                continue
        policy.children = tuple(child for child in children if child is not None)

        found = self.fields(element, (kind + "Id", algorithm_field), ("Version", "MaxDelegationDepth"))
        policy.id = found[kind + "Id"].strip()
        policy.version = self.version(element, found)
        policy.algorithm = self.algorithm(element, found[algorithm_field].strip(), is_set)
        if "MaxDelegationDepth" in found:
            try:
                policy.max_delegation_depth = INTEGER.parse(found["MaxDelegationDepth"])
            except ValueError as error:
                raise self.error(element, f"MaxDelegationDepth: {error}", "") from None
        if all(name != "Target" for name, _ in parts):
            self.tolerate(element, f"<{kind}> lacks its <Target>", "add <Target/>; it applies to every request")
        if not is_set:
            self.check_rules(element, [child for name, child in parts if name == "Rule"])
        group_rules(self, policy)
        return policy

    def policy_part(self, policy: Policy, name: str, element: Element) -> Rule | Policy | Reference | None:
        """Give one of the policy's children, or else set what the element says on the policy."""
        if name == "Rule":
            return self.rule(element)
        if name in ("Policy", "PolicySet"):
            return self._finished.pop(element)
        if name.endswith("IdReference"):
            return self.reference(element)
        if name == "Target":
            policy.target = self.target(element)
        elif name == "Description":
            policy.description = self.description(element)
        elif name.endswith("Defaults"):
            self.fields(element)
            [(_, version)] = self.some(element, content("XPathVersion"), "an <XPathVersion>")
            policy.xpath_version = self.text(version).strip()
        elif name.endswith("CombinerParameters"):
            policy.parameters += (self.parameters(element, name.removesuffix("CombinerParameters")),)
        elif name == "PolicyIssuer":
            # Ignoring it would make a delegated policy a trusted one (5.1).
            cause = "<PolicyIssuer> needs the Administration and Delegation profile, which is not supported"
            raise self.error(element, cause, "remove it if the policy is trusted")
        elif name != "VariableDefinition":
            policy.notices += self.notices(name, element)
        return None

    def description(self, element: Element) -> str:
        self.fields(element)
        return self.text(element)

    def version(self, element: Element, found: dict[str, str]) -> str:
        if "Version" not in found:
            self.tolerate(element, f"<{name_of(element)}> lacks its Version", 'add it; "1.0" is assumed')
        version = found.get("Version", "1.0").strip()
        if not _VERSION.fullmatch(version):
            raise self.error(element, f"the Version is {quoted(version)}", "write numbers and dots, such as 1.0")
        return version

    def algorithm(self, element: Element, uri: str, is_set: bool) -> str:
        known = self.vocabulary.policy_algorithms if is_set else self.vocabulary.rule_algorithms
        if uri in known:
            return uri
        needed, other = ("policy", "rule") if is_set else ("rule", "policy")
        twin = uri.replace(f":{other}-combining-", f":{needed}-combining-")
        # The legacy deny-overrides and permit-overrides treat errors differently in their two forms, but they are
        # still what the author chose for these children.
        if twin not in known:
            raise self.unknown(element, f"{needed}-combining algorithm", uri, list(known))
        self.tolerate(element, f"<{name_of(element)}> names a {other}-combining algorithm", f"write {twin}")
        return twin

    def check_rules(self, element: Element, rules: list[Element]) -> None:
        if not rules:
            self.tolerate(element, "the policy has no rules", "add a <Rule>, or remove the policy")
        first: dict[str | None, Element] = {}
        for rule in rules:
            name = rule.get("RuleId")
            if first.setdefault(name, rule) is not rule and name is not None:
                cause = f"the RuleId {quoted(name)} is also used on line {first[name].sourceline}"
                self.tolerate(rule, cause, "give each rule its own")

    def reference(self, element: Element) -> Reference:
        names = ("Version", "EarliestVersion", "LatestVersion")
        found = self.fields(element, (), names)
        patterns = [found[name].strip() if name in found else None for name in names]
        for name, pattern in zip(names, patterns, strict=True):
            if pattern is not None and not _VERSION_PATTERN.fullmatch(pattern):
                raise self.error(element, f"{name} is {quoted(pattern)}", "write a pattern such as 1.2, 1.* or 1.+")
        version, earliest, latest = patterns
        is_set = name_of(element) == "PolicySetIdReference"
        return Reference(self.text(element).strip(), is_set, version, earliest, latest, element.sourceline)

    def parameters(self, element: Element, kind: str) -> CombinerParameters:
        child_id = self.fields(element, (kind + "IdRef",) if kind else ()).get(kind + "IdRef")
        values = []
        for _, parameter in self.children(element, content("CombinerParameter*")):
            name = self.fields(parameter, ("ParameterName",))["ParameterName"]
            [(_, value)] = self.some(parameter, content("AttributeValue"), "an <AttributeValue>")
            values.append((name, self.value(value)))
        return CombinerParameters(tuple(values), kind or None, child_id and child_id.strip())

    def rule(self, element: Element) -> Rule:
        rule = Rule("", "Deny", line=element.sourceline)
        for name, child in self.children(element, self.RULE):
            try:
                if name == "Target":
                    rule.target = self.target(child)
                elif name == "Condition":
                    rule.condition = self.condition(child)
                    marks.on_condition(self, child, rule)
                elif name == "Description":
                    rule.description = self.description(child)
                else:
                    rule.notices += self.notices(name, child)
            except Unreadable:
                continue
        found = self.fields(element, ("RuleId", "Effect"))
        rule.id, rule.effect = found["RuleId"], self.effect(element, found, "Effect")
        marks.on_rule(self, element, rule)
        return rule

    def effect(self, element: Element, found: dict[str, str], name: str) -> Effect:
        text = found[name].strip()
        if name == "FulfillOn" and text == marks.ONGOING_PERMIT:
            return "Permit"
        if text not in ("Permit", "Deny"):
            raise self.error(element, f"{name} is {quoted(found[name])}", 'write "Permit" or "Deny"')
        return "Permit" if text == "Permit" else "Deny"

    def condition(self, element: Element) -> Expression:
        self.fields(element)
        return self.boolean(element, self.only_expression(element))

    def boolean(self, element: Element, expression: Expression) -> Expression:
        if expression.type is not BOOLEAN.one:
            cause = f"a condition needs a single boolean, but {describe(expression)} is {expression.type}"
            is_bag = expression.type is BOOLEAN.bag
            raise self.error(element, cause, "use boolean-one-and-only" if is_bag else "compare it with something")
        return expression

    def target(self, element: Element) -> Target:
        self.fields(element)
        any_ofs = []
        for _, any_of in self.children(element, self.TARGET):
            self.fields(any_of)
            any_ofs.append(tuple([self.all_of(child) for _, child in self.some(any_of, self.ANY_OF, "an <AllOf>")]))
        target = tuple(any_ofs)
        return self._shared.setdefault(target, target)

    def all_of(self, element: Element) -> AllOf:
        self.fields(element)
        matches = [self.attempt(self.match, child) for _, child in self.some(element, self.ALL_OF, "a <Match>")]
        return tuple([match for match in matches if match is not None])

    def match(self, element: Element) -> Match:
        uri = self.fields(element, ("MatchId",))["MatchId"]
        parts = self.children(element, self.MATCH)
        if len(parts) != 2:
            if len(parts) < len(element):
                raise Unreadable
            cause = f"<{name_of(element)}> is incomplete"
            raise self.error(element, cause, "give it an <AttributeValue>, then a designator or a selector")
        value, attribute = self.value(parts[0][1]), self.attribute(*parts[1])
        match = self._matches.get((uri, value, attribute))
        if match is None:
            function = self.first_order(element, uri)
            if function.returns is not BOOLEAN.one:
                cause = f"a match needs a function that gives a boolean, but {function.name} gives {function.returns}"
                raise self.error(element, cause, "use a comparison, such as string-equal")
            if any(parameter.is_bag for parameter in function.parameters):
                cause = f"a match tries the attribute's values one at a time, but {function.name} works on bags"
                raise self.error(element, cause, f"use {attribute.datatype.name}-equal, or move it to a <Condition>")
            # The function meets the attribute's values one at a time (7.6).
            self.check(element, function, [value, Value(attribute.datatype, None, describe(attribute).strip('"'))])
            self.check_pattern(element, function, value)
            self.check_constants(element, function, (value, attribute))
            match = self._matches[uri, value, attribute] = Match(function, value, attribute)
        return match

    def notices(self, name: str, element: Element) -> tuple[NoticeExpression, ...]:
        self.fields(element)
        kind = name.removesuffix("s")
        parts = self.some(element, content(kind + "*"), f"an <{kind}>")
        found = [self.attempt(lambda each: marks.on_notice(self, each, self.notice(each)), part) for _, part in parts]
        return tuple(notice for notice in found if notice is not None)

    def notice(self, element: Element) -> NoticeExpression:
        is_obligation = name_of(element) == "ObligationExpression"
        id_field, effect_field = ("ObligationId", "FulfillOn") if is_obligation else ("AdviceId", "AppliesTo")
        found = self.fields(element, (id_field, effect_field))
        assignments = self.children(element, content("AttributeAssignmentExpression*"))
        return NoticeExpression(
            found[id_field].strip(),
            self.effect(element, found, effect_field),
            is_obligation,
            tuple(self.assignment(child) for _, child in assignments),
            element.sourceline,
        )

    def assignment(self, element: Element) -> AssignmentExpression:
        found = self.fields(element, ("AttributeId",), ("Category", "Issuer"))
        category = found.get("Category")
        expression = self.only_expression(element)
        return AssignmentExpression(
            found["AttributeId"].strip(), expression, category and category.strip(), found.get("Issuer")
        )


def _version_in(policy: Element) -> Element | None:
    """The XPathVersion in a policy's defaults, which come among its first few children."""
    for child, _ in zip(policy, range(3), strict=False):
        if name_of(child).endswith("Defaults") and len(child):
            return child[0]
    return None
