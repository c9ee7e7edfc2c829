"""Checks the marks of a policy against each other, and sorts its rules into groups."""

from __future__ import annotations

from ..datatypes import XPATH_EXPRESSION
from ..errors import quoted
from ..expressions import Designator, parts_of
from ..identifiers import XACML_3
from ..mutable import Name, why_not_writable
from ..policy import UPDATES, AssignmentExpression, Group, NoticeExpression, Phase, Policy, Rule
from .marks import FACTORS
from .policy_elements import ElementReader

_VETO = XACML_3 + "rule-combining-algorithm:deny-overrides"


def group_rules(reader: ElementReader, policy: Policy) -> None:
    rules = [child for child in policy.children if isinstance(child, Rule)]
    policy.terms = (
        *((rule, notice) for rule in rules for notice in rule.notices if notice.phase),
        *((None, notice) for notice in policy.notices if notice.phase),
    )
    if not any(rule.phase for rule in rules):
        for _, term in policy.terms:
            remedy = f"move it to a <Policy> whose RuleIds are marked, such as {XACML_3}pre-authorization"
            reader.error_at(term.line, f"{quoted(term.id)} has a phase, but is not in a marked policy", remedy)
        return
    for rule in rules:
        rule.policy_id = policy.id
        if rule.phase is None:
            cause = f"the rule {quoted(rule.id)} is not marked, while others in its policy are"
            reader.error_at(rule.line, cause, f"give it a RuleId such as {XACML_3}pre-authorization:NAME")
    designators: dict[Name, list[Designator]] = {}
    for part in parts_of(policy.expressions()):
        if isinstance(part, Designator):
            designators.setdefault((part.category, part.id), []).append(part)
    for owner, term in policy.terms:
        if problem := _term_problem(owner, term, designators):
            reader.error_at(term.line, *problem)
    policy.groups = tuple(
        _group(policy, phase, factor, members)
        for phase in (Phase.PRE, Phase.ONGOING)
        for factor in FACTORS
        if (members := tuple(rule for rule in rules if (rule.phase, rule.factor) == (phase, factor)))
    )


def _group(policy: Policy, phase: Phase, factor: str, rules: tuple[Rule, ...]) -> Group:
    is_veto = all(rule.effect == "Deny" for rule in rules)
    return Group(
        id=f"{phase.name.lower()}-{factor}",
        is_set=False,
        version="",
        algorithm=_VETO if is_veto else policy.algorithm,
        children=rules,
        parameters=policy.parameters,
        file=policy.file,
        line=rules[0].line,
        phase=phase,
        is_veto=is_veto,
    )


def _term_problem(
    rule: Rule | None, term: NoticeExpression, designators: dict[Name, list[Designator]]
) -> tuple[str, str] | None:
    if rule is not None and rule.effect == "Deny":
        return f"{quoted(term.id)} is on a Deny rule, so it is never due", "move it to a Permit rule or to the policy"
    if not term.is_update:
        return None
    if rule is not None and rule.phase is Phase.ONGOING and term.phase is Phase.PRE:
        return "a pre-access update is on an ongoing rule, which is evaluated after it", "move it to the policy"
    if not term.assignments:
        return "the update changes no attribute", "give it an <AttributeAssignmentExpression>"
    names = [(each.category or "", each.id) for each in term.assignments]
    if UPDATES[term.id] == "set" and len(set(names)) < len(names):
        return "the update sets one attribute twice", "set it to a bag, or write two updates"
    problems = (
        _assignment_problem(term, each, designators.get(name, []))
        for name, each in zip(names, term.assignments, strict=True)
    )
    return next(filter(None, problems), None)


def _assignment_problem(
    term: NoticeExpression, assignment: AssignmentExpression, readers: list[Designator]
) -> tuple[str, str] | None:
    name, datatype = quoted(assignment.id), assignment.expression.type.datatype
    if assignment.category is None:
        return f"the update of {name} has no Category", "add the category of the attribute that it changes"
    if problem := why_not_writable(assignment.category, assignment.id):
        return f"{name} cannot be updated: {problem}", "update another attribute"
    if assignment.issuer is not None:
        return f"the update of {name} has an Issuer, and stored values have none", "remove it"
    if datatype is XPATH_EXPRESSION:
        return f"the update of {name} gives an xpathExpression, which cannot be stored", "store a string"
    if other := next((each for each in readers if each.datatype is not datatype), None):
        cause = (
            f"the update gives {name} the type {datatype.name}, but line {other.line} reads it as {other.datatype.name}"
        )
        return cause, "use one data type"
    classes = {declared for each in readers for declared in each.classes}
    needed = f"{term.phase.name.lower()}-mutable" if term.phase else ""
    if classes and needed not in classes:
        cause = f"{name} is declared {' and '.join(sorted(classes))}, but has a {term.phase} update"
        return cause, f"give it the AttributeClass {XACML_3}attribute-class:{needed}, or change the phase"
    return None
