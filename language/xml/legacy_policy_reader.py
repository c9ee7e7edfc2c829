"""Reads the policies of XACML 1.x and 2.0. Only what they write differently from 3.0 is here."""

from __future__ import annotations

from ..datatypes import STRING, XPATH_EXPRESSION
from ..expressions import Apply, Expression, Selector, Value
from ..functions.xpath import PATH_FROM_STRING, WITH_STRING
from ..identifiers import REQUEST_CONTEXT, SUBJECT, XACML_1
from ..policy import AllOf, AnyOf, AssignmentExpression, Match, NoticeExpression, Target
from .legacy_request_reader import CATEGORIES, not_a_subject
from .parsing import Element, name_of
from .policy_elements import content
from .policy_reader import PolicyReader

_ATTRIBUTES = " ".join(f"{kind}AttributeDesignator" for kind in CATEGORIES) + " AttributeSelector"
_EXPRESSIONS = f"Apply AttributeValue {_ATTRIBUTES} VariableReference Function"


class LegacyPolicyReader(PolicyReader):
    """1.x is read as a part of 2.0. Its own forms, which 2.0 dropped, get a warning in a 2.0 policy."""

    POLICY = content(
        *("Description", "PolicyDefaults", "Target"),
        "Rule VariableDefinition CombinerParameters RuleCombinerParameters*",
        "Obligations",
    )
    POLICY_SET = content(
        *("Description", "PolicySetDefaults", "Target"),
        "Policy PolicySet PolicyIdReference PolicySetIdReference "
        "CombinerParameters PolicyCombinerParameters PolicySetCombinerParameters*",
        "Obligations",
    )
    RULE = content("Description", "Target", "Condition")
    TARGET = content(*(f"{kind}s" for kind in CATEGORIES))
    MATCH = content("AttributeValue", _ATTRIBUTES)
    ONE_EXPRESSION = content(_EXPRESSIONS)
    APPLY = content("Description", _EXPRESSIONS + "*")

    def from_version_1(self, element: Element, what: str, remedy: str) -> None:
        if not self.namespace.startswith(XACML_1):
            self.tolerate(element, f"{what} belongs to XACML 1.x", remedy)

    def version(self, element: Element, found: dict[str, str]) -> str:
        return super().version(element, {"Version": "1.0"} | found)

    def must_be_present(self, element: Element, found: dict[str, str]) -> bool:
        return super().must_be_present(element, {"MustBePresent": "false"} | found)

    def target(self, element: Element) -> Target:
        self.fields(element)
        sections = [self.attempt(self.section, child) for _, child in self.children(element, self.TARGET)]
        target = tuple(section for section in sections if section)
        return self._shared.setdefault(target, target)

    def section(self, element: Element) -> AnyOf:
        """<Subjects> and the like. The result is empty if it matches every request."""
        self.fields(element)
        kind = name_of(element).removesuffix("s")
        parts = self.some(element, content(f"{kind} Any{kind}*"), f"a <{kind}>")
        name, first = parts[0]
        if all(name == kind for name, _ in parts):
            return tuple(self.all_of(child) for _, child in parts)
        if len(parts) > 1:
            raise self.error(element, f"<Any{kind}> is not alone in <{kind}s>", "remove it, or remove the others")
        self.fields(first)
        self.children(first, {})
        self.from_version_1(first, f"<{name}>", f"remove <{kind}s>, and the target still matches any {kind.lower()}")
        return ()

    def all_of(self, element: Element) -> AllOf:
        self.fields(element)
        name = name_of(element) + "Match"
        found = [self.attempt(self.match, child) for _, child in self.some(element, content(name + "*"), f"a <{name}>")]
        return tuple(match for match in found if match is not None)

    def match(self, element: Element) -> Match:
        proper = name_of(element).removesuffix("Match") + "AttributeDesignator"
        for child in element:
            if name_of(child).endswith("Designator") and name_of(child) != proper and name_of(child) in self.MATCH:
                cause = f"<{name_of(child)}> is in <{name_of(element)}>"
                self.tolerate(child, cause, f"write <{proper}>, or move the match; it is read as it is written")
        function = WITH_STRING.get(element.get("MatchId", "").strip())
        if function is None:
            return super().match(element)
        self.fields(element, ("MatchId",))
        parts = self.children(element, self.MATCH)
        if len(parts) == 2:
            path, attribute = self._legacy_path(*parts[0], 0), self.attribute(*parts[1])
            if isinstance(path, Value) and path.datatype is XPATH_EXPRESSION and attribute.datatype is STRING:
                return Match(function, path, attribute)
        cause = "a match of XPath nodes needs two strings"
        raise self.error(element, cause, "give it an <AttributeValue>, then a designator or a selector, of that type")

    def condition(self, element: Element) -> Expression:
        if "FunctionId" not in element.attrib:
            return super().condition(element)
        self.from_version_1(element, "a FunctionId on <Condition>", "put it on an <Apply> inside the condition")
        return self.boolean(element, self.apply(element, 1))

    def designator_fields(self, name: str, element: Element) -> tuple[str, dict[str, str]]:
        category = CATEGORIES[name.removesuffix("AttributeDesignator")]
        optional = ("Issuer", "MustBePresent", *(("SubjectCategory",) if category == SUBJECT else ()))
        found = self.fields(element, ("AttributeId", "DataType"), optional)
        if category == SUBJECT:
            category = found.get("SubjectCategory", SUBJECT).strip()
            if problem := not_a_subject(category):
                raise self.error(element, *problem)
        return category, found

    def selector(self, element: Element) -> Selector:
        found = self.fields(element, ("RequestContextPath", "DataType"), ("MustBePresent",))
        return Selector(
            self.path(element, found["RequestContextPath"], REQUEST_CONTEXT),
            self.datatype(element, found["DataType"]),
            must_be_present=self.must_be_present(element, found),
        )

    def _legacy_path(self, name: str, element: Element, depth: int) -> Expression:
        argument = super()._legacy_path(name, element, depth)
        if argument.type is not STRING.one:
            return argument
        # The path is known only in a decision. It gets the prefixes that a constant written here would have.
        scope = Value(XPATH_EXPRESSION, self.path(element, ".", REQUEST_CONTEXT))
        return Apply(PATH_FROM_STRING, (argument, scope))

    def notice(self, element: Element) -> NoticeExpression:
        found = self.fields(element, ("ObligationId", "FulfillOn"))
        parts = self.children(element, content("AttributeAssignment*"))
        assignments = tuple(self.assignment(child) for _, child in parts)
        effect = self.effect(element, found, "FulfillOn")
        return NoticeExpression(found["ObligationId"].strip(), effect, True, assignments, element.sourceline)

    def assignment(self, element: Element) -> AssignmentExpression:
        # As on an AttributeValue, the schema allows any further attributes here.
        for name in ("AttributeId", "DataType"):
            if name not in element.attrib:
                raise self.error(element, f"<AttributeAssignment> lacks its {name}", f'add {name}="..."')
        attribute_id = element.get("AttributeId", "").strip()
        category = element.get("Category", "").strip() or None  # An update needs one, which 2.0 has no place for.
        if not len(element):
            return AssignmentExpression(attribute_id, self.value(element), category)
        for name in set(element.keys()) - {"AttributeId", "DataType"}:
            self.refuse_mark(element, name)
        expression = self.only_expression(element)
        declared = self.datatype(element, element.get("DataType", ""))
        if expression.type.datatype is not declared:
            cause = f"<AttributeAssignment> has the type {declared.name}, but holds {expression.type}"
            raise self.error(element, cause, "give the two the same DataType")
        cause = "<AttributeAssignment> holds an expression, which the standard leaves for the PEP to evaluate"
        self.tolerate(element, cause, "the PEP gets its values, as in XACML 3.0; xacml convert writes that form")
        return AssignmentExpression(attribute_id, expression, category)
